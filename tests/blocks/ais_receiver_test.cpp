#include <gtest/gtest.h>

#include <algorithm>

#include "blocks/ais/gmsk.h"
#include "blocks/ais/modulator.h"
#include "blocks/ais/receiver.h"
#include "blocks/dsp/filter.h"
#include "tests/support/bench.h"

namespace bb::test {
namespace {

using ais::kChannelAHz;
using ais::kChannelBHz;

Transmission frame(const Bits& bits, double frequency_hz, double t_s,
                   const ais::Modulation& modulation = {}) {
  return {ais::modulate(ais::frame_levels(bits), modulation), frequency_hz, {.t_s = t_s}};
}

Bits long_message(Random& random, int bytes) {
  Bits bits;
  bits.append(8, 6);
  while (bits.size() < 8 * bytes) bits.push_back(random.coin());
  return bits;
}

TEST(AisReceiver, ReadsAFrameThatItJoinsWithinItsTrainingSequenceButDoesNotMeasureIt) {
  Random random(2);
  for (int lost_bits = 2; lost_bits <= 16; ++lost_bits) {
    const Bits sent = random_ais_message(random);
    const double channel_hz = kChannelAHz + random.between(-2500, 2500);
    const std::vector<Event> events =
        hear(ais::make_receiver, {frame(sent, channel_hz, -(ais::kRampBits + lost_bits) * ais::kBitS)},
             {"", 162e6, 250e3, 0.05, noise_for(80)});
    ASSERT_EQ(events.size(), 1U) << lost_bits;
    EXPECT_EQ(events[0].ais()->bits, sent) << lost_bits;
    EXPECT_TRUE(events[0].cut_at_start);
    EXPECT_FALSE(events[0].measurement(Quantity::deviation_hz));
    const Measurement frequency_hz = *events[0].measurement(Quantity::frequency_hz);
    EXPECT_NEAR(frequency_hz.value, channel_hz, frequency_hz.uncertainty) << lost_bits;
  }
}

TEST(AisReceiver, AWeakShipInTheSameSlotDoesNotFailAFramesRamps) {
  Random random(3);
  const auto margin_db = [&](double ship_dbc, double late_s) {
    Transmission ship =
        frame(random_ais_message(random), kChannelAHz + random.between(-500, 500), 0.05 + late_s);
    ship.placement.amplitude *= std::sqrt(from_db(ship_dbc));
    const std::vector<Event> events =
        hear(ais::make_receiver, {frame(random_ais_message(random), kChannelAHz, 0.05), ship},
             {"", 162e6, 250e3, 0.15, noise_for(110)});
    return events.at(0).measurement(Quantity::power_time_margin_db).value();
  };
  for (const double ship_dbc : {-15, -25, -35, -45}) {
    for (const double late_s : {-2e-3, -0.7e-3, 1.5e-3, 3e-3})
      EXPECT_GT(margin_db(ship_dbc, late_s).high(), 0) << ship_dbc << " dBc, " << late_s << " s";
  }
  EXPECT_GT(margin_db(-300, 0).low(), 0);
}

TEST(AisReceiver, ReadsEverySlotOfBothChannelsAtOnce) {
  for (const double rate_hz : {76.8e3, 96e3, 250e3}) {
    Random random(1);
    Scene scene;
    std::vector<Bits> sent;
    for (int slot = 0; slot < 12; ++slot) {
      for (const double channel_hz : {kChannelAHz, kChannelBHz}) {
        sent.push_back(random_ais_message(random));
        scene.push_back(frame(sent.back(), channel_hz + random.between(-3700, 3700),
                              slot * ais::kSlotS + (channel_hz == kChannelBHz ? 1e-3 : 0)));
      }
    }
    const std::vector<Event> events =
        hear(ais::make_receiver, scene, {"", 162e6, rate_hz, 12 * ais::kSlotS + 1e-3, noise_for(60)});
    ASSERT_EQ(events.size(), sent.size()) << rate_hz;
    for (size_t i = 0; i < sent.size(); ++i) {
      EXPECT_EQ(events[i].ais()->bits, sent[i]);
      EXPECT_EQ(events[i].ais()->channel, i % 2 == 0 ? ais::Channel::a : ais::Channel::b);
      EXPECT_NEAR(events[i].t_s, scene[i].placement.t_s, 10e-6);
    }
  }
}

TEST(AisReceiver, ReadsEitherTrainingSequenceInEitherPolarity) {
  Random random(2);
  const Bits bits = random_ais_message(random);
  for (unsigned variant = 0; variant < 4; ++variant) {
    ais::Levels levels = ais::frame_levels(bits);
    if (variant >= 2) std::ranges::transform(levels, levels.begin(), std::negate{});
    std::ranges::copy(ais::preamble_variant(variant % 2 == 1, variant >= 2), levels.begin());
    // Both must be a true alternation of ones and zeros after NRZI, ending on the bit that their name
    // implies.
    for (int i = 2; i < ais::kTrainingBits; ++i) ASSERT_EQ(levels[i], -levels[i - 2]);
    ASSERT_EQ(levels[22] != levels[23], variant % 2 == 1);
    ASSERT_NE(levels[23], levels[24]);
    const Event event = hear(ais::make_receiver, {{ais::modulate(levels), kChannelAHz, {.t_s = 0.05}}},
                             {"", 162e6, 96e3, 0.2, noise_for(55)})
                            .at(0);
    EXPECT_EQ(event.ais()->bits, bits);
    EXPECT_NEAR(event.t_s, 0.05, 10e-6);
  }
}

TEST(AisReceiver, PassesOnOtherTypesUpToFiveSlotsLong) {
  Random random(3);
  const Bits bits = long_message(random, 126);
  const Event event =
      hear(ais::make_receiver, {frame(bits, kChannelBHz, 0.05)}, {"", 162e6, 96e3, 0.4, noise_for(55)}).at(0);
  EXPECT_EQ(event.ais()->bits, bits);
  EXPECT_EQ(event.ais()->type, 8);
}

TEST(AisReceiver, ListsAFrameWithABadCrc) {
  Random random(4);
  const Bits bits = random_ais_message(random);
  const std::vector<Event> events =
      hear(ais::make_receiver, {{ais::modulate(ais::frame_levels(bits, true)), kChannelAHz, {.t_s = 0.05}}},
           {"", 162e6, 96e3, 0.3, noise_for(70)});
  ASSERT_EQ(events.size(), 1U);
  EXPECT_FALSE(events[0].valid());
  EXPECT_EQ(events[0].ais()->bits, bits);
}

TEST(AisReceiver, ReadsAndMeasuresADeviationAQuarterOff) {
  Random random(5);
  for (const double deviation_hz : {1800, 3000}) {
    const Event event =
        hear(ais::make_receiver, {frame(random_ais_message(random), kChannelAHz, 0.05, {deviation_hz})},
             {"", 162e6, 96e3, 0.2, noise_for(70)})
            .at(0);
    ASSERT_TRUE(event.valid());
    EXPECT_NEAR(event.measurement(Quantity::deviation_hz)->value, deviation_hz, 25);
  }
}

TEST(AisReceiver, ReadsOneChannelCentredOnADcSpike) {
  Random random(6);
  Signal signal = record({frame(random_ais_message(random), kChannelBHz, 0.1)},
                         {"", kChannelBHz, 48e3, 0.3, noise_for(65)});
  subtract(signal, {0.7, 0.4});
  const Event event = receive_all(ais::make_receiver, signal, kChannelBHz).at(0);
  EXPECT_TRUE(event.valid());
  EXPECT_EQ(event.ais()->channel, ais::Channel::b);
}

TEST(AisReceiver, HearsNothingInAMinuteOfNoise) {
  const Signal noise = record({}, {"", 162e6, 96e3, 60, 1e-8});
  EXPECT_EQ(receive_all(ais::make_receiver, noise, 162e6).size(), 0U);
  EXPECT_EQ(
      receive_all(ais::make_audio_receiver, discriminate(narrow(noise, 0, 48e3, 6000, 9000)), std::nullopt)
          .size(),
      0U);
}

TEST(AisAudioReceiver, ReadsAudioInvertedClippedOrDeemphasised) {
  for (uint64_t seed = 1; seed <= 48; ++seed) {
    SCOPED_TRACE(seed);
    Random r(seed);
    const Bits bits = seed % 6 == 0 ? long_message(r, 53) : random_ais_message(r);
    const double rate_hz = r.one_of({22050, 44100, 48000, 96000});
    const Signal radio = record({frame(bits, kChannelAHz + r.between(-900, 900), 0.1)},
                                {"", kChannelAHz, rate_hz, 0.3, noise_for(62), seed});
    Signal audio = discriminate(narrow(radio, 0, rate_hz, 6000, 9000));
    if (seed % 2 == 0) audio = deemphasised(audio, r.one_of({50e-6, 75e-6, 300e-6, 530e-6, 750e-6}));
    if (seed % 4 == 1) audio = clipped(audio, 0.3F);
    if (seed % 3 == 0) std::ranges::transform(audio.samples, audio.samples.begin(), std::negate{});
    const std::vector<Event> events = receive_all(ais::make_audio_receiver, audio, std::nullopt);
    ASSERT_EQ(events.size(), 1U);
    EXPECT_EQ(events[0].ais()->bits, bits);
    EXPECT_TRUE(events[0].valid());
    EXPECT_NEAR(events[0].t_s, 0.1, 0.15e-3);
  }
}

}  // namespace
}  // namespace bb::test
