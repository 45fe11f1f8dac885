// The compliance kits of the Australian Maritime Safety Authority's decoders.
#include <gtest/gtest.h>
#include <nlohmann/json.hpp>

#include "app/model/describe.h"
#include "app/model/hex_input.h"
#include "blocks/coding/countries.h"
#include "blocks/fgb/codec.h"
#include "tests/support/files.h"

namespace bb::test {
namespace {

using nlohmann::json;

class Fields {
 public:
  explicit Fields(const BeaconMessage& message) : views_(fields_of(message)) {}

  const FieldView* find(std::initializer_list<std::string_view> keys) const {
    for (const FieldView& view : views_) {
      if (std::ranges::count(keys, view.key) != 0) return &view;
    }
    return nullptr;
  }

  json value(std::initializer_list<std::string_view> keys) const {
    const FieldView* view = find(keys);
    return view == nullptr ? json() : std::visit([](const auto& value) { return json(value); }, view->value);
  }

 private:
  std::vector<FieldView> views_;
};

/// The kit writes some numbers as text, some flags as booleans, and pads its text.
std::string plain(const json& value) {
  std::string text = value.is_string()    ? value.get<std::string>()
                     : value.is_boolean() ? std::to_string(value.get<bool>() ? 1 : 0)
                                          : value.dump();
  return text.erase(0, std::min(text.find_first_not_of(" 0"), text.size() - 1));
}

int compare_first_generation_fields(const json& expected, const Fields& fields) {
  const std::vector<std::pair<const char*, json>> ours = {
      {"cSTypeApproval", fields.value({"tac"})},
      {"cSTypeApprovalNumber", fields.value({"tac"})},
      {"beaconSerialNumber", fields.value({"serial"})},
      {"serialNumber", fields.value({"serial"})},
      {"aircraftSerialNumber", fields.value({"serial"})},
      {"rlsId", fields.value({"serial"})},
      {"shipMmsi", fields.value({"mmsi"})},
      {"shipSecurityMmsi", fields.value({"mmsi"})},
      {"rlsMmsiLast6Digits", fields.value({"mmsi"})},
      {"shipMmsiLast6Digits", fields.value({"ship_id"})},
      {"radioCallsign", fields.value({"ship_id", "call_sign"})},
      {"specificBeaconNumber", fields.value({"beacon_number"})},
      {"aircraftOperator", fields.value({"operator"})},
      {"aircraftRegistrationMarking", fields.value({"registration"})},
      {"specificEltNumber", fields.value({"elt_number"})},
      {"additionalEltNumbers", fields.value({"elt_number"})},
      {"homing121_5MHz", fields.value({"homer"})},
      {"cSCertNumberPresent", fields.value({"has_tac"})},
      {"emergencyCodePresent", fields.value({"has_emergency_code"})},
      {"fireFlag", fields.value({"fire"})},
      {"medicalHelpFlag", fields.value({"medical_help"})},
      {"disabled", fields.value({"disabled"})},
      {"rlmCapabilityType1Auto", fields.value({"accepts_type1"})},
      {"rlmCapabilityType2Manual", fields.value({"accepts_type2"})},
      {"rlmReceivedType1Auto", fields.value({"received_type1"})},
      {"rlmReceivedType2Manual", fields.value({"received_type2"})}};
  int compared = 0;
  for (const auto& [key, value] : ours) {
    if (!expected.contains(key)) continue;
    EXPECT_EQ(plain(value), plain(expected[key])) << key;
    ++compared;
  }
  if (expected.contains("aircraft24BitAddressHex")) {
    EXPECT_EQ(fields.find({"aircraft_address"})->meaning,
              expected["aircraft24BitAddressHex"].get<std::string>());
  }
  if (expected.contains("rlsTacNumber")) {
    const std::string number = plain(expected["rlsTacNumber"]);
    EXPECT_EQ(fields.find({"tac"})->meaning, number.substr(number[0] == 'T' ? 1 : 0));
  }
  // AMSA takes the source of a user-location message from bit 107, as T.001 A3.3.4.3 does, only for serial
  // users.
  if (expected.contains("encodedPositionSource") &&
      expected.value("userProtocolType", "Serial") == "Serial") {
    EXPECT_EQ(fields.value({"position_source"}), expected["encodedPositionSource"] == "INTERNAL" ? 1 : 0);
  }
  return compared;
}

void compare_position(json expected, const BeaconMessage& message) {
  // AMSA reads the minutes and seconds of an RLS offset one bit early. These are by T.001 A3.3.7.2 c and d,
  // worked out from the hex digits.
  const std::map<std::string, Position> rls = {{"2DDA132002BFDFF", {39 - 532 / 3600.0, -77 + 224 / 3600.0}},
                                               {"1C1A132002BFDFF", {28 - 852 / 3600.0, 0}},
                                               {"1E9B978035BFDFF", {52 + 776 / 3600.0, 4.5 - 292 / 3600.0}},
                                               {"1EFB1320023FDFF", {41 + 492 / 3600.0, 17 - 548 / 3600.0}}};
  if (const auto known = rls.find(message.hex_id); known != rls.end()) {
    expected["latitude"] = known->second.latitude_deg;
    expected["longitude"] = known->second.longitude_deg;
  }
  // AMSA prints what the bits spell, even beyond 180 degrees. T.001 A3.3 allows no such position.
  const bool padded = message.second_field == SecondField::missing;
  const char* latitude = padded ? "coarsePositionLatitude" : "latitude";
  const char* longitude = padded ? "coarsePositionLongitude" : "longitude";
  if (!expected.contains(latitude) || !Position{expected[latitude], expected[longitude]}.on_earth()) {
    EXPECT_FALSE(message.position);
    return;
  }
  // Where the second field is padding, AMSA reads RLS offsets from it; the coarse position is all that was
  // sent.
  ASSERT_TRUE(message.position);
  EXPECT_NEAR(message.position->latitude_deg, expected[latitude], 1e-9);
  EXPECT_NEAR(message.position->longitude_deg, expected[longitude], 1e-9);
}

TEST(AmsaKit, FirstGeneration) {
  REQUIRE_DATA("vectors");
  int cases = 0;
  int resealed = 0;
  int compared = 0;
  for (const auto& entry : std::filesystem::directory_iterator(data_path("vectors/amsa-fgb"))) {
    std::string hex = entry.path().stem().string();
    SCOPED_TRACE(hex);
    const json expected = json::parse(read_file(entry.path()));
    // AMSA reads the bits as they stand, and T.001 3.2 has them corrected or refused. So where a case's
    // parity is wrong, we must notice, and are then given the same content with the right parity.
    if (hex.size() == 30) {
      Bits bits = Bits::from_hex("FFFE2F" + hex);
      const BeaconMessage as_given = read_hex(hex);
      const bool has_second = bits.bit(25) && !hex.ends_with("00000000") && !hex.ends_with("FFFFFFFF");
      const bool is_sound = fgb::bch1().checks(bits) && (!has_second || fgb::bch2().checks(bits));
      EXPECT_EQ(
          as_given.valid && as_given.corrected_bits.empty() && as_given.second_field != SecondField::bad,
          is_sound);
      resealed += is_sound ? 0 : 1;
      fgb::bch1().seal(bits);
      if (has_second) fgb::bch2().seal(bits);
      hex = bits.hex();
    }
    const BeaconMessage message = read_hex(hex);
    ASSERT_TRUE(message.valid);
    EXPECT_EQ(expected["hexId"], message.hex_id);
    EXPECT_EQ(message.country, expected["countryCode"]);
    compared += compare_first_generation_fields(expected, Fields(message));
    compare_position(expected, message);
    ++cases;
  }
  EXPECT_EQ(cases, 114);
  EXPECT_LT(resealed, 15);
  EXPECT_GT(compared, 280);
}

void compare_vessel(const json& vessel, const Fields& fields) {
  if (vessel.contains("value")) EXPECT_EQ(fields.value({"call_sign", "registration"}), vessel["value"]);
  if (vessel.contains("addressHex"))
    EXPECT_EQ(fields.find({"aircraft_address"})->meaning, vessel["addressHex"].get<std::string>());
  if (vessel.contains("serialNumber")) {
    EXPECT_EQ(fields.value({"operator"}), vessel["aircraftOperatorDesignator"]);
    EXPECT_EQ(fields.value({"operator_serial"}), vessel["serialNumber"]);
  }
  if (!vessel.contains("mmsi")) return;
  EXPECT_EQ(fields.value({"mmsi"}), vessel["mmsi"]);
  // The message holds only the last four digits (Table 3.1); AMSA makes up the two before them.
  EXPECT_EQ(fields.value({"ais_id"}), vessel["epirbMmsi"].get<int>() % 10000);
}

TEST(AmsaKit, SecondGeneration) {
  REQUIRE_DATA("vectors");
  const std::vector<std::string> rows = split(read_file(data_path("vectors/amsa-sgb/tests.csv")), '\n');
  ASSERT_EQ(rows.size(), 16U);
  for (const std::string& row : std::span(rows).subspan(1)) {
    const std::vector<std::string> cells = split(row, '"');
    SCOPED_TRACE(cells[3]);
    const json expected = json::parse(read_file(data_path("vectors/amsa-sgb/" + cells[7])));
    const BeaconMessage message = read_hex(cells[5]);
    const Fields fields(message);
    ASSERT_TRUE(message.valid);
    EXPECT_EQ(message.hex_id, expected.value("beacon23HexId", cells[5]));
    EXPECT_EQ(message.country, expected["countryCode"]);
    EXPECT_EQ(fields.value({"tac"}), expected["tac"]);
    EXPECT_EQ(fields.value({"serial"}), expected.value("serialNo", expected.value("serialNumber", -1)));
    EXPECT_FALSE(message.test_protocol);
    compare_vessel(expected.value("vesselId", json::object()), fields);
    const BeaconMessage cut = read_hex(message.hex_id.substr(0, 15));
    EXPECT_EQ(cut.generation, Generation::second);
    EXPECT_EQ(cut.country, message.country);
    if (!expected.contains("rotatingField")) continue;
    EXPECT_EQ(message.position,
              (Position{expected["encodedGnssPosition"]["lat"], expected["encodedGnssPosition"]["lon"]}));
    EXPECT_EQ(fields.value({"elapsed_hours"}), expected["rotatingField"]["elapsedTimeSinceActivationHours"]);
    EXPECT_EQ(fields.value({"position_age_minutes"}),
              expected["rotatingField"]["timeSinceLastEncodedLocationMinutes"]);
    EXPECT_EQ(fields.find({"altitude"})->meaning,
              expected["rotatingField"]["altitudeEncodedLocationMetres"].dump() + " m");
    EXPECT_EQ(fields.find({"vdop"})->meaning, "1 to 2");
    EXPECT_EQ(fields.find({"battery"})->meaning, "75 to 100 %");
  }
}

TEST(Countries, NameEveryCodeOfTheItu) {
  REQUIRE_DATA("vectors");
  const std::vector<std::string> rows = split(read_file(data_path("vectors/itu-mid.csv")), '\n');
  for (const std::string& row : std::span(rows).subspan(1)) {
    const std::string_view name = country_name(std::stoi(row));
    ASSERT_FALSE(name.empty()) << row;
    EXPECT_NE(row.find(name.substr(0, name.find(' '))), std::string::npos) << row;
  }
  EXPECT_EQ(country_name(974), "");
}

}  // namespace
}  // namespace bb::test
