#include "blocks/fgb/layout.h"

#include <fmt/core.h>

#include "blocks/fgb/constants.h"
#include "blocks/fgb/user_layout.h"

namespace bb::fgb {
namespace {

using enum Coding;
using Names = std::string_view[];

constexpr Names kFormats = {N_("short message"), N_("long message")};
constexpr Names kProtocolFlags = {N_("location protocol"), N_("user protocol")};
// Table A2-B
constexpr Names kProtocols = {N_("Spare location"),
                              N_("Spare location"),
                              N_("Standard location, EPIRB with MMSI"),
                              N_("Standard location, ELT with aircraft address"),
                              N_("Standard location, ELT with serial number"),
                              N_("Standard location, ELT with aircraft operator"),
                              N_("Standard location, EPIRB with serial number"),
                              N_("Standard location, PLB with serial number"),
                              N_("National location, ELT"),
                              N_("ELT(DT) location"),
                              N_("National location, EPIRB"),
                              N_("National location, PLB"),
                              N_("Ship security"),
                              N_("RLS location"),
                              N_("Standard test location"),
                              N_("National test location")};
constexpr Names kSources = {N_("external"), N_("internal")};
constexpr Names kAdditionalData = {N_("national use"), N_("position offsets")};
constexpr Names kRlsTypes = {"ELT", "EPIRB", "PLB", N_("test")};
constexpr Names kRlsMmsiTypes = {N_("first EPIRB on the vessel"), N_("second EPIRB on the vessel"), "PLB",
                                 N_("test")};
constexpr Names kRlsProviders = {"", N_("Galileo"), "GLONASS", "BDS"};
constexpr Names kEltIdentities = {N_("aircraft address"), N_("aircraft operator and serial number"),
                                  N_("certificate and serial number")};
constexpr Names kEltActivations = {N_("manual"), N_("automatic, by the beacon"),
                                   N_("automatic, by external means")};
constexpr Names kAltitudes = {
    N_("up to 400 m"),    N_("400 to 800 m"),    N_("800 to 1200 m"),  N_("1200 to 1600 m"),
    N_("1600 to 2200 m"), N_("2200 to 2800 m"),  N_("2800 to 3400 m"), N_("3400 to 4000 m"),
    N_("4000 to 4800 m"), N_("4800 to 5600 m"),  N_("5600 to 6600 m"), N_("6600 to 7600 m"),
    N_("7600 to 8800 m"), N_("8800 to 10000 m"), N_("over 10000 m"),   N_("not available")};
constexpr Names kFreshness = {N_("rotating field follows"), N_("over 60 s old, or default"),
                              N_("2 to 60 s old"), N_("at most 2 s old")};
constexpr Names kRotatingTypes = {N_("aircraft operator")};

constexpr uint64_t kNoOperator = 0b10001'01011'11000;  // ZGA

std::string describe_frame_sync(int64_t value) {
  if (value == (kNormalSync & 511U)) return N_("normal");
  return value == (kSelfTestSync & 511U) ? N_("self-test") : N_("neither normal nor self-test");
}

std::string six_digits(int64_t value) { return fmt::format("{:06}", value); }

constexpr Field mmsi_from(int first) {
  return Field{"mmsi", N_("MMSI (last 6 digits)"), first, first + 19, number, 0, {}, six_digits}.within(
      0, 999999);
}

/// Bits 41 and 42 give the thousands of an RLS certificate number (A3.3.7.1).
template <int kSeries>
std::string rls_certificate(int64_t value) {
  return fmt::format("{}{}", kSeries + value, value >= 920 && value <= 948 ? " (national RLS number)" : "");
}
constexpr std::string (*kRlsCertificates[])(int64_t) = {rls_certificate<2000>, rls_certificate<1000>,
                                                        rls_certificate<3000>, rls_certificate<0>};

constexpr Field kSync[] = {
    {"bit_sync", N_("Bit sync"), 1, 15, fixed, kNormalSync >> 9U},
    {"frame_sync", N_("Frame sync"), 16, 24, number, kNormalSync & 511U, {}, describe_frame_sync},
};
constexpr Field kHead[] = {
    {"format", N_("Format"), 25, 25, choice, 1, kFormats},
    {"protocol_flag", N_("Protocol flag"), 26, 26, choice, 0, kProtocolFlags},
    {"country", N_("Country"), 27, 36, country},
};
constexpr Field kProtocol = {"protocol_code", N_("Protocol"), 37, 40, choice, 0, kProtocols};
constexpr Field kBch1 = {"bch1", "BCH-1", 86, 106, parity};
constexpr Field kBch2 = {"bch2", "BCH-2", 133, 144, parity};
constexpr Field kSource = {"position_source", N_("Position source"), 111, 111, choice, 1, kSources};
constexpr Field kHomer = {"homer", N_("121.5 MHz homer"), 112, 112, choice, 1, kNoYes};

// A3.3.5
constexpr Field kMmsi = mmsi_from(41);
constexpr Field kStandardMmsi[] = {kMmsi, {"beacon_number", N_("Beacon number on the vessel"), 61, 64}};
constexpr Field kShipSecurity[] = {kMmsi, {"spare", N_("Spare"), 61, 64, fixed, 0}};
constexpr Field kStandardSerial[] = {Field{"tac", N_("Type approval certificate"), 41, 50}.within(1, 1023),
                                     Field{"serial", N_("Serial number"), 51, 64}.within(1, 16383)};
constexpr Field kStandardOperator[] = {{"operator", N_("Aircraft operator"), 41, 55, letters},
                                       Field{"serial", N_("Serial number"), 56, 64}.within(1, 511)};
constexpr Field kStandardPosition[] = {
    {"latitude", N_("Latitude"), 65, 74, latitude, 0b0'111111111, {}, nullptr, 0.25},
    {"longitude", N_("Longitude"), 75, 85, longitude, 0b0'1111111111, {}, nullptr, 0.25},
};
constexpr Field kStandardFixed = {"fixed", N_("Fixed bits"), 107, 110, fixed, 0b1101};
constexpr Field kStandardOffsets[] = {
    {"latitude_offset", N_("Latitude offset"), 113, 122, offset, 0b1'00000'1111},
    {"longitude_offset", N_("Longitude offset"), 123, 132, offset, 0b1'00000'1111},
};

// A3.3.6
constexpr Field kNational[] = {
    {"serial", N_("National serial number"), 41, 58},
    {"latitude", N_("Latitude"), 59, 71, latitude, 0b0'1111111'00000, {}, nullptr, 2.0 / 60},
    {"longitude", N_("Longitude"), 72, 85, longitude, 0b0'11111111'00000, {}, nullptr, 2.0 / 60},
};
constexpr Field kNationalSupplement[] = {
    {"fixed", N_("Fixed bits"), 107, 109, fixed, 0b110},
    {"additional_data", N_("Bits 113 to 126 hold"), 110, 110, choice, 1, kAdditionalData},
    kSource,
    kHomer,
};
constexpr Field kNationalOffsets[] = {
    {"latitude_offset", N_("Latitude offset"), 113, 119, offset, 0b1'00'1111},
    {"longitude_offset", N_("Longitude offset"), 120, 126, offset, 0b1'00'1111},
};

// A3.3.7 and A3.3.8
constexpr Field kHalfDegreePosition[] = {
    {"latitude", N_("Latitude"), 67, 75, latitude, 0b0'11111111, {}, nullptr, 0.5},
    {"longitude", N_("Longitude"), 76, 85, longitude, 0b0'111111111, {}, nullptr, 0.5},
};
constexpr Field kHalfDegreeOffsets[] = {
    {"latitude_offset", N_("Latitude offset"), 115, 123, offset, 0b1'0000'1111},
    {"longitude_offset", N_("Longitude offset"), 124, 132, offset, 0b1'0000'1111},
};
constexpr Field kRlsSupplement[] = {
    {"position_source", N_("Position source"), 107, 107, choice, 1, kSources},
    {"homer", N_("121.5 MHz homer"), 108, 108, choice, 1, kNoYes},
    {"accepts_type1", N_("Accepts automatic acknowledgement"), 109, 109, choice, 1, kNoYes},
    {"accepts_type2", N_("Accepts manual acknowledgement"), 110, 110, choice, 0, kNoYes},
    {"received_type1", N_("Automatic acknowledgement received"), 111, 111, choice, 0, kNoYes},
    {"received_type2", N_("Manual acknowledgement received"), 112, 112, choice, 0, kNoYes},
    {"rls_provider", N_("Return link provider"), 113, 114, choice, 1, kRlsProviders},
};
constexpr Field kEltOperator[] = {{"operator", N_("Aircraft operator"), 43, 57, letters},
                                  {"serial", N_("Serial number"), 58, 66}};
constexpr Field kEltSerial[] = {{"tac", N_("Type approval certificate"), 43, 52},
                                {"serial", N_("Serial number"), 53, 66}};
constexpr Field kEltSupplement[] = {
    {"activation", N_("Activation"), 107, 108, choice, 0, kEltActivations},
    {"altitude", N_("Altitude"), 109, 112, choice, 15, kAltitudes},
    {"freshness", N_("Position age"), 113, 114, choice, 1, kFreshness},
};

void add_standard_identity(const Bits& bits, Layout& layout) {
  switch (bits.get(37, 40)) {
    case 0b0010:
      extend(layout, kStandardMmsi);
      break;
    case 0b0011:
      layout.push_back({"aircraft_address", N_("Aircraft 24-bit address"), 41, 64, hex});
      break;
    case 0b0101:
      extend(layout, kStandardOperator);
      break;
    case kShipSecurityCode:
      extend(layout, kShipSecurity);
      break;
    case 0b1110:
      layout.push_back({"data", N_("Test data"), 41, 64, opaque});
      break;
    default:
      extend(layout, kStandardSerial);
  }
  extend(layout, kStandardPosition);
}

void add_rls_identity(const Bits& bits, Layout& layout) {
  const bool has_mmsi = bits.get(43, 46) == 0b1111;
  layout.push_back(
      {"beacon_type", N_("Beacon type"), 41, 42, choice, 0, has_mmsi ? kRlsMmsiTypes : kRlsTypes});
  if (has_mmsi) {
    layout.push_back({"mmsi_marker", N_("An MMSI follows"), 43, 46, fixed, 0b1111});
    layout.push_back(mmsi_from(47));
  } else {
    layout.push_back(
        {"tac", N_("Type approval certificate"), 43, 52, number, 0, {}, kRlsCertificates[bits.get(41, 42)]});
    layout.push_back({"serial", N_("Serial number"), 53, 66});
  }
  extend(layout, kHalfDegreePosition);
}

void add_elt_dt_identity(const Bits& bits, Layout& layout) {
  layout.push_back({"identity_type", N_("Identity"), 41, 42, choice, 0, kEltIdentities});
  switch (bits.get(41, 42)) {
    case 0:
      layout.push_back({"aircraft_address", N_("Aircraft 24-bit address"), 43, 66, hex});
      break;
    case 1:
      extend(layout, kEltOperator);
      break;
    case 2:
      extend(layout, kEltSerial);
      break;
    default:
      layout.push_back({"data", N_("Reserved"), 43, 66, opaque});
  }
  if (is_cancellation(bits)) {
    layout.push_back({"cancellation", N_("Cancellation pattern"), 67, 85, fixed, kCancellationPosition});
  } else {
    extend(layout, kHalfDegreePosition);
  }
}

void add_elt_dt_supplement(const Bits& bits, Layout& layout) {
  if (is_cancellation(bits)) {
    layout.push_back(
        {"fixed", N_("Cancellation pattern"), 107, 132, fixed, 0b00111100'0'1111'0000'0'1111'0000});
    return;
  }
  extend(layout, kEltSupplement);
  if (bits.size() < kLongBits) return;
  if (bits.get(113, 114) != 0) return extend(layout, kHalfDegreeOffsets);
  layout.push_back({"rotating_field", N_("Rotating field"), 115, 117, choice, 0, kRotatingTypes});
  layout.push_back(bits.get(115, 117) == 0
                       ? Field{"rotating_operator", N_("Aircraft operator"), 118, 132, letters, kNoOperator}
                       : Field{"data_2", N_("Spare"), 118, 132, opaque});
}

void add_identity(Family family, const Bits& bits, Layout& layout) {
  if (family != Family::user) layout.push_back(kProtocol);
  switch (family) {
    case Family::user:
      add_user_identity(bits, layout);
      break;
    case Family::standard:
      add_standard_identity(bits, layout);
      break;
    case Family::national:
      extend(layout, kNational);
      break;
    case Family::rls:
      add_rls_identity(bits, layout);
      break;
    case Family::elt_dt:
      add_elt_dt_identity(bits, layout);
      break;
    case Family::spare:
      layout.push_back({"data", N_("Undefined"), 41, 85, opaque});
      break;
  }
}

void add_supplement(Family family, const Bits& bits, Layout& layout) {
  switch (family) {
    case Family::user:
      add_user_supplement(bits, layout);
      break;
    case Family::standard:
      layout.insert(layout.end(), {kStandardFixed, kSource, kHomer});
      if (bits.get(37, 40) == kShipSecurityCode) layout.back().default_raw = 0;
      extend(layout, kStandardOffsets);
      break;
    case Family::national:
      extend(layout, kNationalSupplement);
      if (bits.bit(110)) {
        extend(layout, kNationalOffsets);
      } else {
        layout.push_back({"national_use", N_("National use"), 113, 126, opaque});
      }
      layout.push_back({"national_use_2", N_("National use"), 127, 132, opaque});
      break;
    case Family::rls:
      extend(layout, kRlsSupplement);
      extend(layout, kHalfDegreeOffsets);
      break;
    case Family::elt_dt:
      add_elt_dt_supplement(bits, layout);
      break;
    case Family::spare:
      layout.push_back({"data_2", N_("Undefined"), 107, bits.bit(25) ? 132 : 112, opaque});
      break;
  }
}

}  // namespace

Family family_of(const Bits& bits) {
  if (bits.bit(26)) return Family::user;
  switch (bits.get(37, 40)) {
    case 0b0000:
    case 0b0001:
      return Family::spare;
    case 0b1000:
    case 0b1010:
    case 0b1011:
    case 0b1111:
      return Family::national;
    case 0b1001:
      return Family::elt_dt;
    case 0b1101:
      return Family::rls;
    default:
      return Family::standard;
  }
}

bool is_cancellation(const Bits& bits) {
  return family_of(bits) == Family::elt_dt && bits.get(67, 85) == kCancellationPosition;
}

Layout layout_of(const Bits& bits) {
  Layout layout;
  layout.reserve(24);
  extend(layout, kSync);
  extend(layout, kHead);
  const Family family = family_of(bits);
  add_identity(family, bits, layout);
  layout.push_back(kBch1);
  add_supplement(family, bits, layout);
  layout.push_back(kBch2);
  if (!bits.bit(25)) std::erase_if(layout, [](const Field& field) { return field.last > kShortBits; });
  return layout;
}

Layout block_layout() {
  return {kSync[0],
          kSync[1],
          {"pdf1", N_("First protected field"), 25, 85, opaque},
          kBch1,
          {"pdf2", N_("Second protected field"), 107, 132, opaque},
          kBch2};
}

}  // namespace bb::fgb
