#include "app/language/translate.h"

#include <boost/locale/gnu_gettext.hpp>

#include <algorithm>
#include <atomic>
#include <stdexcept>

#include "app/language/rewording.h"

namespace bb {
namespace {

using namespace std::string_view_literals;
using Messages = boost::locale::message_format<char>;

struct Catalogue {
  std::string_view code;
  /// What msgfmt made of its .po file.
  std::string_view compiled;
};

constexpr Catalogue kCatalogues[] = {
    {"en", ""},
#include "languages.inc"
};

std::atomic<size_t> chosen = 0;

size_t place_of(Language wanted) {
  return std::ranges::find(kCatalogues, wanted.code, &Catalogue::code) - kCatalogues;
}

/// Boost reads a catalogue from memory. The C library's gettext would need files, and an installed locale.
const Messages& messages_at(size_t place) {
  static const std::vector<std::locale> locales = [] {
    std::vector<std::locale> made;
    for (const Catalogue& catalogue : kCatalogues) {
      boost::locale::gnu_gettext::messages_info setup;
      setup.language = catalogue.code;
      setup.encoding = "UTF-8";
      setup.paths = {""};
      setup.domains.emplace_back("beaconbench");
      setup.callback = [&](const std::string&, const std::string&) {
        return std::vector<char>(catalogue.compiled.begin(), catalogue.compiled.end());
      };
      made.emplace_back(std::locale::classic(),
                        boost::locale::gnu_gettext::create_messages_facet<char>(setup));
    }
    return made;
  }();
  return std::use_facet<Messages>(locales.at(place));
}

class ShownVoice : public Voice {
 public:
  explicit ShownVoice(size_t place) : place_(place) {}

  std::string pattern_of(const Phrase& given) const override {
    const Phrase phrase(reworded(given.text), given.plural_text,
                        given.plural_text.empty() ? std::vector<Phrase::Argument>() : given.arguments);
    // The empty text is the key of a catalogue's header.
    if (place_ == 0 || phrase.empty()) return Voice::pattern_of(phrase);
    const auto* count = phrase.plural_text.empty() || phrase.arguments.empty()
                            ? nullptr
                            : std::get_if<int64_t>(&phrase.arguments[0].value);
    const Messages& messages = messages_at(place_);
    const char* found = count != nullptr
                            ? messages.get(0, nullptr, phrase.text.c_str(), static_cast<int>(*count))
                            : messages.get(0, nullptr, phrase.text.c_str());
    return found != nullptr ? found : Voice::pattern_of(phrase);
  }

  std::string name_of(Setting setting) const override {
    // Translators: the label of a control in the window, within a sentence.
    return words_of(phrase("“{}”", looked_up(setting.label)), *this);
  }

 private:
  size_t place_;
};

}  // namespace

std::string Language::name() const {
  // Translators: the name of your own language.
  return words_of(phrase("English"), ShownVoice(place_of(*this)));
}

std::vector<Language> languages() {
  std::vector<Language> all;
  for (const Catalogue& catalogue : kCatalogues) all.push_back({catalogue.code});
  return all;
}

Language to_language(std::string_view code) {
  std::string codes;
  for (const Language each : languages()) {
    if (each.code == code) return each;
    codes += (codes.empty() ? "" : " or ") + std::string(each.code);
  }
  throw std::invalid_argument("give " + codes);
}

Language language() { return {kCatalogues[chosen].code}; }

InLanguage::InLanguage(Language wanted) : before_(language()) { chosen = place_of(to_language(wanted.code)); }

InLanguage::~InLanguage() { chosen = place_of(before_); }

std::string tr(std::string_view text) { return tr(looked_up(text)); }

std::string tr(const Phrase& phrase) { return words_of(phrase, ShownVoice(chosen)); }

}  // namespace bb
