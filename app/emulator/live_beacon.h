// An emulated beacon whose controls are worked while it runs.
#pragma once

#include <deque>
#include <mutex>

#include "app/emulator/emulator.h"
#include "blocks/stream/event.h"

namespace bb::emulator {

/// All calls may come from any thread.
///
/// An action is added to the scenario, which is then played again from the start; the seed makes the past the
/// same.
class LiveBeacon {
 public:
  struct Due {
    std::vector<Emission> emissions;
    /// An action has ended, at this time, a homer that had been given out.
    std::optional<double> cut_s;
  };

  /// The scenario needs a duration. Throws InputError.
  explicit LiveBeacon(Scenario scenario);

  const Profile& profile() const { return profile_; }
  double duration_s() const { return duration_s_; }

  /// It takes effect after all that has been given out. Throws InputError if the beacon would not obey.
  void act(Action action);
  /// All that starts before this time and has not been given out yet.
  Due take_until(double t_s);
  /// What is planned for the next two minutes; with a serial GNSS receiver, only the next transmission.
  std::vector<Emission> ahead() const;
  Activity activity() const;
  Controls controls() const;

 private:
  /// What starts before `from_s` has been given out already.
  void plan(double from_s);

  const Profile profile_;
  const double duration_s_;
  mutable std::mutex mutex_;
  Scenario scenario_;
  std::unique_ptr<Emulator> emulator_;
  std::deque<Emission> ahead_;
  double given_s_ = 0;
  std::optional<double> cut_s_;
};

/// As a receiver would report it, without measurements.
Event event_of(const Emission& emission);

}  // namespace bb::emulator
