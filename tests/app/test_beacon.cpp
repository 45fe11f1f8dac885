#include "tests/app/test_beacon.h"

#include <algorithm>

#include "tests/support/bench.h"

namespace bb::test {
namespace {

constexpr Position kBeaconsPlace = {35.3, 139.7};
constexpr double kFirstChannelHz = 406.04e6;

TestBeacon::Burst usual_burst(Generation generation, double t_s) {
  if (generation == Generation::first)
    return {t_s, {{"country", 431}, {"protocol_code", 14}, {"data", 406}}, kBeaconsPlace};
  return {t_s, {{"country", 431}, {"test_protocol", 1}, {"tac", 9999}, {"serial", 406}}, kBeaconsPlace};
}

Bits bits_of(const TestBeacon::Pulse& pulse) {
  Bits bits = pulse.text ? ais::encode_safety_text(pulse.mmsi, *pulse.text)
                         : ais::encode_position_report(pulse.mmsi, pulse.report);
  bits.set(7, 8, pulse.repeat_indicator);
  return bits;
}

double length_s(const TestBeacon& beacon) { return beacon.generation == Generation::first ? 0.52 : 1; }

Scene scene_of(const TestBeacon& beacon) {
  Scene scene = beacon.others;
  for (TestBeacon::Burst burst : beacon.bursts) {
    const bool first = beacon.generation == Generation::first;
    burst.second.self_test = burst.self_test;
    Waveform waveform = first ? fgb::modulate(beacon.bits_of(burst), burst.first)
                              : sgb::modulate(beacon.bits_of(burst), burst.second);
    if (burst.mirrored) waveform.at = [upright = waveform.at](double t_s) { return std::conj(upright(t_s)); };
    scene.push_back({waveform,
                     first ? kFirstChannelHz : sgb::kCarrierHz,
                     {burst.t_s, burst.offset_hz, 0.5, 1, burst.drift_hz_per_s}});
  }
  for (const TestBeacon::Pulse& pulse : beacon.pulses) {
    scene.push_back({ais::modulate(ais::frame_levels(bits_of(pulse), pulse.damaged), pulse.modulation),
                     pulse.channel == ais::Channel::a ? ais::kChannelAHz : ais::kChannelBHz,
                     {pulse.t_s, pulse.offset_hz}});
  }
  for (const TestBeacon::Stretch& s : beacon.stretches) {
    scene.push_back({homer::modulate(s.begin_s - s.lag_s, s.end_s - s.lag_s, s.modulation),
                     info(s.band).center_hz,
                     {s.lag_s, s.offset_hz}});
  }
  return scene;
}

std::vector<Event> events_of(const TestBeacon& beacon) {
  std::vector<Event> events;
  const auto add = [&](auto content, double t_s, double duration_s, Measurements measurements) {
    events.push_back({std::move(content), t_s, duration_s, 1e-3, 1e-3, 0, 90, std::move(measurements)});
  };
  for (const TestBeacon::Burst& burst : beacon.bursts) {
    const bool first = beacon.generation == Generation::first;
    add(first ? fgb::decode(beacon.bits_of(burst)) : sgb::decode(beacon.bits_of(burst), burst.self_test),
        burst.t_s, length_s(beacon) + burst.first.tail_s,
        {{Quantity::frequency_hz, {first ? kFirstChannelHz : sgb::kCarrierHz, 1}}});
  }
  for (const TestBeacon::Pulse& pulse : beacon.pulses) {
    ais::Message message = pulse.damaged ? ais::Message{} : ais::decode(bits_of(pulse));
    message.channel = pulse.channel;
    add(message, pulse.t_s, 0.0245, {{Quantity::slot_time_s, {pulse.t_s, 5e-6}}});
  }
  for (const TestBeacon::Stretch& s : beacon.stretches) {
    add(homer::Stretch{{{homer::Sound::sweep, s.begin_s, s.end_s - s.begin_s}}}, s.begin_s,
        s.end_s - s.begin_s, {{Quantity::frequency_hz, {info(s.band).center_hz, 1}}});
  }
  std::ranges::stable_sort(events, {}, &Event::t_s);
  return events;
}

std::vector<Listener> listeners_of(const TestBeacon& beacon) {
  std::vector<Listener> listeners;
  std::vector<Band> bands(kBands.begin(), kBands.end());
  if ((beacon.options.fitted && beacon.options.fitted->homer_243) ||
      std::ranges::count(beacon.stretches, Band::homer_243, &TestBeacon::Stretch::band) > 0)
    bands.push_back(Band::homer_243);
  for (const Band band : bands) {
    const bool narrow_406 = beacon.narrow && band == Band::satellite;
    const double rate_hz = !beacon.narrow ? 200e3 : band == Band::ais ? 76.8e3 : 24e3;
    double from_s = beacon.begin_s;
    const auto add_until = [&](double to_s) {
      if (to_s <= from_s) return;
      listeners.push_back({"radio", narrow_406 ? kFirstChannelHz + 1000 : info(band).center_hz, rate_hz,
                           to_s - from_s, noise_for(105), listeners.size() + 1, from_s});
    };
    for (auto [gap, end] = beacon.deaf.equal_range(band); gap != end; ++gap) {
      add_until(gap->second.begin_s);
      from_s = gap->second.end_s;
    }
    add_until(beacon.end_s);
  }
  return listeners;
}

}  // namespace

Bits TestBeacon::bits_of(const Burst& burst) const {
  FieldValues fields = burst.fields;
  if (generation == Generation::second && burst.cancellation) fields["rotating_field"] = 15;
  // A fresh fix, unless the test says otherwise.
  if (generation == Generation::second && burst.position && !fields.contains("rotating_field"))
    fields.emplace("position_age_minutes", 0);
  Bits bits = generation == Generation::first
                  ? fgb::encode({fields, burst.cancellation ? std::nullopt : burst.position, burst.self_test,
                                 burst.cancellation})
                  : sgb::encode({fields, burst.position});
  for (const int number : burst.wrong_bits) bits.flip(number);
  return bits;
}

std::string TestBeacon::hex_id() const {
  const Bits bits = bits_of(bursts.front());
  return (generation == Generation::first ? fgb::decode(bits) : sgb::decode(bits, false))
      .hex_id.substr(0, 15);
}

void TestBeacon::add_ais_burst(int number, double t_s) {
  for (int place = 0; place < 8; ++place) {
    const int timeout = 8 - number;
    const int slot = (100 + 75 * place) % 2250;
    const int sub_message = timeout == 0       ? 2250
                            : timeout == 1     ? 12 << 9 | 7 << 2
                            : timeout % 2 == 0 ? slot
                                               : 0;
    Pulse& pulse = pulses.emplace_back(Pulse{t_s + 2 * place,
                                             place % 2 == 0 ? ais::Channel::a : ais::Channel::b,
                                             std::nullopt,
                                             {14, kBeaconsPlace, 1.0, 90.0, static_cast<int>(t_s / 7) % 60,
                                              ais::CommState{0, timeout, sub_message}}});
    if ((place == 4 || place == 5) && number % 4 == 1)
      pulse.text = number == 1 ? "EPIRB ACTIVE" : "O" + hex_id();
  }
}

void TestBeacon::fill_homer(double from_s, double to_s, double before_pulse_s, double after_burst_s) {
  std::vector<Interval> gaps = {{to_s, to_s}};
  for (const Burst& burst : bursts)
    gaps.push_back({burst.t_s - 0.1, burst.t_s + length_s(*this) + after_burst_s});
  for (const Pulse& pulse : pulses) gaps.push_back({pulse.t_s - before_pulse_s, pulse.t_s + 0.033});
  std::ranges::sort(gaps, {}, &Interval::begin_s);
  for (const Interval& gap : gaps) {
    if (gap.begin_s > from_s && gap.begin_s <= to_s) stretches.push_back({from_s, gap.begin_s});
    from_s = std::max(from_s, gap.end_s);
  }
}

Timeline TestBeacon::hear() const {
  if (through_receivers) {
    Sources sources;
    const Scene scene = scene_of(*this);
    for (const Listener& listener : listeners_of(*this))
      sources.push_back(make_scene_source(scene, listener));
    return listen(sources, {.clock_uncertainty_ppm = options.clock_uncertainty_ppm,
                            .full_scale_dbm = full_scale_dbm,
                            .effort = {.holds_peaks = options.rules == Rules::radio_tests}});
  }
  Timeline timeline{.sources = {{"events"}}};
  int number = 0;
  for (const Listener& l : listeners_of(*this))
    timeline.coverage.add(number++, {l.begin_s, l.begin_s + l.duration_s, l.center_hz, l.rate_hz});
  std::ranges::copy_if(events_of(*this), std::back_inserter(timeline.events), [&](const Event& event) {
    return timeline.coverage.heard(frequencies_of(event.band()), {event.t_s, event.end_s()});
  });
  return timeline;
}

TestBeacon self_test(Generation generation) {
  TestBeacon beacon{generation, "self-test", 0, 3.7, {usual_burst(generation, 2.3)}};
  beacon.bursts[0].self_test = true;
  beacon.bursts[0].position.reset();
  beacon.pulses = {{1.8, ais::Channel::a, "T" + beacon.hex_id()}, {2, ais::Channel::b, "EPIRB TEST"}};
  beacon.stretches = {{0.3, 1.25}};
  return beacon;
}

TestBeacon gnss_self_test() {
  TestBeacon beacon{Generation::first, "gnss-self-test", 0, 22, {usual_burst(Generation::first, 19)}};
  beacon.through_receivers = false;
  beacon.bursts[0].self_test = true;
  beacon.add_ais_burst(2, 3);
  for (TestBeacon::Pulse& pulse : beacon.pulses)
    pulse.report = {15, kBeaconsPlace, 0.0, 0.0, 3, ais::CommState{}};
  beacon.pulses.front().text = "EPIRB TEST";
  beacon.pulses.back().text = "T" + beacon.hex_id();
  return beacon;
}

TestBeacon performance_run() {
  TestBeacon beacon{Generation::first, "performance"};
  beacon.narrow = true;
  Random random(1);
  for (double t_s = 0.4; beacon.bursts.size() < 18;) {
    beacon.bursts.push_back(usual_burst(Generation::first, t_s));
    if (beacon.end_s > 0) beacon.deaf.insert({Band::satellite, {beacon.end_s, t_s - 0.4}});
    beacon.end_s = t_s + 0.8;
    t_s += random.between(47.6, 52.4);
  }
  beacon.deaf.insert({{Band::ais, {0, beacon.end_s}}, {Band::homer, {0, beacon.end_s}}});
  return beacon;
}

TestBeacon active_moment(bool morse) {
  TestBeacon beacon{Generation::first, "active", 0, 20, {usual_burst(Generation::first, 1)}};
  beacon.narrow = true;
  beacon.add_ais_burst(5, 5);
  beacon.fill_homer(0.1, 19.8, 0.006, morse ? 1.58 : 0.2);
  // A, then the closing space: dot, space, dash, and three dots' time.
  if (morse)
    beacon.stretches.insert(beacon.stretches.begin() + 1,
                            {{2.18, 2.295, {1000, 1000}}, {2.41, 2.755, {1000, 1000}}});
  return beacon;
}

TestBeacon active_run(Generation generation, double duration_s) {
  TestBeacon beacon{generation, "active", 0, duration_s};
  beacon.through_receivers = false;
  beacon.options.switch_on_s = 1;
  Random random(2);
  const bool first = generation == Generation::first;
  const auto is_clear = [](double t_s) {
    const double in_minute_s = std::fmod(t_s + 5, 60);
    return t_s < 53 || (in_minute_s > 14.3 && in_minute_s < 58.7) ||
           std::abs(std::fmod(in_minute_s, 2) - 0.5) < 0.2;
  };
  for (double t_s = first ? 52 : 6; t_s < duration_s - 2;) {
    beacon.bursts.push_back(usual_burst(generation, t_s));
    const size_t count = beacon.bursts.size();
    const double middle_s = first ? 50 : count < 6 ? 4.9 : count < 65 ? 30 : 120;
    const double reach_s = first ? 2.45 : count < 6 ? 0 : 4.95;
    double next_s = t_s + middle_s + (count % 2 == 0 ? reach_s : -reach_s);
    if (count % 8 > 1) next_s = t_s + middle_s + random.between(-reach_s, reach_s);
    while (!is_clear(next_s)) next_s = t_s + middle_s + random.between(-reach_s, reach_s);
    t_s = next_s;
  }
  for (int minute = 0; 70 + 60 * minute < duration_s; ++minute)
    beacon.add_ais_burst(minute % 8 + 1, 55 + 60 * minute);
  beacon.fill_homer(53, duration_s);
  return beacon;
}

TestBeacon resting() {
  TestBeacon beacon = active_run(Generation::first, 114);
  std::erase_if(beacon.stretches, [](const TestBeacon::Stretch& stretch) { return stretch.end_s > 69; });
  for (int i = 0; i < 12; ++i) beacon.stretches.push_back({69.1 + 2.3 * i, 70.4 + 2.3 * i});
  beacon.bursts.resize(1);
  return beacon;
}

const Check& check_in(const Report& report, std::string_view id) {
  const auto found = std::ranges::find(report.checks, id, [](const Check& check) { return check.limit.id; });
  if (found == report.checks.end()) throw std::logic_error("the report has no " + std::string(id));
  return *found;
}

std::set<std::string_view> limit_ids(std::string_view group) {
  std::set<std::string_view> ids;
  for (const Limit& limit : all_limits()) {
    if (limit.id.starts_with(group)) ids.insert(limit.id);
  }
  return ids;
}

std::set<std::string_view> ids_with(const Report& report, Verdict verdict) {
  std::set<std::string_view> ids;
  for (const Check& check : report.checks) {
    if (check.verdict == verdict) ids.insert(check.limit.id);
  }
  return ids;
}

}  // namespace bb::test
