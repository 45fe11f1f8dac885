// The medium that a chamber's virtual radios share.
#pragma once

#include <filesystem>
#include <fstream>

#include "blocks/dsp/signal.h"

namespace bb::chamber {

/// Samples on the air, at their true rate and frequency, in host time.
struct Wave {
  Signal signal;
  double center_hz = 0;
  /// When its carrier's phase was zero. The waves of one burst share it.
  double origin_s = 0;
  /// By which the samples are to be multiplied.
  double amplitude = 1;
};

/// An open file that can be locked against other processes.
class FileLock {
 public:
  explicit FileLock(const std::filesystem::path& path);
  FileLock(const FileLock&) = delete;
  FileLock& operator=(const FileLock&) = delete;
  ~FileLock();

  void lock() const;
  bool try_lock() const;
  void lock_shared() const;
  void unlock() const;

 private:
  int descriptor_;
};

/// The air of one chamber: a folder with a file for each wave that is on it or soon will be. No socket is
/// used.
///
/// A transmitter reads the clock and writes under the lock, and only about the future; a receiver asks only
/// about the past. So what is heard does not depend on how the processes are scheduled.
class Air {
 public:
  /// `name` is a folder's path, or a word. Throws std::runtime_error.
  explicit Air(const std::string& name);
  Air(const Air&) = delete;
  Air& operator=(const Air&) = delete;
  /// The last to leave clears it.
  ~Air();

  const std::filesystem::path& folder() const { return folder_; }
  const FileLock& lock() const { return lock_; }

  /// The lock must be held. Gives the file, which takes the wave off the air when it is removed.
  std::filesystem::path publish(const Wave& wave);
  /// Each burst's part of that time, as one wave.
  std::vector<Wave> between(double from_s, double to_s);
  /// Removes the waves that ended before this time.
  void forget_before(double t_s) const;

 private:
  struct Listed {
    std::string name;
    double begin_s;
    double end_s;
  };

  std::vector<std::ifstream> open_between(double from_s, double to_s);

  std::filesystem::path folder_;
  FileLock lock_;
  FileLock presence_;
  std::vector<Listed> listed_;
  double listed_from_s_ = 0;
  double listed_at_s_ = 0;
};

}  // namespace bb::chamber
