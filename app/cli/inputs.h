#pragma once

#include "app/bench/interrupt.h"
#include "app/cli/commands.h"

namespace bb::cli {

/// The recordings or the radios that a request names. Ctrl-C ends the radios' listening, and keeps what they
/// heard.
class Inputs {
 public:
  /// `plan` says where radios listen. Throws InputError.
  Inputs(const Request& request, const std::string& plan, const Console& console);

  const Sources& sources() const { return sources_; }
  bool lost_radio() const { return window_ && window_->lost_radio; }

 private:
  Sources sources_;
  std::shared_ptr<live::ListeningPeriod> window_;
  std::optional<Interrupt> interrupt_;
};

}  // namespace bb::cli
