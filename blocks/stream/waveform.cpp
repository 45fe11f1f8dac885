#include "blocks/stream/waveform.h"

#include <algorithm>
#include <array>

#include "blocks/dsp/kernels.h"

namespace bb {

namespace {

/// A parabola's values, less their whole turns.
BB_VECTORISED void count_turns(double first, double step, double bend, std::span<float> turns) {
  // Adding this rounds to a whole number.
  constexpr double kRounder = 0x1.8p52;
  for (int i = 0, count = static_cast<int>(turns.size()); i < count; ++i) {
    const double whole = first + (step + bend * i) * i;
    turns[i] = static_cast<float>(whole - ((whole + kRounder) - kRounder));
  }
}

}  // namespace

void add_waveform(const Waveform& waveform, const Placement& placement, Signal& signal) {
  const long end = signal.index_at(placement.t_s + waveform.end_s);
  const double step_s = 1 / signal.rate_hz;
  const auto* in_runs = waveform.at.target<RunFunction>();
  const auto amplitude = static_cast<float>(placement.amplitude);
  constexpr long kRun = 512;
  std::array<Sample, kRun> all_values;
  std::array<float, kRun> turns;
  for (long first = signal.index_at(placement.t_s + waveform.begin_s); first < end; first += kRun) {
    const double t_s = signal.start_s - placement.t_s + static_cast<double>(first) * step_s;
    const auto values = std::span(all_values).first(std::min(kRun, end - first));
    if (in_runs != nullptr) {
      in_runs->fill(t_s, step_s, values);
    } else {
      for (size_t i = 0; i < values.size(); ++i)
        values[i] = Sample(waveform.at(t_s + static_cast<double>(i) * step_s));
    }
    const double drift = placement.drift_hz_per_s;
    count_turns(placement.phase_rad / kTwoPi + (placement.offset_hz + drift * t_s / 2) * t_s,
                (placement.offset_hz + drift * t_s) * step_s, drift * square(step_s) / 2,
                std::span(turns).first(values.size()));
    rotate(values, turns);
    for (size_t i = 0; i < values.size(); ++i) signal.samples[first + i] += amplitude * values[i];
  }
}

double raised_cosine_inverse(double level) { return std::acos(1 - 2 * level) / kPi; }

PowerEnvelope::PowerEnvelope(double length_s, double rise_s, double fall_s)
    : whole_rise_s_(rise_s / (raised_cosine_inverse(0.9) - raised_cosine_inverse(0.1))),
      whole_fall_s_(whole_rise_s_ * fall_s / rise_s),
      begin_s_(-whole_rise_s_ * raised_cosine_inverse(0.9)),
      end_s_(length_s + whole_fall_s_ * raised_cosine_inverse(0.9)) {}

double PowerEnvelope::amplitude(double t_s) const {
  if (t_s > begin_s_ + whole_rise_s_ && t_s < end_s_ - whole_fall_s_) return 1;
  return std::sqrt(raised_cosine(std::min((t_s - begin_s_) / whole_rise_s_, (end_s_ - t_s) / whole_fall_s_)));
}

}  // namespace bb
