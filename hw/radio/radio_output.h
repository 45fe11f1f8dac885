// Sends through a radio, and works round its driver's habits.
#pragma once

#include <array>
#include <atomic>
#include <functional>
#include <mutex>

#include "hw/radio/radio_clock.h"

namespace bb::hw {

/// Sends bursts at set host times, and is keyed off between them. Calls throw RadioError. Only the interlock
/// may make one.
class RadioOutput {
 public:
  struct Setting {
    double frequency_hz = 0;
    Gains gains;
  };
  /// Called with the time at which the open burst was due; for a late or split one, once.
  using MishapHandler = std::function<void(Radio::Mishap, double t_s)>;

  /// A burst must be written this long before it is due.
  static constexpr double kLeadS = 0.25;

  /// Without a rate, it takes the model's.
  RadioOutput(std::unique_ptr<Radio> radio, std::optional<double> rate_hz, MishapHandler on_mishap);

  const RadioInfo& info() const { return radio_->info(); }
  const RadioClock& clock() const { return clock_; }
  double rate_hz() const { return rate_hz_; }
  double lo_hz(const Setting& setting) const { return radio_->sending_lo_hz(setting.frequency_hz); }
  /// The least time from the end of one burst to the start of the next.
  double turnaround_s(const Setting& from, const Setting& to) const;

  /// All three wait as long as they must.
  void begin(const Setting& setting, double t_s);
  void write(std::span<const Sample> samples);
  void end();
  /// Waits for the last burst to leave.
  void drain();

  /// For good, from any thread. Later calls send nothing.
  void key_off() noexcept;
  /// The frequency and the start of the burst that is open; from any thread.
  std::optional<std::pair<double, double>> keyed() const;

 private:
  bool hops_on_time(const Setting& from, const Setting& to) const;
  void wait_until(double t_s);
  void check_clock();
  void follow_host();
  void start_untimed();
  void flush(bool ends_burst);
  void send(std::span<const Sample> samples, bool ends_burst);
  void report(Radio::Mishap mishap);

  std::unique_ptr<Radio> radio_;
  double rate_hz_;
  MishapHandler on_mishap_;
  RadioClock clock_;
  /// Host time and the radio's, when they were last compared.
  double compared_s_ = 0;
  double compared_radio_s_ = 0;
  /// Held during each call to the driver.
  std::timed_mutex driver_;
  std::atomic<bool> is_off_ = false;
  std::atomic<double> keyed_hz_ = 0;
  std::atomic<double> due_s_ = 0;

  std::optional<Setting> setting_;

  size_t transfer_ = 0;
  std::vector<Sample> pending_;
  bool is_started_ = false;
  /// When the next sample that is sent will leave.
  double next_s_ = 0;
  std::array<bool, 2> reported_{};
};

}  // namespace bb::hw
