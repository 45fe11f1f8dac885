#include "app/model/beacon_identity.h"

#include <fmt/core.h>

#include "app/model/describe.h"
#include "hw/text.h"

namespace bb {

BeaconIdentity identity_in(const BeaconMessage& message) {
  BeaconIdentity identity;
  for (const FieldView& field : fields_of(message)) {
    const auto* words = std::get_if<std::string>(&field.value);
    const std::string text = hw::trimmed(words != nullptr ? *words : field.meaning);
    if (field.key == "call_sign" || (field.key == "ship_id" && !message.mmsi)) identity.call_sign = text;
    if (field.key == "registration") identity.aircraft_registration = text;
    if (field.key == "aircraft_address") identity.aircraft_address = text;
    if (field.key == "operator" || field.key == "rotating_operator") identity.aircraft_operator = text;
    if (field.key == "tac") identity.certificate = text;
    if (field.key == "serial") identity.serial_number = text;
  }
  return identity;
}

std::string checksum_of(std::string_view hex_id) {
  // A polynomial hash of the characters, whose multiplier changes from each one to the next.
  constexpr int64_t kSumModulus = 538471;
  constexpr int64_t kMultiplierStep = 3911;
  constexpr int64_t kMultiplierModulus = 3847;
  int64_t multiplier = 3803;
  int64_t sum = 0;
  for (const char digit : hex_id) {
    sum = sum % kSumModulus * multiplier + digit;
    multiplier = multiplier * kMultiplierStep % kMultiplierModulus;
  }
  return fmt::format("{:05X}", sum & 0xFFFFF);
}

std::optional<FieldView> field_in(const BeaconMessage& message, std::string_view key) {
  const std::vector<FieldView> fields = fields_of(message);
  const auto field = std::ranges::find(fields, key, &FieldView::key);
  return field != fields.end() ? std::optional(*field) : std::nullopt;
}

std::optional<int64_t> number_in(const BeaconMessage& message, std::string_view key) {
  const auto field = field_in(message, key);
  const auto* number = field ? std::get_if<int64_t>(&field->value) : nullptr;
  return number != nullptr ? std::optional(*number) : std::nullopt;
}

bool names_operator(const BeaconMessage& message) {
  return message.generation == Generation::first && message.kind == BeaconKind::elt_dt &&
         !message.cancellation && message.second_field == SecondField::good &&
         message.bits.get(113, 117) == 0;
}

}  // namespace bb
