// What glimpses show of made signals, with no radio between.
#include <gmock/gmock.h>

#include "blocks/ais/modulator.h"
#include "blocks/dsp/filter.h"
#include "blocks/fgb/modulator.h"
#include "blocks/fgb/receiver.h"
#include "blocks/homer/modulator.h"
#include "blocks/messages/ais_constants.h"
#include "blocks/sgb/modulator.h"
#include "blocks/sgb/receiver.h"
#include "blocks/stream/glimpse_receiver.h"
#include "tests/support/bench.h"

namespace bb::test {
namespace {

/// As a HackRF's sweep at 20 MS/s gives them.
std::vector<Event> glimpses_of(const Scene& scene, double duration_s, double cn0_dbhz, uint64_t seed) {
  const Glimpsing sweep = {{121.48e6, 162e6, 406.05e6}, 88, 24576 / 20e6};
  std::vector<Event> events;
  GlimpseReceiver receiver([&](Event event) { events.push_back(std::move(event)); });
  receiver.retune({.rate_hz = 250e3, .glimpsing = sweep});
  std::mt19937_64 random(seed);
  for (size_t number = 0; static_cast<double>(number) * sweep.step_s < duration_s; ++number) {
    Signal glimpse{std::vector<Sample>(sweep.samples), 250e3, static_cast<double>(number) * sweep.step_s};
    add_noise(noise_for(cn0_dbhz), random, glimpse);
    for (const Transmission& on_air : scene) {
      Placement placement = on_air.placement;
      placement.offset_hz += on_air.frequency_hz - sweep.centers_hz[number % 3];
      if (std::abs(placement.offset_hz) < 100e3) add_waveform(on_air.waveform, placement, glimpse);
    }
    receiver.push(glimpse.samples);
  }
  receiver.finish();
  return events;
}

std::vector<Event> only_on(Band band, std::vector<Event> events) {
  std::erase_if(events, [&](const Event& event) { return event.band() != band; });
  return events;
}

bool holds_edge(double seen_s, double uncertainty_s, double true_s) {
  // The ramps are half a millisecond long.
  return std::abs(seen_s - true_s) <= uncertainty_s + 0.5e-3;
}

/// A homer with a gap about a pulse on AIS 2, at a time that the seed moves against the sweep.
struct GapScene {
  GapScene(Random& random, double factor) : pulse_s(random.between(0.6, 0.9)) {
    const homer::Modulation modulation = {.sweep_start_hz = 1590,
                                          .sweep_end_hz = 310,
                                          .sweep_rate_hz = random.between(2, 4),
                                          .duty = random.between(0.33, 0.55),
                                          .factor = factor};
    const Placement placement = {.offset_hz = random.between(-15e3, 15e3)};
    scene = {
        {homer::modulate(0.1, pulse_s - 0.008, modulation), 121.5e6, placement},
        {homer::modulate(pulse_s + 0.034, 1.5, modulation), 121.5e6, placement},
        {ais::modulate(ais::frame_levels(random_ais_message(random))), ais::kChannelBHz, {.t_s = pulse_s}}};
  }

