#include "app/emulator/morse.h"

#include "app/model/morse_code.h"

namespace bb::emulator {

Morse morse_of(const std::string& text) {
  constexpr double kDotS = 0.115;
  Morse morse;
  for (const char character : to_morse_text(text)) {
    for (const char element : morse_code_of(character)) {
      morse.elements.push_back({morse.length_s, morse.length_s + (element == '.' ? 1 : 3) * kDotS});
      morse.length_s = morse.elements.back().end_s + kDotS;
    }
    morse.length_s += 2 * kDotS;
  }
  return morse;
}

}  // namespace bb::emulator
