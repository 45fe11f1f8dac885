#include "blocks/fgb/rules.h"

#include "blocks/coding/countries.h"
#include "blocks/fgb/constants.h"
#include "blocks/fgb/layout.h"
#include "blocks/fgb/user_layout.h"

namespace bb::fgb {

void find_faults(Layout layout, int sure_until, BeaconMessage& message) {
  const Bits& bits = message.bits;
  const Family family = family_of(bits);
  // An ELT(DT)'s test coding is no valid text (A3.3.8.1).
  const int first = family == Family::elt_dt && message.test_protocol ? 67 : kSyncBits + 1;
  std::erase_if(layout, [&](const Field& field) { return field.first < first || field.last > sure_until; });
  const auto has = [&](std::string_view key) { return find_field(layout, key) != nullptr; };
  const auto text = [&](std::string_view key) {
    return std::get<std::string>(read_field(*find_field(layout, key), bits));
  };
  const auto add_if = [&](bool broken, const Phrase& fault) {
    if (broken) message.faults.push_back(fault);
  };

  add_if(family == Family::spare || (family == Family::user && bits.get(37, 39) == kSecondGenerationCode),
         phrase("the protocol code is not assigned to first-generation beacons"));
  if (country_name(message.country).empty() && !message.test_protocol)
    message.faults.push_back(phrase("country code {} is not allocated", message.country));
  for (Phrase& fault : find_field_faults(layout, bits)) message.faults.push_back(std::move(fault));
  for (const char* key : {"ship_id", "call_sign", "registration"})
    add_if(has(key) && text(key).empty(), phrase("the ship's or aircraft's identity is blank"));
  // A2.9
  add_if(is_float_free(bits) && has("activation") && !bits.bit(108),
         phrase("bit 108 of a float-free beacon must be 1"));
  // A3.3.5.4 d
  add_if(family == Family::standard && bits.get(37, 40) == kShipSecurityCode && has("homer") && bits.bit(112),
         phrase("a ship security beacon may have no 121.5 MHz homer"));
  add_if(has("accepts_type2") && bits.get(109, 110) == 0,
         phrase("bits 109 and 110 accept no kind of acknowledgement"));
  if (family == Family::rls && has("tac")) {
    // A3.3.7.1
    const uint64_t certificate = bits.get(43, 52);
    add_if(certificate < 1 || certificate > 949, phrase("an RLS certificate number runs from 1 to 949"));
    add_if(bits.get(53, 66) == 0, phrase("an RLS serial number may not be 0"));
  }
  // A3.3.7.2 b
  add_if(has("received_type2") && (bits.get(111, 112) & ~bits.get(109, 110)) != 0,
         phrase("bits 111 and 112 report an acknowledgement of a kind that the beacon does not accept"));
  if (family == Family::user || bits.bit(25)) return;
  // Beacons approved before the change are still in service, but none of these two kinds was.
  if (family == Family::rls || family == Family::elt_dt) {
    message.faults.push_back(phrase("an RLS or ELT(DT) message may not have the short format"));
  } else {
    message.notes.push_back(phrase("T.001 no longer allows location protocols in the short format"));
  }
}

}  // namespace bb::fgb
