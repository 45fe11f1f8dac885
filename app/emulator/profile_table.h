// Reads a profile's or a campaign's TOML, with errors that name the line and the key.
#pragma once

#include <toml++/toml.h>

#include <optional>
#include <string>
#include <vector>

#include "blocks/base/phrase.h"

namespace bb::emulator {

/// Throws InputError.
toml::table parse_toml(const std::string& text, const std::string& name);

/// One table of a profile. Each error is an InputError with the file, the line and what is allowed.
class ProfileTable {
 public:
  /// `name` is empty for the top level.
  ProfileTable(const toml::table& table, std::string file, std::string name)
      : table_(table), file_(std::move(file)), name_(std::move(name)) {}

  std::optional<double> number(std::string_view key, double least, double most);
  std::optional<int> integer(std::string_view key, int least, int most);
  std::optional<bool> flag(std::string_view key);
  std::optional<std::string> text(std::string_view key);
  /// The index of the name given.
  std::optional<int> choice(std::string_view key, std::initializer_list<std::string_view> names);
  std::optional<ProfileTable> table(std::string_view key);
  std::vector<ProfileTable> tables(std::string_view key);
  /// A list, or one number alone.
  std::optional<std::vector<double>> numbers(std::string_view key, double least, double most);
  /// Leaves `value` as it is if the key is absent.
  void read(std::string_view key, double least, double most, double& value) {
    value = number(key, least, most).value_or(value);
  }

  /// Refuses a key that nothing has asked for.
  void finish() const;
  /// At the key's line, or at the table's if the key is absent.
  [[noreturn]] void fail(std::string_view key, const Phrase::Argument& cause) const;
  const toml::table& entries() const { return table_; }

 private:
  const toml::node* ask(std::string_view key);

  const toml::table& table_;
  std::string file_;
  std::string name_;
  std::vector<std::string_view> asked_;
};

}  // namespace bb::emulator
