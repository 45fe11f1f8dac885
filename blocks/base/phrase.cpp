#include "blocks/base/phrase.h"

#include <fmt/args.h>
#include <fmt/format.h>

#include <algorithm>

namespace bb {
namespace {

Phrase folded(const Phrases& parts, std::string_view pair) {
  Phrase whole;
  for (const Phrase& part : parts) {
    if (!part.empty()) whole = whole.empty() ? part : Phrase(pair, "", {std::move(whole), part});
  }
  return whole;
}

}  // namespace

Phrase::Phrase() = default;
Phrase::Phrase(std::string_view english, std::string_view english_plural, std::vector<Argument> values)
    : text(english), plural_text(english_plural), arguments(std::move(values)) {}
Phrase::Phrase(const Phrase&) = default;
Phrase::Phrase(Phrase&&) noexcept = default;
Phrase& Phrase::operator=(const Phrase&) = default;
Phrase& Phrase::operator=(Phrase&&) noexcept = default;
Phrase::~Phrase() = default;
bool Phrase::operator==(const Phrase&) const = default;

Phrase looked_up(std::string_view text) { return {text, "", {}}; }

Phrase verbatim(Phrase::Argument argument) { return {"{}", "", {std::move(argument)}}; }

// Translators: two sentences, one after the other.
Phrase sentences(const Phrases& parts) { return folded(parts, N_("{} {}")); }
Phrase comma_list(const Phrases& parts) { return folded(parts, N_("{}, {}")); }
Phrase semicolon_list(const Phrases& parts) { return folded(parts, N_("{}; {}")); }

std::string Voice::pattern_of(const Phrase& phrase) const {
  return phrase.plural_text.empty() || phrase.arguments.empty() || phrase.arguments[0] == Phrase::Argument(1)
             ? phrase.text
             : phrase.plural_text;
}

std::string words_of(const Phrase& phrase, const Voice& voice) {
  if (phrase.arguments.empty()) return voice.pattern_of(phrase);
  fmt::dynamic_format_arg_store<fmt::format_context> store;
  for (const Phrase::Argument& argument : phrase.arguments) {
    std::visit(
        [&]<typename Value>(const Value& value) {
          if constexpr (std::is_same_v<Value, Phrase>) {
            store.push_back(words_of(value, voice));
          } else if constexpr (std::is_same_v<Value, Setting>) {
            store.push_back(voice.name_of(value));
          } else {
            store.push_back(value);
          }
        },
        argument.value);
  }
  for (const std::string& pattern : {voice.pattern_of(phrase), Voice().pattern_of(phrase)}) {
    try {
      return fmt::vformat(pattern, store);
    } catch (const fmt::format_error&) {
      continue;
    }
  }
  return phrase.text;
}

std::string english(const Phrase& phrase) { return words_of(phrase, Voice()); }

std::vector<std::string> english(const Phrases& phrases) {
  std::vector<std::string> texts;
  texts.reserve(phrases.size());
  for (const Phrase& each : phrases) texts.push_back(english(each));
  return texts;
}

bool names_a_setting(const Phrase& phrase) {
  return std::ranges::any_of(phrase.arguments, [](const Phrase::Argument& argument) {
    const auto* part = std::get_if<Phrase>(&argument.value);
    return part != nullptr ? names_a_setting(*part) : std::holds_alternative<Setting>(argument.value);
  });
}

}  // namespace bb
