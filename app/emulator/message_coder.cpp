#include "app/emulator/message_coder.h"

#include <algorithm>
#include <cmath>

#include "app/model/beacon_identity.h"
#include "blocks/fgb/codec.h"
#include "blocks/fgb/layout.h"
#include "blocks/sgb/codec.h"
#include "blocks/sgb/layout.h"

namespace bb::emulator {
namespace {

using sgb::kInFlightField;
using sgb::kObjectiveField;
using sgb::kReturnLinkField;
using sgb::rotating_field_of;

bool is_test(Activity activity) {
  return activity == Activity::self_test || activity == Activity::gnss_self_test;
}

/// The index of the first of these upper bounds that holds the value.
int64_t class_of(double value, std::initializer_list<double> bounds) {
  return std::ranges::lower_bound(bounds, value) - bounds.begin();
}

/// What the navigator and the clock put in rotating field 0 or 1 (T.018 Tables 3.3 and 3.4).
FieldValues status_fields(uint64_t rotating, const Occasion& occasion) {
  FieldValues fields;
  const auto& [fix, current] = occasion.navigation;
  if (rotating == kObjectiveField && occasion.episode.activity == Activity::active) {
    fields["elapsed_hours"] = std::min<int64_t>(63, (occasion.t_s - occasion.episode.begin_s) / 3600);
    fields["activation"] = occasion.episode.automatic ? 1 : 0;
  }
  if (!fix || rotating > kInFlightField) return fields;
  fields["gnss_status"] = !current ? 0 : fix->altitude_m ? 2 : 1;
  // T.018 4.5.5.2
  if (current && fix->altitude_m)
    fields["altitude"] = std::clamp(std::lround((*fix->altitude_m + 400) / 16), 0L, 1022L);
  if (rotating == kInFlightField) {
    fields["position_time"] = static_cast<int64_t>(occasion.fix_utc_s);
    return fields;
  }
  fields["position_age_minutes"] = std::min<int64_t>(2046, (occasion.t_s - fix->t_s) / 60);
  if (fix->hdop) fields["hdop"] = class_of(*fix->hdop, {1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 15, 20, 30, 50});
  return fields;
}

/// An ELT(DT)'s altitude and the age of its position (T.001 A3.3.8.3).
FieldValues in_flight_fields(const Occasion& occasion) {
  const std::optional<Fix>& fix = occasion.navigation.fix;
  if (!fix) return {};
  FieldValues fields = {{"freshness", 3 - class_of(occasion.t_s - fix->t_s, {2, 60})}};
  if (fix->altitude_m) {
    fields["altitude"] = class_of(*fix->altitude_m, {400, 800, 1200, 1600, 2200, 2800, 3400, 4000, 4800, 5600,
                                                     6600, 7600, 8800, 10000});
  }
  return fields;
}

/// Takes out the values of the fields that begin at `first_bit` or later, apart from one.
void erase_from(int first_bit, const Layout& layout, FieldValues& fields, std::string_view kept = "") {
  std::erase_if(fields, [&](const auto& entry) {
    const Field* field = find_field(layout, entry.first);
    return field != nullptr && field->first >= first_bit && field->key != kept;
  });
}

std::optional<Position> position_of(const Occasion& occasion) {
  return occasion.navigation.fix ? std::optional(occasion.navigation.fix->position) : std::nullopt;
}

}  // namespace

MessageCoder::MessageCoder(const Profile& profile)
    : generation_(profile.generation),
      fields_(profile.fields),
      fixed_(profile.message),
      has_gnss_(profile.position.is_fitted),
      has_short_self_test_(profile.burst.has_short_self_test),
      acknowledged_after_s_(profile.acknowledged_after_s) {
  if (fixed_) {
    identity_ = decode(*fixed_);
    return;
  }
  const bool first = generation_ == Generation::first;
  const auto encode = [&] { return first ? fgb::encode({fields_}) : sgb::encode({fields_}); };
  if (!first) {
    // The kind of beacon chooses its rotating field, and the main field tells the kind.
    FieldValues kind = fields_;
    std::erase_if(kind,
                  [](const auto& entry) { return entry.first != "beacon_type" && entry.first != "rls"; });
    const BeaconKind own = sgb::decode(sgb::encode({kind}), false).kind;
    fields_.emplace("rotating_field", static_cast<int64_t>(own == BeaconKind::elt_dt ? kInFlightField
                                                           : own == BeaconKind::rls  ? kReturnLinkField
                                                                                     : kObjectiveField));
  }
  if (const auto named = fields_.find("rotating_operator"); first && named != fields_.end()) {
    // Trying it shows whether this kind of message has such a field.
    fields_["freshness"] = 0;
    encode();
    operator_ = named->second;
    for (const char* key : {"freshness", "rotating_field", "rotating_operator"}) fields_.erase(key);
  }
  const Layout layout = first ? fgb::layout_of(encode()) : sgb::layout_of(encode());
  // The message says what the beacon is fitted with, unless the profile says otherwise.
  const auto suggest = [&](const char* key, int64_t value) {
    if (find_field(layout, key) != nullptr) fields_.emplace(key, value);
  };
  suggest("homer", profile.homer.enabled || (!first && profile.ais.enabled) ? 1 : 0);
  suggest("position_source", has_gnss_ && profile.position.nmea.empty() ? 1 : 0);
  if (profile.ais.enabled) suggest("ais_id", profile.ais.mmsi % 10000);
  carries_position_ = find_field(layout, "latitude") != nullptr;
  identity_ = decode({generation_, encode()});
  // A3.3.8.1 pairs an aircraft's address with its operator, and 4.5.4 has one that is not coded sent as ZGA.
  if (first && !operator_ && number_in(identity_, "identity_type") == 0) operator_ = "ZGA";
}

bool MessageCoder::is_two_way() const {
  return generation_ == Generation::second && rotating_field_of(identity_.bits) == sgb::kTwoWayField;
}

bool MessageCoder::can_cancel() const {
  return !fixed_ && (generation_ == Generation::second || identity_.kind == BeaconKind::elt_dt);
}

RawMessage MessageCoder::code(const Occasion& occasion) const {
  if (!fixed_) return generation_ == Generation::first ? code_first(occasion) : code_second(occasion);
  RawMessage message = *fixed_;
  if (is_test(occasion.episode.activity)) {
    message.self_test = true;
    if (generation_ == Generation::first) message.bits.set(1, fgb::kSyncBits, fgb::kSelfTestSync);
    if (generation_ == Generation::first && has_short_self_test_ &&
        occasion.episode.activity == Activity::self_test)
      message.bits.resize(fgb::kShortBits);
  }
  return message;
}

FieldValues MessageCoder::acknowledgement(const Occasion& occasion) const {
  const bool has_come = acknowledged_after_s_ && occasion.episode.activity == Activity::active &&
                        occasion.t_s >= occasion.episode.begin_s + *acknowledged_after_s_;
  if (!has_come) return {};
  FieldValues fields = {{"received_type1", 1}};
  // Bits 61 to 80 of Galileo's message: the code of an acknowledgement, its parameters, and even parity.
  if (generation_ == Generation::second) fields["return_message"] = 0b0001'1000'0000'0000'0000;
  return fields;
}

RawMessage MessageCoder::code_first(const Occasion& occasion) const {
  const Activity activity = occasion.episode.activity;
  fgb::Content content{fields_, std::nullopt, is_test(activity), activity == Activity::cancelling};
  if (content.cancellation) {
    erase_from(fgb::kFirstFieldEnd + 1, fgb::layout_of(identity_.bits), content.fields);
  } else if (carries_position_) {
    content.position = position_of(occasion);
    if (identity_.kind == BeaconKind::elt_dt) content.fields.merge(in_flight_fields(occasion));
  }
  if (occasion.names_operator) {
    content.fields["freshness"] = 0;
    content.fields["rotating_operator"] = operator_.value();
  }
  content.fields.merge(acknowledgement(occasion));
  Bits bits = fgb::encode(content);
  if (has_short_self_test_ && activity == Activity::self_test) bits.resize(fgb::kShortBits);
  return {generation_, bits, content.self_test};
}

RawMessage MessageCoder::code_second(const Occasion& occasion) const {
  const Activity activity = occasion.episode.activity;
  const uint64_t own = rotating_field_of(identity_.bits);
  uint64_t rotating = own;
  if (activity == Activity::cancelling) rotating = sgb::kCancellationField;
  if (activity == Activity::active && own > kInFlightField && occasion.number % 2 == 1)
    rotating = identity_.kind == BeaconKind::elt_dt ? kInFlightField : kObjectiveField;
  FieldValues fields = fields_;
  const Layout layout = sgb::layout_of(identity_.bits);
  if (rotating != own) erase_from(155, layout, fields);
  // EPIRB 1.2.4.3
  if (own == kObjectiveField && activity == Activity::self_test) erase_from(155, layout, fields, "battery");
  fields["rotating_field"] = static_cast<int64_t>(rotating);
  fields.merge(status_fields(rotating, occasion));
  if (rotating == kReturnLinkField) fields.merge(acknowledgement(occasion));
  return {generation_, sgb::encode({fields, position_of(occasion), has_gnss_}), is_test(activity)};
}

}  // namespace bb::emulator
