#pragma once

#include <atomic>
#include <string>

namespace bb {

/// The window sets it to Qt's.
inline std::atomic<std::string (*)(const char*)> translator = nullptr;

/// Marks a text of the plots and reports for lupdate, and translates it.
inline std::string tr(const char* text) {
  const auto translate = translator.load();
  return translate != nullptr ? translate(text) : text;
}

}  // namespace bb
