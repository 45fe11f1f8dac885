#include <gtest/gtest.h>

#include "blocks/dsp/filter.h"
#include "blocks/fgb/codec.h"
#include "blocks/fgb/modulator.h"
#include "blocks/fgb/receiver.h"
#include "tests/support/bench.h"

namespace bb::test {
namespace {

const Bits kMessage = Bits::from_hex("FFFE2F8E3E0425A72AC0626AE5B716C2DB8E");
constexpr double kCenterHz = 406.05e6;

Signal burst_at(double offset_hz, const Bits& bits = kMessage, double cn0_dbhz = 70, double rate_hz = 48e3) {
  return record({{fgb::modulate(bits), kCenterHz + offset_hz, {.t_s = 0.4, .phase_rad = 1}}},
                {"", kCenterHz, rate_hz, 1.4, noise_for(cn0_dbhz)});
}

void expect_only(const std::vector<Event>& events, const Bits& bits, double t_s, double within_s = 1e-3) {
  ASSERT_EQ(events.size(), 1U);
  EXPECT_TRUE(events[0].valid());
  EXPECT_EQ(events[0].beacon()->bits.hex(), bits.hex());
  EXPECT_NEAR(events[0].t_s, t_s, within_s);
}

TEST(FgbReceiver, ReadsBeaconsFarOutOfToleranceAnywhereInTheBand) {
  for (uint64_t seed = 1; seed <= 40; ++seed) {
    SCOPED_TRACE(seed);
    Random r(seed);
    const Bits bits = random_fgb_message(r);
    const double phase_rad = r.one_of({0.7, 1.4, r.between(0.7, 1.4)});
    const fgb::Modulation modulation = {r.between(0.14, 0.18),
                                        r.one_of({388.0, 412.0, r.between(388, 412)}),
                                        phase_rad,
                                        -phase_rad,
                                        300e-6,
                                        60e-6,
                                        r.between(-0.1, 0.1)};
    const double frequency_hz = r.one_of({405.9918e6, 406.1082e6, r.between(406e6, 406.1e6)});
    const Placement at = {
        .t_s = r.between(0.05, 0.5), .phase_rad = r.between(0, 6), .drift_hz_per_s = r.one_of({-20.0, 20.0})};
    const std::vector<Event> events =
        hear(fgb::make_receiver, {{fgb::modulate(bits, modulation), frequency_hz, at}},
             {"", kCenterHz, 125e3, 1.2, noise_for(r.one_of({50, 60, 110})), seed});
    expect_only(events, bits, at.t_s);
    if (!events.empty())
      EXPECT_NEAR(events[0].measurement(Quantity::frequency_hz)->value,
                  frequency_hz + at.drift_hz_per_s * events[0].duration_s / 2, 0.2);
  }
}

TEST(FgbReceiver, ReadsABurstRightOnADcSpikeStrongerThanItself) {
  for (const double offset_hz : {0.0, 3.0, 20.0, 400.0, -9000.0}) {
    SCOPED_TRACE(offset_hz);
    Signal signal = burst_at(offset_hz);
    subtract(signal, {0.9, -0.6});
    const std::vector<Event> events = receive_all(fgb::make_receiver, signal, kCenterHz);
    expect_only(events, kMessage, 0.4);
    if (!events.empty()) EXPECT_NEAR(events[0].measurement(Quantity::phase_pos_rad)->value, 1.1, 0.01);
  }
}

TEST(FgbReceiver, GivesTheTrueFrequencyWithIAndQSwapped) {
  const std::vector<Event> events =
      receive_all(fgb::make_receiver, with_iq_swapped(burst_at(-13000)), kCenterHz);
  expect_only(events, kMessage, 0.4);
  EXPECT_TRUE(events.at(0).iq_swapped);
  EXPECT_NEAR(events[0].measurement(Quantity::frequency_hz)->value, 406.037e6, 0.1);
}

TEST(FgbReceiver, ReadsShortAndTruncatedMessages) {
  const Bits short_message = Bits::from_hex("FFFE2F56E6804002202009655250");
  const Bits truncated = Bits::from_hex("FFFED08E3301E240298056CF99F61503780B").slice(1, 112);
  for (const double cn0_dbhz : {38, 60, 120}) {
    for (const Bits& bits : {short_message, truncated}) {
      const std::vector<Event> events =
          receive_all(fgb::make_receiver, burst_at(5000, bits, cn0_dbhz), kCenterHz);
      expect_only(events, bits, 0.4, 0.004);
      EXPECT_NEAR(events.at(0).duration_s, 0.44, 0.005);
      EXPECT_EQ(events[0].beacon()->second_field,
                bits == truncated ? SecondField::missing : SecondField::none);
    }
  }
}

TEST(FgbReceiver, ListsABurstThatItCannotCorrect) {
  Bits bits = kMessage;
  for (const int number : {30, 41, 52, 63, 74}) bits.flip(number);
  const std::vector<Event> events = receive_all(fgb::make_receiver, burst_at(1000, bits), kCenterHz);
  ASSERT_EQ(events.size(), 1U);
  EXPECT_FALSE(events[0].valid());
  EXPECT_EQ(events[0].beacon()->bits, bits);
}

TEST(FgbReceiver, ReadsTwoBeaconsAtOnceOnNeighbouringChannels) {
  const Bits other = Bits::from_hex("FFFED08E3301E240298056CF99F61503780B");
  const std::vector<Event> events = hear(fgb::make_receiver,
                                         {{fgb::modulate(kMessage), 406.037e6, {.t_s = 0.3}},
                                          {fgb::modulate(other), 406.040e6, {.t_s = 0.55, .amplitude = 0.2}}},
                                         {"", kCenterHz, 48e3, 1.5, noise_for(70)});
  ASSERT_EQ(events.size(), 2U);
  EXPECT_EQ(events[0].beacon()->bits, kMessage);
  EXPECT_EQ(events[1].beacon()->bits, other);
}

TEST(FgbReceiver, ARecordingCutAtEitherEndGivesWhatItHolds) {
  const Signal whole = burst_at(2000);
  const std::vector<Event> late = receive_all(fgb::make_receiver, whole.cut(0.5, 2), kCenterHz);
  expect_only(late, kMessage, 0.5);
  EXPECT_TRUE(late.at(0).cut_at_start);
  EXPECT_FALSE(late[0].measurement(Quantity::carrier_s) || late[0].measurement(Quantity::length_s));
  const std::vector<Event> early = receive_all(fgb::make_receiver, whole.cut(0, 0.87), kCenterHz);
  expect_only(early, kMessage.slice(1, 112), 0.4);
  EXPECT_TRUE(early.at(0).cut_at_end);
  for (const Event& event : receive_all(fgb::make_receiver, whole.cut(0, 0.75), kCenterHz))
    EXPECT_FALSE(event.valid());
}

TEST(FgbReceiver, ReadsAtThirtyFiveDbHz) {
  for (uint64_t seed = 1; seed <= 10; ++seed) {
    expect_only(hear(fgb::make_receiver, {{fgb::modulate(kMessage), kCenterHz + 700.0 * seed, {.t_s = 0.3}}},
                     {"", kCenterHz, 24e3, 1.2, noise_for(35), seed}),
                kMessage, 0.3, 0.01);
  }
}

TEST(FgbReceiver, HearsNothingInNoiseSilenceOrAKeyedCarrier) {
  const Waveform carrier = {0, 0.5, [](double) { return Complex(1); }};
  EXPECT_TRUE(hear(fgb::make_receiver, {}, {"", kCenterHz, 48e3, 60, 1e-8}).empty());
  EXPECT_TRUE(hear(fgb::make_receiver, {}, {"", kCenterHz, 48e3, 2, 0}).empty());
  EXPECT_TRUE(
      hear(fgb::make_receiver, {{carrier, 406.04e6, {.t_s = 0.5}}}, {"", kCenterHz, 48e3, 2, noise_for(80)})
          .empty());
}

// A first-order filter, as in a beacon's modulator, made here without our own: its 90 % to 90 % time is
// tau ln 19, and its pulses are narrower at 0.1 of each phase by tau ln(11/9).
TEST(FgbMeter, MeasuresExponentialEdgesAsFigure2_6DefinesThem) {
  constexpr double kRiseTauS = 40e-6;
  constexpr double kFallTauS = 70e-6;
  const Waveform burst = {
      0, 0.52, [](double t_s) {
        const auto level = [](long half) {
          return half < 0 ? 0
                          : (kMessage.bit(static_cast<int>(half / 2 + 1)) == (half % 2 == 0) ? 1.1 : -1.1);
        };
        const auto half = std::min(287L, static_cast<long>(std::floor((t_s - 0.16) * 800)));
        const double since_s = t_s - 0.16 - static_cast<double>(half) / 800;
        return phasor(level(half) + (level(half - 1) - level(half)) *
                                        std::exp(-since_s / (level(half) > 0 ? kRiseTauS : kFallTauS)));
      }};
  const Event event = hear(fgb::make_receiver, {{burst, 406.04e6, {.t_s = 0.30001}}},
                           {"", kCenterHz, 250e3, 1.1, noise_for(95)})
                          .at(0);
  const double late_s = std::log(2.0 / 0.9);
  const double early_s = std::log(2.0 / 1.1);
  const double positive_s = 1.25e-3 + kFallTauS * early_s - kRiseTauS * late_s;
  const double negative_s = 1.25e-3 + kRiseTauS * early_s - kFallTauS * late_s;
  for (const auto& [name, truth] :
       {std::pair{Quantity::rise_s, kRiseTauS * std::log(19)},
        {Quantity::fall_s, kFallTauS * std::log(19)},
        {Quantity::phase_neg_rad, -1.1},
        {Quantity::symmetry, (positive_s - negative_s) / (positive_s + negative_s)},
        {Quantity::carrier_s, 0.16}}) {
    EXPECT_NEAR(event.measurement(name)->value, truth, event.measurement(name)->uncertainty) << name;
  }
}

TEST(FgbMeter, ANarrowRecordingWidensTheUncertaintyOfFastEdges) {
  const fgb::Modulation fast = {.rise_s = 60e-6, .fall_s = 60e-6};
  const Signal wide = record({{fgb::modulate(kMessage, fast), kCenterHz + 500, {.t_s = 0.3}}},
                             {"", kCenterHz, 192e3, 1.1, noise_for(95)});
  const Measurement rise_s = *receive_all(fgb::make_receiver, narrow(wide, 0, 16e3, 6.5e3, 9.5e3), kCenterHz)
                                  .at(0)
                                  .measurement(Quantity::rise_s);
  EXPECT_GT(rise_s.value, 80e-6);
  EXPECT_NEAR(rise_s.value, 60e-6, rise_s.uncertainty);
}

TEST(FgbAudioReceiver, ReadsAudioInvertedClippedDeemphasisedOrAcCoupled) {
  for (uint64_t seed = 1; seed <= 48; ++seed) {
    SCOPED_TRACE(seed);
    Random r(seed);
    Bits bits = random_fgb_message(r);
    if (seed % 5 == 0) bits = Bits::from_hex("FFFE2F56E6804002202009655250");
    const fgb::Modulation modulation = {.bit_rate_hz = r.between(390, 410),
                                        .rise_s = r.between(60e-6, 250e-6),
                                        .fall_s = r.between(60e-6, 250e-6)};
    const double rate_hz = r.one_of({22050, 44100, 48000});
    const Signal radio =
        record({{fgb::modulate(bits, modulation), kCenterHz + r.between(-2000, 2000), {.t_s = 0.5}}},
               {"", kCenterHz, rate_hz, 1.6, noise_for(r.one_of({58, 80})), seed});
    Signal audio = discriminate(narrow(radio, 0, rate_hz, 6000, 9000));
    if (seed % 2 == 0) audio = deemphasised(audio, r.one_of({50e-6, 75e-6, 530e-6, 750e-6}));
    if (seed % 4 < 2) {
      const Signal slow = deemphasised(audio, 1 / (kTwoPi * r.one_of({20, 300})));
      for (long i = 0; i < audio.size(); ++i) audio.samples[i] = slow.samples[i] - audio.samples[i];
    }
    if (seed % 3 == 0 && seed % 4 < 2)
      audio = clipped(audio, static_cast<float>(std::sqrt(mean_power(audio.between(0.7, 0.9)))));
    if (seed % 7 == 0) audio = narrow(audio, 0, 8000, 3000, 4500);
    const std::vector<Event> events = receive_all(fgb::make_audio_receiver, audio, std::nullopt);
    expect_only(events, bits, 0.5, 0.003);
    if (!events.empty())
      EXPECT_NEAR(events[0].measurement(Quantity::bit_rate_hz)->value, modulation.bit_rate_hz,
                  events[0].measurement(Quantity::bit_rate_hz)->uncertainty);
  }
}

TEST(FgbAudioReceiver, HearsNothingInNoiseOrATone) {
  const Waveform tone = {0, 5, [](double t_s) { return phasor(std::sin(kTwoPi * 400 * t_s)); }};
  const Signal audio =
      discriminate(record({{tone, kCenterHz, {.t_s = 20}}}, {"", kCenterHz, 22050, 60, noise_for(60)}));
  EXPECT_TRUE(receive_all(fgb::make_audio_receiver, audio, std::nullopt).empty());
  EXPECT_TRUE(receive_all(fgb::make_audio_receiver, deemphasised(audio, 750e-6), std::nullopt).empty());
}

}  // namespace
}  // namespace bb::test
