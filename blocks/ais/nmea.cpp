#include "blocks/ais/nmea.h"

#include <fmt/core.h>

#include <stdexcept>

namespace bb::ais {

int fill_bits_of(const Bits& bits) { return (6 - bits.size() % 6) % 6; }

std::string payload_of(const Bits& bits) {
  Bits filled = bits;
  filled.append(0, fill_bits_of(bits));
  std::string payload;
  for (int first = 1; first < filled.size(); first += 6) {
    const uint64_t code = filled.get(first, first + 5);
    payload += static_cast<char>(code + (code < 40 ? 48 : 56));
  }
  return payload;
}

Bits bits_of_payload(std::string_view payload, int fill_bits) {
  Bits bits;
  for (const char character : payload) {
    if (character < '0' || character > 'w' || (character > 'W' && character < '`')) {
      throw std::invalid_argument(fmt::format("'{}' cannot stand in an AIS payload", character));
    }
    bits.append(character - (character <= 'W' ? 48 : 56), 6);
  }
  bits.resize(std::max(0, bits.size() - fill_bits));
  return bits;
}

std::vector<std::string> sentences_of(const Message& message, int sequence) {
  // Keeps a sentence within 82 characters.
  constexpr size_t kPartSize = 60;
  const std::string payload = payload_of(message.bits);
  const size_t parts = (payload.size() + kPartSize - 1) / kPartSize;
  std::vector<std::string> sentences;
  for (size_t part = 1; part <= parts; ++part) {
    const std::string body =
        fmt::format("AIVDM,{},{},{},{},{},{}", parts, part, parts > 1 ? std::to_string(sequence) : "",
                    channel_name(message.channel), payload.substr((part - 1) * kPartSize, kPartSize),
                    part == parts ? fill_bits_of(message.bits) : 0);
    unsigned checksum = 0;
    for (const char character : body) checksum ^= static_cast<unsigned char>(character);
    sentences.push_back(fmt::format("!{}*{:02X}", body, checksum));
  }
  return sentences;
}

}  // namespace bb::ais
