#include "blocks/fgb/demodulator.h"

#include <algorithm>
#include <array>

#include "blocks/dsp/fft.h"
#include "blocks/dsp/filter.h"
#include "blocks/dsp/statistics.h"
#include "blocks/fgb/codec.h"
#include "blocks/fgb/constants.h"

namespace bb::fgb {
namespace {

constexpr Complex kJ(0, 1);

/// A Kalman filter on phase, frequency and drift, stepped once a bit.
class CarrierTracker {
 public:
  explicit CarrierTracker(double phase_rad) : state_{phase_rad, 0, 0} {
    constexpr double kStepRad = kTwoPi / kBitRateHz;
    covariance_[0][0] = 1;
    covariance_[1][1] = square(5 * kStepRad);
    covariance_[2][2] = square(30 * kStepRad / kBitRateHz);
  }

  /// Moves on by a bit and gives the phase expected there.
  double predict() {
    const auto advance = [](Vector v) { return Vector{v[0] + v[1] + v[2] / 2, v[1] + v[2], v[2]}; };
    state_ = advance(state_);
    for (int pass = 0; pass < 2; ++pass) {
      const std::array rows = {advance(covariance_[0]), advance(covariance_[1]), advance(covariance_[2])};
      for (int i = 0; i < 3; ++i) covariance_[i] = {rows[0][i], rows[1][i], rows[2][i]};
    }
    // The wander of a cheap receiver's oscillator.
    covariance_[0][0] += 2e-4;
    covariance_[1][1] += 1e-6;
    return state_[0];
  }

  void correct(double error_rad, double variance) {
    const Vector shared = covariance_[0];
    for (int i = 0; i < 3; ++i) {
      const double gain = shared[i] / (shared[0] + variance);
      state_[i] += gain * error_rad;
      for (int j = 0; j < 3; ++j) covariance_[i][j] -= gain * shared[j];
    }
  }

