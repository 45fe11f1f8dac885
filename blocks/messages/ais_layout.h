// The messages' fields (ITU-R M.1371-5 Annex 8).
#pragma once

#include "blocks/coding/field.h"

namespace bb::ais {

/// Of a position, and of the corner of an area.
inline constexpr int kStepsPerDegree = 600000;
inline constexpr int kAreaStepsPerDegree = 600;

/// The rows that lie within `bits`, which must hold the header.
Layout layout_of(const Bits& bits);
/// False if the standard does not define this type, or not at this length.
bool has_standard_length(const Bits& bits);
/// Such as "Class B position report".
std::string_view name_of_type(int type);

}  // namespace bb::ais
