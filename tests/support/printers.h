// How a failed test prints the project's types.
#pragma once

#include <ostream>

#include "blocks/base/phrase.h"
#include "blocks/base/quantity.h"

namespace bb {

inline std::ostream& operator<<(std::ostream& stream, const Phrase& text) { return stream << english(text); }
inline std::ostream& operator<<(std::ostream& stream, Quantity quantity) {
  return stream << info(quantity).name;
}

}  // namespace bb
