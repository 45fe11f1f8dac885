#include "app/bench/settings.h"

#include <algorithm>
#include <utility>

#include "app/bench/controls.h"
#include "app/model/hex_input.h"
#include "app/model/morse_code.h"
#include "app/model/named.h"
#include "app/model/parse.h"
#include "hw/bad_value.h"
#include "hw/sample_format.h"
#include "hw/text.h"
#include "hw/udp.h"

namespace bb {
namespace {

using Reader = decltype(SettingRow::read);

/// `member` gives the number in a description.
Reader number(Setting setting, auto member) {
  return [=, range = control_of(setting).range](const std::string& text, TestDescription& test) {
    *member(test) = to_number(text, range.least, range.most);
  };
}

Reader whole_number(Setting setting, auto member) {
  return [=, range = control_of(setting).range](const std::string& text, TestDescription& test) {
    *member(test) = static_cast<int>(to_integer(text, std::lround(range.least), std::lround(range.most)));
  };
}

Phrase with_default(const Phrase& help, const Phrase::Argument& usual) {
  return phrase("{} (default: {})", help, usual);
}

std::string to_format(const std::string& text) {
  std::string name = hw::lower_case(text);
  if (name != "audio" && name != "iq" && !hw::parse_sample_format(name))
    throw std::invalid_argument("give cu8, cs8, cs16, cf32, audio or iq");
  return name;
}

std::string to_hex_id(const std::string& text) {
  std::string digits = hex_digits(text);
  if (digits.size() != 15 && digits.size() != 23) throw BadValue(phrase("a Hex ID has 15 or 23 digits"));
  return digits;
}

std::string to_call_sign(const std::string& text) {
  std::string sign = hw::trimmed(text);
  for (char& letter : sign) letter = static_cast<char>(std::toupper(static_cast<unsigned char>(letter)));
  if (sign.empty() || sign.size() > 8 ||
      sign.find_first_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-/ ") != std::string::npos)
    throw BadValue(phrase("give up to 8 letters and digits, such as JD1234"));
  return sign;
}

double to_channel_hz(const std::string& text) {
  const double hertz = to_hertz(text);
  if (!(hertz >= 406e6 && hertz <= 406.1e6) && std::abs(craft::channel_near(hertz) - hertz) > 1)
    throw BadValue(phrase("give a channel such as 406.031 MHz or 27.524 MHz"));
  return hertz;
}

bool is_extreme_condition(const std::string& text) {
  const std::string name = hw::lower_case(text);
  if (name != "normal" && name != "extreme") throw std::invalid_argument("give normal or extreme");
  return name == "extreme";
}

std::string to_packet_case(const std::string& text) {
  if (!is_packet_case(text)) throw std::invalid_argument("give one of " + packet_case_names());
  return text;
}

double to_interferer_hz(const std::string& text) {
  const double hertz = to_hertz(hw::trimmed(text));
  if (hertz < 100e3 || hertz > 6e9) throw BadValue(phrase("give a frequency such as 21.4 MHz"));
  return hertz;
}

void read_gains(const std::string& text, TestDescription& test) {
  live::RadioOptions radios{.gains = test.gains};
  live::add_gains(text, radios);
  test.gains = radios.gains;
}

/// Of the receiver's cases that need a strong second signal.
std::vector<SettingRow> interferer_rows() {
  using namespace setting;
  constexpr SettingRow::Group kGroup = SettingRow::Group::transmitter;
  return {
      {kInterferer, kGroup, "ARGS",
       phrase("A second radio, for spurious response, intermodulation and blocking"),
       [](auto& text, auto& test) { test.packets.interferer.radio.devices = {text}; }},
      {kInterfererGain, kGroup, "[STAGE=]DB,...", with_default(phrase("Of that radio"), phrase("the least")),
       [](auto& text, auto& test) { live::add_gains(text, test.packets.interferer.radio); }},
      {kInterfererLevel, kGroup, "DBM[:DB]",
       with_default(phrase("The level at the unit when that radio is at full scale, and its uncertainty"), 1),
       [](auto& text, auto& test) { test.packets.interferer.output_dbm = to_decibels(text, -200, 1); }},
      {kGenerator, kGroup, "", phrase("You set an outside generator instead, step by step"),
       [](auto&, auto& test) { test.packets.interferer.is_generator = true; }},
      {kInterfererNoise, kGroup, "DBC",
       with_default(phrase("What the interferer spills into the wanted channel"),
                    live::InterfererOptions().noise_dbc),
       number(kInterfererNoise, [](auto& test) { return &test.packets.interferer.noise_dbc; })},
      {kUnitIf, kGroup, "HZ", phrase("The unit's first intermediate frequency, such as 21.4M"),
       [](auto& text, auto& test) {
         test.packets.interferer.responses.first_if_hz = to_interferer_hz(text);
       }},
      {kResponses, kGroup, "HZ,...", phrase("Other frequencies at which to try its spurious response"),
       [](auto& text, auto& test) {
         for (const std::string& each : split(text, ','))
           test.packets.interferer.responses.stated_hz.push_back(to_interferer_hz(each));
       }}};
}

std::vector<SettingRow> listening_rows() {
  using enum SettingRow::Group;
  using enum SettingRow::Property;
  using namespace setting;
  const TestDescription usual;
  return {
      {kGain, source, "[BAND:][STAGE=]DB,...", phrase("Such as 30, LNA=16,VGA=20 or 406:VGA=8"), read_gains,
       kNeedsRadio | kRepeats},
      {kRate, source, "HZ", phrase("Sample rate, such as 2.048M"),
       [](auto& text, auto& test) { test.hints.rate_hz = to_hertz(text); }, kDescribesSource},
      {kCenter, source, "HZ", phrase("Centre frequency, such as 406.04M"),
       [](auto& text, auto& test) { test.hints.center_hz = to_frequency(text); }, kDescribesSource},
      {kFormat, source, "NAME",
       phrase("cu8, cs8, cs16 or cf32; audio for a discriminator's output; iq for a WAV of I and Q"),
       [](auto& text, auto& test) { test.hints.format = to_format(text); }, kDescribesSource},
      {kDuration, source, "S",
       with_default(phrase("How long a radio listens at most"),
                    phrase("by the plan; {} without one", survey_listening().duration_s)),
       number(kDuration, [](auto& test) { return &test.duration_s; }), kNeedsRadio},
      {kMerge, source, "", phrase("One radio hears three self-tests, one for each band"),
       [](auto&, auto& test) { test.merges = true; }, kNeedsRadio},
      {kRecord, source, "DIR", phrase("Keep what the radios hear, as SigMF"),
       [](auto& text, auto& test) { test.record_folder = text; }, kNeedsRadio},
      {kUdp, source, "HOST:PORT", phrase("Also send each AIS message there as AIVDM, for a chart plotter"),
       [](auto& text, auto& test) {
         const hw::UdpSender trial(text);
         test.listening.nmea_address = text;
       }},
      {kChangedAt, source, "S",
       phrase("When a Class B unit's static data is changed, in seconds from the start"),
       number(kChangedAt, [](auto& test) { return &test.changed_s; }), kDescribesSource},
      {kSwapIq, source, "", phrase("Swap I and Q"), [](auto&, auto& test) { test.listening.swap_iq = true; }},
      {kClockUncertainty, source, "PPM",
       with_default(phrase("How far the radio's reference may be off"),
                    phrase("by the radio and its calibration, or {}", kUnknownClockPpm)),
       number(kClockUncertainty, [](auto& test) { return &test.listening.clock_uncertainty_ppm; }),
       kDescribesSource},
      {kFullScale, source, "BAND=DBM[:DB],...",
       phrase("The beacon power that gives 0 dBFS, such as 406=43:0.5,ais=36,homer=23"),
       [](auto& text, auto& test) { test.listening.full_scale_dbm = to_band_levels(text); },
       kDescribesSource},

      {kExpectedId, beacon, "HEX", phrase("The Hex ID on the label; it also picks one beacon out of several"),
       [](auto& text, auto& test) { test.checking.expected_id = to_hex_id(text); }},
      {kExpectedMmsi, beacon, "MMSI", phrase("The MMSI on the label: the ship's, or the AIS device's own"),
       whole_number(kExpectedMmsi, [](auto& test) { return &test.checking.expected_mmsi; })},
      {kExpectedCallSign, beacon, "TEXT", phrase("The call sign or the aircraft's registration on the label"),
       [](auto& text, auto& test) { test.checking.expected_call_sign = to_call_sign(text); }},
      {kFitted, beacon, "LIST", phrase("All that the beacon has, of ais, homer, 243 and gnss; or none"),
       [](auto& text, auto& test) { test.checking.fitted = to_fitted(text); }},
      {kRules, beacon, "cospas-sarsat|epirb|radio-tests",
       with_default(phrase("Whose limits hold"), phrase("by the beacon's kind")),
       [](auto& text, auto& test) { test.checking.rules = to_rules(text); }},
      {kTruePosition, beacon, "LAT,LON[,M]|NMEA",
       phrase("Where the beacon is, and within how many metres; or an NMEA log or serial port that says so"),
       [](auto& text, auto& test) { test.checking.true_position = to_true_position(text); }},
      {kAntennaGain, beacon, "DBI[:DB]",
       phrase("The gain of a second-generation beacon's antenna, and its uncertainty"),
       [](auto& text, auto& test) { test.checking.antenna_gain_dbi = to_decibels(text, -20, 1, 20); }},
      {kIsNew, beacon, "", phrase("Judge the frequency as for a new beacon, not one in service"),
       [](auto&, auto& test) { test.checking.is_new = true; }},
      {kChannel, beacon, "HZ",
       with_default(phrase("The first-generation or small-craft channel on the label"),
                    phrase("the nearest")),
       [](auto& text, auto& test) { test.checking.channel_hz = to_channel_hz(text); }},
      {kSwitchOn, beacon, "S", phrase("When the beacon was switched on, in seconds from the start"),
       number(kSwitchOn, [](auto& test) { return &test.checking.switch_on_s; }), kDescribesSource},
      {kCancelledAt, beacon, "S", phrase("When its cancellation was triggered"),
       number(kCancelledAt, [](auto& test) { return &test.checking.cancelled_s; }), kDescribesSource},
      {kClockStability, beacon, "PPB",
       with_default(phrase("How far the reference may wander during the test"), phrase("by its uncertainty")),
       number(kClockStability, [](auto& test) { return &test.checking.clock_stability_ppb; }),
       kDescribesSource},

      {kCabled, beacon, "", phrase("The beacon is on a cable, so that no hand or reflection moves its level"),
       [](auto&, auto& test) { test.checking.is_cabled = true; }, kDescribesSource},
      {kCondition, beacon, "normal|extreme",
       with_default(phrase("The unit's temperature and supply"), "normal"),
       [](auto& text, auto& test) { test.checking.is_extreme = is_extreme_condition(text); }},
      {kExpectedMorse, beacon, "TEXT", phrase("The Morse letter that the homer must send"),
       [](auto& text, auto& test) { test.checking.expected_morse = to_morse_text(text); }},
      {kHomerGain, beacon, "DBD[:DB]",
       phrase("The gain of the homer's antenna over a dipole, for a beacon on a cable"),
       [](auto& text, auto& test) { test.checking.homer_gain_dbd = to_decibels(text, -40, 1, 20); }},
      {kPowerDifference, beacon, "DB[:DB]",
       phrase("By how much a standard unit's AIS is stronger than this modified one's"),
       [](auto& text, auto& test) { test.checking.power_difference_db = to_decibels(text, -20, 0.5, 20); }},
      {kAnalyser, beacon, "DBM[:DB]",
       phrase("The strongest emission that an analyser finds where the radio cannot look"),
       [](auto& text, auto& test) { test.checking.analyser_dbm = to_decibels(text, -200, 1.5); },
       kDescribesSource},
      {kFeed, beacon, "PORT", phrase("Send the true position to the beacon's navigation input, at 4800 baud"),
       [](auto& text, auto& test) { test.feed_port = text; }, kNeedsRadio}};
}

std::vector<SettingRow> transmitter_rows() {
  using enum SettingRow::Group;
  using enum SettingRow::Property;
  using namespace setting;
  const TestDescription usual;
  return {
      {kTransmitter, transmitter, "ARGS",
       phrase("A radio that gives a Class B unit its commands, or its packets"),
       [](auto& text, auto& test) { test.transmitter.radios.devices = {text}; }},
      {kTransmitterGain, transmitter, "[STAGE=]DB,...",
       with_default(phrase("Of that radio"), phrase("the least")),
       [](auto& text, auto& test) { live::add_gains(text, test.transmitter.radios); }},
      {kShielded, transmitter, "",
       phrase("State that its output is cabled or shielded; nothing is sent without it"),
       [](auto&, auto& test) { test.transmitter.is_shielded = true; }},
      {kObserve, transmitter, "S",
       with_default(phrase("How long the unit is left to itself before the commands"),
                    usual.base_station.observe_s),
       number(kObserve, [](auto& test) { return &test.base_station.observe_s; })},
      {kUnitPort, transmitter, "PORT", phrase("The serial port, pipe or growing file with the unit's AIVDM"),
       [](auto& text, auto& test) { test.packets.port = text; }},
      {kBaud, transmitter, "N", with_default(phrase("Of that port"), usual.packets.baud),
       [](auto& text, auto& test) { test.packets.baud = to_baud(text); }},
      {kOutputLevel, transmitter, "DBM[:DB]",
       with_default(
           phrase("The level at the unit when the transmitter is at full scale, and its uncertainty"), 1),
       [](auto& text, auto& test) { test.packets.output_dbm = to_decibels(text, -200, 1); }},
      {kPackets, transmitter, "N",
       with_default(phrase("At each end of that uncertainty"), usual.packets.packets),
       whole_number(kPackets, [](auto& test) { return &test.packets.packets; })},
      {kCases, transmitter, "NAME", phrase("Only this one of {}", packet_case_names()),
       [](auto& text, auto& test) { test.packets.cases.push_back(to_packet_case(text)); }, kRepeats},
      {kTransmitterNoise, transmitter, "DBC",
       with_default(phrase("What the transmitter spills into the next channel"), usual.packets.noise_dbc),
       number(kTransmitterNoise, [](auto& test) { return &test.packets.noise_dbc; })}};
}

}  // namespace

void SettingRow::take(const std::string& text, TestDescription& test) const {
  try {
    read(text, test);
  } catch (const std::invalid_argument& error) {
    throw InputError(given(setting, text), phrase_of(error));
  }
}

std::span<const SettingRow> setting_rows() {
  static const std::vector<SettingRow> rows = [] {
    std::vector<SettingRow> all = listening_rows();
    std::ranges::move(transmitter_rows(), std::back_inserter(all));
    std::ranges::move(interferer_rows(), std::back_inserter(all));
    return all;
  }();
  return rows;
}

}  // namespace bb
