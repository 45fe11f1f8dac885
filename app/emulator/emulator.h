#pragma once

#include "app/emulator/scheduler.h"

namespace bb::emulator {

struct Step {
  double t_s = 0;
  Action action = Action::on;
};

/// What a transmitter sends to be measured (EPIRB D.4.4).
struct AisTest {
  /// 1, 2 or 3; 0 for a plain carrier.
  int signal = 0;
  ais::Channel channel = ais::Channel::a;
};

struct Scenario {
  Profile profile;
  /// What is done to the beacon, in time order.
  std::vector<Step> steps = {{}};
  /// Without one, a beacon that is left active runs for kUsualRunS, and any other until it has finished.
  std::optional<double> duration_s;
  uint64_t seed = 1;
  /// The time at 0 s.
  hw::UtcTime start = hw::kSimulationStart;
  /// Sent in place of all that the beacon would send.
  std::optional<AisTest> ais_test;
  /// Ends any wait for a serial port.
  std::stop_token stop;
};

/// Long enough for the 15 minutes of the active plan and the 18 or 35 bursts of the performance plan.
inline constexpr double kUsualRunS = 960;

/// A slot with what is sent in it.
struct Emission {
  Slot slot;
  /// With any offset and drift.
  double frequency_hz = 0;
  /// Nothing for the homer.
  std::variant<std::monostate, RawMessage, ais::Message, AisTest> message;

  Band band() const {
    return slot.kind == Slot::Kind::burst   ? Band::satellite
           : slot.kind == Slot::Kind::pulse ? Band::ais
                                            : Band::homer;
  }
};

/// A whole beacon, as the messages that it sends and their times. It makes no samples.
class Emulator {
 public:
  /// Throws InputError.
  explicit Emulator(Scenario scenario);
  Emulator(const Emulator&) = delete;
  Emulator& operator=(const Emulator&) = delete;
  ~Emulator() = default;

  /// In time order; nothing at the end of the run.
  std::optional<Emission> next();
  /// When the run ends; until its last emission is out, it may be later.
  double end_s() const;

  bool is_ever_active() const;
  const std::vector<Episode>& episodes() const { return episodes_; }
  const Scenario& scenario() const { return scenario_; }
  const BeaconMessage& identity() const { return coder_.identity(); }
  /// What the user should know of the run so far.
  std::vector<std::string> warnings() const;

 private:
  Navigation navigation_at(double t_s);
  Emission burst(const Slot& slot);
  Emission pulse(const Slot& slot);
  std::optional<Emission> test_signal();
  double time_of_day_s(double t_s) const { return hw::time_of_day_s(hw::later(scenario_.start, t_s)); }

  Scenario scenario_;
  MessageCoder coder_;
  std::unique_ptr<Navigator> navigator_;
  std::vector<Episode> episodes_;
  Scheduler scheduler_;
  Random bit_errors_;
  /// What a GNSS self-test or a cancellation began with, and keeps to.
  std::optional<std::pair<double, Navigation>> kept_;
  std::optional<double> sent_until_s_;
};

}  // namespace bb::emulator
