#pragma once

#include <iosfwd>
#include <string>
#include <vector>

namespace bb::cli {

enum ExitStatus { kDone = 0, kFailed = 1, kBadInput = 2, kIncomplete = 3 };

struct Console {
  std::istream& in;
  std::ostream& out;
  std::ostream& err;
};

/// Runs `beaconbench` with these arguments, and gives its exit status.
int run(std::vector<std::string> arguments, const Console& console);

}  // namespace bb::cli
