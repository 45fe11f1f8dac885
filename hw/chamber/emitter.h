// The transmitter of a virtual radio.
#pragma once

#include <deque>

#include "hw/chamber/air.h"
#include "hw/chamber/settings.h"
#include "hw/sink.h"

namespace bb::chamber {

/// A virtual radio's transmitter, from the converter to the antenna. All but the destructor need the air's
/// lock.
class Emitter {
 public:
  explicit Emitter(const Settings& settings) : settings_(settings), air_(settings.air) {}
  Emitter(const Emitter&) = delete;
  Emitter& operator=(const Emitter&) = delete;
  ~Emitter();

  const FileLock& lock() const { return air_.lock(); }

  /// Queues a wave that starts in the future.
  void send(Wave wave);
  /// What is queued from this time on leaves on another frequency.
  void retune(double t_s, double center_hz);
  /// What is queued from this time on never leaves.
  void cut(double t_s);

 private:
  struct Queued {
    Wave wave;
    std::filesystem::path file;
  };

  /// Takes off the air, and gives back, all that starts at `t_s` or later.
  std::vector<Wave> recall(double t_s);
  void log_before(double t_s);

  const Settings& settings_;
  Air air_;
  std::deque<Queued> queued_;
  std::unique_ptr<hw::Sink> log_;
  double log_start_s_ = 0;
  double tidied_s_ = 0;
};

}  // namespace bb::chamber
