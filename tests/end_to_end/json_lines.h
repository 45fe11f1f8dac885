// Runs the command line, and parses the JSON that it prints.
#pragma once

#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include <set>

#include "tests/support/files.h"

namespace bb::test {

using nlohmann::json;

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

inline std::set<std::string> ids_with(const Outcome& check, const std::string& verdict) {
  std::set<std::string> ids;
  const json report = json::parse(check.out);
  for (const json& entry : report["checks"]) {
    if (entry["verdict"] == verdict) ids.insert(entry["id"].get<std::string>());
  }
  return ids;
}

}  // namespace bb::test