 private:
  using Vector = std::array<double, 3>;
  Vector state_;
  std::array<Vector, 3> covariance_{};
};

/// What the carrier and the sync pattern tell of a burst.
struct Preamble {
  Sync sync;
  double amplitude = 0;
  double phase_rad = 0;
  /// Of a bit's average, in one of its two components.
  double noise_variance = 0;
  int carrier_bits = 0;
};

/// Only a strong carrier with no clear pattern behind it is worth a search far from the nominal rate.
Sync find_sync_at_any_rate(const Signal& baseband, const Integrator& signal, double onset_s) {
  const double from_s = std::max(baseband.start_s, onset_s - 0.06);
  const Sync usual = find_sync(signal, from_s, onset_s + 0.34, 0.7);
  const double power = mean_power(baseband.between(onset_s + 0.04, onset_s + 0.1));
  if (std::norm(usual.correlation) > 0.35 * power ||
      std::norm(signal.average(onset_s + 0.04, onset_s + 0.1)) < 0.7 * power)
    return usual;
  for (const double rate_hz : {1.1 * kBitRateHz, 0.9 * kBitRateHz}) {
    const Sync other = find_sync(signal, from_s, onset_s + 0.34, 0.7, rate_hz);
    if (std::norm(other.correlation) > 0.35 * power) return other;
  }
  return usual;
}

/// A bit's average with the modulation taken off.
Complex wiped(const HalfBits& halves, bool bit, double phase_rad, double bit_s) {
  const Complex turn = phasor(bit ? -phase_rad : phase_rad);
  return (halves.first * turn + halves.second * std::conj(turn)) / bit_s;
}

/// Nothing if the sync pattern is too weak beside the noise or the carrier to be one.
std::optional<Preamble> read_preamble(const Integrator& signal, const Sync& sync, double signal_start_s) {
  const BitClock& clock = sync.clock;
  const Bits pattern = sync_bits(sync.self_test);
  Preamble preamble{sync};
  const Complex residual_carrier = signal.average(clock.start_s, clock.time_s(kSyncBits));
  preamble.amplitude = std::hypot(std::abs(residual_carrier), std::abs(sync.correlation));
  preamble.phase_rad = std::atan2(std::abs(sync.correlation), std::abs(residual_carrier));
  for (int i = 0; i < kSyncBits; ++i) {
    const HalfBits halves = half_bits(signal, clock, i);
    const Complex data = (halves.first - halves.second) / clock.bit_s * (pattern.bit(i + 1) ? 1.0 : -1.0);
    preamble.noise_variance += std::norm(data - sync.correlation) / (2 * (kSyncBits - 1));
  }
  if (!(std::norm(sync.correlation) > 1.5 * preamble.noise_variance) || preamble.phase_rad < 0.2)
    return std::nullopt;

  // Use the carrier as far back as it is there, in steps of 20 ms.
  while (preamble.carrier_bits < 56) {
    const double from_s = clock.time_s(-preamble.carrier_bits - 8);
    if (from_s < signal_start_s ||
        std::abs(signal.average(from_s, clock.time_s(-preamble.carrier_bits))) < 0.5 * preamble.amplitude)
      break;
    preamble.carrier_bits += 8;
  }
  return preamble;
}

/// Decides each bit in turn, steering the carrier and the clock by the decisions. Gives the clock as it stood
/// before what follows a short message could pull it.
BitClock track_burst(const Integrator& signal, const Preamble& preamble, Demodulation& result) {
  const Bits pattern = sync_bits(preamble.sync.self_test);
  BitClock clock = preamble.sync.clock;
  const int first_bit = -preamble.carrier_bits;
  CarrierTracker tracker(std::arg(first_bit < 0
                                      ? signal.over(clock.time_s(first_bit), clock.time_s(first_bit + 4))
                                      : -kJ * preamble.sync.correlation));
  BitClock short_clock = clock;
  std::vector<Complex> references;
  result.track.first_bit = first_bit;
  for (int i = first_bit; i < kLongBits; ++i) {
    const double phase_rad = tracker.predict();
    const HalfBits halves = half_bits(signal, clock, i);
    const Complex back = phasor(-phase_rad);
    bool bit = std::imag((halves.first - halves.second) * back) > 0;
    if (i >= 0 && i < kSyncBits) bit = pattern.bit(i + 1);
    const Complex carrier = wiped(halves, bit, i < 0 ? 0 : preamble.phase_rad, clock.bit_s) * back;
    tracker.correct(carrier.imag() / preamble.amplitude,
                    preamble.noise_variance / square(preamble.amplitude));
    result.track.phases_rad.push_back(phase_rad);
    if (i < 0) continue;
    result.bits.push_back(bit);
    references.push_back(back * (bit ? -kJ : kJ));
    if (i >= kSyncBits - 1 && i % 8 == 7) clock = refine_clock(signal, clock, references);
    if (i == kShortBits - 1) short_clock = clock;
  }
  result.clock = result.track.clock = clock;
  return short_clock;
}

/// With the whole burst in hand, smooths the track both ways and decides every bit again.
std::vector<double> smooth_and_decide(const Integrator& signal, Demodulation& result) {
  PhaseTrack& track = result.track;
  const int end = std::min(result.bits.size(), result.bits_recorded);
  track.phases_rad.resize(end - track.first_bit);
  std::vector<Complex> carrier;
  for (int i = track.first_bit; i < end; ++i) {
    carrier.push_back(wiped(half_bits(signal, result.clock, i), i >= 0 && result.bits.bit(i + 1),
                            i < 0 ? 0 : result.phase_rad, result.clock.bit_s));
  }
  // A parabola takes out the drift, so that the smoothing has no lag.
  LinearFit parabola;
  for (size_t k = 0; k < carrier.size(); ++k)
    parabola.add({1, 0.01 * k, square(0.01 * k)}, track.phases_rad[k]);
  parabola.solve();
  for (size_t k = 0; k < carrier.size(); ++k) {
    track.phases_rad[k] -= parabola.residuals()[k];
    carrier[k] *= phasor(-track.phases_rad[k]);
  }
  const std::vector<double> wander_rad = unwrapped_phase(moving_average(carrier, 12));
  std::vector<double> soft;
  for (int i = track.first_bit; i < end; ++i) {
    double& phase_rad = track.phases_rad[i - track.first_bit];
    phase_rad += wander_rad[i - track.first_bit];
    if (i < 0) continue;
    const HalfBits halves = half_bits(signal, result.clock, i);
    soft.push_back(std::imag((halves.first - halves.second) * phasor(-phase_rad)) / result.clock.bit_s);
    result.bits.set(i + 1, i + 1, soft.back() > 0 ? 1 : 0);
  }
  return soft;
}

/// Noise that sets in before the burst has ended may leave a wrong bit at the usual strength, but hardly with
/// both halves in their places.
void doubt_last_bits(const Integrator& signal, Demodulation& result) {
  constexpr int kLastBits = 8;
  constexpr int kUsualBits = 24;
  const auto count = static_cast<int>(result.llr.size());
  if (count < kLastBits + kUsualBits) return;
  // The half at the positive phase, then the other.
  std::vector<HalfBits> bits;
  for (int i = count - kLastBits - kUsualBits; i < count; ++i) {
    const HalfBits halves = half_bits(signal, result.clock, i);
    const Complex back = phasor(-result.track.at(result.clock.time_s(i + 0.5)));
    bits.push_back(result.bits.bit(i + 1) ? HalfBits{halves.first * back, halves.second * back}
                                          : HalfBits{halves.second * back, halves.first * back});
  }
  HalfBits usual;
  for (const HalfBits& bit : std::span(bits).first(kUsualBits))
    usual = {usual.first + bit.first / double{kUsualBits}, usual.second + bit.second / double{kUsualBits}};
  std::vector<double> misfits;
  misfits.reserve(bits.size());
  for (const HalfBits& bit : bits)
    misfits.push_back(std::norm(bit.first - usual.first) + std::norm(bit.second - usual.second));
  const double most = std::max(10 * mean(std::span(misfits).first(kUsualBits)), 0.5 * std::norm(usual.first));
  bool is_hit = false;
  for (int k = 0; k < kLastBits; ++k) {
    is_hit = is_hit || misfits[kUsualBits + k] > most;
    if (is_hit) result.llr[count - kLastBits + k] *= 1e-9;
  }
}

/// Positive for a 1.
double soft_bit(const Integrator& signal, const BitClock& clock, const PhaseTrack& track, int index) {
  const HalfBits halves = half_bits(signal, clock, index);
  return std::imag((halves.first - halves.second) * phasor(-track.at(clock.time_s(index + 0.5))));
}

/// In noise a sync pattern can match some bits from its place. The codes are cyclic, and may pass what is
/// then read.
bool may_have_slipped(const Integrator& signal, const Demodulation& result, bool self_test) {
  constexpr int kMostSlip = 8;
  constexpr double kLeastLogOdds = 8;
  // In a strong signal, a pattern that fits badly is the beacon's fault.
  constexpr double kStrongLlr = 40;
  const int first = std::max(-kMostSlip, result.track.first_bit);
  std::vector<double> soft;
  std::vector<double> sizes;
  for (int i = first; i < std::min(result.bits_recorded, kFirstFieldEnd); ++i) {
    soft.push_back(soft_bit(signal, result.clock, result.track, i));
    if (i >= 0) sizes.push_back(std::abs(soft.back()));
  }
  const double scale = llr_scale(sizes);
  const double usual_llr = scale * mean(sizes);
  if (usual_llr > kStrongLlr || std::ssize(sizes) < kSyncBits + kMostSlip) return false;
  // Against a bare carrier throughout.
  const auto log_likelihood = [&](int slip, bool is_self_test) {
    const Bits pattern = sync_bits(is_self_test);
    double sum = 0;
    for (int i = std::max(first, slip); i < kSyncBits + kMostSlip; ++i) {
      const double half_llr = scale * soft[i - first] / 2;
      sum += (i - slip >= kSyncBits       ? std::log(std::cosh(half_llr))
              : pattern.bit(i - slip + 1) ? half_llr
                                          : -half_llr) -
             usual_llr / 4;
    }
    return sum;
  };
  const double own = log_likelihood(0, self_test);
  for (int slip = -kMostSlip; slip <= kMostSlip; ++slip) {
    if (slip != 0 && std::max(log_likelihood(slip, false), log_likelihood(slip, true)) > own - kLeastLogOdds)
      return true;
  }
  return false;
}

std::vector<double> strengths_of(const Integrator& signal, const BitClock& clock,
                                 const Demodulation& result) {
  std::vector<double> strengths;
  strengths.reserve(result.bits_recorded);
  for (int i = 0; i < result.bits_recorded; ++i)
    strengths.push_back(std::abs(soft_bit(signal, clock, result.track, i)));
  return strengths;
}

}  // namespace

double PhaseTrack::at(double t_s) const {
  const double position = (t_s - clock.start_s) / clock.bit_s - 0.5 - first_bit;
  const double inside = std::clamp(position, 0.0, static_cast<double>(phases_rad.size()) - 1.001);
  const auto before = static_cast<size_t>(inside);
  return std::lerp(phases_rad[before], phases_rad[before + 1], inside - static_cast<double>(before));
}

std::optional<Demodulation> demodulate(const Signal& signal, double onset_s, double offset_hz) {
  // Narrow enough to shut out a beacon on the next channel.
  Signal baseband = narrow(signal, offset_hz, 8000, 1400, 2600);
  const double residual_hz =
      strongest_line(baseband.between(onset_s - 0.07, onset_s + 0.1), baseband.rate_hz, -30, 30).frequency_hz;
  mix_down(baseband, residual_hz);
  Integrator integrator(baseband);
  Sync sync = find_sync_at_any_rate(baseband, integrator, onset_s);

  // A 1 begins with a phase advance (Figure 2.5); swapping I and Q turns it into a delay.
  Demodulation result{.offset_hz = offset_hz + residual_hz};
  const Complex carrier = integrator.over(sync.clock.time_s(-kSyncBits / 2.0), sync.clock.time_s(kSyncBits));
  result.inverted = std::imag(sync.correlation * std::conj(carrier)) < 0;
  if (result.inverted) {
    conjugate(baseband);
    integrator = Integrator(baseband);
    sync.correlation = std::conj(sync.correlation);
  }
  const auto preamble = read_preamble(integrator, sync, signal.start_s);
  if (!preamble) return std::nullopt;
  result.amplitude = preamble->amplitude;
  result.phase_rad = preamble->phase_rad;
  const BitClock short_clock = track_burst(integrator, *preamble, result);

  const double recorded = result.clock.bits_recorded(signal.end_s());
  result.bits_recorded = static_cast<int>(std::clamp(recorded, 0.0, double{kLongBits}));
  if (result.bits_recorded < kSyncBits) return std::nullopt;
  const bool is_roar = may_stop_short(result.bits, sync.self_test) &&
                       ends_in_noise(strengths_of(integrator, short_clock, result));
  result.bits.resize(is_roar ? kShortBits : count_bits_sent(strengths_of(integrator, result.clock, result)));
  if (result.bits.size() == kShortBits) result.clock = short_clock;
  smooth_and_decide(integrator, result);
  result.llr = smooth_and_decide(integrator, result);
  scale_bits_to_llr(result.llr);
  doubt_last_bits(integrator, result);
  result.llr.resize(result.bits.size());
  if (may_have_slipped(integrator, result, sync.self_test) || !settle_sync(sync.self_test, result))
    return std::nullopt;
  return result;
}

bool settle_sync(bool self_test, Demodulation& demodulation) {
  // A sure bit that differs is the beacon's fault, and is reported as heard.
  const Bits pattern = sync_bits(self_test);
  int wrong = 0;
  for (int number = 1; number <= kSyncBits; ++number) {
    if (demodulation.bits.bit(number) == pattern.bit(number)) continue;
    ++wrong;
    if (std::abs(demodulation.llr[number - 1]) < kSureLlr) demodulation.bits.flip(number);
  }
  return wrong <= 3;
}

BeaconMessage read_message(const Demodulation& demodulation, Noise noise) {
  BeaconMessage message = decode(demodulation.bits, demodulation.llr, noise);
  if (message.valid && !message.bits.bit(25) && demodulation.bits.size() == kLongBits) {
    message.faults.push_back(phrase("the format flag says short, but a long message was sent"));
  }
  return message;
}

}  // namespace bb::fgb
