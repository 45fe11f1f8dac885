// Runs the command line, and parses the JSON that it prints.
#pragma once

#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include <set>

#include "tests/support/files.h"

namespace bb::test {

using nlohmann::json;

/// Runs a command line whose words hold no spaces.
inline Outcome run_words(const std::string& line) { return run_cli(split(line, ' ')); }

inline std::vector<json> json_lines(const std::string& text) {
  std::vector<json> objects;
  for (const std::string& line : split(text, '\n')) objects.push_back(json::parse(line));
  return objects;
}

inline std::vector<json> decode(std::vector<std::string> arguments) {
  arguments.insert(arguments.begin(), {"decode", "--json"});
  const Outcome outcome = run_cli(arguments);
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  return json_lines(outcome.out);
}

/// Null if the report has no such check.
inline json check_of(const json& report, const std::string& id) {
  for (const json& check : report["checks"]) {
    if (check["id"] == id) return check;
  }
  return {};
}
inline json check_of(const Outcome& check, const std::string& id) {
  return check_of(json::parse(check.out), id);
}

inline std::set<std::string> ids_with(const Outcome& check, const std::string& verdict) {
  std::set<std::string> ids;
  const json report = json::parse(check.out);
  for (const json& entry : report["checks"]) {
    if (entry["verdict"] == verdict) ids.insert(entry["id"].get<std::string>());
  }
  return ids;
}

}  // namespace bb::test
