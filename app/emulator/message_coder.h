// Codes the 406 MHz messages of an emulated beacon.
#pragma once

#include "app/emulator/beacon_model.h"
#include "app/emulator/navigator.h"

namespace bb::emulator {

/// What a 406 MHz message depends on, beside the profile.
struct Occasion {
  Episode episode;
  /// Which burst of the episode it is, from 0.
  int number = 0;
  double t_s = 0;
  Navigation navigation;
  /// The time of day at the fix.
  double fix_utc_s = 0;
  bool names_operator = false;
};

class MessageCoder {
 public:
  /// Throws FieldError if the profile's fields make no message.
  explicit MessageCoder(const Profile& profile);

  /// A normal burst without a position, as a receiver reads it.
  const BeaconMessage& identity() const { return identity_; }
  bool is_two_way() const;
  bool can_cancel() const;
  /// Whether it is a first-generation ELT(DT) that names its operator in some bursts.
  bool sends_operator() const { return operator_.has_value(); }
  RawMessage code(const Occasion& occasion) const;

 private:
  /// What an RLS beacon reports of its return link.
  FieldValues acknowledgement(const Occasion& occasion) const;
  RawMessage code_first(const Occasion& occasion) const;
  RawMessage code_second(const Occasion& occasion) const;

  Generation generation_;
  FieldValues fields_;
  std::optional<RawMessage> fixed_;
  BeaconMessage identity_;
  bool carries_position_ = false;
  bool has_gnss_;
  bool has_short_self_test_;
  std::optional<double> acknowledged_after_s_;
  std::optional<FieldValue> operator_;
};

}  // namespace bb::emulator
