// A beacon's coding, position and signals as a form has them, read from a profile and written back into it.
#pragma once

#include "app/emulator/profile.h"

namespace bb::emulator {

/// One way to code a beacon.
struct Protocol {
  /// What tells one beacon from the next.
  enum class Identity { number, mmsi, call_sign };

  std::string_view title;
  Generation generation;
  /// `unstated` suits every kind of beacon.
  Device device;
  Identity identity;
  /// The fields that make a message one of this protocol.
  std::vector<std::pair<std::string_view, int64_t>> fields;
  /// The field that holds the identity.
  std::string_view key;
  /// Of a number.
  int most = 0;
};
std::span<const Protocol> protocols();

struct BeaconCoding {
  /// Null for a message that only the profile's text can describe.
  const Protocol* protocol = nullptr;
  /// A first-generation test protocol does not send it.
  Device device = Device::epirb;
  int country = 0;
  /// Digits, or a call sign.
  std::string identity;
  /// The first generation's follows from its protocol.
  bool is_test = true;

  bool operator==(const BeaconCoding&) const = default;
};

struct BeaconForm {
  BeaconCoding coding;
  bool has_ais = false;
  bool has_homer = false;
  bool has_243 = false;
  bool has_gnss = true;
  /// One of these, or neither.
  std::optional<Position> position;
  std::string nmea;
  int baud = 4800;
};

/// Of a Class B station or a small craft, only the position.
BeaconForm form_of(const Profile& profile);

/// The profile's text with the form's values, and all else as it was but for comments and layout. A coding
/// that has not changed is left alone. Throws InputError.
std::string with_form(const std::string& text, const BeaconForm& form);

}  // namespace bb::emulator
