#include "app/emulator/presets.h"

#include "app/model/named.h"
#include "hw/input_error.h"

namespace bb::emulator {
namespace {

using namespace std::string_view_literals;

constexpr Preset kPresets[] = {
#include "presets.inc"
};

}  // namespace

std::span<const Preset> presets() { return kPresets; }

const Preset& preset_named(const std::string& name) {
  const Preset* found = std::ranges::find(kPresets, name, &Preset::name);
  if (found == std::end(kPresets))
    throw InputError("--preset " + name, "there is no such preset; give one of " + names_of(kPresets));
  return *found;
}

}  // namespace bb::emulator
