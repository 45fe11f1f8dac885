#include "app/emulator/profile_table.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "hw/input_error.h"

namespace bb::emulator {

toml::table parse_toml(const std::string& text, const std::string& name) {
  // The parser recurses on each dot of a key, without a limit of its own.
  if (text.size() > 32U << 10U) throw InputError(name, phrase("it may hold at most 32 KiB"));
  try {
    return toml::parse(text);
  } catch (const toml::parse_error& error) {
    throw InputError(phrase("{}, line {}", name, error.source().begin.line),
                     phrase("this is not TOML in UTF-8 or UTF-16 ({})", error.description()));
  }
}

const toml::node* ProfileTable::ask(std::string_view key) {
  asked_.push_back(key);
  return table_.get(key);
}

void ProfileTable::fail(std::string_view key, const Phrase::Argument& cause) const {
  const toml::node* node = table_.get(key);
  throw InputError(phrase("{}, line {}", file_,
                          std::max(1U, (node != nullptr ? node->source() : table_.source()).begin.line)),
                   about(fmt::format("{}{}{}", name_, name_.empty() ? "" : ".", key), cause));
}

std::optional<double> ProfileTable::number(std::string_view key, double least, double most) {
  const toml::node* node = ask(key);
  if (node == nullptr) return std::nullopt;
  const auto value = node->is_number() ? node->value<double>() : std::nullopt;
  if (!value || !(*value >= least && *value <= most))
    fail(key, phrase("give a number from {} to {}", least, most));
  return value;
}

std::optional<int> ProfileTable::integer(std::string_view key, int least, int most) {
  const toml::node* node = ask(key);
  if (node == nullptr) return std::nullopt;
  const auto value = node->value_exact<int64_t>();
  if (!value || *value < least || *value > most)
    fail(key, phrase("give a whole number from {} to {}", least, most));
  return static_cast<int>(*value);
}

std::optional<bool> ProfileTable::flag(std::string_view key) {
  const toml::node* node = ask(key);
  if (node != nullptr && !node->is_boolean()) fail(key, phrase("give true or false"));
  return node != nullptr ? node->value<bool>() : std::nullopt;
}

std::optional<std::string> ProfileTable::text(std::string_view key) {
  const toml::node* node = ask(key);
  if (node != nullptr && !node->is_string()) fail(key, phrase("give text in quotes"));
  return node != nullptr ? node->value<std::string>() : std::nullopt;
}

std::optional<int> ProfileTable::choice(std::string_view key, std::initializer_list<std::string_view> names) {
  const toml::node* node = ask(key);
  if (node == nullptr) return std::nullopt;
  const auto* found = std::ranges::find(names, node->value_or(std::string_view()));
  if (found == names.end())
    fail(key, phrase("give one of {}", fmt::format("\"{}\"", fmt::join(names, "\", \""))));
  return static_cast<int>(found - names.begin());
}

std::optional<ProfileTable> ProfileTable::table(std::string_view key) {
  const toml::node* node = ask(key);
  if (node == nullptr) return std::nullopt;
  if (!node->is_table()) fail(key, phrase("it is a table; write [{}] on a line of its own", key));
  return ProfileTable(*node->as_table(), file_, std::string(key));
}

std::optional<std::vector<double>> ProfileTable::numbers(std::string_view key, double least, double most) {
  const toml::node* node = table_.get(key);
  if (node == nullptr || !node->is_array()) {
    const auto one = number(key, least, most);
    return one ? std::optional(std::vector{*one}) : std::nullopt;
  }
  std::vector<double> values;
  for (const toml::node& item : *ask(key)->as_array()) {
    const double value = values.emplace_back(item.is_number() ? item.value<double>().value_or(NAN) : NAN);
    if (!(value >= least && value <= most)) fail(key, phrase("give a number from {} to {}", least, most));
  }
  return values;
}

std::vector<ProfileTable> ProfileTable::tables(std::string_view key) {
  const toml::node* node = ask(key);
  std::vector<ProfileTable> all;
  if (node == nullptr) return all;
  if (!node->is_array_of_tables()) fail(key, phrase("write [[{}]] on a line of its own before each", key));
  for (const toml::node& item : *node->as_array())
    all.emplace_back(*item.as_table(), file_, std::string(key));
  return all;
}

void ProfileTable::finish() const {
  for (const auto& [key, node] : table_) {
    if (std::ranges::count(asked_, key.str()) == 0)
      fail(key.str(),
           phrase("there is no such key; allowed here are {}", fmt::to_string(fmt::join(asked_, ", "))));
  }
}

}  // namespace bb::emulator
