// The fields of each first-generation protocol.
#pragma once

#include "blocks/coding/field.h"

namespace bb::fgb {

/// The protocol families of T.001 Annex A.
enum class Family { user, standard, national, rls, elt_dt, spare };

/// Bits 67 to 85 of an ELT(DT) cancellation message (A3.3.8.5).
inline constexpr uint64_t kCancellationPosition = 0b1'11111010'1'111111010;

inline constexpr uint64_t kShipSecurityCode = 0b1100;

Family family_of(const Bits& bits);
bool is_cancellation(const Bits& bits);

/// The fields of the message in `bits`, which holds at least bits 1 to 112, from bit 1 on.
Layout layout_of(const Bits& bits);
/// The same for a message whose content cannot be trusted: only its blocks.
Layout block_layout();

}  // namespace bb::fgb
