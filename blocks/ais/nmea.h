// The AIVDM sentences of IEC 61162-1.
#pragma once

#include <string>
#include <vector>

#include "blocks/messages/ais_message.h"

namespace bb::ais {

/// Six bits a character, the last one filled with zeros.
std::string payload_of(const Bits& bits);
int fill_bits_of(const Bits& bits);
/// Throws std::invalid_argument on a character outside the six-bit set.
Bits bits_of_payload(std::string_view payload, int fill_bits);

/// Without line ends. `sequence`, 0 to 9, ties together the parts of a long message.
std::vector<std::string> sentences_of(const Message& message, int sequence);

/// Keeps that sequence.
class SentenceWriter {
 public:
  std::vector<std::string> of(const Message& message) {
    std::vector<std::string> sentences = sentences_of(message, sequence_);
    if (sentences.size() > 1) sequence_ = (sequence_ + 1) % 10;
    return sentences;
  }

 private:
  int sequence_ = 0;
};

/// Puts messages together from AIVDM and AIVDO sentences of any transceiver.
class SentenceReader {
 public:
  /// The message that this line completes. Lines that are no such sentence give nothing. Throws
  /// std::invalid_argument on one that is damaged or out of turn.
  std::optional<Message> push(std::string_view line);

 private:
  struct Partial {
    int parts = 0;
    std::string payload;
  };
  /// By the number that ties a message's parts, and its channel.
  std::map<std::string, Partial> open_;
};

}  // namespace bb::ais
