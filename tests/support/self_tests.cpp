#include "tests/support/self_tests.h"

#include "app/plans/plans.h"
#include "app/receive/listen.h"
#include "blocks/ais/hdlc.h"
#include "blocks/ais/modulator.h"
#include "blocks/fgb/codec.h"
#include "blocks/homer/modulator.h"
#include "blocks/sgb/codec.h"
#include "blocks/sgb/modulator.h"
#include "tests/support/bench.h"
#include "tests/support/modelled_radio.h"
#include "tests/support/quirks.h"

namespace bb::test {
namespace {

struct MadeBeacon {
  Generation generation = Generation::first;
  fgb::Modulation first;
  sgb::Modulation second = {.self_test = true, .pulse = sgb::PulseShape::root_raised_cosine};
  homer::Modulation homer;
  ais::Modulation ais;
  double overshoot = 0;
  /// How much of each tolerance on frequency it uses, from -1 to 1.
  std::array<double, 3> offsets{};
  bool has_quirks = false;
};

Scene self_test_of(const MadeBeacon& beacon, Random& random) {
  constexpr int kAisId = 406;
  Scene scene;
  const auto add = [&](EventType type, const Waveform& waveform, double frequency_hz, double t_s) {
    scene.push_back({beacon.has_quirks ? with_quirks(waveform, type, random) : waveform,
                     frequency_hz,
                     {.t_s = t_s,
                      .amplitude = type == EventType::homer ? 0.45 : 0.3,
                      .phase_rad = random.between(0, kTwoPi)}});
  };
  add(EventType::homer, homer::modulate(0, std::max(0.97, 2.9 / beacon.homer.sweep_rate_hz), beacon.homer),
      121.5e6 + 6075 * beacon.offsets[0], random.between(0.15, 0.2));
  const double burst_s = random.between(2.5, 2.55);
  std::string hex_id;
  if (beacon.generation == Generation::first) {
    const Bits bits =
        fgb::encode({.fields = {{"country", 431}, {"protocol_code", 0b1110}, {"data", random.below(1 << 24)}},
                     .self_test = true});
    hex_id = fgb::decode(bits).hex_id;
    add(EventType::fgb, ringing(bits, beacon.first, beacon.overshoot),
        random.one_of({406.025e6, 406.031e6, 406.037e6, 406.040e6, 406.076e6}) + 5000 * beacon.offsets[2],
        burst_s);
  } else {
    const Bits bits = sgb::encode({.fields = {{"tac", 9999},
                                              {"serial", random.below(1 << 14)},
                                              {"country", 431},
                                              {"test_protocol", 1},
                                              {"vessel_id_type", 1},
                                              {"ais_id", kAisId},
                                              {"homer", 1}}});
    hex_id = sgb::decode(bits, true).hex_id.substr(0, 15);
    add(EventType::sgb, sgb::modulate(bits, beacon.second), sgb::kCarrierHz + 1200 * beacon.offsets[2],
        burst_s);
  }
  for (const auto& [text, channel_hz, t_s] :
       {std::tuple{"T" + hex_id, ais::kChannelAHz, 1.95}, {"EPIRB TEST", ais::kChannelBHz, 2.1}})
    add(EventType::ais,
        ais::modulate(ais::frame_levels(ais::encode_safety_text(974000000 + kAisId, text)), beacon.ais),
        channel_hz + 500 * beacon.offsets[1], t_s);
  return scene;
}

/// The radio follows the self-test from band to band.
Timeline hear_self_test(const MadeBeacon& beacon, const ModelledRadio& radio, double cn0_dbhz,
                        Random& random) {
  const Scene scene = self_test_of(beacon, random);
  const std::array<double, 4> hops_s = {0, 1.85, 2.2, beacon.generation == Generation::first ? 3.2 : 3.65};
  Sources sources;
  for (const Band band : kBands) {
    const size_t i = sources.size();
    sources.push_back(radio.source(
        scene, {std::string(info(band).file_name), info(band).center_hz, 250e3, hops_s[i + 1] - hops_s[i],
                0.09 / from_db(cn0_dbhz), radio.seed + i, hops_s[i]}));
  }
  return listen(sources, {});
}

Report judge_timeline(std::string_view plan, const Timeline& timeline) {
  return run_plan(plan_named(plan), timeline, {.clock_uncertainty_ppm = timeline.clock_uncertainty_ppm});
}

MadeBeacon draw_good_beacon(Generation generation, Random& random) {
  const auto within = [&](double low, double high) { return std::lerp(low, high, random.between(0.1, 0.9)); };
  MadeBeacon beacon{generation};
  // The carrier's length and the bit rate share the tolerance of the burst's.
  beacon.first = {within(0.1584, 0.1616), within(396, 404),      within(1, 1.2),      -within(1, 1.2),
                  within(50e-6, 250e-6),  within(50e-6, 250e-6), within(-0.05, 0.05), within(0, 5e-3)};
  beacon.second = {true,
                   random.one_of({sgb::PulseShape::filtered_half_sine, sgb::PulseShape::root_raised_cosine}),
                   within(38399.4, 38400.6),
                   within(-0.2, 0.2),
                   within(0.49, 0.51),
                   within(0.87, 1.15),
                   within(0, 0.02),
                   within(0, 0.5e-3),
                   within(0, 0.5e-3)};
  // Its ramps lie within the chips, and would shorten the burst.
  beacon.second.tail_s = beacon.second.power_rise_s + beacon.second.power_fall_s;
  const double low_hz = within(300, 700);
  const double high_hz = within(low_hz + 700, 1600);
  const bool rises = random.coin();
  beacon.homer = {rises ? low_hz : high_hz, rises ? high_hz : low_hz, within(2, 4),
                  random.between(0, 0.6),   within(0.33, 0.55),       within(0.85, 1)};
  beacon.ais.deviation_hz = within(2200, 2600);
  beacon.overshoot = random.between(0, 0.04);
  for (double& offset : beacon.offsets) offset = within(-1, 1);
  beacon.has_quirks = true;
  return beacon;
}

}  // namespace

Verdicts judge_good_beacon(Generation generation, std::string_view model, uint64_t seed) {
  Random random(seed * 1000 + static_cast<uint64_t>(model[0]));
  const MadeBeacon beacon = draw_good_beacon(generation, random);
  // A dongle may be twice as far off as is assumed of it.
  ModelledRadio radio(model, random, 10, model == "rtlsdr" ? 98 : hw::model_of(std::string(model)).clock_ppm);
  if (seed % 3 == 0) radio.flaws.hand_db = random.between(0.4, 3);
  const Timeline timeline = hear_self_test(beacon, radio, random.between(70, 100), random);
  return {judge_timeline("self-test", timeline), judge_timeline("annual", timeline).verdict};
}

Report judge_first_generation(std::string_view spoiled, std::string_view model, uint64_t seed) {
  Random random(seed * 1000 + static_cast<uint64_t>(model[0]));
  MadeBeacon beacon;
  if (!spoiled.empty()) {
    const Limit& limit = limit_for(spoiled);
    const double bound =
        std::isinf(limit.low) || (seed % 2 == 0 && !std::isinf(limit.high)) ? limit.high : limit.low;
    const std::array values = {&beacon.first.phase_pos_rad,  &beacon.first.phase_neg_rad,
                               &beacon.first.rise_s,         &beacon.first.fall_s,
                               &beacon.first.bit_rate_hz,    &beacon.homer.sweep_end_hz,
                               &beacon.homer.sweep_start_hz, &beacon.homer.sweep_rate_hz};
    *values.at(std::ranges::find(kSpoilable, spoiled) - kSpoilable.begin()) =
        bound + (bound == limit.high ? 0.1 : -0.1) * std::abs(bound);
  }
  const ModelledRadio radio(model, random, 0, hw::model_of(std::string(model)).clock_ppm);
  return judge_timeline("self-test", hear_self_test(beacon, radio, 85, random));
}

}  // namespace bb::test
