#include "app/model/hex_input.h"

#include <fmt/core.h>

#include <stdexcept>

#include "blocks/fgb/codec.h"
#include "blocks/fgb/constants.h"
#include "blocks/sgb/codec.h"
#include "blocks/sgb/constants.h"
#include "hw/bad_value.h"
#include "hw/text.h"

namespace bb {

std::string hex_digits(std::string_view typed) {
  const std::string plain = hw::half_width(typed);
  std::string_view text = plain;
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
        throw BadValue(phrase("{} after {} digits is not hexadecimal",
                              std::isprint(character) != 0 ? verbatim(fmt::format("'{}'", text.front()))
                                                           : phrase("the character"),
                              digits.size()));
      }
      digits += static_cast<char>(std::toupper(character));
    }
    text.remove_prefix(std::max<size_t>(1, blank));
  }
  return digits;
}

RawMessage read_raw_message(std::string_view text) {
  const Bits given = Bits::from_hex(hex_digits(text));
  RawMessage message;
  switch (const int digits = given.size() / 4) {
    // From bit 25, as ground stations write a message.
    case 22:
    case 30:
      message.bits.append(fgb::kNormalSync, fgb::kSyncBits);
      [[fallthrough]];
    case 28:
    case 36:
      message.bits.append(given);
      message.self_test = message.bits.get(1, fgb::kSyncBits) == fgb::kSelfTestSync;
      return message;
    // Two leading bits, the first of them 1 in self-test, then the message (T.018 Appendix B).
    case 51:
    case 63:
      message = {Generation::second, given.slice(3, given.size()), given.bit(1)};
      message.bits.resize(sgb::kMessageBits);
      if (digits == 51) sgb::bch().seal(message.bits);
      return message;
    default:
      throw BadValue(
          phrase("{} digits; a Hex ID has 15 or 23, a first-generation message 22, 28, 30 or 36, and a "
                 "second-generation one 51 or 63",
                 digits));
  }
}

BeaconMessage decode(const RawMessage& message) {
  return message.generation == Generation::first ? fgb::decode(message.bits)
                                                 : sgb::decode(message.bits, message.self_test);
}

BeaconMessage read_hex(std::string_view text) {
  const std::string digits = hex_digits(text);
  if (digits.size() == 15 || digits.size() == 23) {
    const Bits id = Bits::from_hex(digits);
    return digits.size() == 23 || sgb::is_hex_id(id) ? sgb::decode_hex_id(id) : fgb::decode_hex_id(id);
  }
  BeaconMessage message = decode(read_raw_message(digits));
  if (digits.size() == 22 || digits.size() == 30) {
    message.self_test.reset();
    message.notes.push_back(
        phrase("bits 1 to 24 were not given; the normal sync pattern stands in for them"));
  }
  if (digits.size() == 51)
    message.notes.push_back(phrase("the BCH code was not given, so it was computed and nothing was checked"));
  if (message.generation == Generation::second && Bits::from_hex(digits.substr(0, 1)).bit(2))
    message.notes.push_back(phrase("the second leading bit should be 0"));
  return message;
}

}  // namespace bb
