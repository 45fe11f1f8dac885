// Every check's row: its id, band, title, bounds and clause.
#include "app/checks/limits.h"

namespace bb {
namespace limit_table {

constexpr double kAny = kNoBound;
constexpr std::optional<Band> k406 = Band::satellite;
constexpr std::optional<Band> kAis = Band::ais;
constexpr std::optional<Band> kHomer = Band::homer;
constexpr std::optional<Band> kNone;
constexpr unsigned kFree = kFreeOfEpirbRules;
constexpr Scope kEpirb = Scope::epirb;
constexpr Scope kJapanese = Scope::both_japanese;

Limit rule(std::string_view id, std::optional<Band> band, std::string_view title, std::string_view text,
           std::string_view clause, unsigned traits = 0) {
  return {id, band, title, -kAny, kAny, "", clause, traits, text};
}

/// A limit that each transmission's own measurement must meet. The quantity gives its title and its unit.
Limit measured(std::string_view id, std::optional<Band> band, Quantity quantity, double low, double high,
               std::string_view clause, unsigned traits = 0) {
  return {id, band, info(quantity).title, low, high, info(quantity).unit, clause, traits, "", quantity};
}

/// Under Japan's radio tests, a mask is met by the peaks.
Limit held(std::string_view id, std::optional<Band> band) {
  Limit limit = measured(id, band, Quantity::mask_margin_db, 0, kAny, N_("Radio tests"), kRadioTests);
  limit.quantity = Quantity::held_mask_margin_db;
  return limit;
}

/// A line of a worksheet that the technician answers.
Limit seen(std::string_view id, std::string_view title, std::string_view clause) {
  return rule(id, kNone, title, N_("yes"), clause);
}

// "EPIRB" is Japan's type-approval standard for float-free EPIRBs, and "Radio tests" its radio type-test
// methods. "Class B" is its conditions for Class B AIS and small-craft equipment.
// Of rows with one id, the more particular come first. A frequency counts from its channel.
// clang-format off
const Limit kLimits[] = {
    rule("beacon.present", k406, N_("Presence"), N_("a 406 MHz burst"), "MSC.1/Circ.1040", kFree),
    rule("beacon.present", k406, N_("Presence"), N_("a 406 MHz burst"), "EPIRB 3.1.11"),
    rule("beacon.identity", k406, N_("Identity"), N_("one beacon, as labelled"), "MSC.1/Circ.1040", kFree),
    rule("beacon.identity", k406, N_("Identity"), N_("one beacon, as labelled"), "EPIRB 3.1.11"),
    rule("beacon.mode", k406, N_("Mode of the bursts"), N_("no self-test while active"), "T.018 4.5.6", kSecondGeneration),
    rule("beacon.mode", k406, N_("Mode of the bursts"), N_("no self-test while active"), "T.001 4.5.6"),
    {"beacon.position_error_m", k406, N_("Error of the position"), -kAny, 30, "m", "T.018 4.5.5.2", kSecondGeneration},
    {"beacon.position_error_m", k406, N_("Error of the position"), -kAny, 200, "m", "T.001 4.5.5.6", kEltDt},
    {"beacon.position_error_m", k406, N_("Error of the position"), -kAny, 5250, "m", "T.001 4.5.5.3", kUserLocation},
    {"beacon.position_error_m", k406, N_("Error of the position"), -kAny, 500, "m", "T.001 4.5.5.3"},
    rule("beacon.track", kNone, N_("Track of the positions"), N_("no impossible jump"), "T.018 4.5.5.2", kSecondGeneration),
    rule("beacon.track", kNone, N_("Track of the positions"), N_("no impossible jump"), "T.001 4.5.5.3"),
    rule("beacon.position_hold", k406, N_("Holding of a lost position"), N_("for 24 hours"), "T.018 4.5.5.3", kSecondGeneration | kEltDt),
    rule("beacon.position_hold", k406, N_("Holding of a lost position"), N_("until the next fix"), "T.018 4.5.5.2", kSecondGeneration),
    rule("beacon.position_hold", k406, N_("Holding of a lost position"), N_("for 4 hours"), "T.001 4.5.5.2"),
    rule("beacon.acknowledgement", k406, N_("Return link acknowledgement"), N_("kept once received"), "T.018 4.5.9", kSecondGeneration),
    rule("beacon.acknowledgement", k406, N_("Return link acknowledgement"), N_("kept once received"), "T.001 4.5.7.4"),
    rule("beacon.protocol", k406, N_("Protocol"), N_("an EPIRB's, with a position"), "EPIRB 1.1 b, 2.4").only(kEpirb),
    Limit{"beacon.position_update", k406, N_("Update of the position"), -kAny, 300, "s", "EPIRB 2.7 a"}.only(kEpirb),
    rule("beacon.cancellation_signals", kNone, N_("Locating signals in a cancellation"), N_("they stop at once, or at its end"), "EPIRB 2.2").only(kEpirb),

    rule("fgb.message", k406, N_("Message"), N_("every bit right"), "T.001 3.2, Annex A"),
    rule("fgb.modulation_sense", k406, N_("Sense of the modulation"), N_("a 1 starts with an advance"), "T.001 2.3.6"),
    measured("fgb.frequency_hz", k406, Quantity::frequency_hz, -2000, 2000, "T.001 2.3.1", kNew | kChannel025),
    measured("fgb.frequency_hz", k406, Quantity::frequency_hz, -1000, 1000, "T.001 2.3.1", kNew),
    measured("fgb.frequency_hz", k406, Quantity::frequency_hz, -5000, 2000, "T.001 2.3.1", kChannel028),
    measured("fgb.frequency_hz", k406, Quantity::frequency_hz, -5000, 5000, "T.001 2.3.1"),
    measured("fgb.length_s", k406, Quantity::length_s, 0.4356, 0.4444, "T.001 2.2.2", kShortMessage),
    measured("fgb.length_s", k406, Quantity::length_s, 0.5148, 0.5252, "T.001 2.2.2"),
    measured("fgb.carrier_s", k406, Quantity::carrier_s, 0.1584, 0.1616, "T.001 2.2.3"),
    measured("fgb.bit_rate_hz", k406, Quantity::bit_rate_hz, 399.6, 400.4, "T.001 2.2.4", kEltDt),
    measured("fgb.bit_rate_hz", k406, Quantity::bit_rate_hz, 399.6, 400.4, "T.001 2.2.4", kRls),
    measured("fgb.bit_rate_hz", k406, Quantity::bit_rate_hz, 396, 404, "T.001 2.2.4"),
    measured("fgb.phase_pos_rad", k406, Quantity::phase_pos_rad, 1.0, 1.2, "T.001 2.3.6"),
    measured("fgb.phase_neg_rad", k406, Quantity::phase_neg_rad, -1.2, -1.0, "T.001 2.3.6"),
    measured("fgb.rise_s", k406, Quantity::rise_s, 50e-6, 150e-6, "T.001 2.3.6", kEltDt),
    measured("fgb.rise_s", k406, Quantity::rise_s, 50e-6, 250e-6, "T.001 2.3.6"),
    measured("fgb.fall_s", k406, Quantity::fall_s, 50e-6, 150e-6, "T.001 2.3.6", kEltDt),
    measured("fgb.fall_s", k406, Quantity::fall_s, 50e-6, 250e-6, "T.001 2.3.6"),
    measured("fgb.symmetry", k406, Quantity::symmetry, -kAny, 0.05, "T.001 2.3.6"),
    measured("fgb.power_dbm", k406, Quantity::power_dbm, 36, 39, "T.001 2.3.2", kEltDt),
    measured("fgb.power_dbm", k406, Quantity::power_dbm, 35, 39, "T.001 2.3.2"),
    measured("fgb.power_rise_s", k406, Quantity::power_rise_s, -kAny, 2e-3, "T.001 2.3.2", kEltDt),
    measured("fgb.power_rise_s", k406, Quantity::power_rise_s, -kAny, 5e-3, "T.001 2.3.2"),
    held("fgb.mask_margin_db", k406),
    measured("fgb.mask_margin_db", k406, Quantity::mask_margin_db, 0, kAny, "T.001 2.3.4"),
    measured("fgb.occupied_bandwidth_hz", k406, Quantity::occupied_bandwidth_hz, -kAny, 20e3, N_("Radio tests")),
    {"fgb.short_term", k406, N_("Short-term stability"), -kAny, 2e-9, "", "T.001 2.3.1"},
    {"fgb.slope", k406, N_("Medium-term stability, slope"), -1e-9, 1e-9, "/min", "T.001 2.3.1"},
    {"fgb.residual", k406, N_("Medium-term stability, residual"), -kAny, 3e-9, "", "T.001 2.3.1"},
    {"fgb.period", k406, N_("Repetition period"), 47.5, 52.5, "s", "T.001 2.2.1"},
    {"fgb.first_burst", k406, N_("Time to the first burst"), 0, 5, "s", "T.001 4.5.6", kEltDt},
    {"fgb.first_burst", k406, N_("Time to the first burst"), 47.5, kAny, "s", "T.001 4.5.6", kNotEpirb},
    {"fgb.first_burst", k406, N_("Time to the first burst"), 47.5, kAny, "s", "T.001 4.5.6", kFree},
    {"fgb.first_burst", k406, N_("Time to the first burst"), 47.5, 120, "s", "T.001 4.5.6; EPIRB 2.2"},
    {"fgb.stuck_carrier", k406, N_("Longest transmission"), -kAny, 45, "s", "T.001 2.3.8"},
    {"fgb.cancellation", k406, N_("Interval of the cancellation"), 9.5, 10.5, "s", "T.001 3.4"},
    {"fgb.cancellation_start", k406, N_("Start of the cancellation"), 0, 5, "s", "T.001 3.4"},
    {"fgb.idle_power_w", k406, N_("Carrier outside the burst"), -kAny, 1e-4, "W", "T.001 2.3.2"},
    // 406.025, 406.028, 406.037 and 406.04 MHz, each with its 5 kHz.
    {"fgb.listed_channel_hz", k406, N_("Channel that Japan lists"), 406.02e6, 406.045e6, "Hz", N_("Radio tests I.1")},
    rule("fgb.operator", k406, N_("Aircraft operator"), N_("in a self-test, and every fourth burst"), "T.001 2.2.1, 4.5.4"),

    rule("sgb.message", k406, N_("Message"), N_("every bit right"), "T.018 3"),
    rule("sgb.modulation_sense", k406, N_("Sense of the modulation"), N_("the spectrum is not mirrored"), "T.018 2.3.3"),
    measured("sgb.frequency_hz", k406, Quantity::frequency_hz, -1200, 1200, "T.018 2.3.1.1").on(406.05e6),
    measured("sgb.short_term", k406, Quantity::short_term, -kAny, 7.4e-9, "T.018 2.3.1.1"),
    measured("sgb.chip_rate_hz", k406, Quantity::chip_rate_hz, 38399.4, 38400.6, "T.018 2.3.1.2"),
    measured("sgb.preamble_chip_rate_hz", k406, Quantity::preamble_chip_rate_hz, 38399.4, 38400.6, "T.018 2.3.1.2"),
    measured("sgb.chip_drift_hz_per_s", k406, Quantity::chip_drift_hz_per_s, -0.6, 0.6, "T.018 2.3.1.2"),
    measured("sgb.preamble_chip_drift_hz_per_s", k406, Quantity::preamble_chip_drift_hz_per_s, -0.6, 0.6, "T.018 2.3.1.2"),
    measured("sgb.iq_offset_chips", k406, Quantity::iq_offset_chips, 0.49, 0.51, "T.018 2.3.3"),
    measured("sgb.iq_ratio", k406, Quantity::iq_ratio, 0.85, 1.15, "T.018 2.3.3"),
    measured("sgb.evm", k406, Quantity::evm, -kAny, 0.025, "T.018 2.3.3"),
    measured("sgb.length_s", k406, Quantity::length_s, 0.999, 1.001, "T.018 2.2.2"),
    measured("sgb.power_rise_s", k406, Quantity::power_rise_s, -kAny, 0.5e-3, "T.018 2.4.1"),
    measured("sgb.power_fall_s", k406, Quantity::power_fall_s, -kAny, 0.5e-3, "T.018 2.4.1"),
    measured("sgb.mask_margin_db", k406, Quantity::mask_margin_db, 0, kAny, "T.018 2.3.2"),
    measured("sgb.out_of_band_fraction", k406, Quantity::out_of_band_fraction, -kAny, 0.01, "T.018 2.3.2"),
    {"sgb.period", k406, N_("Repetition period"), 25, 35, "s", "T.018 2.2.1"},
    {"sgb.first_burst", k406, N_("Time to the first burst"), 0, 5, "s", "T.018 2.2.1", kNotEpirb},
    {"sgb.first_burst", k406, N_("Time to the first burst"), 0, 8, "s", "T.018 2.2.1"},
    {"sgb.stuck_carrier", k406, N_("Longest transmission"), -kAny, 45, "s", "T.018 2.3.5"},
    {"sgb.cancellation", k406, N_("Interval of the cancellation"), 9.5, 10.5, "s", "T.018 4.5.7"},
    {"sgb.cancellation_start", k406, N_("Start of the cancellation"), 0, 5, "s", "T.018 4.5.7"},
    {"sgb.idle_power_w", k406, N_("Carrier outside the burst"), -kAny, 1e-4, "W", "T.018 2.4.1"},
    measured("sgb.power_dbm", k406, Quantity::power_dbm, 33, 45, "T.018 2.4.2", kStatedAntenna),
    // The same, through any antenna from -5 to +8 dBi.
    measured("sgb.power_dbm", k406, Quantity::power_dbm, 25, 50, "T.018 2.4.2"),
    rule("sgb.rotating_field", k406, N_("Rotating fields"), N_("in turn, and true to the message"), "T.018 3.3, 3.4"),

    rule("homer.present", kHomer, N_("Presence"), N_("a homing signal"), "MSC.1/Circ.1040", kFree),
    rule("homer.present", kHomer, N_("Presence"), N_("a swept tone"), "EPIRB 3.1.11"),
    rule("homer_243.present", Band::homer_243, N_("Presence"), N_("a homing signal"), "MSC.1/Circ.1040"),
    rule("homer.as_coded", kHomer, N_("Agreement with the message"), N_("none unless the message says so"), "T.018 3.2", kSecondGeneration),
    rule("homer.as_coded", kHomer, N_("Agreement with the message"), N_("none unless the message says so"), "T.001 Annex A"),
    measured("homer.frequency_hz", kHomer, Quantity::frequency_hz, -12150, 12150, "EPIRB C.3 a", kOn243).on(121.5e6),
    measured("homer.frequency_hz", kHomer, Quantity::frequency_hz, -6075, 6075, "EPIRB C.3 a").on(121.5e6),
    measured("homer.power_dbm", kHomer, Quantity::power_dbm, 14, 20, "EPIRB C.3 b").only(kJapanese),
    {"homer.carrier_shift", kHomer, N_("Shift of the carrier"), -30, 30, "Hz", "EPIRB C.3 d 1"},
    measured("homer.sweep_low_hz", kHomer, Quantity::sweep_low_hz, 300, kAny, "EPIRB C.3 d 2"),
    measured("homer.sweep_high_hz", kHomer, Quantity::sweep_high_hz, -kAny, 1600, "EPIRB C.3 d 2"),
    measured("homer.sweep_span_hz", kHomer, Quantity::sweep_span_hz, 700, kAny, "EPIRB C.3 d 2"),
    measured("homer.modulation_duty", kHomer, Quantity::modulation_duty, 0.33, 0.55, "EPIRB C.3 d 3"),
    // An envelope cannot show a factor over 1, which is the upper limit.
    measured("homer.modulation_factor", kHomer, Quantity::modulation_factor, 0.85, kAny, "EPIRB C.3 d 4"),
    measured("homer.sweep_rate_hz", kHomer, Quantity::sweep_rate_hz, 2, 4, "EPIRB C.3 d 5"),
    held("homer.mask_margin_db", kHomer).only(kJapanese),
    measured("homer.mask_margin_db", kHomer, Quantity::mask_margin_db, 0, kAny, "EPIRB C.3 f").only(kJapanese),
    // From the least sweep time that the formula gives.
    Limit{"homer.duty", kHomer, N_("Time on the air"), 0, kAny, "s", "EPIRB 2.5 a, C.4.5"}.only(kEpirb),
    Limit{"homer.off_time", kHomer, N_("Off time"), -kAny, 1.125, "s", "EPIRB 2.5 a, e"}.only(kJapanese),
    Limit{"homer.on_time", kHomer, N_("On time"), 1.125, kAny, "s", "EPIRB 2.5 a"}.only(kEpirb),
    // The standard gives no figure. Half an AIS pulse tells a sweep that ran on from one that paused.
    Limit{"homer.sweep_continuity", kHomer, N_("Continuity of the sweep"), -0.013, 0.013, "s", "EPIRB 2.5 e"}.only(kEpirb),
    Limit{"homer.morse_tone_hz", kHomer, N_("Morse tone"), 950, 1050, "Hz", "EPIRB C.3 e 1"}.only(kEpirb),
    Limit{"homer.morse_dot_s", kHomer, N_("Morse dot"), 0.10925, 0.12075, "s", "EPIRB C.3 e 2"}.only(kEpirb),
    Limit{"homer.morse_dash_s", kHomer, N_("Morse dash"), 0.32775, 0.36225, "s", "EPIRB C.3 e 3"}.only(kEpirb),
    Limit{"homer.morse_space_s", kHomer, N_("Space after the Morse"), 0.32775, 0.36225, "s", "EPIRB C.3 e 4"}.only(kEpirb),
    rule("homer.morse_placement", kHomer, N_("Place of the Morse"), N_("after each 406 MHz burst"), "EPIRB 2.5 c").only(kEpirb),
    rule("homer.morse_letter", kHomer, N_("Morse letter"), N_("the letter that is required"), "EPIRB 2.5 c, C.4.6.2"),
    {"homer.start", kHomer, N_("Start after switch-on"), 30, 300, "s", "EPIRB 2.5 d; T.018 4.5.3", kSecondGeneration},
    Limit{"homer.start", kHomer, N_("Start after switch-on"), 0, 300, "s", "EPIRB 2.5 d"}.only(kEpirb),

    rule("ais.present", kAis, N_("Presence"), N_("a 970 or 972 identity"), "M.1371 Annex 1, 2.1.6", kLocator),
    rule("ais.sequence", kAis, N_("Sequence of messages"), N_("the eight-burst cycle"), "M.1371 Annex 9, 5", kLocator),
    rule("ais.test_burst", kAis, N_("Test burst"), N_("8 messages, marked as a test"), "M.1371 Annex 1, 2.1.6; Annex 9, 5"),
    rule("ais.identity", kAis, N_("Identity"), N_("one station, as labelled"), "M.1371 Annex 1, 3"),
    rule("ais.present", kAis, N_("Presence"), N_("a 974 identity"), "MSC.1/Circ.1040", kFree),
    rule("ais.present", kAis, N_("Presence"), N_("a 974 identity"), "EPIRB 3.1.11"),
    rule("ais.hex_id", kAis, N_("Hex ID in the message"), N_("the 406 MHz Hex ID"), "EPIRB 2.6 c"),
    rule("ais.as_coded", kAis, N_("Agreement with the message"), N_("the identity in bits 124 to 137"), "T.018 3.2"),
    rule("ais.repeat_indicator", kAis, N_("Repeat indicator"), "0", "EPIRB D.6").only(kEpirb),
    {"ais.position_error_m", kAis, N_("Error of the position"), -kAny, 30, "m", "T.018 4.5.5.2"},
    rule("ais.first_fix", kAis, N_("First position"), N_("within 5 minutes"), "EPIRB D.6").only(kEpirb),
    rule("ais.sequence", kAis, N_("Sequence of messages"), N_("the eight-burst cycle"), "EPIRB D.2.7.1").only(kEpirb),
    rule("ais.no_fix", kAis, N_("Reports without a fix"), N_("marked as no fix or fix lost"), "EPIRB D.2.8, 2.7 b").only(kEpirb),
    measured("ais.frequency_hz", kAis, Quantity::frequency_hz, -1000, 1000, "M.1371 Annex 9, Table 88", kExtreme),
    measured("ais.frequency_hz", kAis, Quantity::frequency_hz, -500, 500, "M.1371 Annex 9, 3"),
    {"ais.slot_time_s", kAis, N_("Slot timing"), -312e-6, 312e-6, "s", "M.1371 Annex 9, 4"},
    measured("ais.length_s", kAis, Quantity::length_s, -kAny, 26.6e-3, "M.1371 Annex 9, 2"),
    measured("ais.deviation_hz", kAis, Quantity::deviation_hz, 1920, 2880, "M.1371 Annex 9, Table 88", kExtreme),
    measured("ais.deviation_hz", kAis, Quantity::deviation_hz, 2160, 2640, "M.1371 Annex 9, 3"),
    measured("ais.alternating_deviation_hz", kAis, Quantity::alternating_deviation_hz, 1390, 2090, "M.1371 Annex 9, Table 88", kExtreme),
    measured("ais.alternating_deviation_hz", kAis, Quantity::alternating_deviation_hz, 1565, 1915, "M.1371 Annex 9, 3"),
    measured("ais.power_dbm", kAis, Quantity::power_dbm, 27, kAny, "EPIRB D.5").only(kEpirb),
    measured("ais.power_time_margin_db", kAis, Quantity::power_time_margin_db, 0, kAny, "M.1371 Annex 2, 2.11"),
    measured("ais.mask_margin_db", kAis, Quantity::mask_margin_db, 0, kAny, "M.1371 Annex 9, 3"),
    // From what the 406 MHz position's resolution and the beacon's drift allow.
    {"ais.position", kAis, N_("Agreement of the positions"), -kAny, 0, "m", "EPIRB 2.7 a"},
    Limit{"ais.position_update", kAis, N_("Update of the position"), -kAny, 300, "s", "EPIRB D.2.7.1"}.only(kEpirb),
    {"ais.start", kAis, N_("Start after switch-on"), 30, 60, "s", "EPIRB 2.6 b; T.018 4.5.3", kSecondGeneration},
    Limit{"ais.start", kAis, N_("Start after switch-on"), 0, 300, "s", "EPIRB 2.6 b"}.only(kEpirb),

    rule("self_test.order", kNone, N_("Order of the self-test"), N_("rising in frequency"), "T.018 4.5.4.1", kFree | kSecondGeneration),
    rule("self_test.order", kNone, N_("Order of the self-test"), N_("121.5 MHz, AIS, 406 MHz"), "EPIRB 3.3.4.1").only(kEpirb),
    {"self_test.homer_length", kHomer, N_("Length in the self-test"), -kAny, 3, "s", "T.018 4.5.4.1", kFree | kSecondGeneration},
    // Or three sweeps, if they take longer.
    Limit{"self_test.homer_length", kHomer, N_("Length in the self-test"), -kAny, 1, "s", "EPIRB 3.3.4.1"}.only(kEpirb),
    rule("self_test.ais_messages", kAis, N_("Messages of the self-test"), N_("one message 14 a channel"), "EPIRB 3.3.4.1").only(kEpirb),
    rule("self_test.burst", k406, N_("Burst of the self-test"), N_("one burst, in self-test form"), "T.018 4.5.4", kFree | kSecondGeneration),
    rule("self_test.burst", k406, N_("Burst of the self-test"), N_("one burst, in self-test form"), "T.001 4.5.4", kFree),
    rule("self_test.burst", k406, N_("Burst of the self-test"), N_("one burst, in self-test form"), "EPIRB 1.2.4"),
    rule("self_test.default_position", k406, N_("Default position"), N_("no position"), "T.018 4.5.4", kFree | kSecondGeneration),
    rule("self_test.default_position", k406, N_("Default position"), N_("no position"), "T.001 4.5.4", kFree),
    rule("self_test.default_position", k406, N_("Default position"), N_("no position"), "EPIRB 1.2.4; T.001 A3.2"),
    rule("self_test.rotating_field", k406, N_("Rotating field"), N_("field 0 at its defaults"), "EPIRB 1.2.4.3").only(kEpirb),

    rule("gnss_self_test.burst", k406, N_("Burst of the self-test"), N_("one burst, in self-test form"), "T.018 4.5.4", kFree | kSecondGeneration),
    rule("gnss_self_test.burst", k406, N_("Burst of the self-test"), N_("one burst, in self-test form"), "T.001 4.5.4", kFree),
    rule("gnss_self_test.burst", k406, N_("Burst of the self-test"), N_("one burst, in self-test form"), "EPIRB 1.2.4.4"),
    rule("gnss_self_test.position", k406, N_("Position in the GNSS self-test"), N_("a position"), "T.018 4.5.4", kFree | kSecondGeneration),
    rule("gnss_self_test.position", k406, N_("Position in the GNSS self-test"), N_("a position"), "T.001 4.5.4", kFree),
    rule("gnss_self_test.position", k406, N_("Position in the GNSS self-test"), N_("a position"), "EPIRB 1.2.4.4"),
    rule("gnss_self_test.ais_messages", kAis, N_("Messages of the self-test"), N_("8 messages; none without a fix"), "EPIRB D.2.7.2, D.7").only(kEpirb),

    rule("maintenance.self_tests", k406, N_("Self-tests"), N_("one before, and one after"), "MSC/Circ.1039"),
    rule("maintenance.held_switch", k406, N_("Test switch held"), N_("one burst in a minute"), "MSC/Circ.1039"),
    rule("maintenance.position", k406, N_("Position when active"), N_("a position"), "MSC/Circ.1039"),

    {"performance.bursts", k406, N_("Number of bursts"), 35, kAny, "", "EPIRB 3.1.12", kSecondGeneration},
    {"performance.bursts", k406, N_("Number of bursts"), 18, kAny, "", "EPIRB 3.1.12"},
    {"active.duration", kNone, N_("Time observed"), 900, kAny, "s", "EPIRB 3.14.1"},
    {"spurious.108_121_mhz", kNone, N_("Spurious emissions, 108 to 121 MHz"), -kAny, -16, "dBm", "EPIRB 3.19"},
    {"spurious.122_137_mhz", kNone, N_("Spurious emissions, 122 to 137 MHz"), -kAny, -16, "dBm", "EPIRB 3.19"},
    {"spurious.156_162_mhz", kNone, N_("Spurious emissions, 156 to 162 MHz"), -kAny, -16, "dBm", "EPIRB 3.19"},
    {"spurious.1525_1626_mhz", kNone, N_("Spurious emissions, 1525 to 1626.5 MHz"), -kAny, -16, "dBm", "EPIRB 3.19"},
    {"interleave.collision", kNone, N_("Collisions between the signals"), -kAny, 0, "s", "T.018 4.5.3", kFree | kSecondGeneration, N_("no overlap")},
    Limit{"interleave.collision", kNone, N_("Collisions between the signals"), -kAny, 0, "s", "EPIRB 2.2, 3.14.1", 0, N_("no overlap")}.only(kEpirb),

    rule("class_b.present", kAis, N_("Presence"), N_("a message 18"), N_("Class B 1.2 (1)")),
    rule("class_b.message", kAis, N_("Message"), N_("marked as carrier sense"), "M.1371 Annex 7, 4.3.3.5"),
    measured("class_b.frequency_hz", kAis, Quantity::frequency_hz, -1000, 1000, N_("Class B attachment 2"), kExtreme),
    measured("class_b.frequency_hz", kAis, Quantity::frequency_hz, -500, 500, "M.1371 Annex 7, Table 35"),
    measured("class_b.power_dbm", kAis, Quantity::power_dbm, 30, 36, N_("Class B attachment 2"), kExtreme),
    measured("class_b.power_dbm", kAis, Quantity::power_dbm, 31.5, 34.5, "M.1371 Annex 7, Table 35"),
    // The regulation's 0.4 and 0.5 are the nominal values too, and so are read to the digit that they have. For the
    // index that is also M.1371's tolerance on the deviation.
    measured("class_b.bt", kAis, Quantity::bt, -kAny, 0.45, N_("Class B 1.2 (2)")),
    measured("class_b.modulation_index", kAis, Quantity::modulation_index, -kAny, 0.6, "M.1371 Annex 7, Table 35", kExtreme),
    measured("class_b.modulation_index", kAis, Quantity::modulation_index, -kAny, 0.55, N_("Class B 1.1 (6)")),
    measured("class_b.bit_rate_hz", kAis, Quantity::bit_rate_hz, 9599.52, 9600.48, "M.1371 Annex 2, 2.4"),
    measured("class_b.ramp_up_s", kAis, Quantity::ramp_up_s, -kAny, 313e-6, N_("Class B 1.2 (2); M.1371 Annex 7")),
    measured("class_b.ramp_down_s", kAis, Quantity::ramp_down_s, -kAny, 313e-6, N_("Class B 1.2 (2); M.1371 Annex 7")),
    measured("class_b.mask_margin_db", kAis, Quantity::mask_margin_db, 0, kAny, N_("Class B 1.2 (2)")),
    measured("class_b.occupied_bandwidth_hz", kAis, Quantity::occupied_bandwidth_hz, -kAny, 16e3, N_("Class B 1.2 (2)")),
    // 2,083 us, and the jitter that synchronisation is allowed.
    {"class_b.start_s", kAis, N_("Start in the slot"), 1771e-6, 2395e-6, "s", "M.1371 Annex 7, 4.3.1"},
    // These three are parts of the interval that is due.
    {"class_b.report_interval", kAis, N_("Interval of the position reports"), 0.9, 1.1, "s", N_("Class B 1.2 (1), attachment 2")},
    {"class_b.static_interval", kAis, N_("Interval of the static reports"), 0.9, 1.1, "s", N_("Class B 1.2 (1)")},
    {"class_b.assigned_interval", kAis, N_("Assigned interval"), 0.9, 1.1, "s", "M.1371 Annex 7, 4.3.3.3.2"},
    {"class_b.static_pair", kAis, N_("Part B of message 24"), -kAny, 60, "s", "M.1371 Annex 7, 3.5.2"},
    rule("class_b.alternation", kAis, N_("Alternation of the channels"), N_("the channels in turn"), "M.1371 Annex 7, 4.4.1"),
    {"class_b.interrogation", kAis, N_("Answer to an interrogation"), -kAny, 30, "s", "M.1371 Annex 7, 4.3.3.3.3"},
    rule("class_b.quiet_time", kAis, N_("Quiet time"), N_("silent but for answers"), "M.1371 Annex 7, 4.3.3.3.2"),
    rule("class_b.channel_change", kAis, N_("Change of channels"), N_("the commanded channels"), "M.1371 Annex 7, 4.4.2"),
    rule("class_b.reservation", kAis, N_("Reserved slots"), N_("no reserved slot is used"), "M.1371 Annex 7, 4.3.1.5"),
    rule("class_b.busy_slot", kAis, N_("Carrier sense"), N_("no busy slot is used"), "M.1371 Annex 7, 4.3.1.2"),
    rule("class_b.acknowledgement", kAis, N_("Acknowledgement of an addressed message"), N_("message 13, on the same channel"), N_("Class B 1.2 (1), attachment 1")),
    rule("class_b.answer_18", kAis, N_("Answer with message 18"), N_("in the slot that was named"), N_("Class B 1.1 (8), attachment 1")),
    rule("class_b.answer_19", kAis, N_("Answer with message 19"), N_("in the slot that was named"), N_("Class B 1.1 (8), attachment 1")),
    rule("class_b.mode_22", kAis, N_("Tx/Rx modes by channel management"), N_("modes 0, 1 and 2"), N_("Class B 1.2 (1)")),
    rule("class_b.mode_23", kAis, N_("Tx/Rx modes by group assignment"), N_("modes 0, 1 and 2"), N_("Class B 1.2 (1)")),
    rule("class_b.band", kAis, N_("Range of the channels"), N_("161.500 to 162.025 MHz"), N_("Class B 1.2 (2)")),
    rule("class_b.dsc", kAis, N_("Channel management by DSC"), N_("the commanded channels"), N_("Class B 1.2 (1), attachment 2")),
    rule("class_b.received_types", kAis, N_("Kinds of message received"), N_("each comes out of the port"), N_("Class B 1.2 (1), attachment 2")),
    rule("class_b.safety_text", kAis, N_("Safety broadcast"), N_("one slot, once a minute at most"), N_("Class B attachment 1; M.1371 Annex 7")),
    {"class_b.cut_off", kAis, N_("Time on the air after its slot"), -kAny, 1, "s", N_("Class B 1.1 (8)")},
    {"class_b.sense_threshold", kAis, N_("Threshold of the carrier sense"), 7, 13, "dB", "M.1371 Annex 7, 4.3.1.3"},
    rule("class_b.sense_window", kAis, N_("Window of the carrier sense"), N_("833 to 1,979 µs into the slot"), "M.1371 Annex 7, 4.3.1.2"),
    {"class_b.static_change", kAis, N_("Time to send changed static data"), -kAny, 60, "s", N_("Class B 1.2 (1), attachment 2")},
    // As parts of the interval that is due.
    {"class_b.static_resumption", kAis, N_("Interval of the static reports after a change"), 0.9, 1.1, "s", N_("Class B 1.2 (1), attachment 2")},
    {"packet_error.sensitivity", kAis, N_("Packet errors at the sensitivity"), -kAny, 0.2, "", N_("Class B 1.2 (3)")},
    {"packet_error.high", kAis, N_("Packet errors at a high level"), -kAny, 0.02, "", N_("Class B 1.2 (3)")},
    {"packet_error.highest", kAis, N_("Packet errors at the highest level"), -kAny, 0.1, "", N_("Class B 1.2 (3)")},
    {"packet_error.co_channel", kAis, N_("Co-channel rejection"), -kAny, 0.2, "", N_("Class B 1.2 (3)")},
    {"packet_error.adjacent", kAis, N_("Adjacent-channel selectivity"), -kAny, 0.2, "", N_("Class B 1.2 (3)")},
    {"packet_error.spurious_response", kAis, N_("Spurious response rejection"), -kAny, 0.2, "", N_("Class B 1.2 (3)")},
    {"packet_error.intermodulation", kAis, N_("Intermodulation rejection"), -kAny, 0.2, "", N_("Class B 1.2 (3)")},
    {"packet_error.blocking", kAis, N_("Blocking"), -kAny, 0.2, "", N_("Class B 1.2 (3)")},

    rule("small_craft.format", kNone, N_("Format of the call"), N_("every character right"), N_("Class B attachments 3, 4")),
    rule("small_craft.channel", kNone, N_("Channel"), N_("one that is listed for the call"), N_("Class B 2.1.1 (1)")),
    // 20 and 10 ppm, of the band's lowest channel.
    measured("small_craft.frequency_hz", kNone, Quantity::frequency_hz, -781.6, 781.6, N_("Class B 2.1.2.1 (1)"), kOn40),
    measured("small_craft.frequency_hz", kNone, Quantity::frequency_hz, -1579.3, 1579.3, N_("Class B 2.1.2.1 (1)"), kOn150),
    measured("small_craft.frequency_hz", kNone, Quantity::frequency_hz, -20, 20, N_("Class B 2.2.2.1 (1)"), kCoastStation),
    measured("small_craft.frequency_hz", kNone, Quantity::frequency_hz, -50, 50, N_("Class B 2.1.2.1 (1)")),
    measured("small_craft.modulation_factor", kNone, Quantity::modulation_factor, 0.7, 1, N_("Class B 2.1.1 (8)")),
    measured("small_craft.occupied_bandwidth_hz", kNone, Quantity::occupied_bandwidth_hz, -kAny, 6e3, N_("Class B 2.1.2.1 (2)")),
    // 5 W and 1 W, from half to 1.2 times.
    measured("small_craft.power_dbm", kNone, Quantity::power_dbm, 33.98, 37.78, N_("Class B 2.1.2.1 (3), (4)"), kOn40),
    measured("small_craft.power_dbm", kNone, Quantity::power_dbm, 26.99, 30.79, N_("Class B 2.1.2.1 (3), (4)")),
    // The regulation gives these no tolerance.
    measured("small_craft.bit_rate_hz", kNone, Quantity::bit_rate_hz, 2376, 2424, N_("Class B 2.1.1 (6); 1 % is ours"), kFastCall),
    measured("small_craft.bit_rate_hz", kNone, Quantity::bit_rate_hz, 1188, 1212, N_("Class B 2.1.1 (6); 1 % is ours")),
    measured("small_craft.mark_hz", kNone, Quantity::mark_hz, 1188, 1212, N_("Class B 2.1.1 (7); 1 % is ours")),
    measured("small_craft.space_hz", kNone, Quantity::space_hz, 2376, 2424, N_("Class B 2.1.1 (4); 1 % is ours"), kFastCall | kHighSpace),
    measured("small_craft.space_hz", kNone, Quantity::space_hz, 1782, 1818, N_("Class B 2.1.1 (7); 1 % is ours")),
    measured("small_craft.lead_tone_hz", kNone, Quantity::lead_tone_hz, 2079, 2121, N_("Class B attachment 4; 1 % is ours")),
    measured("small_craft.lead_tone_s", kNone, Quantity::lead_tone_s, 4.5, 5.5, N_("Class B attachment 4; 10 % is ours")),

    rule("test_signal.present", kNone, N_("Carrier or test signal"), N_("one is sent"), N_("EPIRB D.4.5; Class B 1.4, 2.1.4")),
    // 2.5 uW, 2 nW and 20 nW
    {"emissions.class_b_out_of_band", kAis, N_("Emissions beside the carrier"), -kAny, -26.02, "dBm", N_("Class B 1.2 (2)")},
    {"emissions.class_b_spurious", kAis, N_("Spurious emissions"), -kAny, -26.02, "dBm", N_("Class B 1.2 (2), attachment 2")},
    {"emissions.class_b_receiver", kAis, N_("Receiver's emissions"), -kAny, -57, "dBm", N_("Class B 1.2 (3)")},
    {"emissions.class_b_receiver_high", kAis, N_("Receiver's emissions, from 1 GHz"), -kAny, -47, "dBm", N_("Class B attachment 2")},
    // On 40 MHz, 60 dB below 5 W is always the stricter of its two limits. The others are 100 uW, 1 mW, 50 uW and 4 nW.
    {"emissions.small_craft_out_of_band", kNone, N_("Emissions beside the carrier"), -kAny, -60, "dBc", N_("Class B 2.1.2.1 (5)"), kOn40},
    {"emissions.small_craft_out_of_band", kNone, N_("Emissions beside the carrier"), -kAny, -10, "dBm", N_("Class B 2.1.2.1 (5)"), kOn150},
    {"emissions.small_craft_out_of_band", kNone, N_("Emissions beside the carrier"), -kAny, 0, "dBm", N_("Class B 2.1.2.1 (5)")},
    {"emissions.small_craft_spurious", kNone, N_("Spurious emissions"), -kAny, -60, "dBc", N_("Class B 2.1.2.1 (6)"), kOn40},
    {"emissions.small_craft_spurious", kNone, N_("Spurious emissions"), -kAny, -13.01, "dBm", N_("Class B 2.1.2.1 (6)")},
    {"emissions.small_craft_receiver", kNone, N_("Receiver's emissions"), -kAny, -53.98, "dBm", N_("Class B 2.1.2.2 (1)")},
    // It takes the limit of the range that it completes.
    {"emissions.unheard", kNone, N_("Emissions beyond the radio's reach"), -kAny, 0, "dBm", N_("Class B 1.4, 2.1.4")},

    rule("activation.burst", k406, N_("Activation"), N_("a distress burst"), "EPIRB 1.1, 3.3.3"),
    rule("activation.silence", kNone, N_("Silence"), N_("it does not activate"), "EPIRB 3.3.3.1, 3.5.1, 3.17.8"),
    rule("activation.no_fix_silence", kAis, N_("Silence without a fix"), N_("no AIS in 5 minutes"), "EPIRB D.7.3"),
    rule("approval.test_coding", k406, N_("Coding for the tests"), N_("a test protocol"), "EPIRB 3.1.8"),
    rule("approval.ais_identity", kAis, N_("Identity for the tests"), N_("it begins 97400"), "EPIRB D.2.4"),
    rule("external.source", k406, N_("Source of the position"), N_("the external input"), "EPIRB B.2"),
    {"external.first_position_s", k406, N_("Time to the first position"), -kAny, 5, "s", "EPIRB B.2 f", kSecondGeneration},
    {"external.first_position_s", k406, N_("Time to the first position"), -kAny, 120, "s", N_("EPIRB B.2 f; 120 s is ours")},
    {"external.position_error_m", k406, N_("Error of the position"), -kAny, 100, "m", "EPIRB B.2 f", kSecondGeneration},
    {"external.position_error_m", k406, N_("Error of the position"), -kAny, 500, "m", "EPIRB B.2 f, B.3 e"},

    // It takes its clause and its rule from the stage.
    rule("campaign.stage", kNone, N_("Stage"), N_("its tests pass"), "EPIRB 3.1.10"),
    rule("campaign.order", kNone, N_("Order of the stages"), N_("as the campaign lists them"), "EPIRB 3.1.10"),
    rule("campaign.identity", kNone, N_("Identity"), N_("the same in every stage"), "EPIRB 2.3, A.1"),

    {"gnss.first_fix", kNone, N_("Scenarios with a position in time"), 0.7, kAny, "", "EPIRB B.4.5"},
    {"gnss.accuracy", kNone, N_("Scenarios with an accurate position"), 0.7, kAny, "", "EPIRB B.4.5"},
    rule("gnss.indicator", kNone, N_("GNSS indicator"), N_("it shows whether there is a fix"), "EPIRB B.4.5"),
    {"radiated.homer_median", kHomer, N_("Radiated power, median"), 14, 20, "dBm", "EPIRB C.4.3.1"},
    {"radiated.homer_spread", kHomer, N_("Radiated power, spread"), -kAny, 6, "dB", "EPIRB C.4.3.1"},
    {"radiated.homer_raised", kHomer, N_("Radiated power, raised"), 3, kAny, "dBm", "EPIRB C.4.4.1"},
    {"radiated.ais_least", kAis, N_("Radiated power, least"), 27, kAny, "dBm", "EPIRB D.5.2.1"},
    {"radiated.ais_raised", kAis, N_("Radiated power, raised"), 20, kAny, "dBm", "EPIRB D.5.3.1"},
    {"antenna.gain_share", k406, N_("Share of directions with a gain of -3 to 4 dBi"), 0.9, kAny, "", N_("Radio tests II.3")},
    {"antenna.azimuth_spread", k406, N_("Spread of the gain about the beacon"), -kAny, 3, "dB", N_("Radio tests II.3")},
    seen("antenna.polarisation", N_("The polarisation is linear or right-hand circular"), N_("Radio tests I.1; T.018 2.4.3")),
    // The radio tests give no figure for "omnidirectional".
    {"antenna.homer_spread", kHomer, N_("Spread of the gain about the beacon"), -kAny, 6, "dB", N_("Radio tests II.3; EPIRB C.4.3.1")},
    seen("antenna.vertical", N_("The polarisation is vertical"), N_("Radio tests I.1; EPIRB C.3 g")),
    {"antenna.eirp_share", k406, N_("Share of directions with a lawful radiated power"), 0.65, kAny, "", "T.018 2.4.2"},
    {"antenna.low_eirp_share", k406, N_("Share of directions below 55 degrees with a lawful radiated power"), 0.9, kAny, "", "T.018 2.4.2"},
    seen("antenna.open", N_("It came to no harm in 5 minutes with its antenna open"), N_("Radio tests II.3; Class B 1.2 (2), 2.1.1 (9)")),
    seen("antenna.short", N_("It came to no harm in 5 minutes with its antenna shorted"), N_("Radio tests II.3; Class B 1.2 (2), 2.1.1 (9)")),
    {"antenna.power_change", kNone, N_("Change of the power afterwards"), -1, 1, "dB", N_("Radio tests II.3; 1 dB is ours")},

    {"chamber.gnss_shielding", kNone, N_("Shielding at the GNSS frequencies"), 35, kAny, "dB", "EPIRB B.4.3.1"},
    {"chamber.406_shielding", kNone, N_("Shielding at 406 MHz"), 80, kAny, "dB", "EPIRB B.4.3.1"},
    {"chamber.vhf_shielding", kNone, N_("Shielding at 121.5 and 160 MHz, the lesser"), 50, kAny, "dB", "EPIRB B.4.3.1"},
    {"chamber.reflection", kNone, N_("Strongest reflection, below the direct path"), 20, kAny, "dB", "EPIRB B.4.3.1"},
    {"chamber.level_error", kNone, N_("Level at the beacon, against the scenario's"), -2, 2, "dB", N_("EPIRB B.4.3.3; 2 dB is ours")},
    seen("navigation.receivers", N_("The manual lists the approved receivers, and how to connect them"), "EPIRB B.2 a, b, c"),
    seen("navigation.sentences", N_("It takes its position from each of GGA, GNS and RMC"), "EPIRB B.2 b"),
    seen("navigation.port_fault", N_("It goes on sending while its input is shorted"), "EPIRB B.2 d"),
    seen("navigation.bad_data", N_("It sends no position from damaged or invalid sentences"), "EPIRB B.2 e"),
    seen("navigation.real_receiver", N_("It passed the test of its external position with an approved receiver"), "EPIRB B.2 f"),

    {"epirb.activation_s", kNone, N_("Time from floating to the first flash"), -kAny, 15, "s", "EPIRB 3.3.3.1"},
    {"epirb.drying_s", kNone, N_("Time from drying to the last flash"), -kAny, 60, "s", "EPIRB 3.3.3.1"},
    seen("epirb.self_test_shown", N_("It shows whether its self-test has passed or failed"), "EPIRB 3.3.4.1"),
    seen("epirb.low_battery_shown", N_("It shows that its battery is low"), "EPIRB 3.3.9"),
    seen("epirb.shown_on_ais", N_("An approved AIS shows both its active and its test messages"), "EPIRB D.4.1, D.4.2"),
    seen("epirb.true_motion", N_("Its AIS speed, course, accuracy flag and second agree with the simulator's"), "EPIRB D.7.2.2"),
    seen("epirb.first_search", N_("It finds a fix at once when the sky returns within its first 30 minutes"), "EPIRB D.2.7.1"),
    seen("epirb.later_search", N_("It searches again within 5 minutes when the sky returns later"), "EPIRB D.2.7.1"),
    seen("epirb.hdop", N_("It uses no position whose HDOP is over 50"), "EPIRB B.3 e"),
    seen("epirb.receiver_report", N_("A test report shows that its GNSS receiver meets IEC 61108"), "EPIRB B.3 b"),
    seen("epirb.certificate", N_("It has passed the Cospas-Sarsat tests, with every added function working"), "EPIRB 1.1 f, A.1.15, A.2.12"),
    seen("unit.power_shown", N_("It shows that it is on and ready"), N_("Class B 1.1 (8)")),
    seen("unit.time_out_shown", N_("It shows a transmission time-out"), N_("Class B 1.1 (8)")),
    seen("unit.error_shown", N_("It tests itself while it runs, and shows an error"), N_("Class B 1.1 (8)")),
    seen("unit.cut_off", N_("Its hardware cuts a stuck transmitter off within 1 s"), N_("Class B 1.1 (8)")),
    seen("unit.coast_station", N_("As a coast station, it assigns, manages channels, repeats, and sends addressed and broadcast messages"), N_("Class B 1.1 (8)")),

    {"craft_receiver.lost_calls", kNone, N_("Calls lost at -93 dBm"), -kAny, 0.01, "", N_("Class B 2.1.2.2 (2)")},
    {"craft_receiver.sinad", kNone, N_("SINAD of speech at -93 dBm"), 20, kAny, "dB", N_("Class B 2.1.2.2 (2)")},
    {"craft_receiver.pass_band", kNone, N_("Pass band"), 10e3, kAny, "Hz", N_("Class B 2.1.2.2 (3)"), kOn150},
    {"craft_receiver.pass_band", kNone, N_("Pass band"), 5e3, kAny, "Hz", N_("Class B 2.1.2.2 (3)")},
    {"craft_receiver.spurious_response", kNone, N_("Rejection of spurious responses"), 50, kAny, "dB", N_("Class B 2.1.2.2 (4)"), kOn40},
    {"craft_receiver.spurious_response", kNone, N_("Rejection of spurious responses"), 40, kAny, "dB", N_("Class B 2.1.2.2 (4)")},
    {"craft_receiver.adjacent", kNone, N_("Adjacent-channel selectivity"), 50, kAny, "dB", N_("Class B 2.1.2.2 (5)")},
    {"craft_receiver.adjacent_speech", kNone, N_("Adjacent-channel selectivity for speech"), 50, kAny, "dB", N_("Class B 2.1.2.2 (5)")},
    seen("coast.alarm", N_("An emergency call sounds its alarm"), N_("Class B 2.2.1 (2)")),
    seen("coast.modes", N_("It has an automatic and a manual mode"), N_("Class B 2.2.1 (3)")),
    seen("coast.answers", N_("It answers a ship's enquiry"), N_("Class B 2.2.1 (4)")),
    {"coast.scan_s", kNone, N_("Time for one round of its scan"), -kAny, 0.3, "s", N_("Class B 2.2.1 (5)")},
};
// clang-format on

}  // namespace limit_table

std::span<const Limit> all_limits() { return limit_table::kLimits; }

}  // namespace bb
