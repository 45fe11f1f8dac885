// A finding, note or error as a text with typed arguments. It is put into words only where it is shown.
#pragma once

#include <fmt/core.h>

#include <concepts>
#include <cstdint>
#include <variant>
#include <vector>

#include "blocks/base/setting.h"

namespace bb {

struct Phrase {
  struct Argument;

  Phrase();
  Phrase(std::string_view english, std::string_view english_plural, std::vector<Argument> values);
  // Out of line, as nearly every file copies one.
  Phrase(const Phrase&);
  Phrase(Phrase&&) noexcept;
  Phrase& operator=(const Phrase&);
  Phrase& operator=(Phrase&&) noexcept;
  ~Phrase();

  bool empty() const { return text.empty(); }
  bool operator==(const Phrase&) const;

  /// In English, and the key of its translations. With arguments it is a format string of fmt.
  std::string text;
  /// If there is one, the first argument is the count that chooses between the two.
  std::string plural_text;
  std::vector<Argument> arguments;
};

using Phrases = std::vector<Phrase>;

struct Phrase::Argument {
  Argument(std::integral auto number) : value(static_cast<int64_t>(number)) {}
  Argument(double number) : value(number) {}
  /// A name, or text from the air or the user. It is never translated.
  Argument(std::string name) : value(std::move(name)) {}
  Argument(std::string_view name) : value(std::string(name)) {}
  Argument(const char* name) : value(std::string(name)) {}
  Argument(Setting setting) : value(setting) {}
  Argument(Phrase part) : value(std::move(part)) {}

  bool operator==(const Argument&) const = default;

  std::variant<int64_t, double, std::string, Setting, Phrase> value;
};

/// A text that has been marked with N_().
Phrase looked_up(std::string_view text);

/// A format string that the compiler holds against its arguments. Phrases and settings come out as text.
template <typename... Arguments>
using Pattern =
    fmt::format_string<std::conditional_t<std::is_arithmetic_v<Arguments>, Arguments, std::string_view>...>;

// The texts must be literals, for scripts/translate to find them.
inline Phrase phrase(const char* text) { return looked_up(text); }

template <typename First, typename... Rest>
Phrase phrase(Pattern<First, Rest...> text, const First& first, const Rest&... rest) {
  return {fmt::string_view(text).data(), "", {Phrase::Argument(first), Phrase::Argument(rest)...}};
}

template <std::integral Count, typename... Rest>
Phrase plural(Pattern<Count, Rest...> one, Pattern<Count, Rest...> many, Count count, const Rest&... rest) {
  return {fmt::string_view(one).data(),
          fmt::string_view(many).data(),
          {Phrase::Argument(count), Phrase::Argument(rest)...}};
}

/// An argument alone, such as a user's text.
Phrase verbatim(Phrase::Argument argument);

// These leave out the empty ones.
Phrase sentences(const Phrases& parts);
Phrase comma_list(const Phrases& parts);
Phrase semicolon_list(const Phrases& parts);

/// How phrases are put into words.
class Voice {
 public:
  virtual ~Voice() = default;
  /// The phrase's text, or its translation, in the form that suits its count.
  virtual std::string pattern_of(const Phrase& phrase) const;
  virtual std::string name_of(Setting setting) const { return std::string(setting.option); }
};

/// A pattern that does not fit the arguments gives way to the English one.
std::string words_of(const Phrase& phrase, const Voice& voice);
/// As the command line and JSON have it, with settings as options.
std::string english(const Phrase& phrase);
std::vector<std::string> english(const Phrases& phrases);

bool names_a_setting(const Phrase& phrase);

}  // namespace bb
