#include "app/emulator/profile_table.h"

#include <fmt/format.h>

#include <algorithm>

#include "hw/input_error.h"

namespace bb::emulator {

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

void ProfileTable::finish() const {
  for (const auto& [key, node] : table_) {
    if (std::ranges::count(asked_, key.str()) == 0)
      fail(key.str(),
           phrase("there is no such key; allowed here are {}", fmt::to_string(fmt::join(asked_, ", "))));
  }
}

}  // namespace bb::emulator
