// The entry to the command line.
#pragma once

#include <iostream>
#include <string>
#include <vector>

#include "app/bench/exit_status.h"
#include "blocks/base/phrase.h"

namespace bb::cli {

struct Console {
  std::istream& in;
  std::ostream& out;
  std::ostream& err;

  /// These may be called from any thread.
  void say(const std::string& text) const;
  void warn(const std::string& text) const { say("beaconbench: warning: " + text); }
  void warn(const Phrase& text) const { warn(english(text)); }
};

/// Runs `beaconbench` with these arguments, and gives its exit status.
int run(std::vector<std::string> arguments, const Console& console);

}  // namespace bb::cli
