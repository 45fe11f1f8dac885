#pragma once

#include <string>
#include <vector>

#include "blocks/ais/message.h"

// The AIVDM sentences of IEC 61162-1.
namespace bb::ais {

/// Six bits a character, the last one filled with zeros.
std::string payload_of(const Bits& bits);
int fill_bits_of(const Bits& bits);
/// Throws std::invalid_argument on a character outside the six-bit set.
Bits bits_of_payload(std::string_view payload, int fill_bits);

/// Without line ends. `sequence`, 0 to 9, ties together the parts of a long message.
std::vector<std::string> sentences_of(const Message& message, int sequence);

}  // namespace bb::ais
