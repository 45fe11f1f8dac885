#include "app/language/translate.h"

#include <fmt/args.h>
#include <toml++/toml.h>

#include <algorithm>
#include <atomic>
#include <map>
#include <optional>
#include <span>
#include <vector>

namespace bb {
namespace {

constexpr size_t kNowhere = std::string_view::npos;

std::atomic<Language> chosen = Language::english;

/// Words, and the hole that follows them unless they are the last.
struct Piece {
  std::string words;
  bool takes_number = false;
};

struct Pattern {
  std::vector<Piece> pieces;
  size_t letters = 0;
  std::string translation;
};

struct Catalogue {
  std::map<std::string, std::string, std::less<>> whole;
  /// The most particular first.
  std::vector<Pattern> patterns;

  void add(std::string_view key, const std::string& translation) {
    whole.emplace(key, translation);
    Pattern pattern{.letters = key.size(), .translation = translation};
    for (size_t hole = 0; (hole = std::min(key.find("{}"), key.find("{#}"))) != kNowhere;) {
      pattern.pieces.push_back({std::string(key.substr(0, hole)), key[hole + 1] == '#'});
      key.remove_prefix(key.find('}', hole) + 1);
    }
    if (pattern.pieces.empty()) return;
    pattern.pieces.push_back({std::string(key)});
    patterns.push_back(std::move(pattern));
  }
};

const Catalogue& japanese() {
  static const Catalogue catalogue = [] {
    Catalogue made;
    for (const std::string_view file : {
#include "japanese.inc"
         }) {
      const toml::table table = toml::parse(file);
      for (const auto& [key, value] : table) made.add(key.str(), value.value_or(""));
    }
    std::ranges::stable_sort(made.patterns, std::greater{}, &Pattern::letters);
    return made;
  }();
  return catalogue;
}

bool fits(std::string_view text, const Piece& before) {
  if (!before.takes_number) return text.find(". ") == kNowhere;
  return text.find_first_of("+-0123456789") == 0 && text.find_first_of(",;:") == kNowhere &&
         std::ranges::count(text, ' ') < 2;
}

bool match(std::string_view text, std::span<const Piece> pieces, std::vector<std::string_view>& holes) {
  if (!text.starts_with(pieces[0].words)) return false;
  text.remove_prefix(pieces[0].words.size());
  if (pieces.size() == 1) return text.empty();
  for (size_t size = 1; size <= text.size(); ++size) {
    if (!text.substr(size).starts_with(pieces[1].words) || !fits(text.substr(0, size), pieces[0])) continue;
    holes.push_back(text.substr(0, size));
    if (match(text.substr(size), pieces.subspan(1), holes)) return true;
    holes.pop_back();
  }
  return false;
}

std::optional<std::string> look_up(std::string_view text) {
  if (const auto entry = japanese().whole.find(text); entry != japanese().whole.end()) return entry->second;
  std::vector<std::string_view> holes;
  for (const Pattern& pattern : japanese().patterns) {
    if (!text.ends_with(pattern.pieces.back().words) || !match(text, pattern.pieces, holes)) continue;
    fmt::dynamic_format_arg_store<fmt::format_context> arguments;
    for (size_t i = 0; i < holes.size(); ++i) {
      const bool is_quoted = pattern.pieces[i].words.ends_with('"');
      arguments.push_back(is_quoted ? std::string(holes[i]) : localised(holes[i]));
    }
    return fmt::vformat(pattern.translation, arguments);
  }
  return std::nullopt;
}

}  // namespace

Language to_language(std::string_view code) {
  if (code != "en" && code != "ja") throw std::invalid_argument("give en or ja");
  return code == "ja" ? Language::japanese : Language::english;
}

Language language() { return chosen; }

InLanguage::InLanguage(Language wanted) : before_(chosen.exchange(wanted)) {}
InLanguage::~InLanguage() { chosen = before_; }

std::string tr(std::string_view text) {
  if (chosen == Language::english) return std::string(text);
  const auto entry = japanese().whole.find(text);
  return entry == japanese().whole.end() ? std::string(text) : entry->second;
}

std::string localised(std::string_view text) {
  if (chosen == Language::english || text.empty() || text.size() > 2000 || text.starts_with('"'))
    return std::string(text);
  if (auto found = look_up(text)) return *found;
  const auto next_stop = [&](size_t from) { return std::min(text.find(". ", from), text.find("? ", from)); };
  // An entry may hold more than one sentence.
  for (size_t stop = next_stop(0); stop != kNowhere; stop = next_stop(stop + 1)) {
    if (const auto found = look_up(text.substr(0, stop + 1)))
      return *found + localised(text.substr(stop + 2));
  }
  if (const size_t stop = next_stop(0); stop != kNowhere)
    return std::string(text.substr(0, stop + 2)) + localised(text.substr(stop + 2));
  // What comes before a colon names a file or a radio.
  const size_t list = text.find("; ");
  const size_t name = text.find(": ");
  if (name < list) return std::string(text.substr(0, name + 2)) + localised(text.substr(name + 2));
  if (list != kNowhere) return localised(text.substr(0, list)) + "; " + localised(text.substr(list + 2));
  return std::string(text);
}

std::string check_title(std::string_view id) {
  const std::string name = tr(id);
  return name == id ? name : fmt::format("{} ({})", name, id);
}

}  // namespace bb
