// Every check passes for a good beacon, and fails, alone, for a beacon with just its fault.
#include <gmock/gmock.h>

#include <algorithm>

#include "app/language/translate.h"
#include "app/output/text.h"
#include "tests/app/english.h"
#include "tests/app/loose_times.h"
#include "tests/app/test_beacon.h"
#include "tests/app/twins.h"

namespace bb::test {
namespace {

using Beacon = TestBeacon;

Beacon first() { return self_test(Generation::first); }
Beacon second() { return self_test(Generation::second); }
Beacon moment() { return active_moment(); }
Beacon morse() { return active_moment(true); }
Beacon first_run() { return active_run(Generation::first); }
Beacon second_run() { return active_run(Generation::second, 2200); }

/// A second burst, upright, shows that the radio does not swap I and Q.
template <Generation kGeneration>
Beacon two_bursts() {
  Beacon beacon = self_test(kGeneration);
  beacon.plan = "quick";
  beacon.bursts.push_back(beacon.bursts[0]);
  beacon.bursts[1].t_s = 0.4;
  return beacon;
}

Beacon without_fix() {
  Beacon beacon = first_run();
  for (Beacon::Pulse& pulse : std::span(beacon.pulses).first(16))
    pulse.report = {14, {}, {}, {}, 63, pulse.report.comm_state};
  return beacon;
}

/// Four alerts, then ten cancellations. Of the first generation, only an ELT(DT) has them.
template <Generation kGeneration>
Beacon cancelling() {
  Beacon beacon = active_run(kGeneration, 140);
  beacon.plan = "performance";
  beacon.options.cancelled_s = 19;
  if (kGeneration == Generation::first) beacon.bursts[0].fields = {{"country", 431}, {"protocol_code", 9}};
  beacon.bursts.assign(14, beacon.bursts[0]);
  for (int i = 0; i < 14; ++i) {
    beacon.bursts[i].t_s = i < 4 ? 3 + 4.9 * i : 22 + 10.0 * (i - 4);
    beacon.bursts[i].cancellation = i >= 4;
  }
  return beacon;
}

/// A tone that rides on a transmission.
void add_spur(Beacon& beacon, double frequency_hz, Interval time, double level_db,
              double drift_hz_per_s = 0) {
  const PowerEnvelope envelope(time.length_s(), 1e-3, 1e-3);
  beacon.others.push_back(
      {{envelope.begin_s(), envelope.end_s(), [=](double t_s) { return Complex(envelope.amplitude(t_s)); }},
       frequency_hz,
       {time.begin_s, 0, 0.5 * std::sqrt(from_db(level_db)), 0, drift_hz_per_s}});
}

template <typename T>
void shift_from(std::vector<T>& items, size_t first_item, double by_s) {
  for (T& item : std::span(items).subspan(first_item)) item.t_s += by_s;
}

void refill_homer(Beacon& beacon, double from_s) {
  beacon.stretches.clear();
  beacon.fill_homer(from_s, beacon.end_s - 0.2);
}

struct Fault {
  std::string_view id;
  Beacon (*make)();
  void (*spoil)(Beacon&);
  /// Checks that the same fault cannot help failing too.
  std::set<std::string_view> also;
};

// clang-format off
// NOLINTNEXTLINE(readability-function-size): a table
const std::vector<Fault>& faults() {
  static const std::vector<Fault> all = {
    {"beacon.present", first, [](Beacon& b) { b.bursts.clear(); }},
    {"beacon.identity", first, [](Beacon& b) { b.options.expected_id = "35FC003E34FFBFF"; }},
    {"homer.present", first, [](Beacon& b) { b.stretches[0].modulation.factor = 0; }},
    {"ais.present", first, [](Beacon& b) { b.pulses.clear(); b.options.fitted = Fitted{.ais = true}; }},

    {"fgb.message", first, [](Beacon& b) { b.bursts[0].wrong_bits = {120}; }},
    {"fgb.modulation_sense", two_bursts<Generation::first>, [](Beacon& b) { b.bursts[0].mirrored = true; }},
    {"fgb.frequency_hz", first, [](Beacon& b) { b.bursts[0].offset_hz = 5100; }},
    {"fgb.length_s", first, [](Beacon& b) { b.bursts[0].first.tail_s = 0.006; }},
    {"fgb.carrier_s", first, [](Beacon& b) { b.bursts[0].first.carrier_s = 0.158; }},
    {"fgb.bit_rate_hz", first, [](Beacon& b) { b.bursts[0].first.bit_rate_hz = 404.3; }},
    {"fgb.phase_pos_rad", first, [](Beacon& b) { b.bursts[0].first.phase_pos_rad = 1.22; }},
    {"fgb.phase_neg_rad", first, [](Beacon& b) { b.bursts[0].first.phase_neg_rad = -0.98; }},
    {"fgb.rise_s", first, [](Beacon& b) { b.bursts[0].first.rise_s = 265e-6; }},
    {"fgb.fall_s", first, [](Beacon& b) { b.bursts[0].first.fall_s = 40e-6; }},
    {"fgb.symmetry", first, [](Beacon& b) { b.bursts[0].first.symmetry = -0.056; }},
    {"fgb.power_dbm", first, [](Beacon& b) { b.full_scale_dbm[Band::satellite].value -= 3; }},
    {"fgb.power_rise_s", first, [](Beacon& b) { b.bursts[0].first.power_rise_s = 5.4e-3; }},
    {"fgb.mask_margin_db", first, [](Beacon& b) { add_spur(b, 406.04e6 - 26e3, {2.31, 2.81}, -38); }},
    {"fgb.occupied_bandwidth_hz", first, [](Beacon& b) {
       for (const double side : {-1, 1}) add_spur(b, 406.04e6 + side * 10300, {2.46, 2.81}, -20.5, side * 4500);
     }},
    {"fgb.short_term", performance_run, [](Beacon& b) { for (auto& burst : b.bursts) burst.drift_hz_per_s = 14; }},
    {"fgb.slope", performance_run, [](Beacon& b) { for (auto& burst : b.bursts) burst.offset_hz = 0.008 * burst.t_s; }},
    {"fgb.residual", performance_run, [](Beacon& b) { for (int i = 0; i < 18; i += 2) b.bursts[i].offset_hz = 3; }},
    {"fgb.period", performance_run, [](Beacon& b) {
       b.bursts.push_back(b.bursts.back());
       b.bursts.back().t_s += 47;
       b.deaf.insert({Band::satellite, {b.end_s, b.end_s + 45.8}});
       b.end_s += 47;
       b.deaf.find(Band::ais)->second.end_s = b.deaf.find(Band::homer)->second.end_s = b.end_s;
     }},
    {"fgb.first_burst", first_run, [](Beacon& b) { b.options.switch_on_s = 6; }},
    
    {"fgb.cancellation", cancelling<Generation::first>, [](Beacon& b) { b.bursts.pop_back(); }},
    {"fgb.cancellation_start", cancelling<Generation::first>, [](Beacon& b) { shift_from(b.bursts, 4, 3); }},

    {"sgb.message", second, [](Beacon& b) { b.bursts[0].wrong_bits = {7}; }},
    {"sgb.modulation_sense", two_bursts<Generation::second>, [](Beacon& b) { b.bursts[0].mirrored = true; }},
    {"sgb.frequency_hz", second, [](Beacon& b) { b.bursts[0].offset_hz = -1210; }},
    {"sgb.short_term", second, [](Beacon& b) { b.bursts[0].drift_hz_per_s = 20; }},
    {"sgb.chip_rate_hz", second, [](Beacon& b) { b.bursts[0].second.chip_rate_hz = 38400.7; b.bursts[0].second.chip_drift_hz_per_s = 0.4; }},
    {"sgb.preamble_chip_rate_hz", second, [](Beacon& b) { b.bursts[0].second.chip_rate_hz = 38400.5; b.bursts[0].second.chip_drift_hz_per_s = -0.4; }},
    {"sgb.chip_drift_hz_per_s", second, [](Beacon& b) { b.bursts[0].second.chip_drift_hz_per_s = 0.66; }},
    {"sgb.preamble_chip_drift_hz_per_s", second, [](Beacon& b) { b.bursts[0].second.chip_drift_hz_per_s = -0.9; }, {"sgb.chip_drift_hz_per_s"}},
    {"sgb.iq_offset_chips", second, [](Beacon& b) { b.bursts[0].second.iq_offset_chips = 0.515; }},
    {"sgb.iq_ratio", second, [](Beacon& b) { b.bursts[0].second.iq_ratio = 0.83; }},
    {"sgb.evm", second, [](Beacon& b) { b.bursts[0].second.evm = 0.03; }},
    {"sgb.length_s", second, [](Beacon& b) { b.bursts[0].second.tail_s = 0.003; }},
    {"sgb.power_rise_s", second, [](Beacon& b) { b.bursts[0].second.power_rise_s = 0.65e-3; }},
    {"sgb.power_fall_s", second, [](Beacon& b) { b.bursts[0].second.power_fall_s = 0.65e-3; }},
    {"sgb.mask_margin_db", second, [](Beacon& b) { add_spur(b, 406.05e6 + 52e3, {2.31, 3.29}, -40); }},
    {"sgb.out_of_band_fraction", second, [](Beacon& b) { add_spur(b, 406.05e6 + 52e3, {2.31, 3.29}, -20.5, 35e3); }},
    {"sgb.period", second_run, [](Beacon& b) { shift_from(b.bursts, 0, 0.3); shift_from(b.bursts, 1, -0.3); }},
    {"sgb.first_burst", second_run, [](Beacon& b) { b.begin_s = *(b.options.switch_on_s = -3); }},
    
    {"sgb.cancellation", cancelling<Generation::second>, [](Beacon& b) { shift_from(b.bursts, 9, 0.6); }},
    {"sgb.cancellation_start", cancelling<Generation::second>, [](Beacon& b) { shift_from(b.bursts, 4, 3); }},

    {"homer.frequency_hz", first, [](Beacon& b) { b.stretches[0].offset_hz = -6100; }},
    {"homer.power_dbm", first, [](Beacon& b) { b.full_scale_dbm[Band::homer].value += 4; }},
    {"homer.sweep_low_hz", first, [](Beacon& b) { b.stretches[0].modulation.sweep_end_hz = 270; }},
    {"homer.sweep_high_hz", first, [](Beacon& b) { b.stretches[0].modulation.sweep_start_hz = 1630; }},
    {"homer.sweep_span_hz", first, [](Beacon& b) { b.stretches[0].modulation.sweep_end_hz = 740; }},
    {"homer.sweep_rate_hz", first, [](Beacon& b) { b.stretches[0].modulation.sweep_rate_hz = 4.1; }},
    {"homer.modulation_duty", first, [](Beacon& b) { b.stretches[0].modulation.duty = 0.57; }},
    {"homer.modulation_factor", first, [](Beacon& b) { b.stretches[0].modulation.factor = 0.82; }},
    {"homer.mask_margin_db", first, [](Beacon& b) { add_spur(b, 121.5e6 + 30e3, {0.31, 1.24}, -31); }},
    {"homer.carrier_shift", moment, [](Beacon& b) { b.stretches[4].offset_hz += 35; }},
    {"homer.sweep_continuity", moment, [](Beacon& b) { b.stretches[4].lag_s = 0.04; }},
    {"homer.off_time", moment, [](Beacon& b) { b.stretches[4].begin_s += 0.03; }},
    {"homer.on_time", resting, [](Beacon& b) { b.stretches[b.stretches.size() - 3].end_s -= 0.1; b.stretches[b.stretches.size() - 3].begin_s += 0.1; }},
    {"homer.duty", resting, [](Beacon& b) {
       for (auto& stretch : b.stretches) stretch.end_s = stretch.begin_s + 0.4;
     }, {"homer.off_time", "homer.on_time"}},
    {"homer.morse_tone_hz", morse, [](Beacon& b) { b.stretches[1].modulation = {1060, 1060}; }},
    {"homer.morse_dot_s", morse, [](Beacon& b) { b.stretches[1].begin_s -= 0.012; }},
    {"homer.morse_dash_s", morse, [](Beacon& b) { b.stretches[2].begin_s += 0.025; }},
    {"homer.morse_space_s", morse, [](Beacon& b) { b.stretches[3].begin_s += 0.03; }},
    {"homer.morse_placement", morse, [](Beacon& b) { b.stretches.push_back({1.6, 2}); }},
    {"homer.start", first_run, [](Beacon& b) { refill_homer(b, 40); }},

    {"ais.hex_id", first, [](Beacon& b) { b.pulses[0].text = "T35FC003E34FFBFF"; }},
    {"ais.frequency_hz", first, [](Beacon& b) { b.pulses[1].offset_hz = 530; }},
    {"ais.length_s", first, [](Beacon& b) { b.pulses[1].modulation.tail_s = 0.01; }, {"ais.power_time_margin_db"}},
    {"ais.deviation_hz", first, [](Beacon& b) { b.pulses[0].modulation.deviation_hz = 2700; b.pulses[0].modulation.bt = 0.36; }},
    {"ais.alternating_deviation_hz", first, [](Beacon& b) { b.pulses[0].modulation.bt = 0.3; }},
    {"ais.power_dbm", first, [](Beacon& b) { b.full_scale_dbm[Band::ais].value -= 4; }},
    {"ais.power_time_margin_db", first, [](Beacon& b) { b.pulses[0].modulation.full_power_s = 1.2e-3; }},
    {"ais.mask_margin_db", first, [](Beacon& b) { add_spur(b, ais::kChannelAHz - 30e3, {1.802, 1.819}, -36); }},
    {"ais.slot_time_s", moment, [](Beacon& b) { b.pulses[3].t_s += 0.7e-3; }},
    {"ais.sequence", moment, [](Beacon& b) { b.pulses.erase(b.pulses.begin() + 2); refill_homer(b, 0.1); }},
    {"ais.position", moment, [](Beacon& b) { b.bursts[0].position->latitude_deg += 0.01; }},
    {"ais.position_update", first_run, [](Beacon& b) { for (auto& pulse : b.pulses) pulse.report.time_stamp = 5; }},
    {"ais.no_fix", without_fix, [](Beacon& b) { b.pulses[1].report.time_stamp = 60; }},
    {"ais.start", first_run, [](Beacon& b) { b.pulses.erase(b.pulses.begin(), b.pulses.begin() + 40); refill_homer(b, 53); }},

    {"self_test.order", first, [](Beacon& b) { b.pulses[1].t_s = 3.2; }},
    {"self_test.homer_length", first, [](Beacon& b) { b.stretches[0].end_s = 1.35; }},
    {"self_test.ais_messages", first, [](Beacon& b) { b.pulses[1].channel = ais::Channel::a; }},
    {"self_test.burst", first, [](Beacon& b) { b.bursts[0].self_test = false; }},
    {"self_test.default_position", first, [](Beacon& b) { b.bursts[0].position = {35, 139}; }},
    {"self_test.rotating_field", second, [](Beacon& b) { b.bursts[0].fields["elapsed_hours"] = 1; }},
    {"gnss_self_test.burst", gnss_self_test, [](Beacon& b) { b.bursts.push_back(b.bursts[0]); b.bursts[1].t_s += 1; }},
    {"gnss_self_test.position", gnss_self_test, [](Beacon& b) { b.bursts[0].position.reset(); }, {"gnss_self_test.ais_messages"}},
    {"gnss_self_test.ais_messages", gnss_self_test, [](Beacon& b) { b.pulses[3].report.status = 14; }},
    {"interleave.collision", moment, [](Beacon& b) { b.stretches[3].end_s += 0.015; }},
  };
  return all;
}
// clang-format on

class Faults : public testing::TestWithParam<Fault> {};

TEST_P(Faults, FailsThatCheckAlone) {
  Beacon beacon = GetParam().make();
  GetParam().spoil(beacon);
  std::set<std::string_view> expected = GetParam().also;
  expected.insert(GetParam().id);
  const Report report = beacon.judge();
  EXPECT_EQ(ids_with(report, Verdict::fail), expected) << to_text(report);
  const InLanguage japanese(to_language("ja"));
  for (const Check& check : report.checks) EXPECT_EQ(english_in(tr(check.reason)), "") << check.reason;
}

INSTANTIATE_TEST_SUITE_P(Each, Faults, testing::ValuesIn(faults()), [](const auto& test) {
  std::string name(test.param.id);
  std::ranges::replace(name, '.', '_');
  return name;
});

TEST(GoodBeacons, FailNothingAndPassEveryCheckThatAFaultIsTriedOn) {
  std::map<Beacon (*)(), Report> reports;
  for (const Fault& fault : faults()) {
    const bool is_new = !reports.contains(fault.make);
    const Report& report = is_new ? reports[fault.make] = fault.make().judge() : reports[fault.make];
    if (is_new) EXPECT_THAT(ids_with(report, Verdict::fail), testing::IsEmpty()) << to_text(report);
    const Check& check = check_in(report, fault.id);
    // These recordings hold only the nearer part of that mask.
    EXPECT_EQ(check.verdict, fault.id == "homer.mask_margin_db" ? Verdict::not_observed : Verdict::pass)
        << fault.id << ": " << check.reason;
  }
  EXPECT_EQ(reports[first].verdict, Verdict::pass);
  EXPECT_EQ(reports[second].verdict, Verdict::pass);
}

TEST(GoodBeacons, FailNoCancellationOnLooseTimes) {
  for (const Beacon& beacon : {cancelling<Generation::first>(), cancelling<Generation::second>()})
    expect_never_on_loose_benches(Verdict::fail, beacon.hear(), beacon.plan, beacon.options);
}

TEST(GoodBeacons, ABurstThatFallsInAGapIsNoSlowerStage) {
  for (const std::vector<int>& lost : {std::vector{1}, {1, 3}, {2, 4}, {1, 3, 5}}) {
    Beacon beacon = cancelling<Generation::first>();
    beacon.options.cancelled_s.reset();
    beacon.bursts.assign(lost.size() == 1 ? 3 : 8, beacon.bursts[0]);
    for (size_t i = 0; i < beacon.bursts.size(); ++i) beacon.bursts[i].t_s = 3 + 4.9 * static_cast<double>(i);
    for (const int i : lost) beacon.deaf.insert({Band::satellite, {2.9 + 4.9 * i, 3.7 + 4.9 * i}});
    EXPECT_EQ(check_in(beacon.judge(), "fgb.period").verdict, Verdict::not_observed)
        << to_text(beacon.judge());
  }
}

TEST(GoodBeacons, EveryLimitHasAFault) {
  for (const Limit& limit : all_limits()) {
    // These are about the test, which a beacon cannot fail.
    if (limit.id == "maintenance.self_tests" || limit.id == "maintenance.position") continue;
    if (limit.id == "performance.bursts" || limit.id == "active.duration") continue;
    if (limit.id == "test_signal.present") continue;
    // These are made to fail in test files of their own.
    const auto is_in = [&](std::string_view group) { return limit.id.starts_with(group); };
    if (std::ranges::any_of(std::array{"spurious.",
                                       "class_b.",
                                       "packet_error.",
                                       "small_craft.",
                                       "gnss.",
                                       "radiated.",
                                       "ais.identity",
                                       "ais.test_burst",
                                       "activation.",
                                       "antenna.",
                                       "approval.",
                                       "campaign.",
                                       "chamber.",
                                       "coast.",
                                       "craft_receiver.",
                                       "emissions.",
                                       "epirb.",
                                       "external.",
                                       "navigation.",
                                       "unit.",
                                       "beacon.protocol",
                                       "beacon.position_update",
                                       "beacon.cancellation_signals",
                                       "fgb.listed_channel_hz",
                                       "homer.morse_letter"},
                            is_in))
      continue;
    EXPECT_TRUE(std::ranges::count(faults(), limit.id, &Fault::id) == 1 ||
                std::ranges::count(twins(), limit.id, &Twin::id) > 0)
        << limit.id;
  }
}

}  // namespace
}  // namespace bb::test
