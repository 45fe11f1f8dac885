// The letters and digits of the Morse code (ITU-R M.1677).
#pragma once

#include <optional>
#include <string>

namespace bb {

/// Up to four letters or digits, in capitals. Throws std::invalid_argument with what is allowed.
std::string to_morse_text(const std::string& text);
/// Such as "-..." for B. The character must be one of such a text.
std::string_view morse_code_of(char character);
std::optional<char> morse_character(std::string_view code);

}  // namespace bb
