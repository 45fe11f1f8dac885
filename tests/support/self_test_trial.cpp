#include "tests/support/self_test_trial.h"

#include <fmt/core.h>

#include <algorithm>

#include "app/bench/test_run.h"
#include "blocks/ais/modulator.h"
#include "blocks/dsp/filter.h"
#include "blocks/fgb/codec.h"
#include "blocks/fgb/modulator.h"
#include "blocks/homer/modulator.h"
#include "blocks/messages/ais_constants.h"
#include "blocks/sgb/codec.h"
#include "blocks/sgb/layout.h"
#include "blocks/sgb/modulator.h"
#include "tests/support/bench.h"
#include "tests/support/files.h"
#include "tests/support/interleave_trial.h"
#include "tests/support/ships.h"

namespace bb::test {
namespace {

constexpr int kShipboardAisId = 406;
/// A tester has asked for another self-test by then.
constexpr double kAskedWithinS = 8.6;

Signal spoken_voice(Random& random) {
  const Folder folder;
  const auto pitch = random.below(99);
  run_shell(fmt::format(
      "espeak-ng -v {} -p {} -w {} 'Why, we are away. Radio check on one two one decimal five, over.'",
      random.one_of({"en", "en+f3", "en+f4"}), pitch, folder.path("speech.wav")));
  Signal voice = read_all(*hw::open_recordings({folder.path("speech.wav")}, {}).front());
  voice.start_s = random.between(0.05, 0.4);
  return voice;
}

/// An AM transmitter's carrier with a voice on it.
Waveform airband_speech(double length_s, Random& random) {
  const auto voice =
      std::make_shared<Signal>(random.coin() ? gliding_voice(length_s, random) : spoken_voice(random));
  return {0, length_s, [voice, length_s](double t_s) {
            return Complex(raised_cosine(t_s / 2e-3) * raised_cosine((length_s - t_s) / 2e-3) *
                           (0.5 + 0.5 * interpolate(*voice, t_s).real()));
          }};
}

class SelfTestMaker {
 public:
  SelfTestMaker(SelfTestKind kind, Random& random) : kind_(kind), random_(random) {}

  ShipboardSelfTest make() && {
    using enum SelfTestKind;
    const bool has_ais = kind_ == epirb_with_ais || kind_ == ais_out_of_order || kind_ == dead_ais;
    // T.018 4.5.4.1 sets the second generation's order.
    const bool is_first =
        kind_ == burst_then_homer || kind_ == plain_carrier || kind_ == elt || random_.coin();
    made_.fitted = {.ais = has_ais, .homer = true, .gnss = true};
    make_burst(is_first);
    std::vector<Band> order = {Band::homer, Band::ais, Band::satellite};
    while (kind_ == ais_out_of_order && std::ranges::is_sorted(order)) random_.shuffle(order);
    if (!has_ais || kind_ == dead_ais) std::erase(order, Band::ais);
    if (kind_ == dead_homer) std::erase(order, Band::homer);
    if (kind_ == burst_then_homer || (kind_ == plain_carrier && random_.coin())) std::ranges::reverse(order);
    const double start_s = random_.between(0.5, 2) + (kind_ == dead_homer ? 3 : 0);
    double t_s = start_s;
    for (const Band band : order) {
      // Half the beacons leave hardly any time between two signals.
      if (band != order.front())
        t_s += random_.coin() ? random_.between(0.01, 0.15) : random_.between(0.15, 1.5);
      t_s = band == Band::homer ? add_homer(t_s) : band == Band::ais ? add_pulses(t_s) : add_burst(t_s);
    }
    const double apart_s = t_s - start_s + kAskedWithinS + (kind_ == dead_ais ? 2 : 0);
    for (Transmission again : Scene(made_.scene)) {
      again.placement.t_s += apart_s;
      made_.scene.push_back(std::move(again));
    }
    made_.duration_s = t_s + apart_s + 3.5;
    add_others();
    return std::move(made_);
  }

