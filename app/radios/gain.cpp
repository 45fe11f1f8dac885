#include "app/radios/gain.h"

#include <algorithm>
#include <cmath>

namespace bb::live {
namespace {

/// Empty if the text is no list of stages.
hw::Gains stored_gains(const std::string& text) {
  RadioOptions parsed;
  try {
    add_gains(text, parsed);
  } catch (const std::invalid_argument&) {
    return {};
  }
  return parsed.gains[""];
}

}  // namespace

hw::Gains receive_gains(const RadioOptions& options, const hw::RadioInfo& radio,
                        const hw::Calibration& calibration, const std::string& band) {
  const hw::Gains usual = gains_for(options, radio, hw::Direction::receive, band);
  if (options.gains.contains("") || options.gains.contains(band)) return usual;
  // Entries are added at the end.
  const auto last = std::find_if(calibration.powers.rbegin(), calibration.powers.rend(),
                                 [&](const hw::Calibration::Power& power) { return power.band == band; });
  if (last == calibration.powers.rend()) return usual;
  try {
    return hw::choose_gains(radio, hw::Direction::receive, stored_gains(last->gains));
  } catch (const InputError&) {
    // It is of another kind of radio with the same serial number.
    return usual;
  }
}

hw::Gains shifted_gains(const hw::RadioInfo& radio, hw::Gains gains, double change_db) {
  std::vector<hw::GainStage> stages = radio.side(hw::Direction::receive).stages;
  // Gain is taken from the last stage first and given to the first, which keeps the noise low.
  if (change_db < 0) std::ranges::reverse(stages);
  for (const hw::GainStage& stage : stages) {
    if (stage.name == "AMP") continue;
    const double step_db = !radio.model.is_hackrf ? 1 : stage.name == "LNA" ? 8 : 2;
    double& gain_db = gains[stage.name];
    const double steps = change_db < 0 ? std::floor(change_db / step_db) : std::trunc(change_db / step_db);
    const double next_db = std::clamp(gain_db + step_db * steps, stage.least_db, stage.most_db);
    change_db =
        change_db < 0 ? std::min(0.0, change_db - (next_db - gain_db)) : change_db - (next_db - gain_db);
    gain_db = next_db;
  }
  return gains;
}

double wanted_change_db(const Event& heard) {
  // A signal that clips does not show how strong it is.
  if (heard.clipped) return -20;
  const auto power = heard.measurement(Quantity::power_dbfs);
  const double room_db = power && heard.cn0_dbhz <= 55 ? -20 - power->value : 0;
  return room_db > 10 ? std::min(24.0, room_db) : 0;
}

std::optional<CalibratedLevel> level_at(const hw::Calibration& calibration, const std::string& band,
                                        const hw::Gains& gains) {
  std::optional<CalibratedLevel> best;
  for (const hw::Calibration::Power& power : calibration.powers) {
    const hw::Gains then = stored_gains(power.gains);
    const auto is_alike = [](const auto& a, const auto& b) {
      return a.first == b.first && (a.first != "AMP" || a.second == b.second);
    };
    if (power.band != band || !std::ranges::equal(gains, then, is_alike)) continue;
    CalibratedLevel level = {power.at_beacon(), power.date, power.gains};
    for (const auto& [stage, gain_db] : gains) {
      const double change_db = gain_db - then.at(stage);
      level.full_scale.dbm -= change_db;
      // A stage's steps are only nominal.
      if (change_db != 0) level.extra_db = std::hypot(level.extra_db, 0.5 + 0.08 * std::abs(change_db));
    }
    level.full_scale.uncertainty_db = std::hypot(level.full_scale.uncertainty_db, level.extra_db);
    if (!best || level.extra_db < best->extra_db) best = level;
  }
  return best;
}

}  // namespace bb::live
