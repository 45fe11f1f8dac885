#include "blocks/homer/sweep_meter.h"

#include <algorithm>

#include "blocks/dsp/statistics.h"

namespace bb::homer {
namespace {

constexpr long kBlur = ToneTrack::kBlurFrames;
constexpr long kFitFrames = 60;

/// The pitch near frame `at` as a parabola, from frames `first` to `end` - 1.
struct LocalPitch {
  Measurement pitch_hz;
  double slope_hz_per_s;
};

std::optional<LocalPitch> fit_pitch(const ToneTrack& track, long first, long end, double at) {
  LinearFit fit;
  for (long n = first; n < end; ++n) {
    const double t_s = (static_cast<double>(n) - at) * ToneTrack::kStepS;
    fit.add({1, t_s, square(t_s)}, track.pitch_hz(n));
  }
  if (end - first < 3 * kFitFrames / 4 || !fit.solve()) return std::nullopt;
  // Frames overlap, so their errors are shared among many neighbours.
  const Measurement pitch_hz = fit.measurement(0);
  return LocalPitch{{pitch_hz.value, 3 * pitch_hz.uncertainty}, fit.value(1)};
}

/// The mean, with an uncertainty that covers the sweeps' differences as well as their noise.
Measurement pooled(const std::vector<Measurement>& each) {
  std::vector<double> values;
  std::vector<double> uncertainties;
  for (const Measurement& one : each) {
    values.push_back(one.value);
    uncertainties.push_back(one.uncertainty);
  }
  return {mean(values), std::max(mean(uncertainties), 2 * deviation(values))};
}

/// A run's ends count only where one sweep meets the next: elsewhere the sweep was cut off.
void measure_ends(const ToneTrack& track, const std::vector<Run>& ramps, Measurements& measurements) {
  std::vector<Measurement> highs;
  std::vector<Measurement> lows;
  for (size_t i = 1; i < ramps.size(); ++i) {
    const Run& before = ramps[i - 1];
    const Run& after = ramps[i];
    if (after.first - before.end > 3 * kBlur) continue;
    const double meeting = (before.end - 1 + after.first) / 2.0;
    const double timing_s = (2 + (after.first - before.end) / 4.0) * ToneTrack::kStepS;
    const auto add = [&](const std::optional<LocalPitch>& end, bool is_high) {
      if (end)
        (is_high ? highs : lows).push_back(end->pitch_hz.widened(end->slope_hz_per_s * timing_s).widened(4));
    };
    add(fit_pitch(track, std::max(before.first + kBlur, before.end - kBlur - kFitFrames), before.end - kBlur,
                  meeting),
        before.rising);
    add(fit_pitch(track, after.first + kBlur, std::min(after.end - kBlur, after.first + kBlur + kFitFrames),
                  meeting),
        !after.rising);
  }
  if (!highs.empty()) measurements[Quantity::sweep_high_hz] = pooled(highs);
  if (!lows.empty()) measurements[Quantity::sweep_low_hz] = pooled(lows);
  if (!highs.empty() && !lows.empty()) measurements[Quantity::sweep_span_hz] = pooled(highs) - pooled(lows);
}

std::optional<Measurement> crossing_s(const ToneTrack& track, const Run& ramp, double pitch_hz) {
  long n = ramp.first + kBlur;
  while (n < ramp.end - kBlur && (track.pitch_hz(n) < pitch_hz) == ramp.rising) ++n;
  if (n == ramp.first + kBlur || n >= ramp.end - kBlur) return std::nullopt;
  const long first = std::max(ramp.first + kBlur, n - kFitFrames / 2);
  const auto local =
      fit_pitch(track, first, std::min(ramp.end - kBlur, first + kFitFrames), static_cast<double>(n));
  if (!local || std::abs(local->slope_hz_per_s) < 100) return std::nullopt;
  return local->pitch_hz.shifted(-pitch_hz)
      .scaled(-1 / local->slope_hz_per_s)
      .shifted(track.time_s(n))
      .widened(0.3e-3);
}

}  // namespace

void measure_sweep(const ToneTrack& track, Stretch& stretch, Measurements& measurements) {
  std::vector<Run> ramps;
  long upward_frames = 0;
  for (const Run& run : track.runs()) {
    if (run.steady) continue;
    ramps.push_back(run);
    upward_frames += run.rising ? run.end - run.first : run.first - run.end;
  }
  stretch.sweeps_up = upward_frames > 0;
  measure_ends(track, ramps, measurements);
  if (!measurements.contains(Quantity::sweep_span_hz)) return;

  const double middle_hz =
      (measurements[Quantity::sweep_high_hz].value + measurements[Quantity::sweep_low_hz].value) / 2;
  std::vector<Measurement> periods_s;
  std::optional<Measurement> previous_s;
  for (size_t i = 0; i < ramps.size(); ++i) {
    if (i > 0 && ramps[i].first - ramps[i - 1].end > 3 * kBlur) previous_s.reset();
    if (ramps[i].rising != stretch.sweeps_up) continue;
    const auto t_s = crossing_s(track, ramps[i], middle_hz);
    if (!t_s) continue;
    if (previous_s) periods_s.push_back(*t_s - *previous_s);
    previous_s = t_s;
    stretch.first_middle_s = stretch.first_middle_s.value_or(t_s->value);
    stretch.last_middle_s = t_s->value;
  }
  if (periods_s.empty()) return;
  const Measurement period_s = pooled(periods_s);
  measurements[Quantity::sweep_rate_hz] = {1 / period_s.value, period_s.uncertainty / square(period_s.value)};
}

}  // namespace bb::homer
