#include "blocks/ais/nmea.h"

#include <fmt/core.h>

#include <stdexcept>

namespace bb::ais {
namespace {

std::string checksum_of(std::string_view body) {
  unsigned checksum = 0;
  for (const char character : body) checksum ^= static_cast<unsigned char>(character);
  return fmt::format("{:02X}", checksum);
}

int digit_in(std::string_view field, int least, int most) {
  if (field.size() != 1 || field[0] < '0' + least || field[0] > '0' + most)
    throw std::invalid_argument("a count in the sentence is out of range");
  return field[0] - '0';
}

}  // namespace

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
    sentences.push_back(fmt::format("!{}*{}", body, checksum_of(body)));
  }
  return sentences;
}

std::optional<Message> SentenceReader::push(std::string_view line) {
  // A tag block or a logger's time may come first.
  line.remove_prefix(std::min(line.size(), line.find('!')));
  if (line.size() < 7 || (line.substr(3, 4) != "VDM," && line.substr(3, 4) != "VDO,")) return std::nullopt;
  const size_t star = line.find('*');
  const auto is_same = [](char given, char due) {
    return std::toupper(static_cast<unsigned char>(given)) == due;
  };
  if (star == std::string_view::npos ||
      !std::ranges::equal(line.substr(star + 1, 2), checksum_of(line.substr(1, star - 1)), is_same))
    throw std::invalid_argument("the sentence's checksum is wrong or missing");
  std::vector<std::string> fields(1);
  for (const char character : line.substr(0, star))
    character == ',' ? void(fields.emplace_back()) : fields.back().push_back(character);
  // Some plotters log a field of their own after the fill bits.
  if (fields.size() < 7 || fields[3].size() > 1 || fields[4].size() > 1 || fields[5].size() > 200)
    throw std::invalid_argument("the sentence does not have the six fields of AIVDM");
  const int parts = digit_in(fields[1], 1, 9);
  const int part = digit_in(fields[2], 1, parts);
  const std::string key = parts == 1 ? "" : fields[3] + ',' + fields[4];
  Partial partial = std::move(open_[key]);
  open_.erase(key);
  if (part == 1) partial = {};
  if (++partial.parts != part) throw std::invalid_argument("an earlier sentence of this message is missing");
  partial.payload += fields[5];
  if (part < parts) {
    open_[key] = std::move(partial);
    return std::nullopt;
  }
  Bits bits = bits_of_payload(partial.payload, digit_in(fields[6], 0, 5));
  if (bits.size() < kHeaderBits) throw std::invalid_argument("the message is shorter than a header");
  Message message = decode(std::move(bits));
  message.channel = fields[4] == "A" || fields[4] == "1"   ? Channel::a
                    : fields[4] == "B" || fields[4] == "2" ? Channel::b
                                                           : Channel::unknown;
  return message;
}

}  // namespace bb::ais
