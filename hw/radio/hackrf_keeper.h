// Sees to it that a HackRF leaves the air even if this program is killed.
#pragma once

#include <sys/types.h>

#include <string>

namespace bb::hw {

/// Runs the program `hackrf-keeper`. That sets the firmware's underrun limit, which ends the samples when the
/// host stops giving any. The limit leaves the RF path on, so the keeper also switches the HackRF off once
/// this object or this process is gone. Make it before the radio is opened, and destroy it after the radio is
/// closed: only one handle can be open.
class HackRfKeeper {
 public:
  /// The one byte with which the keeper answers.
  enum class Answer : char { ready = 'r', old_firmware = 'o', cannot_open = 'c', failed = 'f' };

  /// Throws RadioError if the HackRF cannot be kept so.
  explicit HackRfKeeper(const std::string& serial);
  HackRfKeeper(const HackRfKeeper&) = delete;
  HackRfKeeper& operator=(const HackRfKeeper&) = delete;
  ~HackRfKeeper();

 private:
  Answer start(const std::string& serial);
  void end() noexcept;

  pid_t process_ = 0;
  /// The keeper's input, whose end is its signal.
  int lifeline_ = -1;
};

}  // namespace bb::hw
