#pragma once

#include "app/emulator/examiner.h"
#include "app/listen.h"
#include "app/live/interlock.h"
#include "app/live/live_source.h"

namespace bb::live {

struct WatchOptions {
  RadioOptions radios;
  /// It chooses where the radios listen, and for how long. Empty leaves each on one band.
  std::string plan;
  std::optional<double> duration_s;
  /// One radio hears each band in a self-test of its own.
  bool merges = false;
  /// Where to keep what is heard, as SigMF; empty for nowhere.
  std::filesystem::path folder;
  /// False ignores the stored calibrations.
  bool is_calibrated = true;
  /// Ends the sources early, and keeps what they have heard.
  std::stop_token stop;
  /// For the class-b plan: if it names a radio, that gives the unit its commands.
  Clearance transmitter;
  emulator::Examination examination;
};

/// Radios that are listening, from a moment after it is made. Throws InputError.
class Watch {
 public:
  Watch(const WatchOptions& options, const Say& say);

  const Sources& sources() const { return sources_; }
  Sources take_sources() { return std::move(sources_); }

  const std::shared_ptr<Window>& window() const { return window_; }

 private:
  std::shared_ptr<Window> window_ = std::make_shared<Window>();
  Sources sources_;
};

}  // namespace bb::live
