// An option of the command line.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "blocks/base/band.h"
#include "blocks/base/measurement.h"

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

inline Option flag(const std::string& name, const std::string& help, bool& value) {
  return {name, "", help, [&value](const std::string&) { value = true; }};
}

// These throw std::invalid_argument with what is allowed.
double to_hertz(const std::string& text);
/// Of a radio signal, and so not one whose M has been forgotten.
double to_frequency(const std::string& text);
/// VALUE or VALUE:UNCERTAINTY.
Measurement to_decibels(const std::string& text, double least, double usual_uncertainty);
double to_number(const std::string& text, double least, double most);
Band to_band(const std::string& text);
int to_baud(const std::string& text);
long to_integer(const std::string& text, long least, long most);
/// The two sides of the first separator. `form` shows what is wanted, such as "LAT,LON".
std::pair<std::string, std::string> to_pair(const std::string& text, char separator, const std::string& form);

std::vector<std::string> split(const std::string& text, char separator);

}  // namespace bb::cli
