// A host clock that a test drives, so that live code runs as fast as it can compute and is never late.
#pragma once

#include <string>
#include <thread>

namespace bb::test {

/// While it lives, it is the host clock of this process, and of each program started with environment(). Time
/// stands still while any of their threads has work, and then jumps to when the first sleeper is to wake.
class DrivenClock {
 public:
  /// The processes share the time through this file. A sleeper may wake up to a tick late, as on a busy
  /// computer.
  /// Each tick costs a look at every thread. One that was wrongly taken for idle loses no more than the
  /// longest step.
  explicit DrivenClock(std::string path, double tick_s = 10e-3, double longest_step_s = 0.04);
  DrivenClock(const DrivenClock&) = delete;
  DrivenClock& operator=(const DrivenClock&) = delete;
  ~DrivenClock();

  /// Variables to put before a shell command. `sleep` keeps this time too.
  std::string environment(const std::string& also_preloaded = "") const;

 private:
  std::string path_;
  std::jthread driver_;
};

}  // namespace bb::test
