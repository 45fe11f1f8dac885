#include "blocks/homer/sweep_meter.h"

#include <algorithm>

#include "blocks/dsp/statistics.h"
#include "blocks/homer/cycle_meter.h"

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
  if (end - first < kFitFrames / 2 || !fit.solve()) return std::nullopt;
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

/// Whether one sweep ends here and the next begins, perhaps after a rest. Elsewhere a sweep was only cut off.
bool is_flyback(const ToneTrack& track, const Run& before, const Run& after) {
  const double jump_hz = track.pitch_hz(after.first + kBlur) - track.pitch_hz(before.end - 1 - kBlur);
  return static_cast<double>(after.first - before.end) * ToneTrack::kStepS < kLongestRestS &&
         (before.rising != after.rising || (before.rising ? -jump_hz : jump_hz) > 100);
}

/// The pitch carried on to a ramp's start or end. `gap` is the frames from there to the next ramp.
std::optional<Measurement> carried_on_hz(const ToneTrack& track, const Run& ramp, bool at_start, long gap) {
  const long edge = at_start ? ramp.first : ramp.end - 1;
  if (ramp.stepped) {
    const long inner = edge + (at_start ? kBlur : -kBlur);
    return Measurement{track.pitch_hz(inner),
                       20 + std::abs(track.pitch_hz(inner + 2) - track.pitch_hz(inner - 2)) * kBlur / 2};
  }
  // Beside a rest, no flyback marks the end, and the tone is only seen to fade.
  const double beyond = gap > 3 * kBlur ? 0 : static_cast<double>(gap + 1) / 2;
  const double timing_s = (gap > 3 * kBlur ? 5 : 2 + static_cast<double>(gap) / 4) * ToneTrack::kStepS;
  const auto fit = [&](long frames) {
    frames = std::min(frames, ramp.end - ramp.first - 2 * kBlur);
    const long first = at_start ? ramp.first + kBlur : ramp.end - kBlur - frames;
    return fit_pitch(track, first, first + frames, static_cast<double>(edge) + (at_start ? -beyond : beyond));
  };
  const auto wide = fit(kFitFrames);
  const auto close = fit(kFitFrames / 2);
  if (!wide || !close) return std::nullopt;
  // A sweep that is no parabola shows it in the difference.
  const double bend_hz =
      std::max(0.0, 2 * std::abs(wide->pitch_hz.value - close->pitch_hz.value) - close->pitch_hz.uncertainty);
  return wide->pitch_hz.widened(wide->slope_hz_per_s * timing_s).widened(bend_hz).widened(4);
}

void measure_ends(const Signal& envelope, const ToneTrack& track, double noise_density,
                  const std::vector<Run>& ramps, Measurements& measurements) {
  std::vector<Measurement> highs;
  std::vector<Measurement> lows;
  for (size_t i = 1; i < ramps.size(); ++i) {
    const Run& before = ramps[i - 1];
    const Run& after = ramps[i];
    if (!is_flyback(track, before, after)) continue;
    const auto cycles =
        measure_pitch_range(envelope.cut(track.time_s(std::max(before.first, before.end - kFitFrames)),
                                         track.time_s(std::min(after.end, after.first + kFitFrames))),
                            noise_density);
    // The track is the finer of the two, but only the cycles show a quick start or a step.
    const auto add = [&](const Run& ramp, bool at_start) {
      const bool is_high = ramp.rising != at_start;
      std::optional<Measurement> end_hz = carried_on_hz(track, ramp, at_start, after.first - before.end);
      if (cycles) {
        const Measurement counted_hz = is_high ? cycles->high_hz : cycles->low_hz;
        if (!end_hz || end_hz->uncertainty > counted_hz.uncertainty ||
            std::abs(end_hz->value - counted_hz.value) > counted_hz.uncertainty)
          end_hz = counted_hz;
      }
      if (end_hz) (is_high ? highs : lows).push_back(*end_hz);
    };
    add(before, false);
    add(after, true);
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

void measure_sweep(const Signal& envelope, const ToneTrack& track, double noise_density, Stretch& stretch,
                   Measurements& measurements) {
  std::vector<Run> ramps;
  long upward_frames = 0;
  for (const Run& run : track.runs()) {
    if (run.steady) continue;
    ramps.push_back(run);
    upward_frames += run.rising ? run.end - run.first : run.first - run.end;
  }
  stretch.sweeps_up = upward_frames > 0;
  measure_ends(envelope, track, noise_density, ramps, measurements);
  if (!measurements.contains(Quantity::sweep_span_hz)) return;

  const double middle_hz =
      (measurements[Quantity::sweep_high_hz].value + measurements[Quantity::sweep_low_hz].value) / 2;
  std::vector<Measurement> periods_s;
  std::vector<Measurement> rough_periods_s;
  std::optional<Measurement> previous_s;
  std::optional<Measurement> previous_start_s;
  for (size_t i = 0; i < ramps.size(); ++i) {
    const bool is_whole = i > 0 && is_flyback(track, ramps[i - 1], ramps[i]);
    if (!is_whole) previous_s = previous_start_s = std::nullopt;
    if (ramps[i].rising != stretch.sweeps_up) continue;
    if (is_whole) {
      const Measurement start_s = {track.time_s(ramps[i].first),
                                   2 * ToneTrack::kStepS + 2 * track.timing_noise_s()};
      if (previous_start_s) rough_periods_s.push_back(start_s - *previous_start_s);
      previous_start_s = start_s;
    }
    const auto t_s = crossing_s(track, ramps[i], middle_hz);
    if (previous_s && t_s) periods_s.push_back(*t_s - *previous_s);
    previous_s = t_s;
    if (!t_s) continue;
    stretch.first_middle_s = stretch.first_middle_s.value_or(t_s->value);
    stretch.last_middle_s = t_s->value;
  }
  if (periods_s.empty() && rough_periods_s.empty()) return;
  Measurement period_s = pooled(periods_s.empty() ? rough_periods_s : periods_s);
  // A sweep in steps may linger on its middle pitch, and then its flybacks time it better.
  if (const Measurement rough_s = pooled(rough_periods_s);
      !rough_periods_s.empty() && (period_s.uncertainty > 2 * rough_s.uncertainty ||
                                   std::abs(rough_s.value - period_s.value) > 2 * rough_s.uncertainty))
    period_s = rough_s;
  measurements[Quantity::sweep_rate_hz] = {1 / period_s.value, period_s.uncertainty / square(period_s.value)};
}

}  // namespace bb::homer
