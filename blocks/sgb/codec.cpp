#include "blocks/sgb/codec.h"

#include <algorithm>
#include <stdexcept>

#include "blocks/coding/countries.h"
#include "blocks/sgb/constants.h"
#include "blocks/sgb/layout.h"

namespace bb::sgb {
namespace {

/// Bits `first` to `last` of the message stand in the Hex ID from `id_first` on (Table 3.11).
struct IdPart {
  int id_first;
  int first;
  int last;

  int id_last() const { return id_first + last - first; }
};
constexpr IdPart kIdParts[] = {{2, 31, 40}, {15, 1, 30}, {45, 43, 43}, {46, 91, 137}};
constexpr int kIdBits = 92;

Bits hex_id_of(const Bits& bits) {
  Bits id(kIdBits);
  id.set(1, 1, 1);
  id.set(12, 14, 0b101);
  for (const IdPart& part : kIdParts) id.set(part.id_first, part.id_last(), bits.get(part.first, part.last));
  return id;
}

/// The fields of a Hex ID, at their places in it.
Layout id_layout(const Bits& bits, int id_bits) {
  Layout layout = {{"fixed", "Fixed bit", 1, 1, Coding::fixed, 1},
                   {"fixed_2", "Fixed bits", 12, 14, Coding::fixed, 0b101}};
  for (Field field : layout_of(bits)) {
    for (const IdPart& part : kIdParts) {
      if (field.first < part.first || field.last > part.last) continue;
      field.first += part.id_first - part.first;
      field.last += part.id_first - part.first;
      if (field.last <= id_bits) layout.push_back(field);
      break;
    }
  }
  if (id_bits < kIdBits)
    layout.push_back({"vessel_id_start", "Start of the vessel ID", 49, id_bits, Coding::opaque});
  std::ranges::sort(layout, {}, &Field::first);
  return layout;
}

void read_identity(BeaconMessage& message) {
  const Bits& bits = message.bits;
  message.valid = true;
  message.hex_id = hex_id_of(bits).hex().substr(0, message.id_digits == 15 ? 15 : 23);
  message.country = static_cast<int>(bits.get(31, 40));
  message.test_protocol = bits.bit(43);
  message.protocol = phrase("Second generation");
  if (country_name(message.country).empty() && !message.test_protocol) {
    message.faults.push_back(phrase("country code {} is not allocated", message.country));
  }
  const uint64_t type = bits.get(91, 93);
  if (type == 7 && !message.test_protocol) {
    message.faults.push_back(phrase("the vessel ID type for system testing needs the test protocol flag"));
  }
  const uint64_t mmsi = bits.get(94, 123);
  if (type == 1 && message.id_digits != 15 && mmsi != kNoMmsi && mmsi <= 999999999)
    message.mmsi = static_cast<int>(mmsi);
  // Table 3.1: a ship's, or that of a craft of a parent ship. 97 begins the identities of AIS devices.
  if (message.mmsi && *message.mmsi / 10'000'000 == 97)
    message.faults.push_back(phrase("MMSI {} is an AIS device's identity, not a ship's", *message.mmsi));
}

void read_position(const Layout& layout, BeaconMessage& message) {
  const Field& latitude = *find_field(layout, "latitude");
  const Field& longitude = *find_field(layout, "longitude");
  const auto latitude_deg = read_angle_deg(latitude, message.bits);
  const auto longitude_deg = read_angle_deg(longitude, message.bits);
  const auto raw = std::pair(latitude.raw(message.bits), longitude.raw(message.bits));
  if (latitude_deg && longitude_deg) {
    message.position = {*latitude_deg, *longitude_deg};
    message.position_step_deg = latitude.step_deg;
  } else if (has_no_receiver(message)) {
    message.notes.push_back(phrase("the beacon has no means of finding its position"));
  } else if (raw != std::pair(latitude.default_raw, longitude.default_raw)) {
    message.faults.push_back(phrase("the position is out of range"));
    message.has_position_fault = true;
  }
}

void add_field_faults(const Layout& layout, const Bits& bits, BeaconMessage& message) {
  for (Phrase& fault : find_field_faults(layout, bits)) message.faults.push_back(std::move(fault));
}

// Table 3.5, and note 2 of Table 3.10
void add_return_link_faults(BeaconMessage& message) {
  const Bits& bits = message.bits;
  if (message.kind == BeaconKind::elt_dt && bits.bit(42))
    message.faults.push_back(phrase("an ELT(DT) may have no return link"));
  if (rotating_field_of(bits) != kReturnLinkField) return;
  if (bits.get(161, 162) == 0)
    message.faults.push_back(phrase("bits 161 and 162 accept no kind of acknowledgement"));
  if (bits.get(170, 171) == 0b11) message.faults.push_back(phrase("bits 170 and 171 may not both be 1"));
  if (bits.get(170, 171) == 0b01) message.faults.push_back(phrase("bit 171 is reserved, and must be 0"));
  if (bits.get(167, 169) != 1 && bits.bit(170))
    message.faults.push_back(
        phrase("bits 170 to 191 are reserved, and must be 0, unless the provider is Galileo"));
  if (bits.get(170, 171) == 0 && bits.get(172, 191) != 0)
    message.faults.push_back(phrase("bits 172 to 191 must be 0 until a return link message has come"));
}

void interpret(BeaconMessage& message) {
  const Bits& bits = message.bits;
  const Layout layout = layout_of(bits);
  read_identity(message);
  read_position(layout, message);
  const uint64_t type = bits.get(138, 140);
  const std::string_view type_name = find_field(layout, "beacon_type")->names[type];
  if (!type_name.empty()) message.protocol = comma_list({message.protocol, looked_up(type_name)});
  constexpr Device kDevices[] = {Device::elt, Device::epirb, Device::plb, Device::elt};
  if (type < std::size(kDevices)) message.device = kDevices[type];
  if (bits.bit(42)) message.kind = BeaconKind::rls;
  if (type == 3) message.kind = BeaconKind::elt_dt;
  if (type == 7) message.kind = BeaconKind::system;
  message.cancellation = rotating_field_of(bits) == kCancellationField;
  add_field_faults(layout, bits, message);
  if (const Field* time = find_field(layout, "position_time");
      time != nullptr && !time->allows(time->raw(bits)))
    message.has_position_fault = true;
  add_return_link_faults(message);
}

}  // namespace

const BchCode& bch() {
  static const BchCode code(1, kMessageBits, 6, 0b100011101,
                            "1110001111110101110000101110111110011110010010111");
  return code;
}

BeaconMessage decode(Bits bits, bool self_test, std::span<const double> llr) {
  BeaconMessage message{.generation = Generation::second, .bits = std::move(bits), .self_test = self_test};
  const auto errors = bch().find_errors(message.bits, llr, Noise::white);
  if (!errors) {
    message.notes.push_back(phrase("the message fails its BCH code, so the identity cannot be read"));
    return message;
  }
  message.corrected_bits = *errors;
  for (const int number : *errors) message.bits.flip(number);
  interpret(message);
  return message;
}

bool is_hex_id(const Bits& id) { return id.bit(1) && id.get(12, 14) == 0b101; }

BeaconMessage decode_hex_id(const Bits& id) {
  BeaconMessage message{
      .generation = Generation::second, .bits = Bits(kMessageBits), .id_digits = id.size() / 4};
  if (!is_hex_id(id)) {
    message.notes.push_back(phrase("bits 1 and 12 to 14 of a 23 Hex ID must be 1 and 101"));
    return message;
  }
  Bits whole = id;
  whole.resize(kIdBits);
  for (const IdPart& part : kIdParts)
    message.bits.set(part.first, part.last, whole.get(part.id_first, part.id_last()));
  read_identity(message);
  add_field_faults(id_layout(message.bits, id.size()), whole, message);
  return message;
}

std::vector<FieldView> explain(const BeaconMessage& message) {
  if (message.id_digits != 0) {
    if (!message.valid) return {};
    return view_fields(id_layout(message.bits, 4 * message.id_digits), hex_id_of(message.bits));
  }
  if (message.valid) return view_fields(layout_of(message.bits), message.bits);
  return view_fields({{"main", "Main field", 1, 154, Coding::opaque},
                      {"rotating", "Rotating field", 155, kDataBits, Coding::opaque},
                      {"bch", "BCH", kDataBits + 1, kMessageBits, Coding::parity}},
                     message.bits);
}

std::optional<int> ais_id_of(const BeaconMessage& message) {
  if (message.generation != Generation::second || message.bits.get(91, 93) != 1) return std::nullopt;
  const auto digits = static_cast<int>(message.bits.get(124, 137));
  return digits <= 9999 ? std::optional(digits) : std::nullopt;
}

bool has_no_receiver(const BeaconMessage& message) {
  return message.bits.get(44, 66) == kNoReceiverLatitude && message.bits.get(67, 90) == kNoReceiverLongitude;
}

Bits encode(const Content& content) {
  Bits bits(kMessageBits);
  // Both of these select the layout of bits that are written no later than they are.
  if (content.fields.contains("operator")) bits.set(118, 118, 1);
  if (const auto rotating = content.fields.find("rotating_field"); rotating != content.fields.end()) {
    write_field(*find_field(layout_of(bits), rotating->first), rotating->second, bits);
  }
  write_fields(layout_of, content.fields, bits);

  const Layout layout = layout_of(bits);
  const Field& latitude = *find_field(layout, "latitude");
  const Field& longitude = *find_field(layout, "longitude");
  if (content.position) {
    if (!content.position->on_earth()) throw std::invalid_argument("position: outside ±90°, ±180°");
    write_angle_deg(latitude, content.position->latitude_deg, bits);
    write_angle_deg(longitude, content.position->longitude_deg, bits);
  } else if (!content.has_receiver) {
    bits.set(latitude.first, latitude.last, kNoReceiverLatitude);
    bits.set(longitude.first, longitude.last, kNoReceiverLongitude);
  }
  bch().seal(bits);
  return bits;
}

}  // namespace bb::sgb
