#pragma once

#include <iostream>
#include <string>
#include <vector>

namespace bb::cli {

enum ExitStatus { kDone = 0, kFailed = 1, kBadInput = 2, kIncomplete = 3 };

struct Console {
  std::istream& in;
  std::ostream& out;
  std::ostream& err;

  void warn(const std::string& text) const { err << "beaconbench: warning: " << text << '\n'; }
};

/// Runs `beaconbench` with these arguments, and gives its exit status.
int run(std::vector<std::string> arguments, const Console& console);

}  // namespace bb::cli
