#include "blocks/stream/waveform.h"

#include <algorithm>

namespace bb {

void add_waveform(const Waveform& waveform, const Placement& placement, Signal& signal) {
  const long end = signal.index_at(placement.t_s + waveform.end_s);
  for (long i = signal.index_at(placement.t_s + waveform.begin_s); i < end; ++i) {
    const double t_s = signal.time_s(static_cast<double>(i)) - placement.t_s;
    const double turns = (placement.offset_hz + placement.drift_hz_per_s * t_s / 2) * t_s;
    const Complex carrier = phasor(placement.phase_rad + kTwoPi * (turns - std::floor(turns)));
    signal.samples[i] += Sample(placement.amplitude * waveform.at(t_s) * carrier);
  }
}

double raised_cosine(double part) {
  if (part <= 0) return 0;
  return part >= 1 ? 1 : 0.5 - 0.5 * std::cos(kPi * part);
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
