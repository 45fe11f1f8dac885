#include "blocks/sgb/layout.h"

#include <fmt/core.h>

namespace bb::sgb {
namespace {

using enum Coding;
using Names = std::string_view[];

constexpr Names kNoYes = {"no", "yes"};
constexpr Names kVesselIdTypes = {"none",
                                  "MMSI",
                                  "radio call sign",
                                  "aircraft registration",
                                  "aircraft address",
                                  "aircraft operator and serial number",
                                  "",
                                  "system testing"};
constexpr Names kBeaconTypes = {N_("ELT"), N_("EPIRB"), N_("PLB"), N_("ELT(DT)"),
                                "",        "",          "",        N_("system beacon")};
constexpr Names kRotatingFields = {"objective requirements",
                                   "in-flight emergency",
                                   "RLS acknowledgement",
                                   "national use",
                                   "RLS two-way communication",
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
                                   "cancellation"};
constexpr Names kDops = {"up to 1",  "1 to 2",   "2 to 3",  "3 to 4",       "4 to 5",   "5 to 6",
                         "6 to 7",   "7 to 8",   "8 to 10", "10 to 12",     "12 to 15", "15 to 20",
                         "20 to 30", "30 to 50", "over 50", "not available"};
constexpr Names kActivations = {"manual", "automatic, by the beacon", "automatic, by external means"};
constexpr Names kBatteries = {"up to 5 %",  "5 to 10 %",   "10 to 25 %", "25 to 50 %",
                              "50 to 75 %", "75 to 100 %", "",           "not available"};
constexpr Names kFlightBatteries = {"up to 33 %", "33 to 66 %", "over 66 %", "not available"};
constexpr Names kFixes = {"no fix", "2D", "3D"};
constexpr Names kTriggers = {"", "manual, by the crew",     "", "", "G-switch or deformation", "", "",
                             "", "automatic, from avionics"};
constexpr Names kProviders = {"", "Galileo", "GLONASS", "BDS"};
constexpr Names kDeactivations = {"", "automatic, by external means", "manual"};

std::string describe_angle(int64_t raw) {
  return raw == kNoReceiverLatitude || raw == kNoReceiverLongitude
             ? "default: the beacon cannot find its position"
             : "out of range";
}
std::string describe_mmsi(int64_t value) { return value == kNoMmsi ? "none" : fmt::format("{:09}", value); }
std::string describe_ais(int64_t value) {
  if (value == kNoAisDevice) return "none";
  return value > 9999 ? "out of range" : fmt::format("974xx{:04}", value);
}
std::string describe_hours(int64_t value) {
  return fmt::format("{} h{}", value, value == 63 ? " or more" : "");
}
std::string describe_minutes(int64_t value) {
  return value == 2047 ? "no position yet" : fmt::format("{} min{}", value, value == 2046 ? " or more" : "");
}
std::string describe_altitude(int64_t value) {
  if (value == 1023) return "not available";
  return fmt::format("{} m{}", 16 * value - 400, value == 0 ? " or less" : value == 1022 ? " or more" : "");
}
std::string describe_utc(int64_t value) {
  if (value >= 86400) return value == 131071 ? "not available" : "out of range";
  return fmt::format("{:02}:{:02}:{:02} UTC", value / 3600, value / 60 % 60, value % 60);
}

constexpr double kStepDeg = 1.0 / 32768;

constexpr Field kHead[] = {
    {"tac", "Type approval certificate", 1, 16},
    {"serial", "Serial number", 17, 30},
    {"country", "Country", 31, 40, country},
    {"homer", "Homing device", 41, 41, choice, 1, kNoYes},
    {"rls", "Return link enabled", 42, 42, choice, 0, kNoYes},
    {"test_protocol", "Test protocol", 43, 43, choice, 0, kNoYes},
    {"latitude",
     "Latitude",
     44,
     66,
     latitude,
     kNoReceiverLatitude& all_ones(22),
     {},
     describe_angle,
     kStepDeg},
    {"longitude",
     "Longitude",
     67,
     90,
     longitude,
     kNoReceiverLongitude& all_ones(23),
     {},
     describe_angle,
     kStepDeg},
    {"vessel_id_type", "Vessel ID type", 91, 93, choice, 0, kVesselIdTypes},
};
constexpr Field kMmsi[] = {
    Field{"mmsi", "MMSI", 94, 123, number, kNoMmsi, {}, describe_mmsi}.within(0, 999999999),
    Field{"ais_id", "EPIRB-AIS identity", 124, 137, number, kNoAisDevice, {}, describe_ais}.within(0, 9999),
};
constexpr Field kTextSpare = {"vessel_spare", "Spare", 136, 137, fixed, 0};
constexpr Field kCallSign[] = {{"call_sign", "Radio call sign", 94, 135, baudot_left}, kTextSpare};
constexpr Field kRegistration[] = {{"registration", "Aircraft registration", 94, 135, baudot_right},
                                   kTextSpare};
constexpr Field kOperator[] = {
    {"operator", "Aircraft operator", 94, 108, letters},
    {"operator_serial", "Operator's serial number", 109, 120},
    {"vessel_spare", "Spare", 121, 137, fixed, all_ones(17)},
};
constexpr Field kAltitude = {"altitude", N_("Altitude"), 176, 185, number, 1023, {}, describe_altitude};

constexpr Field kObjective[] = {
    {"elapsed_hours", N_("Time since activation"), 159, 164, number, 0, {}, describe_hours},
    {"position_age_minutes", N_("Position age"), 165, 175, number, 2047, {}, describe_minutes},
    kAltitude,
    {"hdop", "HDOP", 186, 189, choice, 15, kDops},
    {"vdop", "VDOP", 190, 193, choice, 15, kDops},
    {"activation", N_("Activation"), 194, 195, choice, 0, kActivations},
    {"battery", "Battery remaining", 196, 198, choice, 7, kBatteries},
    {"gnss_status", N_("GNSS status"), 199, 200, choice, 0, kFixes},
    {"rotating_spare", N_("Spare"), 201, 202, fixed, 0},
};
constexpr Field kInFlight[] = {
    Field{"position_time", "Time of the position", 159, 175, number, all_ones(17), {}, describe_utc}.within(
        0, 86399),
    kAltitude,
    {"trigger", "Triggering event", 186, 189, choice, 1, kTriggers},
    {"gnss_status", "GNSS status", 190, 191, choice, 0, kFixes},
    {"battery", "Battery remaining", 192, 193, choice, 3, kFlightBatteries},
    {"rotating_spare", "Spare", 194, 202, fixed, 0},
};
constexpr Field kReturnLink[] = {
    {"unassigned", "Unassigned", 159, 160, fixed, 0},
    {"accepts_type1", "Accepts automatic acknowledgement", 161, 161, choice, 1, kNoYes},
    {"accepts_type2", "Accepts manual acknowledgement", 162, 162, choice, 0, kNoYes},
    {"reserved", "Reserved", 163, 166, fixed, 0},
    {"rls_provider", "Return link provider", 167, 169, choice, 1, kProviders},
    {"received_type1", "Automatic acknowledgement received", 170, 170, choice, 0, kNoYes},
    {"received_type2", "Manual acknowledgement received", 171, 171, choice, 0, kNoYes},
    {"return_message", "Copy of the return link message", 172, 191, opaque},
    {"rotating_spare", "Unassigned", 192, 202, fixed, 0},
};
constexpr Field kTwoWay[] = {
    {"rls_provider", "Return link provider", 159, 161, choice, 1, kProviders},
    {"database_version", "Message database version", 162, 166},
    {"received_type3", "Acknowledgement received", 167, 167, choice, 0, kNoYes},
    {"rotating_spare", "Spare", 168, 169, opaque},
    {"question_a", "Question A", 170, 176},
    {"answer_a", "Answer A", 177, 180},
    {"question_b", "Question B", 181, 187},
    {"answer_b", "Answer B", 188, 191},
    {"question_c", "Question C", 192, 198},
    {"answer_c", "Answer C", 199, 202},
};
constexpr Field kCancellation[] = {
    {"fixed", "Fixed bits", 159, 200, fixed, all_ones(42)},
    {"deactivation", "Deactivation", 201, 202, choice, 2, kDeactivations},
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
      layout.push_back({"aircraft_address", "Aircraft 24-bit address", 94, 117, hex});
      // The operator is optional; zeros stand in its place.
      layout.push_back(bits.get(118, 132) != 0
                           ? Field{"operator", "Aircraft operator", 118, 132, letters}
                           : Field{"no_operator", "No aircraft operator", 118, 132, fixed, 0});
      layout.push_back({"vessel_spare", "Spare", 133, 137, fixed, 0});
      break;
    case 5:
      extend(layout, kOperator);
      break;
    default:
      layout.push_back({"vessel_data", "National or system use", 94, 137, opaque});
  }
}

}  // namespace

Layout layout_of(const Bits& bits) {
  Layout layout;
  layout.reserve(28);
  extend(layout, kHead);
  add_vessel_id(bits, layout);
  const uint64_t rotating = bits.get(155, 158);
  layout.push_back({"beacon_type", "Beacon type", 138, 140, choice, 1, kBeaconTypes});
  layout.push_back({"spare", "Spare", 141, 154, fixed, rotating == kCancellationField ? 0 : all_ones(14)});
  layout.push_back({"rotating_field", "Rotating field", 155, 158, choice, 0, kRotatingFields});
  switch (rotating) {
    case 0:
      extend(layout, kObjective);
      break;
    case 1:
      extend(layout, kInFlight);
      break;
    case 2:
      extend(layout, kReturnLink);
      break;
    case 4:
      extend(layout, kTwoWay);
      break;
    case kCancellationField:
      extend(layout, kCancellation);
      break;
    default:
      layout.push_back({"rotating_data", rotating == 3 ? "National use" : "Spare", 159, 202, opaque});
  }
  layout.push_back({"bch", "BCH", 203, 250, parity});
  return layout;
}

}  // namespace bb::sgb
