#include "app/model/morse_code.h"

#include <algorithm>

#include "hw/bad_value.h"

namespace bb {
namespace {

constexpr std::string_view kMorseCharacters = "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789";
constexpr std::string_view kMorseCodes[] = {
    ".-",   "-...", "-.-.",  "-..",   ".",     "..-.",  "--.",   "....",  "..",    ".---",  "-.-",   ".-..",
    "--",   "-.",   "---",   ".--.",  "--.-",  ".-.",   "...",   "-",     "..-",   "...-",  ".--",   "-..-",
    "-.--", "--..", "-----", ".----", "..---", "...--", "....-", ".....", "-....", "--...", "---..", "----."};

}  // namespace

std::string to_morse_text(const std::string& text) {
  std::string capitals = text;
  for (char& letter : capitals) letter = static_cast<char>(std::toupper(static_cast<unsigned char>(letter)));
  if (capitals.size() > 4 || capitals.find_first_not_of(kMorseCharacters) != std::string::npos)
    throw BadValue(phrase("give up to four letters or digits"));
  return capitals;
}

std::string_view morse_code_of(char character) { return kMorseCodes[kMorseCharacters.find(character)]; }

std::optional<char> morse_character(std::string_view code) {
  const auto* found = std::ranges::find(kMorseCodes, code);
  return found == std::end(kMorseCodes) ? std::nullopt : std::optional(kMorseCharacters[found - kMorseCodes]);
}

}  // namespace bb
