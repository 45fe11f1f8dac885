// Signals as other people's receivers and recorders leave them.
#include <gmock/gmock.h>

#include "blocks/ais/modulator.h"
#include "blocks/ais/receiver.h"
#include "blocks/dsp/filter.h"
#include "blocks/fgb/codec.h"
#include "blocks/fgb/modulator.h"
#include "blocks/fgb/receiver.h"
#include "blocks/homer/modulator.h"
#include "blocks/homer/receiver.h"
#include "blocks/sgb/modulator.h"
#include "blocks/sgb/receiver.h"
#include "tests/support/bench.h"
#include "tests/support/loudspeaker.h"
#include "tests/support/self_test_trial.h"

namespace bb::test {
namespace {

constexpr double kBurstHz = 406.04e6;

Bits random_short_message(Random& random) {
  Bits bits = Bits::from_hex("FFFED05AFE00000000015749FAD0");
  bits.set(40, 85, random.below(1LL << 46));
  fgb::bch1().seal(bits);
  bits.set(107, 112, random.below(64));
  return bits;
}

struct Burst {
  Bits bits;
  Signal radio;
  double end_s;
};

/// Every other one is short. The transmitter's carrier lingers, so that a roar can be put right at the last
/// bit.
Burst burst_for(uint64_t seed, Random& random, double cn0_dbhz, double tail_s) {
  const Bits bits = seed % 2 == 0 ? random_short_message(random) : random_fgb_message(random);
  const fgb::Modulation modulation = {.bit_rate_hz = random.between(396, 404), .tail_s = tail_s};
  return {bits,
          record({{fgb::modulate(bits, modulation), kBurstHz + random.between(-1500, 1500), {.t_s = 0.3}}},
                 {"", kBurstHz, random.one_of({22050.0, 48e3}), 1.2, noise_for(cn0_dbhz), seed}),
          0.3 + fgb::kCarrierS + bits.size() / modulation.bit_rate_hz};
}

TEST(RoughRecording, AudioIsReadBehindAnyHighPassFilter) {
  for (uint64_t seed = 0; seed < 162; ++seed) {
    Random random(seed);
    const int order = 2 + static_cast<int>(seed % 9);
    const double corner_hz = 200 + 25 * static_cast<double>(seed / 9 % 9);
    const Burst burst = burst_for(seed, random, 70, 0);
    Signal audio = discriminate(narrow(burst.radio, 0, burst.radio.rate_hz, 6000, 9000));
    // A squelch shuts off the roar.
    if (seed % 4 < 2)
      std::fill(audio.samples.begin() + audio.index_at(burst.end_s), audio.samples.end(),
                audio.samples[audio.index_at(0.4)]);
    if (random.below(3) > 0) audio = deemphasised(audio, random.one_of({75e-6, 750e-6}));
    audio = narrow(high_passed(audio, order, corner_hz), 0, 8000, 3000, 4000);
    SCOPED_TRACE(testing::Message() << "seed " << seed << ": order " << order << " at " << corner_hz);
    const std::vector<Event> events = receive_all(fgb::make_audio_receiver, audio, std::nullopt);
    EXPECT_EQ(events.size(), 1U);
    if (events.empty()) continue;
    EXPECT_EQ(events[0].beacon()->bits, burst.bits);
    EXPECT_THAT(events[0].beacon()->corrected_bits, testing::IsEmpty());
    EXPECT_EQ(english(events[0].beacon()->faults), english(fgb::decode(burst.bits).faults));
    EXPECT_NEAR(events[0].end_s(), burst.end_s, events[0].end_uncertainty_s);
  }
}

TEST(RoughRecording, ARoarAfterTheBurstTurnsNoBit) {
  int doubted = 0;
  for (uint64_t seed = 0; seed < 120; ++seed) {
    Random random(seed);
    const bool is_audio = seed % 4 < 2;
    const Burst burst = burst_for(seed, random, 70, is_audio ? 0.3 : 0);
    Signal signal = burst.radio;
    if (is_audio)
      signal =
          deemphasised(discriminate(narrow(signal, 0, 22050, 6000, 9000)), random.one_of({50e-6, 750e-6}));
    const auto message = signal.between(0.5, 0.7);
    const double power = mean_power(message) - (is_audio ? std::norm(mean(message)) : 0);
    signal = with_roar(signal, burst.end_s, power * from_db(random.between(-10, 20)), is_audio, random);
    const std::vector<Event> events = receive_all(is_audio ? fgb::make_audio_receiver : fgb::make_receiver,
                                                  signal, is_audio ? std::nullopt : std::optional(kBurstHz));
    SCOPED_TRACE(seed);
    EXPECT_EQ(events.size(), 1U);
    if (events.empty()) continue;
    EXPECT_EQ(events[0].beacon()->bits, burst.bits);
    EXPECT_THAT(events[0].beacon()->corrected_bits, testing::IsEmpty());
    EXPECT_THAT(english(events[0].beacon()->faults),
                testing::Not(testing::Contains(testing::HasSubstr("flag"))));
    doubted += events[0].beacon()->doubtful_bits.empty() ? 0 : 1;
  }
  EXPECT_LE(doubted, 3);
}

TEST(RoughRecording, AnUnprotectedBitThatARoarHasBuriedIsRightOrInDoubt) {
  int wrong = 0;
  for (uint64_t seed = 0; seed < 160; seed += 2) {
    Random random(seed);
    const bool is_audio = seed % 4 == 0;
    const Burst burst = burst_for(seed, random, 70, 0);
    Signal signal = is_audio ? discriminate(narrow(burst.radio, 0, 22050, 6000, 9000)) : burst.radio;
    const double power = mean_power(signal.between(0.5, 0.7)) * (is_audio ? 100 : 1000);
    signal = with_roar(signal, burst.end_s - random.between(1, 3) / fgb::kBitRateHz, power, is_audio, random);
    for (const Event& event :
         receive_all(is_audio ? fgb::make_audio_receiver : fgb::make_receiver, signal, kBurstHz)) {
      for (int number = 107; event.valid() && number <= 112; ++number) {
        if (event.beacon()->bits.bit(number) == burst.bits.bit(number)) continue;
        ++wrong;
        EXPECT_THAT(event.beacon()->doubtful_bits, testing::Contains(number)) << seed;
      }
    }
  }
  EXPECT_GT(wrong, 10);
}

TEST(RoughRecording, AisIsReadAnywhereWithin80KilohertzOfAnUnknownCentre) {
  Random random(4);
  for (double offset_hz = -80e3; offset_hz <= 80e3; offset_hz += 1250) {
    const Bits sent = random_ais_message(random);
    const Signal signal =
        record({{ais::modulate(ais::frame_levels(sent)), offset_hz, {.t_s = random.between(0.05, 0.1)}}},
               {"", 0, random.one_of({192e3, 250e3}), 0.2, noise_for(random.between(62, 90))});
    const std::vector<Event> events = receive_all(ais::make_receiver, signal, std::nullopt);
    EXPECT_EQ(events.size(), 1U) << offset_hz;
    if (events.empty()) continue;
    EXPECT_EQ(events[0].ais()->bits, sent) << offset_hz;
    EXPECT_NEAR(events[0].measurement(Quantity::offset_hz)->value, offset_hz, 50);
  }
}

TEST(RoughRecording, AStrongFrameWithADamagedTrainingSequenceIsListed) {
  Random random(5);
  for (int trial = 0; trial < 60; ++trial) {
    const Bits sent = random_ais_message(random);
    ais::Levels levels = ais::frame_levels(sent);
    for (int i = 0; i < ais::kTrainingBits; ++i) levels[i] = trial % 3 == 0 || random.coin() ? 1 : -1;
    const bool has_centre = trial % 2 == 0;
    const double frequency_hz =
        has_centre ? ais::kChannelBHz + random.between(-2000, 2000) : 162e6 + random.between(-70e3, 70e3);
    const double t_s = random.between(0.05, 0.1);
    const Signal signal = record({{ais::modulate(levels), frequency_hz, {.t_s = t_s}}},
                                 {"", 162e6, 250e3, 0.3, noise_for(random.between(65, 90))});
    const std::vector<Event> events =
        receive_all(ais::make_receiver, signal, has_centre ? std::optional(162e6) : std::nullopt);
    EXPECT_EQ(events.size(), 1U) << trial;
    if (events.empty()) continue;
    EXPECT_NEAR(events[0].t_s, t_s, 0.003) << trial;
    if (events[0].valid()) EXPECT_EQ(events[0].ais()->bits, sent);
  }
}

TEST(RoughRecording, ABareCarrierOnAnAisChannelIsNoDamagedFrame) {
  const Waveform carrier = {0, 0.025, [](double) { return Complex(1); }};
  EXPECT_THAT(hear(ais::make_receiver, {{carrier, ais::kChannelAHz, {.t_s = 0.1}}},
                   {"", 162e6, 250e3, 0.3, noise_for(80)}),
              testing::IsEmpty());
}

TEST(RoughRecording, AnOvermodulatedHomerHasAFactorOfOneAndSaysSo) {
  for (const double depth : {0.9, 1.0, 1.1, 1.35, 1.8}) {
    for (const bool is_sine : {false, true}) {
      const Waveform homer = {
          0, 2, [=](double t_s) {
            const double in_s = std::fmod(t_s, 1 / 3.0);
            const double tone = std::sin(kTwoPi * (1400 - 1350 * in_s) * in_s);
            return Complex((1 + depth * (is_sine ? tone : std::clamp(3 * tone, -1.0, 1.0))) / 3);
          }};
      const std::vector<Event> events = hear(homer::make_receiver, {{homer, 121.501e6, {.t_s = 0.3}}},
                                             {"", 121.5e6, 96e3, 2.6, noise_for(85)});
      SCOPED_TRACE(depth);
      ASSERT_EQ(events.size(), 1U);
      const Measurement factor = events[0].measurement(Quantity::modulation_factor).value();
      EXPECT_NEAR(factor.value, std::min(depth, 1.0), factor.uncertainty);
      const auto& overmodulation = events[0].homer()->overmodulation;
      ASSERT_EQ(overmodulation.has_value(), depth > 1);
      if (overmodulation) EXPECT_NEAR(overmodulation->value, depth, overmodulation->uncertainty);
    }
  }
}

TEST(RoughRecording, AnAmReceiversAudioGivesTheSweep) {
  for (uint64_t seed = 0; seed < 40; ++seed) {
    Random random(seed);
    const double high_hz = random.between(1200, 1600);
    const double low_hz = random.between(300, 500);
    const bool rises = random.coin();
    const homer::Modulation modulation = {rises ? low_hz : high_hz, rises ? high_hz : low_hz,
                                          random.between(2, 4), 0, random.between(0.33, 0.55)};
    const double begin_s = random.between(0.2, 4);
    const double length_s = random.one_of({1.6, 9.0});
    Signal audio = record({{homer::modulate(0, length_s, modulation), 0, {.t_s = begin_s}}},
                          {"", 0, 24e3, begin_s + length_s + 2, noise_for(random.between(62, 85)), seed});
    for (Sample& sample : audio.samples) sample = std::abs(sample);
    const double corner_hz = random.between(50, 400);
    audio = narrow(high_passed(audio, random.one_of({1, 2, 4, 8}), corner_hz), 0, 8000, 2700, 4000);
    const std::vector<Event> events = receive_all(homer::make_audio_receiver, audio, std::nullopt);
    SCOPED_TRACE(seed);
    EXPECT_EQ(events.size(), 1U);
    if (events.empty()) continue;
    EXPECT_THAT(receive_all(fgb::make_audio_receiver, audio, std::nullopt), testing::IsEmpty());
    EXPECT_EQ(events[0].homer()->sweeps_up, rises);
    EXPECT_NEAR(events[0].duration_s, length_s, 0.3);
    for (const auto& [quantity, truth] : {std::pair{Quantity::sweep_high_hz, high_hz},
                                          {Quantity::sweep_low_hz, low_hz},
                                          {Quantity::sweep_rate_hz, modulation.sweep_rate_hz}}) {
      const Measurement value = events[0].measurement(quantity).value();
      EXPECT_NEAR(value.value, truth, value.uncertainty) << info(quantity).name;
      if (corner_hz < low_hz - 100) EXPECT_LT(value.uncertainty, 0.15 * truth) << info(quantity).name;
    }
  }
}

TEST(RoughRecording, SpeechAndNoiseInAudioAreNoHomerAndNoBurst) {
  Random random(6);
  const Signal audio = with_roar(gliding_voice(60, random), 40, 0.01, true, random);
  EXPECT_THAT(receive_all(homer::make_audio_receiver, audio, std::nullopt), testing::IsEmpty());
  EXPECT_THAT(receive_all(fgb::make_audio_receiver, audio, std::nullopt), testing::IsEmpty());
}

TEST(RoughRecording, ABurstWhoseCarrierSitsAtOneOfItsPhasesIsMeasured) {
  Random random(7);
  for (const double positive_rad : {2.2, 0.0, 0.03, 1.9}) {
    const fgb::Modulation modulation = {.phase_pos_rad = positive_rad, .phase_neg_rad = positive_rad - 2.2};
    const std::vector<Event> events = hear(
        fgb::make_receiver, {{fgb::modulate(random_fgb_message(random), modulation), kBurstHz, {.t_s = 0.4}}},
        {"", 406.05e6, 250e3, 1.3, noise_for(85)});
    SCOPED_TRACE(positive_rad);
    ASSERT_EQ(events.size(), 1U);
    for (const auto& [quantity, truth] : {std::pair{Quantity::phase_pos_rad, positive_rad},
                                          {Quantity::bit_rate_hz, 400},
                                          {Quantity::carrier_s, 0.16},
                                          {Quantity::length_s, 0.52}}) {
      const Measurement value = events[0].measurement(quantity).value();
      EXPECT_NEAR(value.value, truth, value.uncertainty + 1e-3) << info(quantity).name;
    }
    for (const Quantity quantity : {Quantity::rise_s, Quantity::fall_s})
      EXPECT_NEAR(events[0].measurement(quantity).value().value, 150e-6, 25e-6);
    EXPECT_TRUE(events[0].measurement(Quantity::mask_margin_db));
  }
}

TEST(RoughRecording, AWrongCodeOnQIsNamedAndNotTakenForAMirror) {
  for (uint64_t seed = 0; seed < 6; ++seed) {
    Random random(seed);
    const Bits bits = random_sgb_message(random);
    const Waveform right = sgb::modulate(bits);
    const Waveform other = sgb::modulate(bits, {.self_test = true});
    // The other mode's code, I's own, or none.
    const Waveform wrong = {0, right.end_s, [=](double t_s) {
                              const double q = seed % 3 == 0   ? other.at(t_s).imag()
                                               : seed % 3 == 1 ? right.at(t_s - 13e-6).real()
                                                               : 0;
                              return Complex(right.at(t_s).real(), q);
                            }};
    const std::vector<Event> events = hear(sgb::make_receiver, {{wrong, sgb::kCarrierHz + 300, {.t_s = 0.3}}},
                                           {"", 406.05e6, 200e3, 1.6, noise_for(80), seed});
    SCOPED_TRACE(seed);
    ASSERT_EQ(events.size(), 1U);
    EXPECT_FALSE(events[0].iq_swapped);
    EXPECT_THAT(english(events[0].beacon()->faults), testing::Contains(testing::HasSubstr("spreading code")));
    EXPECT_FALSE(events[0].measurement(Quantity::iq_offset_chips));
  }
}

}  // namespace
}  // namespace bb::test