  double pulse_s;
  Scene scene;
};

TEST(Glimpses, TheEdgesOfABurstAndAPulseLieWithinTheirBounds) {
  for (int seed = 1; seed <= 20; ++seed) {
    Random random(seed);
    const double t_s = random.between(0.1, 0.2);
    const bool is_first = seed % 2 == 0;
    const Scene scene = {
        {is_first ? fgb::modulate(random_fgb_message(random)) : sgb::modulate(random_sgb_message(random)),
         is_first ? 406.025e6 : 406.05e6,
         {.t_s = t_s}},
        {ais::modulate(ais::frame_levels(random_ais_message(random))), ais::kChannelAHz, {.t_s = t_s + 0.3}}};
    const std::vector<Event> events = glimpses_of(scene, 1.3, random.between(kGlimpsedCn0Dbhz, 110), seed);
    ASSERT_EQ(events.size(), 2U) << seed;
    EXPECT_EQ(events[0].glimpse()->channel, ais::Channel::a);
    EXPECT_NEAR(events[0].t_s, t_s + 0.3, events[0].start_uncertainty_s + 1e-3) << seed;
    EXPECT_NEAR(events[1].t_s, t_s, events[1].start_uncertainty_s + 1e-3) << seed;
    EXPECT_NEAR(events[1].end_s(), t_s + (is_first ? 0.52 : 1), events[1].end_uncertainty_s + 1e-3) << seed;
    EXPECT_LT(events[1].start_uncertainty_s, 2.1e-3);
  }
}

TEST(Glimpses, AHomersTroughsAreNoGapAndItsGapIsFound) {
  // The troughs of the first show. Those of the others are lost in the noise, or hold nothing.
  for (const auto& [factor, cn0_dbhz] : {std::pair{0.9, 100.0}, {0.9, 70.0}, {1.0, 100.0}}) {
    int held = 0;
    for (int seed = 1; seed <= 100; ++seed) {
      Random random(seed);
      const GapScene gap(random, factor);
      const std::vector<Event> runs = only_on(Band::homer, glimpses_of(gap.scene, 1.4, cn0_dbhz, seed));
      // Whatever the troughs hide, the homer is never certain to be on where it was off.
      for (const Event& run : runs) {
        EXPECT_TRUE(run.end_s() - run.end_uncertainty_s < gap.pulse_s - 0.007 ||
                    run.t_s + run.start_uncertainty_s > gap.pulse_s + 0.033)
            << factor << " " << cn0_dbhz << " " << seed;
      }
      held += runs.size() == 2 &&
                      holds_edge(runs[0].end_s(), runs[0].end_uncertainty_s, gap.pulse_s - 0.008) &&
                      holds_edge(runs[1].t_s, runs[1].start_uncertainty_s, gap.pulse_s + 0.034)
                  ? 1
                  : 0;
    }
    EXPECT_GE(held, 90) << factor << " " << cn0_dbhz;
  }
}

TEST(Glimpses, AWeakCarrierBesideTheHomerDoesNotCloseItsGap) {
  for (int seed = 1; seed <= 20; ++seed) {
    Random random(seed);
    GapScene gap(random, 0.9);
    gap.scene.push_back({{0.4, 2, [](double) { return Complex(1); }},
                         121.5e6,
                         {.offset_hz = gap.scene[0].placement.offset_hz + 900, .amplitude = 0.02}});
    const std::vector<Event> runs = only_on(Band::homer, glimpses_of(gap.scene, 1.4, 100, seed));
    EXPECT_FALSE(runs.empty()) << seed;
    for (const Event& run : runs) {
      EXPECT_TRUE(run.end_s() - run.end_uncertainty_s < gap.pulse_s ||
                  run.t_s + run.start_uncertainty_s > gap.pulse_s + 0.024)
          << seed;
    }
  }
}

TEST(Glimpses, NoiseAndSteadyCarriersShowNothing) {
  Scene spurs;
  for (const double frequency_hz : {121.503e6, 161.976e6, 406.04e6})
    spurs.push_back({{0, 100, [](double) { return Complex(1); }}, frequency_hz});
  EXPECT_THAT(glimpses_of({}, 60, 80, 1), testing::IsEmpty());
  for (const double cn0_dbhz : {55, 62, 80})
    EXPECT_THAT(glimpses_of(spurs, 10, cn0_dbhz, 2), testing::IsEmpty());
}

TEST(Glimpses, ABurstThatIsJoinedLateIsReadAndNotMeasuredAsIfWhole) {
  Random random(7);
  for (const double late_s : {0.025, 0.06, 0.095, 0.13, 0.15}) {
    for (const bool is_first : {true, false}) {
      const Bits bits = is_first ? random_fgb_message(random) : random_sgb_message(random);
      const std::vector<Event> events =
          hear(is_first ? fgb::make_receiver : sgb::make_receiver,
               {{is_first ? fgb::modulate(bits) : sgb::modulate(bits), is_first ? 406.04e6 : 406.05e6}},
               {"", 406.05e6, 250e3, 1.1, noise_for(70), 1, late_s});
      ASSERT_EQ(events.size(), 1U) << is_first << " " << late_s;
      EXPECT_EQ(events[0].beacon()->bits, bits);
      EXPECT_TRUE(events[0].cut_at_start);
      EXPECT_FALSE(events[0].measurement(Quantity::length_s));
      EXPECT_NEAR(events[0].measurement(Quantity::power_dbfs)->value, -6.02, 0.3)
          << is_first << " " << late_s;
    }
  }
}

TEST(Glimpses, TheRampOfACapturesFilterIsNotTakenForTheBursts) {
  Random random(2);
  for (int trial = 0; trial < 12; ++trial) {
    const Signal wide = record({{fgb::modulate(random_fgb_message(random)), 406.04e6}},
                               {"", 406.05e6, 1e6, 0.6, noise_for(105), 1, random.between(0.025, 0.06)});
    const std::vector<Event> events =
        receive_all(fgb::make_receiver, narrow(wide, 0, 250e3, 112e3, 137e3), 406.05e6);
    ASSERT_EQ(events.size(), 1U);
    EXPECT_TRUE(events[0].cut_at_start) << trial;
    EXPECT_FALSE(events[0].measurement(Quantity::carrier_s)) << trial;
  }
}

}  // namespace
}  // namespace bb::test
