#include "app/checks/unit_emissions.h"

#include <algorithm>
#include <set>

#include "blocks/dsp/signal.h"
#include "blocks/dsp/statistics.h"

namespace bb {
namespace unit_emissions {

constexpr double kBottomHz = 9e3;
/// How well one level repeats from sweep to sweep.
constexpr double kRepeatability = 0.15;

/// One sweep: each window's least power in two or more steps. A mirror image, and what the mixer hears at a
/// harmonic of its LO, move with the tuning and so drop out.
class Pass {
 public:
  void add(const SweepStep& step) {
    if (step.powers.empty()) return;
    std::vector<double> powers;
    powers.reserve(step.powers.size());
    for (const auto& entry : step.powers) powers.push_back(entry.second);
    const double floor = median(powers);
    for (const auto& [grid, power] : step.powers) {
      Window& window = windows_[grid];
      if (window.looks++ == 0 || power < window.power) window = {power, floor, window.looks, step.clipped};
    }
  }

  struct Window {
    double power = 0;
    /// The radio's own noise about it.
    double floor = 0;
    int looks = 0;
    bool clipped = false;
  };
  const Window* at(long grid) const {
    const auto found = windows_.find(grid);
    return found != windows_.end() && found->second.looks >= 2 ? &found->second : nullptr;
  }

  /// Of the unit's carrier, meanwhile.
  double carrier_power = 0;

 private:
  std::map<long, Window> windows_;
};

struct Sweeps {
  Pass first;
  Pass second;
  double carrier_hz = 0;
  double rate_hz = 0;
  bool carrier_clips = false;
};

/// The sweep returns to its first tuning to look at the carrier. A step counts if the looks on both sides of
/// it agree.
Sweeps sort_transmitter_steps(const std::vector<SweepStep>& steps) {
  Sweeps sweeps{.rate_hz = steps.front().rate_hz};
  const SweepStep* before = nullptr;
  std::vector<const SweepStep*> between;
  const auto agree = [](double a, double b) { return std::abs(to_db(a / b)) < 1; };
  for (const SweepStep& step : steps) {
    if (step.center_hz != steps.front().center_hz) {
      between.push_back(&step);
      continue;
    }
    if (!between.empty() && before != nullptr && before->carrier_hz && step.carrier_hz &&
        agree(before->carrier_power, step.carrier_power)) {
      const double power = step.carrier_power;
      if (sweeps.first.carrier_power == 0) {
        sweeps.first.carrier_power = power;
        sweeps.carrier_hz = *step.carrier_hz;
        sweeps.carrier_clips = step.clipped;
      }
      if (sweeps.second.carrier_power == 0 && power < sweeps.first.carrier_power / 3)
        sweeps.second.carrier_power = power;
      for (Pass* pass : {&sweeps.first, &sweeps.second}) {
        if (pass->carrier_power > 0 && agree(pass->carrier_power, power))
          std::ranges::for_each(between, [&](const SweepStep* each) { pass->add(*each); });
      }
    }
    between.clear();
    before = &step;
  }
  return sweeps;
}

/// The second sweep begins where a tuning comes again.
Sweeps sort_receiver_steps(const std::vector<SweepStep>& steps) {
  Sweeps sweeps;
  std::set<double> seen;
  for (const SweepStep& step : steps) {
    if (step.center_hz != steps.front().center_hz)
      (seen.insert(step.center_hz).second ? sweeps.first : sweeps.second).add(step);
  }
  return sweeps;
}

/// What can be the unit's own of the power in a window, at the first sweep's level.
struct Bounds {
  double least = 0;
  double most = 0;
};

Bounds transmitter_bounds(const Pass::Window& full, const Pass::Window* lowered, double step) {
  if (lowered == nullptr) return {0, full.power};
  // Distortion in the radio falls by more than the step, and its noise and its spurs do not fall at all.
  const double fallen = (full.power * (1 + kRepeatability) - lowered->power) / (1 - 1 / step);
  const double most = std::min({full.power, lowered->power * step * (1 + kRepeatability),
                                std::max(fallen, kRepeatability * full.power)});
  const double above = full.power - full.floor;
  const double above_lowered = (lowered->power - lowered->floor) * step;
  const bool follows_step =
      lowered->power > 1.5 * lowered->floor && above > 0 && std::abs(to_db(above / above_lowered)) < 2;
  return {follows_step && !full.clipped ? std::min({above, above_lowered, most}) : 0, most};
}

/// The radio's own spurs, and the stations about it, are still there when the unit is off.
Bounds receiver_bounds(const Pass::Window& on, const Pass::Window* off) {
  return {off != nullptr && on.power > 4 * off->power && !on.clipped ? on.power - off->power : 0, on.power};
}

/// The level is calibrated on the unit's band alone, and a radio's gain is not flat.
double flatness_db(double frequency_hz, double home_hz) {
  const double octaves = std::abs(std::log2(std::max(frequency_hz, 1e6) / home_hz));
  return std::min(8.0, 1.5 + 2 * octaves);
}

class RangeJudge {
 public:
  RangeJudge(const EmissionSearch& search, const Sweeps& sweeps, Measurement full_scale)
      : search_(search), sweeps_(sweeps), full_scale_(full_scale) {}

