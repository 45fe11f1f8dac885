#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "blocks/fgb/codec.h"
#include "blocks/fgb/constants.h"
#include "blocks/fgb/layout.h"
#include "blocks/fgb/rules.h"
#include "blocks/fgb/user_layout.h"

namespace bb::fgb {
namespace {

/// One such bit in 20,000 is wrong.
constexpr double kLikelyLlr = 10;

/// The fields that are both present and trustworthy.
Layout usable_layout(const BeaconMessage& message) {
  Layout layout = layout_of(message.bits);
  int last = message.bits.size();
  if (message.second_field == SecondField::bad) last = kFirstFieldEnd;
  if (message.id_digits != 0) last = 85;
  const int first = message.id_digits != 0 ? 26 : 1;
  std::erase_if(layout, [&](const Field& field) { return field.first < first || field.last > last; });
  return layout;
}

/// Bits 26 to 85 with the position at its default (T.001 3.3).
std::string hex_id_of(Bits bits) {
  // Any other position makes a cancellation message's layout show where the position belongs.
  if (is_cancellation(bits)) bits.flip(85);
  for (const Field& field : layout_of(bits)) {
    if (field.last <= 85 && (field.coding == Coding::latitude || field.coding == Coding::longitude)) {
      bits.set(field.first, field.last, field.default_raw);
    }
  }
  return bits.slice(26, 85).hex();
}

// A2.6, A3.3.3, A3.3.7.3 and A3.3.8.4
bool is_test_protocol(const Bits& bits) {
  switch (family_of(bits)) {
    case Family::rls:
      return bits.get(41, 42) == 0b11;
    case Family::elt_dt:
      return bits.get(43, 66) == 0 || bits.get(43, 66) == all_ones(24);
    default:
      return bits.get(37, 39) == kTestUserCode;
  }
}

BeaconKind kind_of(const Bits& bits) {
  switch (family_of(bits)) {
    case Family::rls:
      return BeaconKind::rls;
    case Family::elt_dt:
      return BeaconKind::elt_dt;
    case Family::user:
      return bits.get(37, 39) == kOrbitographyCode ? BeaconKind::system : BeaconKind::ordinary;
    default:
      return BeaconKind::ordinary;
  }
}

// Table A2, A2.5 and A3.3.7.1
Device device_of(const Bits& bits) {
  using enum Device;
  constexpr Device kUser[] = {unstated, elt, epirb, unstated, unstated, unstated, epirb, unstated};
  constexpr Device kSerialUser[] = {elt, elt, epirb, elt, epirb, unstated, plb, unstated};
  constexpr Device kLocation[] = {unstated,      unstated, epirb,    elt,     elt,   elt,
                                  epirb,         plb,      elt,      elt,     epirb, plb,
                                  ship_security, unstated, unstated, unstated};
  constexpr Device kRls[] = {elt, epirb, plb, unstated};
  if (bits.bit(26))
    return bits.get(37, 39) == 0b011 ? kSerialUser[bits.get(40, 42)] : kUser[bits.get(37, 39)];
  if (family_of(bits) != Family::rls) return kLocation[bits.get(37, 40)];
  return bits.get(41, 46) == 0b00'1111 ? epirb : kRls[bits.get(41, 42)];
}

void read_mmsi(const Layout& layout, BeaconMessage& message) {
  std::optional<int> digits;
  if (const Field* field = find_field(layout, "mmsi")) digits = static_cast<int>(field->raw(message.bits));
  if (const Field* field = find_field(layout, "ship_id")) {
    const auto text = std::get<std::string>(read_field(*field, message.bits));
    if (text.size() == 6 && text.find_first_not_of("0123456789") == std::string::npos)
      digits = std::stoi(text);
  }
  if (digits && *digits <= 999999) message.mmsi = message.country * 1000000 + *digits;
}

void read_position(const Layout& layout, BeaconMessage& message) {
  const Field* latitude = find_field(layout, "latitude");
  const Field* longitude = find_field(layout, "longitude");
  if (latitude == nullptr || longitude == nullptr) return;
  const Bits& bits = message.bits;
  const auto is_default = [&](const Field* field) { return field->raw(bits) == field->default_raw; };
  const Field* north = find_field(layout, "latitude_offset");
  const Field* east = find_field(layout, "longitude_offset");
  const bool has_offsets = north != nullptr && east != nullptr && !(is_default(north) && is_default(east));
  if (is_default(latitude) && is_default(longitude)) {
    if (has_offsets)
      message.faults.push_back(phrase("the position is at its default but its offsets are not"));
    return;
  }
  const auto latitude_deg = read_angle_deg(*latitude, bits);
  const auto longitude_deg = read_angle_deg(*longitude, bits);
  if (!latitude_deg || !longitude_deg) {
    message.faults.push_back(phrase("the position is out of range"));
    return;
  }
  message.position = {*latitude_deg, *longitude_deg};
  message.position_step_deg = latitude->step_deg;
  if (!has_offsets) return;

  // An offset grows or shrinks the magnitude, whichever the hemisphere (A3.3.1).
  const auto north_arcsec = read_offset_arcsec(*north, bits);
  const auto east_arcsec = read_offset_arcsec(*east, bits);
  const auto moved = [&](const Field* field, double angle_deg, int arcsec) {
    return angle_deg + (bits.bit(field->first) ? -arcsec : arcsec) / 3600.0;
  };
  const Position fine = {moved(latitude, *latitude_deg, north_arcsec.value_or(0)),
                         moved(longitude, *longitude_deg, east_arcsec.value_or(0))};
  if (north_arcsec && east_arcsec && fine.on_earth()) {
    message.position = fine;
    message.position_step_deg = 4.0 / 3600;
  } else {
    message.faults.push_back(phrase("a position offset is out of range, so the position is the coarse one"));
  }
}

void interpret(BeaconMessage& message, std::span<const double> llr = {}) {
  const Bits& bits = message.bits;
  const Layout layout = usable_layout(message);
  const Field* protocol = find_field(layout, "protocol_code");
  message.valid = true;
  message.hex_id = hex_id_of(bits);
  message.country = static_cast<int>(bits.get(27, 36));
  message.protocol = looked_up(protocol->names[protocol->raw(bits)]);
  if (family_of(bits) == Family::user && message.id_digits == 0 &&
      find_field(layout_of(bits), "latitude") != nullptr) {
    message.protocol = phrase("{}-location", message.protocol);
  }
  message.kind = kind_of(bits);
  message.device = device_of(bits);
  message.test_protocol = is_test_protocol(bits);
  message.cancellation = is_cancellation(bits);
  read_mmsi(layout, message);
  const size_t other_faults = message.faults.size();
  if (message.id_digits == 0) read_position(layout, message);
  message.has_position_fault = message.faults.size() > other_faults;
  // Bits 107 to 112 of a short or truncated message have no protection: only a strong signal proves them.
  const bool tail_is_sure = std::ssize(llr) >= kShortBits &&
                            std::ranges::all_of(llr.subspan(kFirstFieldEnd, kShortBits - kFirstFieldEnd),
                                                [](double bit) { return std::abs(bit) > kSureLlr; });
  find_faults(layout, message.second_field == SecondField::good || tail_is_sure ? kLongBits : kFirstFieldEnd,
              message);
}

/// What would be wrong with a message if these bits were its true ones.
Phrases faults_of(const Bits& bits, SecondField second_field) {
  BeaconMessage message{.bits = bits, .second_field = second_field};
  interpret(message);
  return message.faults;
}

bool correct(const BchCode& code, std::span<const double> llr, Noise noise, BeaconMessage& message) {
  const auto errors = code.find_errors(message.bits, llr, noise);
  if (!errors) return false;
  for (const int number : *errors) {
    message.bits.flip(number);
    message.corrected_bits.push_back(number);
  }
  return true;
}

bool read_first_field(std::span<const double> llr, Noise noise, BeaconMessage& message) {
  BeaconMessage corrected = message;
  if (!correct(bch1(), llr, noise, corrected)) return false;
  // One worse word in 25 lies three bits from a wrong codeword. Without soft bits, only sense can tell.
  if (llr.empty() && corrected.corrected_bits.size() == 3) {
    if (faults_of(corrected.bits, SecondField::bad).size() > faults_of(message.bits, SecondField::bad).size())
      return false;
    corrected.notes.push_back(
        phrase("the first field needed all that BCH-1 corrects, and one worse field in 25 looks the same; "
               "confirm the identity"));
  }
  message = std::move(corrected);
  return true;
}

bool has_position_in_second_field(const Bits& bits) {
  return find_field(layout_of(bits), "data_2") == nullptr;
}

/// Ground stations fill a second field that they did not receive with zeros or ones.
bool is_padded(const Bits& bits) {
  const uint64_t tail = bits.get(kShortBits + 1, kLongBits);
  if (tail != 0 && tail != all_ones(32)) return false;
  // All zeros is a codeword, which a free-form field may mean, and a user-location one as 0 N, 0 E.
  const bool is_user_location = family_of(bits) == Family::user && bits.bit(25);
  return !bch2().checks(bits) || (has_position_in_second_field(bits) && !is_user_location);
}

/// Bits that no code vouches for are only as sure as the signal was.
void note_doubtful_bits(std::span<const double> llr, BeaconMessage& message) {
  if (message.second_field == SecondField::good || message.second_field == SecondField::bad) return;
  for (int number = kFirstFieldEnd + 1; number <= std::min<long>(message.bits.size(), std::ssize(llr));
       ++number) {
    if (std::abs(llr[number - 1]) < kLikelyLlr) message.doubtful_bits.push_back(number);
  }
  if (message.doubtful_bits.empty()) return;
  message.notes.push_back(phrase("no code protects these bits, and noise leaves them in doubt: {}",
                                 fmt::to_string(fmt::join(message.doubtful_bits, ", "))));
}

void read_second_field(std::span<const double> llr, Noise noise, BeaconMessage& message) {
  if (!message.bits.bit(25)) {
    if (llr.empty() && message.bits.size() == kLongBits && !is_padded(message.bits))
      message.notes.push_back(phrase("the format flag says short, so bits 113 to 144 are left out"));
    message.bits.resize(kShortBits);
    return;
  }
  if (message.bits.size() < kLongBits || (llr.empty() && is_padded(message.bits))) {
    message.bits.resize(kShortBits);
    message.second_field = SecondField::missing;
    message.notes.push_back(phrase("the long message stops at bit 112, without its second protected field"));
    return;
  }
  if (kind_of(message.bits) == BeaconKind::system && !bch2().checks(message.bits)) {
    message.notes.push_back(
        phrase("T.001 A2.7 gives an orbitography message no second code, so bits 107 to 144 are shown as "
               "they came"));
    return;
  }
  const bool has_position = has_position_in_second_field(message.bits);
  if (llr.empty() && has_position && message.bits.get(kFirstFieldEnd + 1, kLongBits) == 0)
    message.notes.push_back(
        phrase("the second field is all zeros, which reads as 0 N, 0 E; a ground station also pads a missing "
               "field so"));
  BeaconMessage corrected = message;
  bool good = correct(bch2(), llr, noise, corrected);
  // BCH(38,26) takes 18 % of random words, so a correction must leave the fixed bits right, and make
  // nothing else wrong.
  if (good && corrected.bits != message.bits) {
    const Layout layout = layout_of(corrected.bits);
    const Field* fixed = find_field(layout, "fixed");
    good = (fixed == nullptr || fixed->raw(corrected.bits) == fixed->default_raw) &&
           faults_of(corrected.bits, SecondField::good).size() <=
               faults_of(message.bits, SecondField::good).size();
    if (llr.empty() && corrected.corrected_bits.size() == message.corrected_bits.size() + 2)
      corrected.notes.push_back(
          has_position
              ? phrase(
                    "the second field needed all that BCH-2 corrects, and one worse field in five looks the "
                    "same; confirm the position")
              : phrase("the second field needed all that BCH-2 corrects, and one worse field in five looks "
                       "the same; confirm its data"));
  }
  if (good) message = std::move(corrected);
  message.second_field = good ? SecondField::good : SecondField::bad;
  if (!good) message.notes.push_back(phrase("the second protected field fails BCH-2 and is not used"));
}

}  // namespace

const BchCode& bch1() {
  static const BchCode code(25, kFirstFieldEnd, 3, 0b10001001, "1001101101100111100011");
  return code;
}

const BchCode& bch2() {
  static const BchCode code(kFirstFieldEnd + 1, kLongBits, 2, 0b1000011, "1010100111001");
  return code;
}

BeaconMessage decode(Bits bits, std::span<const double> llr, Noise noise) {
  BeaconMessage message{.bits = std::move(bits)};
  const uint64_t frame_sync = message.bits.get(16, kSyncBits);
  if (frame_sync == (kNormalSync & 511U)) message.self_test = false;
  if (frame_sync == (kSelfTestSync & 511U)) message.self_test = true;
  if (!message.self_test || message.bits.get(1, 15) != all_ones(15)) {
    message.faults.push_back(phrase("bits 1 to 24 are not one of the two sync patterns"));
  }
  if (!read_first_field(llr, noise, message)) {
    message.notes.push_back(phrase("the first protected field fails BCH-1, so the identity cannot be read"));
    return message;
  }
  read_second_field(llr, noise, message);
  note_doubtful_bits(llr, message);
  interpret(message, llr);
  return message;
}

BeaconMessage decode_hex_id(const Bits& id) {
  BeaconMessage message{.id_digits = 15};
  message.bits.append(kNormalSync << 1U | 1U, 25);
  message.bits.append(id);
  message.bits.resize(kShortBits);
  interpret(message);
  if (message.hex_id != id.hex()) {
    message.notes.push_back(
        phrase("the position bits given are not at their defaults, as those of a Hex ID are"));
  }
  return message;
}

bool has_default_offsets(const BeaconMessage& message) {
  if (message.generation != Generation::first || message.second_field != SecondField::good) return false;
  const Layout layout = layout_of(message.bits);
  const Field* offset = find_field(layout, "latitude_offset");
  return offset != nullptr && offset->raw(message.bits) == offset->default_raw;
}

std::vector<FieldView> explain(const BeaconMessage& message) {
  if (!message.valid) return view_fields(block_layout(), message.bits);
  Layout layout = usable_layout(message);
  if (message.second_field == SecondField::bad)
    extend(layout, std::span<const Field>(block_layout()).last(2));
  return view_fields(layout, message.bits);
}

}  // namespace bb::fgb