 private:
  double amplitude() { return random_.between(0.2, 0.5); }

  void make_burst(bool is_first) {
    const Bits bits =
        is_first ? fgb::encode({.fields = {{"country", 431},
                                           {"protocol_code", 14},
                                           {"data", random_.below(1 << 20)},
                                           {"homer", 1}},
                                .self_test = true})
                 : sgb::encode({.fields = {{"tac", 9999},
                                           {"serial", random_.below(9999)},
                                           {"country", 431},
                                           {"test_protocol", 1},
                                           {"vessel_id_type", 1},
                                           {"ais_id", made_.fitted.ais ? kShipboardAisId
                                                                       : static_cast<int>(sgb::kNoAisDevice)},
                                           {"homer", 1}}});
    made_.hex_id = (is_first ? fgb::decode(bits) : sgb::decode(bits, true)).hex_id;
    burst_ = {is_first
                  ? fgb::modulate(bits)
                  : sgb::modulate(bits, {.self_test = true, .pulse = sgb::PulseShape::root_raised_cosine}),
              is_first ? random_.one_of({406.025e6, 406.031e6, 406.037e6, 406.04e6}) : sgb::kCarrierHz,
              {.offset_hz = random_.between(-500, 500), .amplitude = amplitude()}};
  }

  double add_burst(double t_s) {
    burst_.placement.t_s = t_s;
    made_.scene.push_back(burst_);
    made_.burst = {t_s, burst_.end_s()};
    return burst_.end_s();
  }

  double add_homer(double t_s) {
    const homer::Modulation modulation = random_lawful_homer(random_);
    const bool is_plain = kind_ == SelfTestKind::plain_carrier;
    const double length_s = kind_ == SelfTestKind::elt ? 5
                            : is_plain                 ? random_.between(0.3, 1)
                                                       : 0.94 * std::max(1.0, 3 / modulation.sweep_rate_hz);
    const Waveform carrier = {
        0, length_s, [length_s](double at_s) {
          return Complex(0.6 * raised_cosine(at_s / 2e-3) * raised_cosine((length_s - at_s) / 2e-3));
        }};
    made_.scene.push_back(
        {is_plain ? carrier : homer::modulate(0, length_s, modulation),
         info(Band::homer).center_hz,
         {.t_s = t_s, .offset_hz = random_.between(-3000, 3000), .amplitude = amplitude()}});
    made_.homer = {t_s, t_s + length_s};
    return t_s + length_s;
  }

  double add_pulses(double t_s) {
    Placement placement = {.t_s = t_s, .offset_hz = random_.between(-300, 300), .amplitude = amplitude()};
    for (const auto& [text, channel_hz] :
         {std::pair<std::string, double>{"T" + made_.hex_id.substr(0, 15), ais::kChannelAHz},
          {"EPIRB TEST", ais::kChannelBHz}}) {
      made_.scene.push_back(
          {ais::modulate(ais::frame_levels(ais::encode_safety_text(974000000 + kShipboardAisId, text))),
           channel_hz, placement});
      placement.t_s += random_.coin() ? random_.between(0.05, 0.3) : 2;
    }
    return made_.scene.back().end_s();
  }

  void add_others() {
    std::vector<Ship> ships = honest_ships(8, random_);
    for (Ship& ship : ships) ship.interval_s = random_.between(2, 10);
    for (Transmission& report : reports_of(ships, made_.duration_s, random_)) {
      report.placement.amplitude = 0.035 * std::sqrt(from_db(-random_.between(0, 35)));
      made_.scene.push_back(std::move(report));
    }
    if (random_.below(4) == 0) return;
    for (double t_s = random_.between(0, 2), length_s = 0; t_s < made_.duration_s;
         t_s += length_s + random_.between(0.5, 4)) {
      length_s = random_.between(0.8, 4);
      auto speech = airband_speech(length_s, random_);
      const double channel_offset_hz = random_.one_of({0.0, 0.0, -16667.0, 16667.0});
      made_.scene.push_back({std::move(speech),
                             info(Band::homer).center_hz,
                             {.t_s = t_s,
                              .offset_hz = channel_offset_hz + random_.between(-600, 600),
                              .amplitude = 0.035 * std::sqrt(from_db(-random_.between(0, 25)))}});
    }
  }

