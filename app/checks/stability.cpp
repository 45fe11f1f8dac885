// A first-generation carrier's short-term and medium-term stability (T.001 2.3.1).
#include <algorithm>

#include "app/checks/burst_series.h"
#include "blocks/dsp/signal.h"
#include "blocks/dsp/statistics.h"

namespace bb {
namespace {

constexpr size_t kBursts = 18;
constexpr double kWarmUpS = 900;

/// One burst's two 100 ms means, as fractions of the first burst's carrier, less 1.
struct Reading {
  double t_s;
  Measurement f2;
  Measurement f3;
};

/// The RMS of the beacon's part of some values, given the noise's part and the reference's wander.
Measurement rms_less_noise(double total, double noise, double count, double wander) {
  const double own = square(total) - square(noise);
  const double error =
      2.2 * std::sqrt((2 * square(square(noise)) + 4 * std::max(0.0, own) * square(noise)) / count) +
      0.3 * square(noise);
  return Measurement::between(std::sqrt(std::max(0.0, own - error)), std::sqrt(std::max(0.0, own) + error))
      .widened(wander);
}

struct Findings {
  Checks short_term;
  Checks slope;
  Checks residual;
};

void judge_window(const Evidence& evidence, std::span<const Reading> readings, Findings& findings) {
  const auto count = static_cast<double>(readings.size());
  double steps = 0;
  double noise = 0;
  std::vector<double> minutes;
  LinearFit line;
  for (const Reading& reading : readings) {
    steps += square(reading.f2.value - reading.f3.value) / (2 * count);

    noise += (square(reading.f2.uncertainty / kFitSigmas) + square(reading.f3.uncertainty / kFitSigmas)) /
             (2 * count);
    minutes.push_back((reading.t_s - readings[0].t_s) / 60);
    line.add({1, minutes.back()}, reading.f2.value);
  }
  if (!line.solve()) return;
  double residual = 0;
  for (const double value : line.residuals()) residual += square(value) / count;
  noise = std::sqrt(noise);
  const double wander = evidence.options.slow_wander();
  // The slope is that of these points, so only the meter's noise and the reference make it uncertain.
  const Measurement slope =
      Measurement{line.value(1), 2.2 * noise / (deviation(minutes) * std::sqrt(count - 1))}.widened(
          3 * wander / minutes.back());
  const auto add = [&](Checks& list, std::string_view id, Measurement value) {
    list.push_back(judge(limit_for(id), value).at(readings[0].t_s));
  };
  add(findings.short_term, "fgb.short_term",
      rms_less_noise(std::sqrt(steps), noise, count, evidence.options.fast_wander()));
  add(findings.slope, "fgb.slope", slope);
  add(findings.residual, "fgb.residual", rms_less_noise(std::sqrt(residual), noise, count, wander));
}

std::vector<Reading> readings_of(const Evidence& evidence, const Events& run) {
  std::vector<Reading> readings;
  std::optional<double> first_hz;
  for (const Event* burst : run) {
    const auto carrier = burst->measurement(Quantity::frequency_hz);
    const auto f2 = burst->measurement(Quantity::f2_offset_hz);
    const auto f3 = burst->measurement(Quantity::f3_offset_hz);
    if (!carrier || !f2 || !f3 || evidence.is_disturbed(*burst)) continue;
    first_hz = first_hz.value_or(carrier->value);
    const double change_hz = carrier->value - *first_hz;
    readings.push_back({burst->t_s, f2->shifted(change_hz).scaled(1 / *first_hz),
                        f3->shifted(change_hz).scaled(1 / *first_hz)});
  }
  return readings;
}

}  // namespace

void add_stability_checks(const Evidence& evidence, Checks& checks) {
  if (evidence.is_second_generation()) return;
  const std::optional<double> on_s = evidence.options.switch_on_s;
  Findings any;
  Findings warm;
  for (const Events& run : consecutive_bursts(evidence)) {
    const std::vector<Reading> readings = readings_of(evidence, run);
    for (size_t first = 0; first + kBursts <= readings.size(); ++first) {
      const auto window = std::span(readings).subspan(first, kBursts);
      judge_window(evidence, window, any);
      if (!on_s || window[0].t_s >= *on_s + kWarmUpS) judge_window(evidence, window, warm);
    }
  }
  const auto add = [&](std::string_view id, const Checks& findings, bool needs_warmth) {
    if (findings.empty()) {
      checks.push_back(not_observed(
          limit_for(id), needs_warmth && on_s
                             ? phrase("This needs {} consecutive bursts after 15 minutes of warm-up, as I "
                                      "and Q with a centre frequency; listen for longer.",
                                      kBursts)
                             : phrase("This needs {} consecutive bursts, as I and Q with a centre frequency; "
                                      "listen for longer.",
                                      kBursts)));
      return;
    }
    Check& check = checks.emplace_back(worst_of_many(findings));
    if (check.verdict == Verdict::inconclusive) {
      check.because(phrase("It needs a strong signal and a reference steady to 1 ppb, stated with {}.",
                           setting::kClockStability));
    }
    if (needs_warmth && !on_s)
      check.because(
          phrase("The limit holds after 15 minutes of warm-up, and the switch-on time was not given."));
  };
  add("fgb.short_term", any.short_term, false);
  // T.001 2.3.1 frees an ELT(DT) of the medium-term limits.
  if (evidence.beacon() != nullptr && evidence.beacon()->kind == BeaconKind::elt_dt) return;
  add("fgb.slope", warm.slope, true);
  add("fgb.residual", warm.residual, true);
}

}  // namespace bb
