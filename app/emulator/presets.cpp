#include "app/emulator/presets.h"

#include "app/model/named.h"
#include "hw/input_error.h"

namespace bb::emulator {
namespace {

using namespace std::string_view_literals;

constexpr Preset kPresets[] = {
#include "presets.inc"
};

constexpr std::pair<std::string_view, std::string_view> kPresetTitles[] = {
    {"class-b", N_("Class B AIS station")},
    {"class-b-dsc", N_("Class B AIS station that watches DSC")},
    {"fgb-elt-dt", N_("ELT(DT), first generation")},
    {"fgb-elt", N_("ELT with 243 MHz, first generation")},
    {"fgb-epirb-morse", N_("EPIRB with Morse, first generation")},
    {"fgb-epirb-no-ais", N_("EPIRB without AIS, first generation")},
    {"fgb-epirb", N_("EPIRB with AIS, first generation")},
    {"fgb-rls-epirb", N_("EPIRB with return link, first generation")},
    {"sgb-epirb", N_("EPIRB with AIS, second generation")},
    {"sgb-plb", N_("PLB, second generation")},
    {"sgb-rls-epirb", N_("EPIRB with return link, second generation")},
    {"small-craft", N_("Small craft's radio")},
    {"small-craft-repeating", N_("Test calls for a small craft's receiver")},
};

}  // namespace

Phrase Preset::title() const {
  const auto* found = std::ranges::find(kPresetTitles, name, [](const auto& row) { return row.first; });
  return looked_up(found != std::end(kPresetTitles) ? found->second : summary());
}

std::span<const Preset> presets() { return kPresets; }

const Preset& preset_named(const std::string& name) {
  const Preset* found = std::ranges::find(kPresets, name, &Preset::name);
  if (found == std::end(kPresets))
    throw InputError("--preset " + name, "there is no such preset; give one of " + names_of(kPresets));
  return *found;
}

Profile preset_profile(const std::string& name) {
  return parse_profile(std::string(preset_named(name).text), name);
}

}  // namespace bb::emulator