  /// It adds what was not heard to `unheard`.
  Check judge_range(const Limit& limit, Frequencies range, std::vector<Frequencies>& unheard) const {
    std::optional<Measurement> worst_level;
    double worst_hz = 0;
    double least = -kNoBound;
    double least_hz = 0;
    for (long grid = SweepStep::grid_at(range.low_hz); grid <= SweepStep::grid_at(range.high_hz); ++grid) {
      const double frequency_hz = static_cast<double>(grid) * SweepStep::kGridHz;
      const std::optional<Measurement> level = level_at(grid);
      if (!level || (level->high() > limit.high && may_be_alias(grid))) {
        note_unheard({std::max(range.low_hz, frequency_hz - SweepStep::kGridHz),
                      std::min(range.high_hz, frequency_hz + SweepStep::kGridHz)},
                     unheard);
        continue;
      }
      if (!worst_level || level->high() > worst_level->high())
        std::tie(worst_level, worst_hz) = std::pair(*level, frequency_hz);
      if (level->low() > least) std::tie(least, least_hz) = std::pair(level->low(), frequency_hz);
    }
    if (!worst_level)
      return not_observed(
          limit, phrase("This range was not swept: the radio does not reach it, or the run was too short."));
    if (least > limit.high)
      std::tie(worst_level, worst_hz) = std::pair(*level_at(SweepStep::grid_at(least_hz)), least_hz);
    Check check = judge(limit, *worst_level);
    check.figures = {{"frequency_hz", worst_hz}};
    check.because(phrase("The strongest that was heard is at {:.2f} MHz.", worst_hz / 1e6));
    return check.verdict == Verdict::inconclusive ? check.because(advice_at(SweepStep::grid_at(worst_hz)))
                                                  : check;
  }

 private:
  bool is_transmitter() const { return search_.part == EmissionSearch::Part::transmitter; }

  std::optional<Measurement> level_at(long grid) const {
    // An emission that cannot be told from the radio's own is shown as anything up to so far below its level.
    constexpr double kOpenDb = 60;
    const Pass::Window* window = sweeps_.first.at(grid);
    if (window == nullptr) return std::nullopt;
    const Bounds bounds =
        is_transmitter()
            ? transmitter_bounds(*window, sweeps_.second.at(grid),
                                 sweeps_.first.carrier_power / std::max(1e-30, sweeps_.second.carrier_power))
            : receiver_bounds(*window, sweeps_.second.at(grid));
    const double doubt_db =
        std::hypot(full_scale_.uncertainty,
                   flatness_db(static_cast<double>(grid) * SweepStep::kGridHz, search_.home_hz()));
    const double most_db = full_scale_.value + to_db(bounds.most) + doubt_db;
    return Measurement::between(bounds.least > 0 ? full_scale_.value + to_db(bounds.least) - doubt_db
                                                 : std::min(most_db - kOpenDb, -100.0),
                                most_db);
  }

