#include "app/emulator/morse.h"

#include <stdexcept>

#include "hw/text.h"

namespace bb::emulator {

Morse morse_of(const std::string& text) {
  constexpr double kDotS = 0.115;
  constexpr std::string_view kCharacters = "abcdefghijklmnopqrstuvwxyz0123456789";
  constexpr std::string_view kCodes[] = {
      ".-",    "-...",  "-.-.",  "-..",   ".",     "..-.",  "--.",   "....",  "..",
      ".---",  "-.-",   ".-..",  "--",    "-.",    "---",   ".--.",  "--.-",  ".-.",
      "...",   "-",     "..-",   "...-",  ".--",   "-..-",  "-.--",  "--..",  "-----",
      ".----", "..---", "...--", "....-", ".....", "-....", "--...", "---..", "----."};
  const std::string lower = hw::lower_case(text);
  if (lower.size() > 4 || lower.find_first_not_of(kCharacters) != std::string::npos)
    throw std::invalid_argument("give up to four letters or digits");
  Morse morse;
  for (const char character : lower) {
    for (const char element : kCodes[kCharacters.find(character)]) {
      morse.elements.push_back({morse.length_s, morse.length_s + (element == '.' ? 1 : 3) * kDotS});
      morse.length_s = morse.elements.back().end_s + kDotS;
    }
    morse.length_s += 2 * kDotS;
  }
  return morse;
}

}  // namespace bb::emulator
