#include "hw/radio/radio.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "hw/text.h"

namespace bb::hw {

LockError::LockError(const std::string& radio, double frequency_hz)
    : RadioError(radio,
                 phrase("its oscillator does not lock at {:.2f} MHz; let it cool, or use another radio",
                        frequency_hz / 1e6)) {}

bool Side::reaches(double frequency_hz) const {
  return std::ranges::any_of(reach_hz, [&](const auto& range) {
    return frequency_hz >= range.first && frequency_hz <= range.second;
  });
}

const Side& RadioInfo::side(Direction direction) const {
  const std::optional<Side>& wanted = direction == Direction::receive ? receiver : transmitter;
  if (!wanted)
    throw InputError(label(), direction == Direction::receive ? phrase("it cannot receive")
                                                              : phrase("it cannot transmit"));
  return *wanted;
}

Gains choose_gains(const RadioInfo& info, Direction direction, const Gains& wanted, Gains gains) {
  const std::vector<GainStage>& stages = info.side(direction).stages;
  const bool receives = direction == Direction::receive;
  std::string allowed;
  for (const GainStage& stage : stages) {
    gains.emplace(stage.name, receives && stage.name != "AMP"
                                  ? std::clamp(info.model.usual_gain_db, stage.least_db, stage.most_db)
                                  : stage.least_db);
    allowed += fmt::format("{}{} ({} to {} dB)", allowed.empty() ? "" : ", ", stage.name, stage.least_db,
                           stage.most_db);
  }
  for (const auto& [name, gain_db] : wanted) {
    const auto stage = std::ranges::find_if(stages, [&, &name = name](const GainStage& each) {
      return name.empty() ? stages.size() == 1 || each.name == "VGA" || each.name == "TUNER"
                          : lower_case(each.name) == lower_case(name);
    });
    if (stage == stages.end() || gain_db < stage->least_db || gain_db > stage->most_db)
      throw InputError(setting::kGain, phrase("the stages of the {} are {}", info.name, allowed));
    // libhackrf rounds down in silence, which would spoil a calibration's record of the gain.
    const double step_db = !info.model.is_hackrf  ? 0
                           : stage->name == "AMP" ? 14
                           : stage->name == "LNA" ? 8
                           : receives             ? 2
                                                  : 1;
    if (step_db > 0 && std::fmod(gain_db, step_db) != 0)
      throw InputError(setting::kGain, phrase("{} goes in steps of {} dB", stage->name, step_db));
    gains[stage->name] = gain_db;
  }
  return gains;
}

double total_db(const Gains& gains) {
  double sum_db = 0;
  for (const auto& [stage, gain_db] : gains) sum_db += gain_db;
  return sum_db;
}

std::string to_string(const Gains& gains) {
  std::string text;
  for (const auto& [name, gain_db] : gains)
    text += fmt::format("{}{}={}", text.empty() ? "" : ",", name, gain_db);
  return text;
}

}  // namespace bb::hw