  /// An alias lies a whole number of sample rates from the carrier, whatever the tuning, and follows a step
  /// of attenuation.
  bool may_be_alias(long grid) const {
    const double apart_hz = static_cast<double>(grid) * SweepStep::kGridHz - sweeps_.carrier_hz;
    const double rates = std::abs(apart_hz) / sweeps_.rate_hz;
    return is_transmitter() && rates > 0.5 && rates < 5.5 &&
           std::abs(std::remainder(apart_hz, sweeps_.rate_hz)) < 2.5 * SweepStep::kGridHz &&
           sweeps_.first.at(grid)->power < 0.03 * sweeps_.first.carrier_power;
  }

  Phrase advice_at(long grid) const {
    const Pass::Window& window = *sweeps_.first.at(grid);
    if (window.clipped) return phrase("The input clips; lower the gain or add attenuation.");
    if (window.power < 4 * window.floor)
      return phrase("That may be the radio's own noise; raise the gain or use less attenuation.");
    if (!is_transmitter())
      return phrase(
          "Unless it goes when the unit is switched off, it may be the radio's own or another station's. "
          "Measure it with an analyser.");
    if (sweeps_.second.at(grid) == nullptr)
      return phrase(
          "That may be the radio's own harmonic. Test again, and add 10 dB of attenuation when you are asked "
          "to.");
    return phrase(
        "The radio may make part of that itself, and its gain there is not calibrated. Add attenuation, or "
        "measure it with an analyser.");
  }

  static void note_unheard(Frequencies more, std::vector<Frequencies>& unheard) {
    if (!unheard.empty() && more.low_hz <= unheard.back().high_hz + SweepStep::kGridHz) {
      unheard.back().high_hz = more.high_hz;
    } else {
      unheard.push_back(more);
    }
  }

