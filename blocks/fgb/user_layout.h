// The user protocols of T.001 A2.
#pragma once

#include "blocks/coding/field.h"

namespace bb::fgb {

inline constexpr uint64_t kOrbitographyCode = 0;
inline constexpr uint64_t kMaritimeCode = 2;
inline constexpr uint64_t kNationalUserCode = 4;
inline constexpr uint64_t kSecondGenerationCode = 5;
inline constexpr uint64_t kTestUserCode = 7;

/// Bits 37 to 85.
void add_user_identity(const Bits& bits, Layout& layout);
/// Bits 107 to 112 of a short message, or 107 to 132 of a long one.
void add_user_supplement(const Bits& bits, Layout& layout);

/// A serial user protocol that says so (A2.5).
bool is_float_free(const Bits& bits);

}  // namespace bb::fgb
