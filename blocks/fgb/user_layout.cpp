#include "blocks/fgb/user_layout.h"

namespace bb::fgb {
namespace {

using enum Coding;
using Names = std::string_view[];

constexpr Names kUserProtocols = {N_("Orbitography"),         N_("Aviation user"),
                                  N_("Maritime user"),        N_("Serial user"),
                                  N_("National user"),        N_("Reserved for the second generation"),
                                  N_("Radio call sign user"), N_("Test user")};
constexpr Names kHomers = {N_("none"), "121.5 MHz", "9 GHz SART", N_("other")};
constexpr Names kSerialTypes = {N_("ELT with serial number"),
                                N_("ELT with aircraft operator"),
                                N_("float-free EPIRB"),
                                N_("ELT with aircraft address"),
                                N_("non-float-free EPIRB"),
                                "",
                                "PLB"};
constexpr Names kActivations = {N_("manual only"), N_("automatic and manual")};
constexpr Names kUserSources = {N_("external"), N_("internal")};
// Table A4
constexpr Names kMaritimeEmergencies = {N_("unspecified distress"),
                                        N_("fire or explosion"),
                                        N_("flooding"),
                                        N_("collision"),
                                        N_("grounding"),
                                        N_("listing, in danger of capsizing"),
                                        N_("sinking"),
                                        N_("disabled and adrift"),
                                        N_("abandoning ship")};

constexpr uint64_t kBaudotZero = 0b001101;

constexpr Field kUserProtocol = {"protocol_code", N_("Protocol"), 37, 39, choice, 0, kUserProtocols};
constexpr Field kUserHomer = {"homer", N_("Auxiliary locating device"), 84, 85, choice, 0, kHomers};

// A2.2 and A2.3
constexpr Field kMmsiOrCallSign = {"ship_id", N_("MMSI (last 6 digits) or call sign"), 40, 75, baudot_right};
constexpr Field kCallSign = {"call_sign", N_("Radio call sign"), 40, 75, call_sign};
constexpr Field kShipTail[] = {
    {"beacon_number", N_("Beacon number on the vessel"), 76, 81, baudot_right, kBaudotZero},
    {"spare", N_("Spare"), 82, 83, fixed, 0},
    kUserHomer,
};
// A2.4
constexpr Field kAviation[] = {
    {"registration", N_("Aircraft registration"), 40, 81, baudot_right},
    {"elt_number", N_("ELT number on the aircraft"), 82, 83},
    kUserHomer,
};
// A2.5
constexpr Field kSerialHead[] = {
    {"beacon_type", N_("Beacon type"), 40, 42, choice, 0, kSerialTypes},
    {"has_tac", N_("Certificate number follows"), 43, 43, choice, 0, kNoYes},
};
constexpr Field kSerialNumber[] = {
    {"serial", N_("Serial number"), 44, 63},
    {"national_use", N_("National use"), 64, 73, opaque},
};
constexpr Field kSerialAddress[] = {
    {"aircraft_address", N_("Aircraft 24-bit address"), 44, 67, hex},
    {"elt_number", N_("ELT number on the aircraft"), 68, 73},
};
constexpr Field kSerialOperator[] = {
    {"operator", N_("Aircraft operator"), 44, 61, baudot_right},
    {"serial", N_("Serial number"), 62, 73},
};
constexpr Field kCertificate = {"tac", N_("Type approval certificate"), 74, 83};
constexpr Field kNoCertificate = {"national_use_2", N_("National use"), 74, 83, opaque};

// A2.9
constexpr Field kEmergencyHead[] = {
    {"has_emergency_code", N_("Emergency code follows"), 107, 107, choice, 0, kNoYes},
    {"activation", N_("Activation"), 108, 108, choice, 0, kActivations},
};
constexpr Field kMaritimeEmergency = {"emergency", N_("Nature of distress"), 109, 112, choice,
                                      0,           kMaritimeEmergencies};
constexpr Field kOtherEmergency[] = {
    {"fire", N_("Fire"), 109, 109, choice, 0, kNoYes},
    {"medical_help", N_("Medical help needed"), 110, 110, choice, 0, kNoYes},
    {"disabled", N_("Disabled"), 111, 111, choice, 0, kNoYes},
    {"spare_2", N_("Spare"), 112, 112, opaque},
};
// A3.3.4
constexpr Field kUserLocation[] = {
    {"position_source", N_("Position source"), 107, 107, choice, 1, kUserSources},
    {"latitude", N_("Latitude"), 108, 119, latitude, 0b0'1111111'0000, {}, nullptr, 4.0 / 60},
    {"longitude", N_("Longitude"), 120, 132, longitude, 0b0'11111111'0000, {}, nullptr, 4.0 / 60},
};

void add_serial_identity(const Bits& bits, Layout& layout) {
  extend(layout, kSerialHead);
  const uint64_t type = bits.get(40, 42);
  extend(layout, type == 3 ? kSerialAddress : type == 1 ? kSerialOperator : kSerialNumber);
  layout.push_back(bits.bit(43) ? kCertificate : kNoCertificate);
  layout.push_back(kUserHomer);
}

bool is_maritime(const Bits& bits) {
  const uint64_t code = bits.get(37, 39);
  const uint64_t type = bits.get(40, 42);
  return code == kMaritimeCode || code == 6 || (code == 3 && (type == 2 || type == 4));
}

}  // namespace

bool is_float_free(const Bits& bits) { return bits.bit(26) && bits.get(37, 42) == 0b011'010; }

void add_user_identity(const Bits& bits, Layout& layout) {
  layout.push_back(kUserProtocol);
  switch (const uint64_t code = bits.get(37, 39)) {
    case 1:
      extend(layout, kAviation);
      break;
    case 3:
      add_serial_identity(bits, layout);
      break;
    case kMaritimeCode:
    case 6:
      layout.push_back(code == kMaritimeCode ? kMmsiOrCallSign : kCallSign);
      extend(layout, kShipTail);
      break;
    default:
      layout.push_back({"data",
                        code == kOrbitographyCode ? N_("Orbitography data")
                        : code == kTestUserCode   ? N_("Test data")
                                                  : N_("National use"),
                        40, 85, opaque});
  }
}

void add_user_supplement(const Bits& bits, Layout& layout) {
  const uint64_t code = bits.get(37, 39);
  const bool is_long = bits.bit(25);
  if (code == kOrbitographyCode || code == kNationalUserCode || code == kSecondGenerationCode) {
    layout.push_back({"data_2", N_("National or system use"), 107, is_long ? 132 : 112, opaque});
    return;
  }
  if (is_long) return extend(layout, kUserLocation);
  extend(layout, kEmergencyHead);
  if (is_float_free(bits)) layout.back().default_raw = 1;
  if (!bits.bit(107)) {
    layout.push_back({"national_use_3", N_("National use"), 109, 112, opaque});
  } else if (is_maritime(bits)) {
    layout.push_back(kMaritimeEmergency);
  } else {
    extend(layout, kOtherEmergency);
  }
}

}  // namespace bb::fgb
