#include "blocks/sgb/layout.h"

#include <fmt/core.h>

namespace bb::sgb {
namespace {

using enum Coding;
using Names = std::string_view[];

constexpr Names kVesselIdTypes = {N_("none"),
                                  "MMSI",
                                  N_("radio call sign"),
                                  N_("aircraft registration"),
                                  N_("aircraft address"),
                                  N_("aircraft operator and serial number"),
                                  "",
                                  N_("system testing")};
constexpr Names kBeaconTypes = {N_("ELT"), N_("EPIRB"), N_("PLB"), N_("ELT(DT)"),
                                "",        "",          "",        N_("system beacon")};
constexpr Names kRotatingFields = {N_("objective requirements"),
                                   N_("in-flight emergency"),
                                   N_("RLS acknowledgement"),
                                   N_("national use"),
                                   N_("RLS two-way communication"),
                                   "",
                                   "",
                                   "",
                                   "",
                                   "",
                                   "",
                                   "",
                                   "",
                                   "",
                                   "",
                                   N_("cancellation")};
constexpr Names kDops = {N_("up to 1"),  N_("1 to 2"),   N_("2 to 3"),   N_("3 to 4"),
                         N_("4 to 5"),   N_("5 to 6"),   N_("6 to 7"),   N_("7 to 8"),
                         N_("8 to 10"),  N_("10 to 12"), N_("12 to 15"), N_("15 to 20"),
                         N_("20 to 30"), N_("30 to 50"), N_("over 50"),  N_("not available")};
constexpr Names kActivations = {N_("manual"), N_("automatic, by the beacon"),
                                N_("automatic, by external means")};
constexpr Names kBatteries = {N_("up to 5 %"),
                              N_("5 to 10 %"),
                              N_("10 to 25 %"),
                              N_("25 to 50 %"),
                              N_("50 to 75 %"),
                              N_("75 to 100 %"),
                              "",
                              N_("not available")};
constexpr Names kFlightBatteries = {N_("up to 33 %"), N_("33 to 66 %"), N_("over 66 %"), N_("not available")};
constexpr Names kFixes = {N_("no fix"), "2D", "3D"};
constexpr Names kTriggers = {"", N_("manual, by the crew"),     "", "", N_("G-switch or deformation"), "", "",
                             "", N_("automatic, from avionics")};
constexpr Names kProviders = {"", N_("Galileo"), "GLONASS", "BDS"};
constexpr Names kDeactivations = {"", N_("automatic, by external means"), N_("manual")};

std::string describe_angle(int64_t raw) {
  return raw == kNoReceiverLatitude || raw == kNoReceiverLongitude
             ? N_("default: the beacon cannot find its position")
             : N_("out of range");
}
std::string describe_mmsi(int64_t value) {
  return value == kNoMmsi ? N_("none") : fmt::format("{:09}", value);
}
std::string describe_ais(int64_t value) {
  if (value == kNoAisDevice) return N_("none");
  return value > 9999 ? N_("out of range") : fmt::format("974xx{:04}", value);
}
std::string describe_hours(int64_t value) {
  return fmt::format("{} h{}", value, value == 63 ? " or more" : "");
}
std::string describe_minutes(int64_t value) {
  return value == 2047 ? N_("no position yet")
                       : fmt::format("{} min{}", value, value == 2046 ? " or more" : "");
}
std::string describe_altitude(int64_t value) {
  if (value == 1023) return N_("not available");
  return fmt::format("{} m{}", 16 * value - 400, value == 0 ? " or less" : value == 1022 ? " or more" : "");
}
std::string describe_utc(int64_t value) {
  if (value >= 86400) return value == 131071 ? N_("not available") : N_("out of range");
  return fmt::format("{:02}:{:02}:{:02} UTC", value / 3600, value / 60 % 60, value % 60);
}

constexpr double kStepDeg = 1.0 / 32768;

constexpr Field kHead[] = {
    {"tac", N_("Type approval certificate"), 1, 16},
    {"serial", N_("Serial number"), 17, 30},
    {"country", N_("Country"), 31, 40, country},
    {"homer", N_("Homing device"), 41, 41, choice, 1, kNoYes},
    {"rls", N_("Return link enabled"), 42, 42, choice, 0, kNoYes},
    {"test_protocol", N_("Test protocol"), 43, 43, choice, 0, kNoYes},
    {"latitude",
     N_("Latitude"),
     44,
     66,
     latitude,
     kNoReceiverLatitude& all_ones(22),
     {},
     describe_angle,
     kStepDeg},
    {"longitude",
     N_("Longitude"),
     67,
     90,
     longitude,
     kNoReceiverLongitude& all_ones(23),
     {},
     describe_angle,
     kStepDeg},
    {"vessel_id_type", N_("Vessel ID type"), 91, 93, choice, 0, kVesselIdTypes},
};
constexpr Field kMmsi[] = {
    Field{"mmsi", "MMSI", 94, 123, number, kNoMmsi, {}, describe_mmsi}.within(0, 999999999),
    Field{"ais_id", N_("EPIRB-AIS identity"), 124, 137, number, kNoAisDevice, {}, describe_ais}.within(0,
                                                                                                       9999),
};
constexpr Field kTextSpare = {"vessel_spare", N_("Spare"), 136, 137, fixed, 0};
constexpr Field kCallSign[] = {{"call_sign", N_("Radio call sign"), 94, 135, baudot_left}, kTextSpare};
constexpr Field kRegistration[] = {{"registration", N_("Aircraft registration"), 94, 135, baudot_right},
                                   kTextSpare};
constexpr Field kOperator[] = {
    {"operator", N_("Aircraft operator"), 94, 108, letters},
    {"operator_serial", N_("Operator's serial number"), 109, 120},
    {"vessel_spare", N_("Spare"), 121, 137, fixed, all_ones(17)},
};
constexpr Field kAltitude = {"altitude", N_("Altitude"), 176, 185, number, 1023, {}, describe_altitude};

constexpr Field kObjective[] = {
    {"elapsed_hours", N_("Time since activation"), 159, 164, number, 0, {}, describe_hours},
    {"position_age_minutes", N_("Position age"), 165, 175, number, 2047, {}, describe_minutes},
    kAltitude,
    {"hdop", "HDOP", 186, 189, choice, 15, kDops},
    {"vdop", "VDOP", 190, 193, choice, 15, kDops},
    {"activation", N_("Activation"), 194, 195, choice, 0, kActivations},
    {"battery", N_("Battery remaining"), 196, 198, choice, 7, kBatteries},
    {"gnss_status", N_("GNSS status"), 199, 200, choice, 0, kFixes},
    {"rotating_spare", N_("Spare"), 201, 202, fixed, 0},
};
constexpr Field kInFlight[] = {
    Field{"position_time", N_("Time of the position"), 159, 175, number, all_ones(17), {}, describe_utc}
        .within(0, 86399),
    kAltitude,
    {"trigger", N_("Triggering event"), 186, 189, choice, 1, kTriggers},
    {"gnss_status", N_("GNSS status"), 190, 191, choice, 0, kFixes},
    {"battery", N_("Battery remaining"), 192, 193, choice, 3, kFlightBatteries},
    {"rotating_spare", N_("Spare"), 194, 202, fixed, 0},
};
constexpr Field kReturnLink[] = {
    {"unassigned", N_("Unassigned"), 159, 160, fixed, 0},
    {"accepts_type1", N_("Accepts automatic acknowledgement"), 161, 161, choice, 1, kNoYes},
    {"accepts_type2", N_("Accepts manual acknowledgement"), 162, 162, choice, 0, kNoYes},
    {"reserved", N_("Reserved"), 163, 166, fixed, 0},
    {"rls_provider", N_("Return link provider"), 167, 169, choice, 1, kProviders},
    {"received_type1", N_("Automatic acknowledgement received"), 170, 170, choice, 0, kNoYes},
    {"received_type2", N_("Manual acknowledgement received"), 171, 171, choice, 0, kNoYes},
    {"return_message", N_("Copy of the return link message"), 172, 191, opaque},
    {"rotating_spare", N_("Unassigned"), 192, 202, fixed, 0},
};
constexpr Field kTwoWay[] = {
    {"rls_provider", N_("Return link provider"), 159, 161, choice, 1, kProviders},
    {"database_version", N_("Message database version"), 162, 166},
    {"received_type3", N_("Acknowledgement received"), 167, 167, choice, 0, kNoYes},
    {"rotating_spare", N_("Spare"), 168, 169, opaque},
    {"question_a", N_("Question A"), 170, 176},
    {"answer_a", N_("Answer A"), 177, 180},
    {"question_b", N_("Question B"), 181, 187},
    {"answer_b", N_("Answer B"), 188, 191},
    {"question_c", N_("Question C"), 192, 198},
    {"answer_c", N_("Answer C"), 199, 202},
};
constexpr Field kCancellation[] = {
    {"fixed", N_("Fixed bits"), 159, 200, fixed, all_ones(42)},
    {"deactivation", N_("Deactivation"), 201, 202, choice, 2, kDeactivations},
};

void add_vessel_id(const Bits& bits, Layout& layout) {
  switch (bits.get(91, 93)) {
    case 1:
      extend(layout, kMmsi);
      break;
    case 2:
      extend(layout, kCallSign);
      break;
    case 3:
      extend(layout, kRegistration);
      break;
    case 4:
      layout.push_back({"aircraft_address", N_("Aircraft 24-bit address"), 94, 117, hex});
      // The operator is optional; zeros stand in its place.
      layout.push_back(bits.get(118, 132) != 0
                           ? Field{"operator", N_("Aircraft operator"), 118, 132, letters}
                           : Field{"no_operator", N_("No aircraft operator"), 118, 132, fixed, 0});
      layout.push_back({"vessel_spare", N_("Spare"), 133, 137, fixed, 0});
      break;
    case 5:
      extend(layout, kOperator);
      break;
    default:
      layout.push_back({"vessel_data", N_("National or system use"), 94, 137, opaque});
  }
}

}  // namespace

Layout layout_of(const Bits& bits) {
  Layout layout;
  layout.reserve(28);
  extend(layout, kHead);
  add_vessel_id(bits, layout);
  const uint64_t rotating = rotating_field_of(bits);
  layout.push_back({"beacon_type", N_("Beacon type"), 138, 140, choice, 1, kBeaconTypes});
  layout.push_back(
      {"spare", N_("Spare"), 141, 154, fixed, rotating == kCancellationField ? 0 : all_ones(14)});
  layout.push_back({"rotating_field", N_("Rotating field"), 155, 158, choice, 0, kRotatingFields});
  switch (rotating) {
    case kObjectiveField:
      extend(layout, kObjective);
      break;
    case kInFlightField:
      extend(layout, kInFlight);
      break;
    case kReturnLinkField:
      extend(layout, kReturnLink);
      break;
    case kTwoWayField:
      extend(layout, kTwoWay);
      break;
    case kCancellationField:
      extend(layout, kCancellation);
      break;
    default:
      layout.push_back(
          {"rotating_data", rotating == kNationalField ? N_("National use") : N_("Spare"), 159, 202, opaque});
  }
  layout.push_back({"bch", "BCH", 203, 250, parity});
  return layout;
}

}  // namespace bb::sgb