  SelfTestKind kind_;
  Random& random_;
  Transmission burst_;
  ShipboardSelfTest made_;
};

}  // namespace

Signal gliding_voice(double length_s, Random& random) {
  Signal voice = {std::vector<Sample>(std::lround(16e3 * length_s)), 16e3};
  const double pitch_hz = random.between(90, 230);
  for (double t_s = random.between(0.05, 0.4), syllable_s = 0; t_s < length_s - 0.4;
       t_s += syllable_s + (random.below(4) == 0 ? random.between(0.1, 0.4) : 0.02)) {
    syllable_s = random.between(0.12, 0.3);
    const double glide = random.between(-0.2, 0.2);
    const std::array formants_hz = {random.between(350, 900), random.between(350, 1800)};
    const double depth = random.between(0.4, 0.9);
    for (long i = voice.index_at(t_s); i < voice.index_at(t_s + syllable_s); ++i) {
      const double part = (voice.time_s(static_cast<double>(i)) - t_s) / syllable_s;
      const double cycles = pitch_hz * syllable_s * (part + glide * square(part) / 2);
      const double since_s = (cycles - std::floor(cycles)) / pitch_hz;
      voice.samples[i] = static_cast<float>(
          depth * std::sqrt(std::sin(kPi * std::clamp(part, 0.0, 1.0))) * std::exp(-300 * since_s) *
          std::sin(kTwoPi * std::lerp(formants_hz[0], formants_hz[1], part) * since_s));
    }
  }
  return voice;
}

ShipboardSelfTest shipboard_self_test(SelfTestKind kind, Random& random) {
  return SelfTestMaker(kind, random).make();
}

FollowedSelfTest follow_self_test(const ShipboardSelfTest& beacon, std::string_view plan,
                                  const std::string& model, bool states_fitted, const std::string& folder) {
  write_for_chamber(beacon.scene, beacon.duration_s, folder + "/play");
  const bool is_uhd = model.starts_with("uhd:");
  TestDescription description = {
      .plan = &plan_named(plan),
      .devices = {std::string(is_uhd ? "type=soapy," : "") + "driver=chamber,delay=0.15,air=" + folder +
                  "/air,play=" + folder + "/play,model=" + model.substr(is_uhd ? 4 : 0)},
      .duration_s = beacon.duration_s,
      .record_folder = folder + "/kept"};
  if (states_fitted) description.checking.fitted = beacon.fitted;
  FollowedSelfTest result;
  const auto count_repeats = [&](const live::Notice& notice) {
    const std::string text = english(notice.text);
    if (text.find("another self-test") != std::string::npos || text.find("once more") != std::string::npos)
      ++result.repeats;
  };
  const TestRecord test = run_test(description, {.say = count_repeats}, {}).test;
  result.report = *test.report;
  double homer_s = 0;
  for (const Event& event : test.timeline.events) {
    if (event.valid() && event.beacon() != nullptr && event.t_s < beacon.burst.end_s)
      result.caught_burst_in_first = true;
    if (event.homer() != nullptr && beacon.homer && power_db(event) > -25)
      homer_s += std::max(
          0.0, std::min(event.end_s(), beacon.homer->end_s) - std::max(event.t_s, beacon.homer->begin_s));
  }
  result.caught_homer_in_first = beacon.homer && homer_s > std::min(0.5, beacon.homer->length_s() / 3);
  return result;
}

}  // namespace bb::test
