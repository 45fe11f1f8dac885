#include "app/language/rewording.h"

#include "blocks/base/translatable.h"

namespace bb {
namespace {

struct Rewording {
  std::string_view typed;
  std::string_view shown;
};

constexpr Rewording kRewordings[] = {
    {"Is AIS fitted? The message cannot say. List what is fitted with {}, such as homer,gnss or "
     "ais,homer,gnss.",
     N_("Is AIS fitted? The message cannot say. Look at the label, and answer under {}.")},
    {"Is a 121.5 MHz homer fitted? The message does not say. List what is fitted with {}, such as homer or "
     "none.",
     N_("Is a 121.5 MHz homer fitted? The message does not say. Look at the label, and answer under {}.")},
    {"The radio's level is not calibrated; give {}, or run `beaconbench calibrate`.",
     N_("The radio's level is not calibrated. Calibrate it, or state {}.")},
    {"Use a better reference clock, and state it with {}.",
     N_("The radio's clock is not known well enough. Calibrate it, or use a better reference and state "
        "{}.")}};

}  // namespace

std::string reworded(std::string pattern) {
  for (const auto& [typed, shown] : kRewordings) {
    if (const size_t at = pattern.find(typed); at != std::string::npos)
      pattern.replace(at, typed.size(), shown);
  }
  return pattern;
}

}  // namespace bb
