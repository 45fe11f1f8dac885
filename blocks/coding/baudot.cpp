#include "blocks/coding/baudot.h"

#include <stdexcept>

#include "blocks/base/bits.h"

namespace bb {
namespace {

// Indexed by code.
constexpr std::string_view kCharacters = "?5?9??????4?80??3????6?/-2??71???T?O HNM?LRGIPCVEZDBSYFXAWJ?UQK?";
static_assert(kCharacters.size() == 64);

}  // namespace

std::string baudot_decode(uint64_t raw, int characters, int width) {
  std::string text;
  for (int i = characters - 1; i >= 0; --i) {
    text += kCharacters[(raw >> (i * width) & all_ones(width)) | (width == 5 ? 32U : 0U)];
  }
  return text;
}

uint64_t baudot_encode(std::string_view text, int width) {
  uint64_t raw = 0;
  for (const char character : text) {
    const size_t code = kCharacters.find(character, width == 5 ? 32 : 0);
    if (character == '?' || code == std::string_view::npos) {
      throw std::invalid_argument(std::string("'") + character + "' is not allowed; use " +
                                  (width == 5 ? "A-Z" : "A-Z, 0-9, '-' and '/'"));
    }
    raw = raw << width | (code & all_ones(width));
  }
  return raw;
}

}  // namespace bb
