#include "app/hex_input.h"

#include <fmt/core.h>

#include <stdexcept>

#include "blocks/fgb/codec.h"
#include "blocks/fgb/constants.h"
#include "blocks/sgb/codec.h"
#include "blocks/sgb/constants.h"

namespace bb {
namespace {

/// From bit 25, as ground stations write a message.
BeaconMessage read_without_sync(const Bits& given) {
  Bits bits;
  bits.append(fgb::kNormalSync, fgb::kSyncBits);
  bits.append(given);
  BeaconMessage message = fgb::decode(std::move(bits));
  message.self_test.reset();
  message.notes.emplace_back("bits 1 to 24 were not given; the normal sync pattern stands in for them");
  return message;
}

/// Two leading bits, the first of them 1 in self-test, then the message (T.018 Appendix B).
BeaconMessage read_second_generation(const Bits& given) {
  Bits bits = given.slice(3, given.size());
  const bool has_parity = bits.size() == sgb::kMessageBits;
  bits.resize(sgb::kMessageBits);
  if (!has_parity) sgb::bch().seal(bits);
  BeaconMessage message = sgb::decode(std::move(bits), given.bit(1));
  if (!has_parity)
    message.notes.emplace_back("the BCH code was not given, so it was computed and nothing was checked");
  if (given.bit(2)) message.notes.emplace_back("the second leading bit should be 0");
  return message;
}

}  // namespace

std::string hex_digits(std::string_view text) {
  // Text pasted from a page or a spreadsheet brings these along.
  constexpr std::string_view kBlanks[] = {" ", "\t", "\"", "\xC2\xA0", "\xE3\x80\x80"};
  std::string digits;
  for (bool word_start = true; !text.empty();) {
    size_t blank = 0;
    for (const std::string_view candidate : kBlanks)
      blank = text.starts_with(candidate) ? candidate.size() : blank;
    if (word_start && (text.starts_with("0x") || text.starts_with("0X"))) blank = 2;
    word_start = blank > 0;
    if (blank == 0) {
      const auto character = static_cast<unsigned char>(text.front());
      if (std::isxdigit(character) == 0) {
        throw std::invalid_argument(
            fmt::format("{} after {} digits is not hexadecimal",
                        std::isprint(character) != 0 ? fmt::format("'{}'", text.front()) : "the character",
                        digits.size()));
      }
      digits += static_cast<char>(std::toupper(character));
    }
    text.remove_prefix(std::max<size_t>(1, blank));
  }
  return digits;
}

BeaconMessage read_hex(std::string_view text) {
  const std::string digits = hex_digits(text);
  const Bits bits = Bits::from_hex(digits);
  switch (digits.size()) {
    case 15:
      return sgb::is_hex_id(bits) ? sgb::decode_hex_id(bits) : fgb::decode_hex_id(bits);
    case 23:
      return sgb::decode_hex_id(bits);
    case 22:
    case 30:
      return read_without_sync(bits);
    case 28:
    case 36:
      return fgb::decode(bits);
    case 51:
    case 63:
      return read_second_generation(bits);
    default:
      throw std::invalid_argument(
          fmt::format("{} digits; a Hex ID has 15 or 23, a first-generation message 22, 28, 30 or 36, and a "
                      "second-generation one 51 or 63",
                      digits.size()));
  }
}

}  // namespace bb
