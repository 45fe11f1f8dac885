// Translates texts where they are shown, from the gettext catalogues beside this file.
#pragma once

#include "blocks/base/phrase.h"

namespace bb {

struct Language {
  /// The name of its .po file.
  std::string_view code = "en";

  /// In its own words.
  std::string name() const;
  bool operator==(const Language&) const = default;
};

inline constexpr Language kEnglish = {};

/// English first.
std::vector<Language> languages();
/// Throws std::invalid_argument with the codes that there are.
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

/// A label: a literal, or a text that was marked with N_().
std::string tr(std::string_view text);
/// As the window and the reports have it, with settings by the labels of their controls.
std::string tr(const Phrase& phrase);

}  // namespace bb