  const EmissionSearch& search_;
  const Sweeps& sweeps_;
  /// What 0 dBFS is in the limit's unit.
  Measurement full_scale_;
};

/// `to_limit_db` brings a level in dBm to the limit's unit.
Check check_unheard(const Limit& completed, const std::vector<Frequencies>& unheard,
                    std::optional<Measurement> analyser_dbm, Measurement to_limit_db) {
  Limit limit = limit_for("emissions.unheard");
  limit.high = completed.high;
  limit.unit = completed.unit;
  constexpr size_t kMostListed = 14;
  Phrases ranges;
  for (const Frequencies& range : std::span(unheard).first(std::min(unheard.size(), kMostListed))) {
    const bool is_last = &range == &unheard[0] + kMostListed - 1;
    ranges.push_back(
        phrase("{:.3f} to {:.3f} MHz", range.low_hz / 1e6, (is_last ? unheard.back() : range).high_hz / 1e6));
  }
  if (!analyser_dbm)
    return not_observed(
        limit,
        phrase(
            "The radio did not hear {}. Search there with an analyser, and give the strongest level with {}.",
            comma_list(ranges), setting::kAnalyser));
  return judge(limit, analyser_dbm->shifted(to_limit_db.value).widened(to_limit_db.uncertainty))
      .because(phrase("It was typed in from an analyser, for {}.", comma_list(ranges)));
}

}  // namespace unit_emissions

Band EmissionSearch::band() const { return unit == Unit::class_b ? Band::ais : band_near(home_hz()).value(); }

double EmissionSearch::home_hz() const {
  if (unit == Unit::class_b) return 161.7625e6;
  return channel_hz && is_on_craft_band(*channel_hz) ? *channel_hz : craft::kEmergencyChannelHz;
}

double EmissionSearch::top_hz() const {
  if (part == Part::receiver) return unit == Unit::class_b ? 4e9 : 3 * home_hz() + 1e6;
  return std::max(1e9, 10 * (home_hz() + reach_hz()) + 1e6);
}

void add_emission_checks(const Evidence& evidence, const EmissionSearch& search, Checks& checks) {
  using namespace unit_emissions;
  const SweepReadings& readings = evidence.timeline.sweep;
  const bool is_class_b = search.unit == EmissionSearch::Unit::class_b;
  const bool is_transmitter = search.part == EmissionSearch::Part::transmitter;
  const unsigned traits = traits_of_band(search.band());
  const Limit& limit = limit_for(std::string(is_class_b ? "emissions.class_b_" : "emissions.small_craft_") +
                                     (is_transmitter ? "spurious" : "receiver"),
                                 traits);
  const Sweeps sweeps = readings.steps.empty() ? Sweeps{}
                        : is_transmitter       ? sort_transmitter_steps(readings.steps)
                                               : sort_receiver_steps(readings.steps);
  const auto calibrated = readings.full_scale_dbm.find(info(search.band()).file_name);
  const bool is_calibrated = calibrated != readings.full_scale_dbm.end();
  if (is_transmitter && sweeps.first.carrier_power == 0)
    return checks.push_back(
        not_observed(limit, phrase("No steady carrier was heard near {:.3f} MHz. Key the unit in its test "
                                   "mode, and state its channel with {}.",
                                   search.home_hz() / 1e6, setting::kChannel)));
  if (!is_transmitter && !is_calibrated)
    return checks.push_back(
        not_observed(limit, phrase("The level is not calibrated on {}.", info(search.band()).name)));
  if (sweeps.carrier_clips)
    return checks.push_back(
        found(limit, Verdict::inconclusive, phrase("The input clips; lower the gain or add attenuation.")));

  // Without a calibration, the carrier is taken to have a lawful power.
  const Limit& lawful = evidence.limit(is_class_b ? "class_b.power_dbm" : "small_craft.power_dbm", traits);
  const double carrier_dbfs = to_db(sweeps.first.carrier_power);
  const Measurement full_scale_dbm =
      is_calibrated ? calibrated->second
                    : Measurement::between(lawful.low, lawful.high).shifted(-carrier_dbfs);
  const bool is_relative = limit.unit == "dBc";
  const RangeJudge judge(search, sweeps, is_relative ? Measurement{-carrier_dbfs, 0.5} : full_scale_dbm);
  const bool has_two_ranges = is_class_b && !is_transmitter;
  std::vector<Frequencies> unheard;
  checks.push_back(judge.judge_range(limit, {kBottomHz, has_two_ranges ? 1e9 : search.top_hz()}, unheard));
  if (!is_calibrated && !is_relative)
    checks.back().because(phrase("The carrier is taken to have a lawful power."));
  const Limit* strictest = unheard.empty() ? nullptr : &limit;
  if (has_two_ranges) {
    const Limit& high = limit_for("emissions.class_b_receiver_high");
    checks.push_back(judge.judge_range(high, {1e9, search.top_hz()}, unheard));
    if (!checks.back().value) checks.pop_back();
    if (strictest == nullptr) strictest = &high;
  }
  if (unheard.empty()) return;
  Check& rest = checks.emplace_back(
      check_unheard(*strictest, unheard, evidence.options.analyser_dbm,
                    is_relative ? full_scale_dbm.shifted(carrier_dbfs).scaled(-1) : Measurement{}));
  if (has_two_ranges && rest.verdict == Verdict::fail && unheard.back().high_hz > 1e9 &&
      rest.value->low() < limit_for("emissions.class_b_receiver_high").high)
    rest.in_doubt(
        phrase("From 1 GHz the limit is 10 dB higher, so take 10 dB off a level that was found there."));
}

}  // namespace bb
