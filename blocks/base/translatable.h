// Marks the texts that scripts/translate collects.
#pragma once

#include <string>
#include <string_view>

namespace bb {

/// For a text in a table, which is translated where it is shown. The name is gettext's custom.
constexpr const char* N_(const char* text) { return text; }

/// A copy that lives as long as the program, for a table's row that was read from a file.
std::string_view interned(const std::string& text);

}  // namespace bb
