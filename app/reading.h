#pragma once

#include <atomic>
#include <thread>

#include "app/listen.h"

namespace bb {

/// Opens and receives sources in the background, for a window to poll. Destroying it stops the work.
class Reading {
 public:
  Reading(std::function<Sources()> open, ListenOptions options);

  /// From 0 to 1; nothing while the length is not known.
  std::optional<double> progress() const;
  /// Ends early, and keeps what has been read.
  void stop() { thread_.request_stop(); }
  bool done() const { return done_; }

  /// Both may be called once it is done. The error is empty if all went well.
  const std::string& error() const { return error_; }
  Timeline take_timeline() { return std::move(timeline_); }

 private:
  std::atomic<double> progress_ = -1;
  std::atomic<bool> done_ = false;
  Timeline timeline_;
  std::string error_;
  std::jthread thread_;
};

}  // namespace bb
