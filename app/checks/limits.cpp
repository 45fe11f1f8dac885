#include "app/checks/limits.h"

#include <cmath>
#include <stdexcept>

#include "app/model/number_text.h"

namespace bb {
namespace {

constexpr double kAny = kNoBound;

constexpr Limit rule(std::string_view id, std::string_view text, std::string_view clause,
                     unsigned traits = 0) {
  return {id, -kAny, kAny, "", clause, traits, text};
}

// "EPIRB" is Japan's type-approval standard for float-free EPIRBs, and "Radio tests" its radio type-test
// methods. "Class B" is its conditions for Class B AIS and small-craft equipment.
// Of rows with one id, the more particular come first. A frequency counts from its channel.
// clang-format off
constexpr Limit kLimits[] = {
    rule("beacon.present", "a 406 MHz burst", "EPIRB 3.1.11"),
    rule("beacon.identity", "one beacon, as labelled", "EPIRB 3.1.11"),

    rule("fgb.message", "every bit right", "T.001 3.2, Annex A"),
    rule("fgb.modulation_sense", "a 1 starts with an advance", "T.001 2.3.6"),
    {"fgb.frequency_hz",          -2000,    2000,     "Hz",   "T.001 2.3.1", kNew | kChannel025},
    {"fgb.frequency_hz",          -1000,    1000,     "Hz",   "T.001 2.3.1", kNew},
    {"fgb.frequency_hz",          -5000,    2000,     "Hz",   "T.001 2.3.1", kChannel028},
    {"fgb.frequency_hz",          -5000,    5000,     "Hz",   "T.001 2.3.1"},
    {"fgb.length_s",              0.4356,   0.4444,   "s",    "T.001 2.2.2", kShortMessage},
    {"fgb.length_s",              0.5148,   0.5252,   "s",    "T.001 2.2.2"},
    {"fgb.carrier_s",             0.1584,   0.1616,   "s",    "T.001 2.2.3"},
    {"fgb.bit_rate_hz",           399.6,    400.4,    "Hz",   "T.001 2.2.4", kEltDt},
    {"fgb.bit_rate_hz",           399.6,    400.4,    "Hz",   "T.001 2.2.4", kRls},
    {"fgb.bit_rate_hz",           396,      404,      "Hz",   "T.001 2.2.4"},
    {"fgb.phase_pos_rad",         1.0,      1.2,      "rad",  "T.001 2.3.6"},
    {"fgb.phase_neg_rad",         -1.2,     -1.0,     "rad",  "T.001 2.3.6"},
    {"fgb.rise_s",                50e-6,    150e-6,   "s",    "T.001 2.3.6", kEltDt},
    {"fgb.rise_s",                50e-6,    250e-6,   "s",    "T.001 2.3.6"},
    {"fgb.fall_s",                50e-6,    150e-6,   "s",    "T.001 2.3.6", kEltDt},
    {"fgb.fall_s",                50e-6,    250e-6,   "s",    "T.001 2.3.6"},
    {"fgb.symmetry",              -kAny,    0.05,     "",     "T.001 2.3.6"},
    {"fgb.power_dbm",             36,       39,       "dBm",  "T.001 2.3.2", kEltDt},
    {"fgb.power_dbm",             35,       39,       "dBm",  "T.001 2.3.2"},
    {"fgb.power_rise_s",          -kAny,    2e-3,     "s",    "T.001 2.3.2", kEltDt},
    {"fgb.power_rise_s",          -kAny,    5e-3,     "s",    "T.001 2.3.2"},
    {"fgb.mask_margin_db",        0,        kAny,     "dB",   "T.001 2.3.4"},
    {"fgb.occupied_bandwidth_hz", -kAny,    20e3,     "Hz",   "Radio tests"},
    {"fgb.short_term",            -kAny,    2e-9,     "",     "T.001 2.3.1"},
    {"fgb.slope",                 -1e-9,    1e-9,     "/min", "T.001 2.3.1"},
    {"fgb.residual",              -kAny,    3e-9,     "",     "T.001 2.3.1"},
    {"fgb.period",                47.5,     52.5,     "s",    "T.001 2.2.1"},
    {"fgb.first_burst",           0,        5,        "s",    "T.001 4.5.6", kEltDt},
    {"fgb.first_burst",           47.5,     kAny,     "s",    "T.001 4.5.6", kNotEpirb},
    {"fgb.first_burst",           47.5,     120,      "s",    "T.001 4.5.6; EPIRB 2.2"},
    {"fgb.stuck_carrier",         -kAny,    45,       "s",    "T.001 2.3.8"},
    {"fgb.cancellation",          9.5,      10.5,     "s",    "T.001 3.4"},
    {"fgb.cancellation_start",    0,        5,        "s",    "T.001 3.4"},

    rule("sgb.message", "every bit right", "T.018 3"),
    rule("sgb.modulation_sense", "the spectrum is not mirrored", "T.018 2.3.3"),
    {"sgb.frequency_hz",                 -1200,   1200,    "Hz",   "T.018 2.3.1.1"},
    {"sgb.short_term",                   -kAny,   7.4e-9,  "",     "T.018 2.3.1.1"},
    {"sgb.chip_rate_hz",                 38399.4, 38400.6, "Hz",   "T.018 2.3.1.2"},
    {"sgb.preamble_chip_rate_hz",        38399.4, 38400.6, "Hz",   "T.018 2.3.1.2"},
    {"sgb.chip_drift_hz_per_s",          -0.6,    0.6,     "Hz/s", "T.018 2.3.1.2"},
    {"sgb.preamble_chip_drift_hz_per_s", -0.6,    0.6,     "Hz/s", "T.018 2.3.1.2"},
    {"sgb.iq_offset_chips",              0.49,    0.51,    "chip", "T.018 2.3.3"},
    {"sgb.iq_ratio",                     0.85,    1.15,    "",     "T.018 2.3.3"},
    {"sgb.evm",                          -kAny,   0.025,   "",     "T.018 2.3.3"},
    {"sgb.length_s",                     0.999,   1.001,   "s",    "T.018 2.2.2"},
    {"sgb.power_rise_s",                 -kAny,   0.5e-3,  "s",    "T.018 2.4.1"},
    {"sgb.power_fall_s",                 -kAny,   0.5e-3,  "s",    "T.018 2.4.1"},
    {"sgb.mask_margin_db",               0,       kAny,    "dB",   "T.018 2.3.2"},
    {"sgb.out_of_band_fraction",         -kAny,   0.01,    "",     "T.018 2.3.2"},
    {"sgb.period",                       25,      35,      "s",    "T.018 2.2.1"},
    {"sgb.first_burst",                  0,       5,       "s",    "T.018 2.2.1", kNotEpirb},
    {"sgb.first_burst",                  0,       8,       "s",    "T.018 2.2.1"},
    {"sgb.stuck_carrier",                -kAny,   45,      "s",    "T.018 2.3.5"},
    {"sgb.cancellation",                 9.5,     10.5,    "s",    "T.018 4.5.7"},
    {"sgb.cancellation_start",           0,       5,       "s",    "T.018 4.5.7"},

    rule("homer.present", "a swept tone", "EPIRB 3.1.11"),
    {"homer.frequency_hz",        -12150,   12150,    "Hz",   "EPIRB C.3 a", kOn243},
    {"homer.frequency_hz",        -6075,    6075,     "Hz",   "EPIRB C.3 a"},
    {"homer.power_dbm",           14,       20,       "dBm",  "EPIRB C.3 b"},
    {"homer.carrier_shift",       -30,      30,       "Hz",   "EPIRB C.3 d 1"},
    {"homer.sweep_low_hz",        300,      kAny,     "Hz",   "EPIRB C.3 d 2"},
    {"homer.sweep_high_hz",       -kAny,    1600,     "Hz",   "EPIRB C.3 d 2"},
    {"homer.sweep_span_hz",       700,      kAny,     "Hz",   "EPIRB C.3 d 2"},
    {"homer.modulation_duty",     0.33,     0.55,     "",     "EPIRB C.3 d 3"},
    // An envelope cannot show a factor over 1, which is the upper limit.
    {"homer.modulation_factor",   0.85,     kAny,     "",     "EPIRB C.3 d 4"},
    {"homer.sweep_rate_hz",       2,        4,        "Hz",   "EPIRB C.3 d 5"},
    {"homer.mask_margin_db",      0,        kAny,     "dB",   "EPIRB C.3 f"},
    // From the least sweep time that the formula gives.
    {"homer.duty",                0,        kAny,     "s",    "EPIRB 2.5 a, C.4.5"},
    {"homer.off_time",            -kAny,    1.125,    "s",    "EPIRB 2.5 a, e"},
    {"homer.on_time",             1.125,    kAny,     "s",    "EPIRB 2.5 a"},
    // The standard gives no figure. Half an AIS pulse tells a sweep that ran on from one that paused.
    {"homer.sweep_continuity",    -0.013,   0.013,    "s",    "EPIRB 2.5 e"},
    {"homer.morse_tone_hz",       950,      1050,     "Hz",   "EPIRB C.3 e 1"},
    {"homer.morse_dot_s",         0.10925,  0.12075,  "s",    "EPIRB C.3 e 2"},
    {"homer.morse_dash_s",        0.32775,  0.36225,  "s",    "EPIRB C.3 e 3"},
    {"homer.morse_space_s",       0.32775,  0.36225,  "s",    "EPIRB C.3 e 4"},
    rule("homer.morse_placement", "after each 406 MHz burst", "EPIRB 2.5 c"),
    {"homer.start",               30,       300,      "s",    "EPIRB 2.5 d; T.018 4.5.3", kSecondGeneration},
    {"homer.start",               0,        300,      "s",    "EPIRB 2.5 d"},

    rule("ais.present", "a 970 or 972 identity", "M.1371 Annex 1, 2.1.6", kLocator),
    rule("ais.sequence", "the eight-burst cycle", "M.1371 Annex 9, 5", kLocator),
    rule("ais.test_burst", "8 messages, marked as a test", "M.1371 Annex 1, 2.1.6; Annex 9, 5"),
    rule("ais.identity", "one station, as labelled", "M.1371 Annex 1, 3"),
    rule("ais.present", "a 974 identity", "EPIRB 3.1.11"),
    rule("ais.hex_id", "the 406 MHz Hex ID", "EPIRB 2.6 c"),
    rule("ais.sequence", "the eight-burst cycle", "EPIRB D.2.7.1"),
    rule("ais.no_fix", "marked as no fix or fix lost", "EPIRB D.2.8, 2.7 b"),
    {"ais.frequency_hz",             -500,    500,     "Hz",  "M.1371 Annex 9, 3"},
    {"ais.slot_time_s",              -312e-6, 312e-6,  "s",   "M.1371 Annex 9, 4"},
    {"ais.length_s",                 -kAny,   26.6e-3, "s",   "M.1371 Annex 9, 2"},
    {"ais.deviation_hz",             2160,    2640,    "Hz",  "M.1371 Annex 9, 3"},
    {"ais.alternating_deviation_hz", 1565,    1915,    "Hz",  "M.1371 Annex 9, 3"},
    {"ais.power_dbm",                27,      kAny,    "dBm", "EPIRB D.5"},
    {"ais.power_time_margin_db",     0,       kAny,    "dB",  "M.1371 Annex 2, 2.11"},
    {"ais.mask_margin_db",           0,       kAny,    "dB",  "M.1371 Annex 9, 3"},
    // From what the 406 MHz position's resolution and the beacon's drift allow.
    {"ais.position",                 -kAny,   0,       "m",   "EPIRB 2.7 a"},
    {"ais.position_update",          -kAny,   300,     "s",   "EPIRB D.2.7.1"},
    {"ais.start",                    0,       60,      "s",   "EPIRB 2.6 b; T.018 4.5.3", kSecondGeneration},
    {"ais.start",                    0,       300,     "s",   "EPIRB 2.6 b"},

    rule("self_test.order", "121.5 MHz, AIS, 406 MHz", "EPIRB 3.3.4.1"),
    // Or three sweeps, if they take longer.
    {"self_test.homer_length", -kAny, 1, "s", "EPIRB 3.3.4.1"},
    rule("self_test.ais_messages", "one message 14 a channel", "EPIRB 3.3.4.1"),
    rule("self_test.burst", "one burst, in self-test form", "EPIRB 1.2.4"),
    rule("self_test.default_position", "no position", "EPIRB 1.2.4; T.001 A3.2"),
    rule("self_test.rotating_field", "field 0 at its defaults", "EPIRB 1.2.4.3"),

    rule("gnss_self_test.burst", "one burst, in self-test form", "EPIRB 1.2.4.4"),
    rule("gnss_self_test.position", "a position", "EPIRB 1.2.4.4"),
    rule("gnss_self_test.ais_messages", "8 messages; none without a fix", "EPIRB D.2.7.2, D.7"),

    {"performance.bursts", 35,  kAny, "", "EPIRB 3.1.12", kSecondGeneration},
    {"performance.bursts", 18,  kAny, "", "EPIRB 3.1.12"},
    {"active.duration",    900, kAny, "s", "EPIRB 3.14.1"},
    {"spurious.108_121_mhz",   -kAny, -16, "dBm", "EPIRB 3.19"},
    {"spurious.122_137_mhz",   -kAny, -16, "dBm", "EPIRB 3.19"},
    {"spurious.156_162_mhz",   -kAny, -16, "dBm", "EPIRB 3.19"},
    {"spurious.1525_1626_mhz", -kAny, -16, "dBm", "EPIRB 3.19"},
    {"interleave.collision", -kAny, 0, "s", "EPIRB 2.2, 3.14.1", 0, "no overlap"},

    rule("class_b.present", "a message 18", "Class B 1.2 (1)"),
    rule("class_b.message", "marked as carrier sense", "M.1371 Annex 7, 4.3.3.5"),
    {"class_b.frequency_hz",          -500,     500,     "Hz",  "M.1371 Annex 7, Table 35"},
    {"class_b.power_dbm",             31.5,     34.5,    "dBm", "M.1371 Annex 7, Table 35"},
    {"class_b.ramp_up_s",             -kAny,    313e-6,  "s",   "Class B 1.2 (2); M.1371 Annex 7"},
    {"class_b.ramp_down_s",           -kAny,    313e-6,  "s",   "Class B 1.2 (2); M.1371 Annex 7"},
    {"class_b.mask_margin_db",        0,        kAny,    "dB",  "Class B 1.2 (2)"},
    {"class_b.occupied_bandwidth_hz", -kAny,    16e3,    "Hz",  "Class B 1.2 (2)"},
    // 2,083 us, and the jitter that synchronisation is allowed.
    {"class_b.start_s",               1771e-6,  2395e-6, "s",   "M.1371 Annex 7, 4.3.1"},
    // These three are parts of the interval that is due.
    {"class_b.report_interval",       0.9,      1.1,     "s",   "Class B 1.2 (1), attachment 2"},
    {"class_b.static_interval",       0.9,      1.1,     "s",   "Class B 1.2 (1)"},
    {"class_b.assigned_interval",     0.9,      1.1,     "s",   "M.1371 Annex 7, 4.3.3.3.2"},
    {"class_b.static_pair",           -kAny,    60,      "s",   "M.1371 Annex 7, 3.5.2"},
    rule("class_b.alternation", "the channels in turn", "M.1371 Annex 7, 4.4.1"),
    {"class_b.interrogation",         -kAny,    30,      "s",   "M.1371 Annex 7, 4.3.3.3.3"},
    rule("class_b.quiet_time", "silent but for answers", "M.1371 Annex 7, 4.3.3.3.2"),
    rule("class_b.channel_change", "the commanded channels", "M.1371 Annex 7, 4.4.2"),
    rule("class_b.reservation", "no reserved slot is used", "M.1371 Annex 7, 4.3.1.5"),
    rule("class_b.busy_slot", "no busy slot is used", "M.1371 Annex 7, 4.3.1.2"),
    {"packet_error.sensitivity",      -kAny,    0.2,     "",    "Class B 1.2 (3)"},
    {"packet_error.high",             -kAny,    0.02,    "",    "Class B 1.2 (3)"},
    {"packet_error.highest",          -kAny,    0.1,     "",    "Class B 1.2 (3)"},
    {"packet_error.co_channel",       -kAny,    0.2,     "",    "Class B 1.2 (3)"},
    {"packet_error.adjacent",         -kAny,    0.2,     "",    "Class B 1.2 (3)"},

    rule("small_craft.format", "every character right", "Class B attachments 3, 4"),
    // 20 and 10 ppm, of the band's lowest channel.
    {"small_craft.frequency_hz",          -781.6,  781.6,  "Hz",  "Class B 2.1.2.1 (1)", kOn40},
    {"small_craft.frequency_hz",          -1579.3, 1579.3, "Hz",  "Class B 2.1.2.1 (1)", kOn150},
    {"small_craft.frequency_hz",          -20,     20,     "Hz",  "Class B 2.2.2.1 (1)", kCoastStation},
    {"small_craft.frequency_hz",          -50,     50,     "Hz",  "Class B 2.1.2.1 (1)"},
    {"small_craft.modulation_factor",     0.7,     1,      "",    "Class B 2.1.1 (8)"},
    {"small_craft.occupied_bandwidth_hz", -kAny,   6e3,    "Hz",  "Class B 2.1.2.1 (2)"},
    // 5 W and 1 W, from half to 1.2 times.
    {"small_craft.power_dbm",             33.98,   37.78,  "dBm", "Class B 2.1.2.1 (3), (4)", kOn40},
    {"small_craft.power_dbm",             26.99,   30.79,  "dBm", "Class B 2.1.2.1 (3), (4)"},
    // The regulation gives these no tolerance.
    {"small_craft.bit_rate_hz",           2376,    2424,   "Hz",  "Class B 2.1.1 (6); 1 % is ours", kFastCall},
    {"small_craft.bit_rate_hz",           1188,    1212,   "Hz",  "Class B 2.1.1 (6); 1 % is ours"},
    {"small_craft.mark_hz",               1188,    1212,   "Hz",  "Class B 2.1.1 (7); 1 % is ours"},
    {"small_craft.space_hz",              2376,    2424,   "Hz",  "Class B 2.1.1 (4); 1 % is ours", kFastCall | kHighSpace},
    {"small_craft.space_hz",              1782,    1818,   "Hz",  "Class B 2.1.1 (7); 1 % is ours"},
    {"small_craft.lead_tone_hz",          2079,    2121,   "Hz",  "Class B attachment 4; 1 % is ours"},

    {"gnss.first_fix",        0.7,   kAny, "",    "EPIRB B.4.5"},
    {"gnss.accuracy",         0.7,   kAny, "",    "EPIRB B.4.5"},
    rule("gnss.indicator", "it shows whether there is a fix", "EPIRB B.4.5"),
    {"radiated.homer_median", 14,    20,   "dBm", "EPIRB C.4.3.1"},
    {"radiated.homer_spread", -kAny, 6,    "dB",  "EPIRB C.4.3.1"},
    {"radiated.homer_raised", 3,     kAny, "dBm", "EPIRB C.4.4.1"},
    {"radiated.ais_least",    27,    kAny, "dBm", "EPIRB D.5.2.1"},
    {"radiated.ais_raised",   20,    kAny, "dBm", "EPIRB D.5.3.1"},
};
// clang-format on

}  // namespace

Limit Limit::about(double nominal) const {
  Limit moved = *this;
  moved.low += nominal;
  moved.high += nominal;
  return moved;
}

std::span<const Limit> all_limits() { return kLimits; }

const Limit& limit_for(std::string_view id, unsigned traits) {
  for (const Limit& limit : kLimits) {
    if (limit.id == id && (limit.traits & ~traits) == 0) return limit;
  }
  throw std::logic_error("no limit is called " + std::string(id));
}

std::string limit_text(const Limit& limit) {
  if (!limit.rule.empty()) return std::string(limit.rule);
  const std::string low = to_string(limit.low, limit.unit);
  const std::string high = to_string(limit.high, limit.unit);
  if (std::isinf(limit.low)) return "at most " + high;
  if (std::isinf(limit.high)) return "at least " + low;
  const size_t unit = low.find(' ');
  return (unit != std::string::npos && high.ends_with(low.substr(unit)) ? low.substr(0, unit) : low) +
         " to " + high;
}

}  // namespace bb
