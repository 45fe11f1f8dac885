// Writes JSON without building a tree.
#pragma once

#include <concepts>
#include <optional>
#include <string>
#include <vector>

#include "blocks/base/phrase.h"

namespace bb {

/// Writes one line of JSON as it goes. Building a tree first would take `hex -` several times as long.
class JsonWriter {
 public:
  JsonWriter& key(std::string_view name);
  void open(char bracket);
  void close(char bracket);

  /// Bytes that are not UTF-8 become U+FFFD.
  void value(std::string_view text);
  void value(const char* text) { value(std::string_view(text)); }
  /// In English.
  void value(const Phrase& text) { value(std::string_view(english(text))); }
  void value(bool flag) { append(flag ? "true" : "false"); }
  /// Infinity and NaN become null.
  void value(double number);
  void value(int64_t number);
  void value(int number) { value(int64_t{number}); }
  void value(std::nullopt_t) { append("null"); }
  template <typename T>
  void value(const std::optional<T>& maybe) {
    maybe ? value(*maybe) : value(std::nullopt);
  }
  template <typename T>
  void value(const std::vector<T>& list) {
    open('[');
    for (const T& item : list) value(item);
    close(']');
  }

  template <typename T>
  void member(std::string_view name, const T& content) {
    key(name).value(content);
  }
  /// Null unless `known`.
  template <typename T>
  void member_if(bool known, std::string_view name, const T& content) {
    known ? member(name, content) : member(name, std::nullopt);
  }

  std::string take() { return std::move(text_); }

 private:
  void append(std::string_view token);

  std::string text_;
};

}  // namespace bb
