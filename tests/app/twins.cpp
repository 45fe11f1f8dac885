#include "tests/app/twins.h"

#include <algorithm>

#include "app/model/coverage.h"

namespace bb::test {
namespace {

using B = TestBeacon;
using enum Generation;

constexpr Position kHere = {35.3, 139.7};
const FieldValues kEpirb = {{"country", 431}, {"protocol_code", 2}, {"mmsi", 123456}};
const FieldValues kPlb = {{"country", 431}, {"protocol_code", 7}, {"tac", 250}, {"serial", 77}};
const FieldValues kElt = {{"country", 431}, {"protocol_code", 3}, {"aircraft_address", 0x84ABCD}};
const FieldValues kShipSecurity = {{"country", 431}, {"protocol_code", 12}, {"mmsi", 123456}};
const FieldValues kRls = {
    {"country", 431}, {"protocol_code", 13}, {"beacon_type", 2}, {"tac", 42}, {"serial", 7}};
const FieldValues kEltDt = {{"country", 431}, {"protocol_code", 9}, {"aircraft_address", 0x84ABCD}};
const FieldValues kNamedOperator = {{"freshness", 0}, {"rotating_operator", "JAL"}};
const FieldValues kSecond = {{"country", 431}, {"tac", 10001}, {"serial", 7}};

FieldValues with(FieldValues fields, const FieldValues& more) {
  for (const auto& [key, value] : more) fields[key] = value;
  return fields;
}

/// The beacon that `make` gives, once `change` has been made to it.
std::function<B()> changed(const std::function<B()>& make, const std::function<void(B&)>& change) {
  return [=] {
    B beacon = make();
    change(beacon);
    return beacon;
  };
}

B as_events(B beacon) {
  beacon.through_receivers = false;
  return beacon;
}

B roomy_self_test(Generation generation, const FieldValues& fields) {
  B beacon = without_ais(coded(self_test(generation), fields));
  beacon.begin_s = -1.5;
  beacon.end_s = 5;
  return beacon;
}

B plb() { return roomy_self_test(first, kPlb); }
B elt() { return roomy_self_test(first, kElt); }
B second_plb() { return roomy_self_test(second, with(kSecond, {{"beacon_type", "PLB"}})); }
B ship_security() {
  B beacon = as_events(roomy_self_test(first, kShipSecurity));
  beacon.stretches.clear();
  beacon.plan = "annual";
  return beacon;
}
B annual(const FieldValues& fields) {
  B beacon = as_events(roomy_self_test(first, fields));
  beacon.plan = "annual";
  beacon.options.fitted = Fitted{.homer = true, .gnss = true};
  return beacon;
}
B elt_dt_self_test() {
  B beacon = annual(with(kEltDt, kNamedOperator));
  beacon.options.fitted.reset();
  beacon.stretches.clear();
  return beacon;
}
B second_epirb() {
  B beacon = as_events(
      coded(self_test(second), with(kSecond, {{"vessel_id_type", 1}, {"mmsi", 431123456}, {"ais_id", 406}})));
  beacon.pulses[0].text = "T" + beacon.hex_id();
  beacon.plan = "annual";
  return beacon;
}
B plb_gnss_test() { return without_ais(coded(gnss_self_test(), kPlb)); }
B first_run() { return active_run(first); }
B second_run() { return active_run(second); }

/// On 406 MHz alone, at these intervals from a switch-on at 0 s.
B series(Generation generation, const FieldValues& fields, double first_s,
         const std::vector<double>& intervals_s) {
  B beacon{generation, "performance", 0, 0, {{first_s, fields, kHere}}};
  for (const double interval_s : intervals_s)
    beacon.bursts.push_back({beacon.bursts.back().t_s + interval_s, fields, kHere});
  beacon.end_s = beacon.bursts.back().t_s + 3;
  beacon.options.switch_on_s = 0;
  return as_events(beacon);
}

/// Six bursts 5 s apart, and then `count` at 25.5 to 34.5 s.
std::vector<double> second_schedule(int count) {
  std::vector<double> intervals_s(5, 4.9);
  for (int i = 0; i < count; ++i) intervals_s.push_back(25.5 + 9 * std::fmod(0.618 * i, 1));
  return intervals_s;
}

B second_series(const FieldValues& more) {
  return series(second, with(kSecond, more), 3, second_schedule(30));
}

B second_rls() {
  B beacon = second_series({{"rls", 1}});
  for (size_t i = 0; i < beacon.bursts.size(); i += 2) beacon.bursts[i].fields["rotating_field"] = 2;
  return beacon;
}

B elt_dt_run() {
  B beacon = series(first, kEltDt, 3, std::vector(20, 4.9));
  for (size_t i = 1; i < beacon.bursts.size(); i += 4) beacon.bursts[i].fields = with(kEltDt, kNamedOperator);
  return beacon;
}

B cancelling() {
  B beacon = series(second, kSecond, 3, std::vector(9, 10.0));
  for (B::Burst& burst : beacon.bursts) burst.cancellation = true;
  beacon.begin_s = -15;
  beacon.end_s += 15;
  return beacon;
}

B maintained() {
  B beacon = series(first, kEpirb, 5, {120, 48, 52, 40});
  for (B::Burst* burst : {&beacon.bursts.front(), &beacon.bursts.back()}) {
    burst->self_test = true;
    burst->position.reset();
  }
  beacon.plan = "shore-maintenance";
  beacon.fill_homer(126, 240);
  return beacon;
}

void lose_fix(B& beacon, double from_s, double default_from_s) {
  for (B::Pulse& pulse : beacon.pulses) {
    if (pulse.t_s < from_s) continue;
    pulse.report.time_stamp = 63;
    pulse.report.comm_state->sync_state = 3;
    if (pulse.t_s > default_from_s) pulse.report = {14, {}, {}, {}, 63, pulse.report.comm_state};
  }
}

void find_fix(B& beacon, double t_s) {
  for (B::Pulse& pulse : beacon.pulses) {
    if (pulse.t_s < t_s) pulse.report = {14, {}, {}, {}, 63, pulse.report.comm_state};
  }
  for (B::Burst& burst : beacon.bursts) {
    if (burst.t_s < t_s) burst.position.reset();
  }
}

void drift(B& beacon, double reported_kn, double true_kn) {
  const auto place = [&](double t_s) { return sailed(kHere, 90, true_kn * kMetresPerKnotSecond * t_s); };
  for (B::Burst& burst : beacon.bursts) burst.position = place(burst.t_s);
  for (B::Pulse& pulse : beacon.pulses) {
    pulse.report.position = place(pulse.t_s);
    pulse.report.speed_kn = reported_kn;
  }
}

/// A carrier on the burst's frequency, with no calibration to judge it by.
std::function<void(B&)> leak(double dbc, double from_s, double to_s) {
  return [=](B& beacon) {
    beacon.full_scale_dbm.clear();
    beacon.bursts[0].offset_hz = 300;
    const Waveform carrier = {from_s, to_s, [](double) { return Complex(1); }};
    beacon.others = {{carrier,
                      beacon.generation == first ? 406.04e6 : 406.05e6,
                      {beacon.bursts[0].t_s, 300, 0.5 * std::sqrt(from_db(dbc))}}};
  };
}

std::function<void(B&)> stands(double metres_away) {
  return [=](B& beacon) { beacon.options.true_position = {sailed(kHere, 0, metres_away)}; };
}

std::function<void(B&)> recode(const FieldValues& more) {
  return [=](B& beacon) { beacon = coded(beacon, with(beacon.bursts[0].fields, more)); };
}

/// The last burst's carrier is forced to stay on, until its cut-off ends it.
std::function<void(B&)> stick(double length_s) {
  return [=](B& beacon) {
    if (beacon.through_receivers) beacon.bursts.resize(1);
    beacon.bursts.back().first.tail_s = length_s;
    beacon.deaf.erase(Band::satellite);
    beacon.end_s = beacon.bursts.back().t_s + length_s + 3;
  };
}

void on_channel(B& beacon, double frequency_hz) { beacon.bursts[0].offset_hz = frequency_hz - 406.04e6; }
void put_homer_last(B& beacon) {
  beacon.bursts[0].t_s = 0.3;
  beacon.stretches = {{2.3, 3.25}};
}
void use_epirb_rules(B& beacon) { beacon.options.rules = Rules::epirb; }

std::vector<Twin> twins_in_kind() {
  return {
      {"another_order", "self_test.order", changed(plb, put_homer_last), use_epirb_rules},
      {"second_generation_order", "self_test.order", second_plb, put_homer_last},
      {"plain_carrier", "homer.present", changed(plb, [](B& b) { b.stretches[0].modulation.factor = 0; }),
       [](B& b) { b.stretches.clear(); }},
      {"plain_carrier_is_no_spur", "homer.present",
       changed(plb, [](B& b) { b.stretches[0].modulation.factor = 0; }),
       [](B& b) { b.stretches[0] = {-5, 10, b.stretches[0].modulation}; }},
      {"long_homer", "self_test.homer_length", changed(second_plb, [](B& b) { b.stretches = {{-0.6, 1.9}}; }),
       [](B& b) { b.stretches = {{-1.3, 2.1}}; }},
      {"strong_homer", "homer.power_dbm",
       changed(elt, [](B& b) { b.full_scale_dbm[Band::homer] = {28, 0.5}; }),
       [](B& b) { b.options.rules = Rules::radio_tests; }},
      {"homer_on_243", "homer.frequency_hz",
       changed(elt,
               [](B& b) {
                 b.stretches.push_back(
                     {.begin_s = 0.3, .end_s = 1.25, .offset_hz = 9000, .band = Band::homer_243});
               }),
       [](B& b) { b.stretches[1].offset_hz = 15000; }},
      {"no_homer_on_243", "homer_243.present",
       changed([] { return annual(kElt); },
               [](B& b) {
                 b.options.fitted->homer_243 = true;
                 b.stretches.push_back({.begin_s = 0.3, .end_s = 1.25, .band = Band::homer_243});
               }),
       [](B& b) { b.stretches.pop_back(); }},
      {"ship_security_homer", "homer.as_coded", ship_security, [](B& b) { b.stretches = {{0.3, 1.25}}; }},
      {"ship_security_carrier", "homer.as_coded",
       changed(ship_security, [](B& b) { b.through_receivers = true; }),
       [](B& b) { b.stretches = {{0.3, 1.25, {.factor = 0}}}; }},
      {"self_tests_to_the_end", "beacon.mode",
       changed(first_run, [](B& b) { b.bursts.back().self_test = true; }),
       [](B& b) { b.bursts.end()[-2].self_test = true; }},
      {"fresh_start_after_a_self_test", "beacon.mode",
       changed([] { return series(second, kSecond, 3, {4.9, 4.9, 4.9, 4.9, 4.9, 28, 14, 17, 4.9, 4.9}); },
               [](B& b) {
                 for (B::Burst& burst : std::span(b.bursts).subspan(7)) burst.position.reset();
                 b.bursts[7].self_test = true;
               }),
       [](B& b) {
         b = series(second, kSecond, 3, {4.9, 4.9, 4.9, 4.9, 4.9, 28, 14, 17, 31});
         b.bursts[7].self_test = true;
       }},
      {"elt_dt_in_flight_without_its_homer", "homer.present",
       changed([] { return second_series({{"beacon_type", 3}, {"rotating_field", 1}}); },
               [](B& b) { b.plan = "active"; }),
       [](B& b) { b.options.fitted = Fitted{.homer = true}; }},
      {"first_generation_combined_elt", "fgb.first_burst",
       [] { return series(first, kEltDt, 49, {48, 52, 50, 49}); }, [](B& b) { b.options.switch_on_s = 20; }},
      {"homer_against_its_bit", "homer.as_coded", [] { return annual(kEpirb); }, recode({{"homer", 0}})},
      {"second_homer_against_its_bit", "homer.as_coded", second_epirb, recode({{"homer", 0}})},
      {"resting_homer", "homer.off_time",
       changed([] { return without_ais(coded(first_run(), kEpirb)); },
               [](B& b) {
                 b.options.fitted = Fitted{};
                 b.stretches[2].end_s -= 20;
                 b.stretches.insert(b.stretches.begin() + 3,
                                    {b.stretches[2].end_s + 1, b.stretches[2].end_s + 20});
               }),
       [](B& b) { b.options.rules = Rules::radio_tests; }},
      {"gnss_test_without_ais", "gnss_self_test.ais_messages", plb_gnss_test, use_epirb_rules},
      {"default_offsets", "gnss_self_test.position", plb_gnss_test,
       [](B& b) {
         // The offsets' defaults, and a second field that checks again.
         Bits bits = b.bits_of(b.bursts[0]);
         const Bits sent = bits;
         bits.set(113, 132, 0b1000001111'1000001111);
         fgb::bch2().seal(bits);
         for (int number = 107; number <= 144; ++number) {
           if (bits.bit(number) != sent.bit(number)) b.bursts[0].wrong_bits.push_back(number);
         }
       }},
  };
}

std::vector<Twin> twins_in_period_and_identity() {
  return {
      {"combined_elt", "sgb.period",
       [] { return second_series({{"beacon_type", 3}, {"rotating_field", 1}}); },
       [](B& b) { b.bursts[20].t_s += 12; }},
      {"combined_elt_after_flight", "sgb.period",
       [] {
         std::vector<double> intervals_s(23, 4.9);
         intervals_s.insert(intervals_s.end(), {9.9, 9.9, 7});
         std::ranges::copy(second_schedule(30), std::back_inserter(intervals_s));
         return series(second, with(kSecond, {{"beacon_type", 3}, {"rotating_field", 1}}), 3, intervals_s);
       },
       [](B& b) { b.bursts[10].t_s += 1; }},
      {"late_extremes", "sgb.period", [] { return second_series({}); },
       [](B& b) { b = series(second, kSecond, 3, second_schedule(59)); }, Verdict::inconclusive},
      {"mmsi_on_the_label", "beacon.identity",
       changed([] { return annual(kEpirb); }, [](B& b) { b.options.expected_mmsi = 431123456; }),
       [](B& b) { b.options.expected_mmsi = 431123457; }},
      {"ais_identity_on_the_label", "beacon.identity",
       changed(second_epirb, [](B& b) { b.options.expected_mmsi = 974000406; }),
       [](B& b) { b.options.expected_mmsi = 974010406; }},
      {"call_sign_on_the_label", "beacon.identity",
       changed(
           [] {
             return annual({{"format", 0},
                            {"protocol_flag", 1},
                            {"country", 431},
                            {"protocol_code", 6},
                            {"call_sign", "JD1234"},
                            {"homer", 1}});
           },
           [](B& b) { b.options.expected_call_sign = "JD1234"; }),
       [](B& b) { b.options.expected_call_sign = "JD1243"; }},
      {"ais_identity", "ais.as_coded", second_epirb, recode({{"ais_id", 407}})},
      {"ais_that_is_denied", "ais.as_coded", second_epirb, recode({{"ais_id", 10922}})},
  };
}

std::vector<Twin> twins_in_position() {
  const auto user_location = [] {
    return changed(
        [] {
          return without_ais(
              coded(gnss_self_test(),
                    {{"protocol_flag", 1}, {"country", 431}, {"protocol_code", 3}, {"beacon_type", 6}}));
        },
        stands(3000))();
  };
  return {
      {"first_generation_error", "beacon.position_error_m", changed(plb_gnss_test, stands(400)), stands(700)},
      {"user_location_error", "beacon.position_error_m", user_location, stands(-9000)},
      {"second_generation_error", "beacon.position_error_m",
       changed([] { return second_series({}); }, stands(15)), stands(50)},
      {"ais_error", "ais.position_error_m", changed(gnss_self_test, stands(15)), stands(100)},
      {"jump", "beacon.track", changed(first_run, [](B& b) { drift(b, 3.9, 3.9); }),
       [](B& b) { b.bursts[6].position = {48.8, 2.3}; }},
      {"late_first_fix", "ais.first_fix", changed(first_run, [](B& b) { find_fix(b, 280); }),
       [](B& b) { find_fix(b, 540); }},
      {"frozen_position", "ais.position_update", changed(first_run, [](B& b) { drift(b, 3.9, 3.9); }),
       [](B& b) { drift(b, 3.9, 0); }},
      {"ais_drops_a_lost_position", "ais.no_fix", changed(first_run, [](B& b) { lose_fix(b, 500, 1e9); }),
       [](B& b) { lose_fix(b, 500, 620); }},
      {"burst_drops_a_lost_position", "beacon.position_hold",
       changed([] { return series(first, kPlb, 50, std::vector(300, 49.0)); },
               [](B& b) {
                 for (size_t i = 1; i < b.bursts.size(); ++i)
                   b.bursts[i].t_s += static_cast<double>(i % 2) * 1.4;
                 for (B::Burst& burst : std::span(b.bursts).subspan(295)) burst.position.reset();
               }),
       [](B& b) { b.bursts[5].position.reset(); }},
      {"second_generation_drops_a_position", "beacon.position_hold", [] { return second_series({}); },
       [](B& b) { b.bursts[20].position.reset(); }},
  };
}

std::vector<Twin> twins_in_conduct() {
  return {
      {"repeat_indicator", "ais.repeat_indicator", second_epirb,
       [](B& b) { b.pulses[1].repeat_indicator = 3; }},
      {"carrier_between_bursts", "fgb.idle_power_w", changed(plb, leak(-50, -9, 9)), leak(-25, -9, 9)},
      {"pedestal", "fgb.idle_power_w", changed(plb, leak(-50, -0.008, 0)), leak(-35, -0.008, 0)},
      {"second_generation_carrier", "sgb.idle_power_w", changed(second_plb, leak(-25, -0.02, 0)),
       leak(-25, -9, 9)},
      {"self_test_while_active", "beacon.mode",
       changed(first_run,
               [](B& b) {
                 b.bursts.insert(b.bursts.begin(),
                                 {.t_s = 3, .fields = b.bursts[0].fields, .self_test = true});
                 b.stretches.insert(b.stretches.begin(), {1.5, 2.4});
               }),
       [](B& b) { b.bursts[5].self_test = true; }},
      {"early_ais", "ais.start", second_run,
       [](B& b) {
         for (B::Pulse& pulse : b.pulses) pulse.t_s -= 40;
       }},
      {"early_ais_with_no_switch_on", "ais.start",
       changed(second_run, [](B& b) { b.options.switch_on_s.reset(); }),
       [](B& b) {
         for (B::Pulse& pulse : b.pulses) pulse.t_s -= 40;
       }},
      {"fields_out_of_turn", "sgb.rotating_field", second_rls,
       [](B& b) { b.bursts[8].fields.erase("rotating_field"); }},
      {"field_of_another_kind", "sgb.rotating_field", [] { return second_series({}); },
       recode({{"rotating_field", 2}})},
      {"position_that_never_was", "sgb.rotating_field", [] { return second_series({}); },
       recode({{"position_age_minutes", 2047}})},
      {"fix_without_a_position", "sgb.rotating_field",
       changed([] { return second_series({}); }, [](B& b) { b.bursts[0].position.reset(); }),
       [](B& b) { b.bursts[0].fields["gnss_status"] = 2; }},
      {"forgotten_acknowledgement", "beacon.acknowledgement",
       changed(second_rls,
               [](B& b) {
                 for (size_t i = 10; i < b.bursts.size(); i += 2) b.bursts[i].fields["received_type1"] = 1;
               }),
       [](B& b) { b.bursts[14].fields["received_type1"] = 0; }},
      {"differing_cancellations", "sgb.cancellation", cancelling,
       [](B& b) { b.bursts[4].fields["deactivation"] = 1; }},
      {"self_test_without_operator", "fgb.operator", elt_dt_self_test, [](B& b) { b = coded(b, kEltDt); }},
      {"flight_without_operator", "fgb.operator", elt_dt_run, [](B& b) { b.bursts[9].fields = kEltDt; }},
  };
}

std::vector<Twin> twins_in_power_and_coding() {
  return {
      {"rls_on_a_closed_channel", "fgb.frequency_hz", changed(plb, [](B& b) { on_channel(b, 406.021e6); }),
       [](B& b) { b = coded(b, kRls); }},
      {"stuck_carrier", "fgb.stuck_carrier", changed(performance_run, stick(4)), stick(46)},
      {"second_generation_stuck_carrier", "sgb.stuck_carrier", changed(cancelling, stick(30)), stick(45)},
      {"one_milliwatt", "sgb.power_dbm", second_plb,
       [](B& b) { b.full_scale_dbm[Band::satellite] = {6, 0.5}; }},
      {"stated_antenna", "sgb.power_dbm",
       changed(second_plb, [](B& b) { b.options.antenna_gain_dbi = {1, 1}; }),
       [](B& b) { b.options.antenna_gain_dbi = {-7, 1}; }},
      {"ship_with_an_ais_identity", "sgb.message", second_epirb, recode({{"mmsi", 974000406}})},
      {"rls_certificate_0", "fgb.message", [] { return annual(kRls); }, recode({{"tac", 0}})},
      {"rls_serial_0", "fgb.message", [] { return annual(kRls); }, recode({{"serial", 0}})},
      {"short_rls", "fgb.message", [] { return annual(kRls); }, recode({{"format", 0}})},
      {"short_elt_dt", "fgb.message", elt_dt_self_test,
       [](B& b) { b = coded(b, with(kEltDt, {{"format", 0}})); }},
      {"acknowledgement_not_accepted", "fgb.message", [] { return annual(kRls); },
       recode({{"received_type2", 1}})},
      {"reserved_return_link_bit", "sgb.message", second_rls,
       [](B& b) { b.bursts[2].fields["received_type2"] = 1; }},
      {"held_switch", "maintenance.held_switch", maintained,
       [](B& b) { b.bursts.insert(b.bursts.begin() + 1, {.t_s = 25, .fields = kEpirb, .self_test = true}); }},
  };
}

}  // namespace

const std::vector<Twin>& twins() {
  static const std::vector<Twin> all = [] {
    std::vector<Twin> joined;
    for (const auto group : {twins_in_kind, twins_in_period_and_identity, twins_in_position, twins_in_conduct,
                             twins_in_power_and_coding})
      std::ranges::move(group(), std::back_inserter(joined));
    return joined;
  }();
  return all;
}

TestBeacon coded(TestBeacon beacon, const FieldValues& fields) {
  for (TestBeacon::Burst& burst : beacon.bursts) burst.fields = fields;
  return beacon;
}

TestBeacon without_ais(TestBeacon beacon) {
  beacon.pulses.clear();
  if (beacon.plan != "active") return beacon;
  const double from_s = beacon.stretches.front().begin_s;
  beacon.stretches.clear();
  beacon.fill_homer(from_s, beacon.end_s);
  return beacon;
}

TestBeacon old_epirb() { return roomy_self_test(Generation::first, kEpirb); }

}  // namespace bb::test
