// The one gate before every radio's transmitter. These are distress frequencies: a false alert launches a
// rescue.
#pragma once

#include <atomic>
#include <mutex>
#include <thread>

#include "app/emulator/emulator.h"
#include "app/radios/setup.h"
#include "app/transmit/retuning.h"

namespace bb::live {

class Refusal : public InputError {
 public:
  explicit Refusal(const Phrase& cause) : InputError(phrase("refused by the transmit interlock"), cause) {}
};

/// Why this may not go to a radio; empty if it may. It is judged as a receiver would read it.
/// `unit_mmsi` is the one station to which a text or a DSC call may be addressed.
Phrase objection_to(const emulator::Emission& emission, std::optional<int> unit_mmsi = std::nullopt);

struct Clearance {
  /// The operator has stated, for this run, that the output is cabled or shielded. It is never stored.
  bool is_shielded = false;
  RadioOptions radios;
  /// What a Class B station hears with. Without it, a radio that can do both at once is used for that too.
  std::string receiver;
};

struct Mishap {
  std::string radio;
  /// When the burst was due.
  double t_s = 0;
  hw::Radio::Mishap kind = hw::Radio::Mishap::underflow;
};

Phrase describe(const Mishap& mishap);

/// Owns the transmitters for one run, and is the only code that opens any. They are keyed off when it is
/// stopped or destroyed, on any error, and by its watchdog.
class Interlock {
 public:
  /// No 406 MHz transmission lasts longer; T.001 2.3.8 allows a beacon 45 s.
  static constexpr double kLongest406S = 5;
  /// How far ahead of its time an emission is to be sent.
  static constexpr double kLeadS = 1;

  /// Rehearses the whole scenario before it opens a radio. Throws Refusal, or another InputError.
  Interlock(const Clearance& clearance, const emulator::Scenario& scenario,
            const std::function<void(const Mishap&)>& on_mishap);
  /// For a run on AIS whose messages depend on what is heard, and so can be judged only one by one.
  Interlock(const Clearance& clearance, emulator::Profile profile, double limit_s,
            const std::function<void(const Mishap&)>& on_mishap);
  Interlock(const Interlock&) = delete;
  Interlock& operator=(const Interlock&) = delete;
  ~Interlock();

  const emulator::Guards& guards() const { return retuning_.guards; }
  const Phrases& shortcomings() const { return retuning_.shortcomings; }

  const hw::RadioInfo& radio() const;

  /// Lays the run's 0 s at this host time, starts the watchdog, and gives the UTC of that moment.
  hw::UtcTime start(double zero_s);
  /// Names the unit under test, on the thread that sends. Only the first call counts.
  void name_unit(int mmsi) { unit_mmsi_ = unit_mmsi_.value_or(mmsi); }
  /// Why the radio that has AIS cannot send on this frequency outside that band; empty if it can.
  Phrase obstacle_to(double frequency_hz) const;
  /// Throws Refusal.
  void send(const emulator::Emission& emission);
  void cut_homer(double t_s);
  /// From any thread.
  void stop();
  bool is_stopped() const { return is_stopped_; }
  /// Something has gone out late or split.
  bool had_mishap() const { return had_mishap_; }
  /// Once stopped: the run's time from which nothing is sure to have left whole.
  double cut_s() const { return cut_s_; }
  /// Waits for what has been sent to leave, and throws what stopped it, if that was an error or the watchdog.
  void finish();

 private:
  void open(const Clearance& clearance, const std::vector<emulator::BandCenter>& centers,
            const std::function<void(const Mishap&)>& on_mishap);
  /// How far from the AIS band the radio is tuned for this frequency, so that its by-products do no harm.
  std::optional<double> harmless_shift_hz(double frequency_hz) const;
  void trip(std::exception_ptr error);
  void watch(const std::stop_token& stop);

  emulator::Profile profile_;
  double limit_s_ = 0;
  std::optional<double> training_hz_;
  std::optional<int> unit_mmsi_;
  std::atomic<bool> had_mishap_ = false;
  std::atomic<double> zero_s_ = 0;
  std::vector<std::unique_ptr<Transmitter>> transmitters_;
  std::map<Band, Transmitter*> transmitter_for_;
  Retuning retuning_;
  std::atomic<bool> is_stopped_ = false;
  std::atomic<double> cut_s_ = 0;
  std::mutex mutex_;
  std::exception_ptr error_;
  std::vector<std::jthread> senders_;
  std::jthread watchdog_;
};

}  // namespace bb::live
