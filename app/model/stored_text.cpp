#include "app/model/stored_text.h"

#include <algorithm>

namespace bb {
namespace {

const Setting* setting_at(std::string_view text) {
  const auto* found = std::ranges::find_if(setting::kAll, [&](const Setting& each) {
    return text.starts_with(each.option) &&
           text.substr(each.option.size(), 1).find_first_of("-abcdefghijklmnopqrstuvwxyz") != 0;
  });
  return found == std::end(setting::kAll) ? nullptr : found;
}

}  // namespace

Phrase from_english(std::string_view text) {
  Phrase pattern;
  for (size_t at = 0; at < text.size();) {
    if (const Setting* named = text[at] == '-' ? setting_at(text.substr(at)) : nullptr) {
      pattern.text += "{}";
      pattern.arguments.emplace_back(*named);
      at += named->option.size();
    } else {
      pattern.text.append(text[at] == '{' || text[at] == '}' ? 2 : 1, text[at]);
      ++at;
    }
  }
  return pattern.arguments.empty() ? looked_up(text) : pattern;
}

Setting setting_named(const std::string& option) {
  const auto* found = std::ranges::find(setting::kAll, option, &Setting::option);
  return found != std::end(setting::kAll) ? *found : Setting{interned(option), interned(option)};
}

}  // namespace bb
