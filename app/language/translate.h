// Findings are made, stored and exported in English, and translated only where they are shown.
#pragma once

#include <string>
#include <string_view>

namespace bb {

enum class Language { english, japanese };

/// From "en" or "ja". Throws std::invalid_argument.
Language to_language(std::string_view code);
Language language();

/// Sets the whole program's language while it lives.
class InLanguage {
 public:
  explicit InLanguage(Language wanted);
  InLanguage(const InLanguage&) = delete;
  InLanguage& operator=(const InLanguage&) = delete;
  ~InLanguage();

 private:
  Language before_;
};

/// A label, looked up whole.
std::string tr(std::string_view text);
/// A finding, matched sentence by sentence against the catalogue's patterns. What none fits stays English.
/// Never give it a user's text.
std::string localised(std::string_view text);
/// The id, after the regulations' name for the check where the language has one.
std::string check_title(std::string_view id);

}  // namespace bb
