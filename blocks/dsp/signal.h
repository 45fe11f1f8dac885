// Runs of samples with their place in time, and plain arithmetic on them.
#pragma once

#include <complex>
#include <numbers>
#include <span>
#include <vector>

namespace bb {

using Sample = std::complex<float>;
using Complex = std::complex<double>;

inline constexpr double kPi = std::numbers::pi;
inline constexpr double kTwoPi = 2 * kPi;

inline Complex phasor(double phase_rad) { return {std::cos(phase_rad), std::sin(phase_rad)}; }
constexpr double square(double x) { return x * x; }
/// Of a power ratio. Zero gives -300 dB, so that results stay finite.
double to_db(double ratio);
double from_db(double db);

/// Evenly spaced samples with their place in time. Audio is held in the real part.
struct Signal {
  std::vector<Sample> samples;
  double rate_hz = 1;
  double start_s = 0;

  long size() const { return static_cast<long>(samples.size()); }
  double time_s(double index) const { return start_s + index / rate_hz; }
  double end_s() const { return time_s(static_cast<double>(size())); }
  /// The first sample at or after `t_s`, from 0 to size().
  long index_at(double t_s) const;
  std::span<const Sample> between(double from_s, double to_s) const;
  /// As much of the interval as there is.
  Signal cut(double from_s, double to_s) const;
};

/// Moves `offset_hz` to 0 Hz. The phase is zero at `signal.start_s`.
void mix_down(Signal& signal, double offset_hz);
void conjugate(Signal& signal);
void subtract(Signal& signal, Complex dc);
Complex mean(std::span<const Sample> samples);
double mean_power(std::span<const Sample> samples);

/// The recent past of a stream, from which bursts are cut.
class RecentSamples {
 public:
  RecentSamples(double rate_hz, double start_s) : signal_{{}, rate_hz, start_s}, origin_s_(start_s) {}

  void append(std::span<const Sample> samples);
  void forget_before(double t_s);
  const Signal& signal() const { return signal_; }

 private:
  Signal signal_;
  double origin_s_;
  long forgotten_ = 0;
};

/// Integrates a signal between any two instants in constant time.
class Integrator {
 public:
  explicit Integrator(const Signal& signal);

  /// In amplitude times seconds. The signal counts as zero outside its extent.
  Complex over(double from_s, double to_s) const { return up_to(to_s) - up_to(from_s); }
  Complex average(double from_s, double to_s) const { return over(from_s, to_s) / (to_s - from_s); }
  Complex up_to(double t_s) const;

 private:
  std::vector<Complex> sums_;
  double rate_hz_;
  double start_s_;
};

}  // namespace bb
