// The fields of a second-generation message.
#pragma once

#include "blocks/coding/field.h"

namespace bb::sgb {

/// Table 3.10
enum RotatingField : uint64_t {
  kObjectiveField = 0,
  kInFlightField = 1,
  kReturnLinkField = 2,
  kNationalField = 3,
  kTwoWayField = 4,
  kCancellationField = 15,
};
inline uint64_t rotating_field_of(const Bits& bits) { return bits.get(155, 158); }

/// What a beacon with no means of finding its position sends (T.018 Table 3.1).
inline constexpr uint64_t kNoReceiverLatitude = 0b1'1111111'000001111100000;
inline constexpr uint64_t kNoReceiverLongitude = 0b1'11111111'111110000011111;
inline constexpr uint64_t kNoMmsi = 111111;
inline constexpr uint64_t kNoAisDevice = 10922;

/// The fields of a 250-bit message (T.018 Tables 3.1 and 3.3 to 3.9).
Layout layout_of(const Bits& bits);

}  // namespace bb::sgb
