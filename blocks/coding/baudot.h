// The modified Baudot code of T.001 Table A3.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace bb {

// `width` is 6, or 5 for letters with their leading 1 left out.

/// An unassigned code reads as '?'.
std::string baudot_decode(uint64_t raw, int characters, int width);
/// Throws std::invalid_argument on a character that the code lacks.
uint64_t baudot_encode(std::string_view text, int width);

}  // namespace bb
