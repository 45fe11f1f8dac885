#include <gtest/gtest.h>

#include "blocks/dsp/filter.h"
#include "blocks/homer/meter.h"
#include "blocks/homer/modulator.h"
#include "blocks/homer/receiver.h"
#include "hw/recording.h"
#include "tests/support/bench.h"
#include "tests/support/files.h"
#include "tests/support/self_test_trial.h"

namespace bb::test {
namespace {

constexpr double kHomerHz = 121.5e6;

std::vector<Event> hear_homer(const Scene& scene, double duration_s, double cn0_dbhz = 70) {
  return hear(homer::make_receiver, scene, {"", kHomerHz, 24e3, duration_s, noise_for(cn0_dbhz)});
}

TEST(HomerReceiver, FindsTheCarrierWithinTenKilohertzBesideADcSpike) {
  for (const double offset_hz : {-10000.0, -900.0, -30.0, 0.0, 2.0, 150.0, 4321.0, 10000.0}) {
    for (const double begin_s : {0.3, 0.93}) {
      SCOPED_TRACE(offset_hz);
      Signal signal = record({{homer::modulate(begin_s, 2.2), kHomerHz + offset_hz, {.phase_rad = 2}}},
                             {"", kHomerHz, 48e3, 3, noise_for(65)});
      subtract(signal, {0.4, -0.2});
      const std::vector<Event> events = receive_all(homer::make_receiver, signal, kHomerHz);
      ASSERT_EQ(events.size(), 1U);
      EXPECT_TRUE(events[0].valid());
      EXPECT_NEAR(events[0].t_s, begin_s, 0.002);
      EXPECT_NEAR(events[0].end_s(), 2.2, 0.002);
      EXPECT_NEAR(events[0].measurement(Quantity::frequency_hz)->value, kHomerHz + offset_hz, 0.5);
      EXPECT_NEAR(events[0].measurement(Quantity::modulation_factor)->value, 0.93, 0.015);
    }
  }
}

TEST(HomerReceiver, ReadsOneThatFillsTheRecording) {
  for (const double offset_hz : {0.0, 5.0, 700.0}) {
    const std::vector<Event> events = hear_homer({{homer::modulate(-1, 20), kHomerHz + offset_hz, {}}}, 11);
    ASSERT_EQ(events.size(), 1U) << offset_hz;
    EXPECT_TRUE(events[0].cut_at_start && events[0].cut_at_end);
    EXPECT_NEAR(events[0].homer()->time_s(homer::Sound::sweep), 11, 0.01);
    EXPECT_NEAR(events[0].measurement(Quantity::sweep_rate_hz)->value, 3, 0.01);
  }
}

TEST(HomerReceiver, SplitsAtEveryGapWhereverItFalls) {
  Random random(1);
  Scene scene;
  for (double t_s = 0.2; scene.size() < 30;) {
    const double length_s = random.between(0.15, 1.2);
    scene.push_back({homer::modulate(t_s, t_s + length_s), kHomerHz + 400, {}});
    t_s += length_s + random.between(0.025, 0.05);
  }
  for (const double cn0_dbhz : {55, 100}) {
    const std::vector<Event> events = hear_homer(scene, scene.back().waveform.end_s + 0.3, cn0_dbhz);
    ASSERT_EQ(events.size(), scene.size());
    for (size_t i = 0; i < scene.size(); ++i) {
      EXPECT_TRUE(events[i].valid()) << i;
      EXPECT_NEAR(events[i].t_s, scene[i].waveform.begin_s, events[i].start_uncertainty_s);
      EXPECT_NEAR(events[i].end_s(), scene[i].waveform.end_s, events[i].end_uncertainty_s);
    }
  }
}

// Made here without our modulator: a sine, sweeping up and down in turn.
TEST(HomerMeter, MeasuresASineThatSweepsBothWays) {
  const Waveform homer = {0, 2, [](double t_s) {
                            const double part = std::remainder(2.5 * t_s, 1.0);
                            const double cycles =
                                1000 * t_s + 1000 / 2.5 * (part * std::abs(part) - part / 2);
                            return Complex((1 + 0.9 * std::cos(kTwoPi * cycles)) / 1.9);
                          }};
  const Event event = hear_homer({{homer, kHomerHz + 300, {.t_s = 0.2}}}, 2.5, 90).at(0);
  for (const auto& [name, truth] : {std::pair{Quantity::sweep_low_hz, 500.0},
                                    {Quantity::sweep_high_hz, 1500.0},
                                    {Quantity::sweep_rate_hz, 2.5},
                                    {Quantity::modulation_duty, 0.5},
                                    {Quantity::modulation_factor, 0.9}}) {
    ASSERT_TRUE(event.measurement(name)) << name;
    EXPECT_NEAR(event.measurement(name)->value, truth, event.measurement(name)->uncertainty) << name;
  }
}

TEST(HomerMeter, TheWorstMarginOfAStretchTakesEachBoundFromItsWorstPiece) {
  const auto margin_of = [](Measurement first, Measurement second) {
    homer::StretchMeter meter({});
    for (const Measurement piece : {first, second})
      meter.add(homer::Stretch{}, {{Quantity::mask_margin_db, piece}});
    const Measurement margin_db = meter.finish({}).measurements.at(Quantity::mask_margin_db);
    return std::pair(margin_db.low(), margin_db.high());
  };
  EXPECT_EQ(margin_of(Measurement::between(-10, 40), Measurement::between(5, 6)), std::pair(-10.0, 6.0));
  EXPECT_EQ(margin_of(Measurement::between(-3, -1), Measurement::between(-30, 20)), std::pair(-30.0, -1.0));
}

TEST(HomerReceiver, APlainCarrierOrASteadyToneIsNoHomer) {
  for (const double offset_hz : {0.0, 2500.0}) {
    const std::vector<Event> carrier =
        hear_homer({{homer::modulate(0.7, 3, {.factor = 0}), kHomerHz + offset_hz, {}}}, 4);
    ASSERT_EQ(carrier.size(), 1U) << offset_hz;
    EXPECT_FALSE(carrier[0].valid());
    EXPECT_EQ(carrier[0].homer()->description(), "plain carrier");
    EXPECT_NEAR(carrier[0].duration_s, 2.3, 0.005);
  }
  const Event tone = hear_homer({{homer::modulate(0.5, 2, {1000, 1000}), kHomerHz + 2500, {}}}, 3).at(0);
  EXPECT_FALSE(tone.valid());
  EXPECT_EQ(tone.homer()->description(), "tone");
}

TEST(HomerReceiver, SpeechIsNoHomer) {
  const Folder folder;
  for (const std::string voice : {"en -p 30", "en+f3 -p 80", "en+f4 -p 99 -s 110", "ja"}) {
    ASSERT_EQ(run_shell("espeak-ng -v " + voice + " -w " + folder.path("speech.wav") +
                        " 'Mayday, mayday, we are away. Oh why? Radio check on one two one decimal five.'")
                  .status,
              0);
    const Signal speech = read_all(*hw::open_recordings({folder.path("speech.wav")}, {}).front());
    for (const double length_s : {0.45, 1.0, speech.end_s()}) {
      const Waveform am = {0, length_s,
                           [&](double t_s) { return Complex(0.5 + 0.5 * interpolate(speech, t_s).real()); }};
      const std::vector<Event> events = hear_homer({{am, kHomerHz + 800, {.t_s = 0.3}}}, length_s + 0.6);
      ASSERT_EQ(events.size(), 1U) << voice;
      EXPECT_EQ(events[0].homer()->description(), "speech or other") << voice << " " << length_s;
    }
  }
}

TEST(HomerReceiver, AVoiceWhoseFormantGlidesIsNoHomerButAShallowHomerIs) {
  Random random(1);
  for (int trial = 0; trial < 30; ++trial) {
    const Signal voice = gliding_voice(1, random);
    const Waveform am = {0, 1,
                         [&](double t_s) { return Complex(0.5 + 0.5 * interpolate(voice, t_s).real()); }};
    EXPECT_FALSE(hear_homer({{am, kHomerHz + 800, {.t_s = 0.3}}}, 1.6).at(0).valid()) << trial;
  }
  EXPECT_TRUE(hear_homer({{homer::modulate(0.3, 1.3, {.factor = 0.25}), kHomerHz + 800}}, 1.6).at(0).valid());
}

TEST(HomerReceiver, HearsNothingInNoiseOrADcSpike) {
  Signal signal = record({}, {"", kHomerHz, 24e3, 60, 1e-8});
  subtract(signal, {0.2, 0.1});
  EXPECT_EQ(receive_all(homer::make_receiver, signal, kHomerHz).size(), 0U);
}

TEST(HomerReceiver, IsFoundBesideAStrongerPlainCarrier) {
  const std::vector<Event> events =
      hear(homer::make_receiver,
           {{homer::modulate(0.3, 1.3), 121.5e6, {.offset_hz = 3000, .amplitude = 0.2}},
            {{0, 2, [](double) { return Complex(1); }}, 121.5e6, {.offset_hz = -5000}}},
           {"", 121.5e6, 48e3, 2, noise_for(80)});
  const auto swept = std::ranges::find_if(events, &Event::valid);

  ASSERT_NE(swept, events.end());
  EXPECT_NEAR(swept->measurement(Quantity::frequency_hz)->value, 121.503e6, 2);
}

}  // namespace
}  // namespace bb::test
