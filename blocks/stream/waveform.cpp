#include "blocks/stream/waveform.h"

#include <algorithm>

namespace bb {

void add_waveform(const Waveform& waveform, const Placement& placement, Signal& signal) {
  const long end = signal.index_at(placement.t_s + waveform.end_s);
  const double step_s = 1 / signal.rate_hz;
  const double first_s = signal.start_s - placement.t_s;
  const auto time_s = [=](long i) { return first_s + static_cast<double>(i) * step_s; };
  const auto turns_at = [&](long i) {
    return (placement.offset_hz + placement.drift_hz_per_s * time_s(i) / 2) * time_s(i);
  };
  const auto turned = [](double turns) { return phasor(kTwoPi * (turns - std::floor(turns))); };
  const Complex bend = turned(placement.drift_hz_per_s / square(signal.rate_hz));
  // The carrier is stepped on by multiplying, and worked out afresh before rounding can tell.
  constexpr long kRun = 256;
  for (long first = signal.index_at(placement.t_s + waveform.begin_s); first < end; first += kRun) {
    Complex carrier = placement.amplitude * phasor(placement.phase_rad) * turned(turns_at(first));
    Complex step =
        turned((placement.offset_hz + placement.drift_hz_per_s * (time_s(first) + 0.5 / signal.rate_hz)) /
               signal.rate_hz);
    for (long i = first; i < std::min(end, first + kRun); ++i, carrier *= step, step *= bend)
      signal.samples[i] += Sample(waveform.at(time_s(i)) * carrier);
  }
}

double raised_cosine(double part) {
  if (part <= 0) return 0;
  if (part >= 1) return 1;
  // The sine's series, good to a part in a billion. Every edge of every waveform comes through here.
  const double x = kPi * (part - 0.5);
  double sum = 0;
  for (const double term :
       {1 / 6227020800.0, -1 / 39916800.0, 1 / 362880.0, -1 / 5040.0, 1 / 120.0, -1 / 6.0, 1.0})
    sum = sum * x * x + term;
  return std::clamp(0.5 + 0.5 * x * sum, 0.0, 1.0);
}

double raised_cosine_inverse(double level) { return std::acos(1 - 2 * level) / kPi; }

PowerEnvelope::PowerEnvelope(double length_s, double rise_s, double fall_s)
    : whole_rise_s_(rise_s / (raised_cosine_inverse(0.9) - raised_cosine_inverse(0.1))),
      whole_fall_s_(whole_rise_s_ * fall_s / rise_s),
      begin_s_(-whole_rise_s_ * raised_cosine_inverse(0.9)),
      end_s_(length_s + whole_fall_s_ * raised_cosine_inverse(0.9)) {}

double PowerEnvelope::amplitude(double t_s) const {
  return std::sqrt(raised_cosine(std::min((t_s - begin_s_) / whole_rise_s_, (end_s_ - t_s) / whole_fall_s_)));
}

}  // namespace bb
