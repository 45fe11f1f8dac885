// A virtual radio's two streams, with the habits of its model's driver. Results are SoapySDR's.
#pragma once

#include <SoapySDR/Constants.h>
#include <SoapySDR/Errors.h>

#include "hw/chamber/emitter.h"
#include "hw/chamber/front_end.h"

namespace bb::chamber {

/// The settings of one direction, as the radio believes them to be.
struct Chain {
  double rate_hz = 2e6;
  /// What its driver says that the rate is.
  double echoed_rate_hz = rate_hz;
  double lo_hz = 100e6;
  double shift_hz = 0;
  std::map<std::string, double> gains_db;
  bool is_active = false;

  double gain_db() const;
};

/// The radio's own oscillator, against host time.
struct Oscillator {
  /// Its true frequency over the nominal one.
  double ratio = 1;
  /// The host time at which its clock stood at 0 s.
  double zero_s = 0;

  double radio_s(double host_s) const { return (host_s - zero_s) * ratio; }
  double host_s(double radio_s) const { return zero_s + radio_s / ratio; }
};

class Receiving {
 public:
  Receiving(const Settings& settings, const Oscillator& clock, double opened_s)
      : settings_(settings), clock_(clock), opened_s_(opened_s), front_end_(settings, opened_s) {}

  void start();
  /// Call it after any change to `chain`; what is in the buffer stays as it was heard. It takes effect after
  /// those before it, and the call waits for that unless it has a host time.
  void retune(double settling_s, std::optional<double> t_s = std::nullopt);
  /// How many samples the driver moves at a time.
  long transfer() const;
  int read(std::span<Sample> buffer, double timeout_s, double& radio_s);

  Chain chain;
  /// Samples that wait longer are lost.
  double buffer_s = 0;

 private:
  struct Tuned {
    double from_s;
    double center_hz;
    double gain_db;
    std::optional<double> lo_hz;
  };

  const Settings& settings_;
  const Oscillator& clock_;
  double opened_s_;
  FrontEnd front_end_;
  std::deque<Tuned> tuned_;
  Signal scratch_;
  double started_s_ = 0;
  long position_ = 0;
  bool has_overflowed_ = false;
};

class Sending {
 public:
  Sending(const Settings& settings, const Oscillator& clock)
      : settings_(settings), clock_(clock), emitter_(settings) {}

  void start();
  void stop();
  /// Throws away a transfer that is only part filled.
  void close() { partial_.clear(); }
  /// Call it after any change to the frequency in `chain`. What is queued for later leaves on the new one.
  void retune(double host_s);
  int write(std::span<const Sample> samples, int flags, double radio_s, double timeout_s);
  /// 0 acknowledges a burst.
  int status();

  Chain chain;

 private:
  double rate_hz() const { return chain.rate_hz * clock_.ratio; }
  double end_s() const { return origin_s_ + static_cast<double>(position_) / rate_hz(); }
  double center_hz() const { return (chain.lo_hz + chain.shift_hz) * clock_.ratio; }
  void emit(std::span<const Sample> samples);
  void write_untimed(std::span<const Sample> samples);
  void write_timed(std::span<const Sample> samples, int flags, double radio_s);

  const Settings& settings_;
  const Oscillator& clock_;
  Emitter emitter_;
  std::vector<Sample> partial_;
  std::deque<int> reports_;
  double origin_s_ = 0;
  long position_ = 0;
  bool in_burst_ = false;
  bool is_dropping_ = false;
};

}  // namespace bb::chamber
