// An option of the command line.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "app/model/parse.h"

namespace bb::cli {

/// One option of a command, free of the parser's heavy header.
struct Option {
  std::string name;
  /// What stands for its value in the help; empty for a flag.
  std::string type;
  std::string help;
  /// Throws std::invalid_argument with what is allowed.
  std::function<void(const std::string&)> take;
  bool repeats = false;
};
using Options = std::vector<Option>;

/// A test's number in the history. Throws std::invalid_argument.
inline int64_t to_test_number(const std::string& text) { return to_integer(text, 1, 1L << 53); }

inline Option flag(const std::string& name, const std::string& help, bool& value) {
  return {name, "", help, [&value](const std::string&) { value = true; }};
}

}  // namespace bb::cli
