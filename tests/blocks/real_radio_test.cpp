// The receivers through imperfect radios, and on beacons that our emulator would not make.
#include <gtest/gtest.h>

#include "blocks/ais/hdlc.h"
#include "blocks/ais/modulator.h"
#include "blocks/ais/receiver.h"
#include "blocks/fgb/receiver.h"
#include "blocks/homer/modulator.h"
#include "blocks/homer/receiver.h"
#include "blocks/sgb/modulator.h"
#include "blocks/sgb/receiver.h"
#include "tests/support/bench.h"
#include "tests/support/modelled_radio.h"
#include "tests/support/printers.h"
#include "tests/support/quirks.h"
#include "tests/support/trials.h"

namespace bb::test {
namespace {

testing::AssertionResult holds(const Event& event, Quantity quantity, double truth, double most_uncertainty) {
  const auto measured = event.measurement(quantity);
  if (!measured) return testing::AssertionFailure() << info(quantity).name << " was not measured";
  return testing::AssertionResult(std::abs(measured->value - truth) <= measured->uncertainty &&
                                  measured->uncertainty <= most_uncertainty)
         << info(quantity).name << " is " << measured->value << " ± " << measured->uncertainty
         << ", and truly " << truth;
}

Waveform scaled(const Waveform& waveform, const std::function<Complex(double)>& gain) {
  return {waveform.begin_s, waveform.end_s, [=](double t_s) { return waveform.at(t_s) * gain(t_s); }};
}

/// A chopped carrier, made sample by sample from its pitch through a sweep of a third of a second. With a
/// pitch of 0 it rests at `rest_level`.
Waveform homer_by_pitch(const std::function<double(double part)>& pitch_hz, double rest_level = 1) {
  constexpr double kRateHz = 96e3;
  auto levels = std::make_shared<std::vector<double>>();
  double cycles = 0;
  for (int i = 0; i < 1.4 * kRateHz; ++i) {
    const double hz = pitch_hz(std::fmod(3 * i / kRateHz, 1.0));
    cycles = hz > 0 ? cycles + hz / kRateHz : 0;
    const double height =
        std::clamp(0.5 + (0.22 - std::abs(std::remainder(cycles, 1.0))) / (120e-6 * hz), 0.0, 1.0);
    levels->push_back(hz > 0 ? 0.04 + 0.96 * height : rest_level);
  }
  return {0, 1.33, [=](double t_s) { return Complex((*levels)[std::max(0L, std::lround(t_s * kRateHz))]); }};
}

std::vector<Event> hear_made_homer(const Waveform& waveform, double cn0_dbhz = 80) {
  return hear(homer::make_receiver, {{waveform, 121.5e6 + 2000, {.t_s = 0.2}}},
              {"", 121.5e6, 48e3, 1.7, noise_for(cn0_dbhz)});
}

// A short run of the benchmark, which docs/measurements.md gives in full.
TEST(RealRadios, TheIntervalsHoldTheTruth) {
  for (const EventType type : {EventType::fgb, EventType::sgb, EventType::homer, EventType::ais}) {
    int held = 0;
    size_t measured = 0;
    for (const std::string_view model : kModels) {
      for (const auto& [name, score] : score_radio_trials(type, model, 3)) {
        EXPECT_EQ(score.missed, 0) << name << " on " << model;
        held += score.held;
        measured += score.errors.size();
      }
    }
    EXPECT_GE(held, 0.93 * static_cast<double>(measured)) << name_of(type);
  }
}

TEST(RealRadios, EachSignalIsReadOnceWithTheClockUpToAHundredPpmOff) {
  Random random(1);
  const Waveform frame = ais::modulate(ais::frame_levels(random_ais_message(random)));
  const auto expect_read = [&](ReceiverMaker make, const Waveform& waveform, Band band, double frequency_hz,
                               double ppm) {
    SCOPED_TRACE(testing::Message() << frequency_hz << " Hz at " << ppm << " ppm");
    ModelledRadio radio("rtlsdr", random, 0, 0);
    radio.error_ppm = ppm;
    const std::vector<Event> events =
        receive_all(make,
                    radio.record({{waveform, frequency_hz, {.t_s = 0.2}}},
                                 {"", info(band).center_hz, 200e3, waveform.end_s + 0.3, noise_for(56)}),
                    info(band).center_hz);
    ASSERT_EQ(events.size(), 1U);
    EXPECT_TRUE(events[0].valid());
    EXPECT_NEAR(events[0].measurement(Quantity::frequency_hz)->value, frequency_hz / radio.clock_ratio(),
                400);
    if (band == Band::ais) EXPECT_NEAR(channel_hz(events[0]), frequency_hz, 600);
  };
  for (int ppm = -100; ppm <= 100; ppm += 8)
    expect_read(ais::make_receiver, frame, Band::ais,
                random.one_of({ais::kChannelAHz, ais::kChannelBHz}) - 5 * ppm, ppm);
  for (const double ppm : {-100, 30, 62})
    expect_read(sgb::make_receiver, sgb::modulate(random_sgb_message(random)), Band::satellite,
                sgb::kCarrierHz, ppm);
  for (const double side : {-1, 1}) {
    expect_read(fgb::make_receiver, fgb::modulate(random_fgb_message(random)), Band::satellite,
                side < 0 ? 406.021e6 : 406.080e6, -100 * side);
    expect_read(homer::make_receiver, homer::modulate(0, 0.9), Band::homer, 121.5e6 + 6000 * side,
                -100 * side);
  }
}

TEST(RealBeacons, ABitRateFarOutOfToleranceIsStillMeasured) {
  Random random(2);
  for (const double rate_hz : {356, 376, 425, 444}) {
    const std::vector<Event> events =
        hear(fgb::make_receiver,
             {{fgb::modulate(random_fgb_message(random), {.bit_rate_hz = rate_hz}), 406.04e6, {.t_s = 0.2}}},
             {"", 406.05e6, 48e3, 1, noise_for(70)});
    ASSERT_EQ(events.size(), 1U) << rate_hz;
    EXPECT_TRUE(holds(events[0], Quantity::bit_rate_hz, rate_hz, 0.1));
  }
}

TEST(RealBeacons, AFadeDoesNotSlowThePowersRiseAndDoesNotExcuseOneThatCreeps) {
  Random random(3);
  const Waveform burst = fgb::modulate(random_fgb_message(random));
  const auto hear_with = [&](const std::function<Complex(double)>& gain) {
    return hear(fgb::make_receiver, {{scaled(burst, gain), 406.04e6, {.t_s = 0.2}}},
                {"", 406.05e6, 96e3, 0.9, noise_for(85)})
        .at(0);
  };
  for (const double phase_rad : {0.0, 1.6, 3.1, 4.7}) {
    const Event event = hear_with(
        [=](double t_s) { return std::sqrt(from_db(1.5 * std::sin(kTwoPi * 3 * t_s + phase_rad))); });
    EXPECT_TRUE(holds(event, Quantity::power_rise_s, 1e-3, 0.5e-3));
    EXPECT_TRUE(holds(event, Quantity::carrier_s, 0.16, 0.5e-3));
    EXPECT_TRUE(holds(event, Quantity::phase_pos_rad, 1.1, 0.005));
  }
  const Event creeping =
      hear_with([](double t_s) { return std::sqrt(std::min(1.0, 0.7 + 15 * t_s) * from_db(-t_s)); });
  EXPECT_GT(creeping.measurement(Quantity::power_rise_s)->low(), 5e-3);
}

TEST(RealBeacons, OnlyQuickScatterIsSurelyTheBeacons) {
  Random random(4);
  const Waveform burst = sgb::modulate(random_sgb_message(random));
  const auto hear_with = [&](const std::function<Complex(double)>& gain) {
    return hear(sgb::make_receiver, {{scaled(burst, gain), sgb::kCarrierHz + 500, {.t_s = 0.1}}},
                {"", sgb::kCarrierHz, 120e3, 1.2, noise_for(80)})
        .at(0);
  };
  const Event slow = hear_with(
      [](double t_s) { return (1 + 0.08 * std::sin(20 * t_s)) * phasor(0.08 * std::sin(33 * t_s)); });
  EXPECT_LT(slow.measurement(Quantity::evm)->low(), 0.005);
  EXPECT_TRUE(holds(slow, Quantity::whole_evm, 0.079, 0.005));
  std::vector<double> jitter_rad(151);
  for (double& each : jitter_rad) each = random.between(-0.1, 0.1);
  const Event quick =
      hear_with([&](double t_s) { return phasor(jitter_rad[static_cast<size_t>(150 * t_s)]); });
  EXPECT_GT(quick.measurement(Quantity::evm)->low(), 0.03);
  EXPECT_TRUE(holds(quick, Quantity::evm, 0.056, 0.015));
}

TEST(RealBeacons, SweepsOfEveryShapeAreMeasured) {
  struct Shape {
    const char* name;
    Waveform waveform;
    double low_hz;
    double high_hz;
  };
  const auto steps = [](int count, double from_hz, double to_hz) {
    return homer_by_pitch(
        [=](double part) { return std::lerp(from_hz, to_hz, std::floor(part * count) / (count - 1)); });
  };
  const auto resting = [](double rest, double level) {
    return homer_by_pitch([=](double part) { return part < 1 - rest ? 1500 - 1000 * part / (1 - rest) : 0; },
                          level);
  };
  const Shape shapes[] = {
      {"curved", homer_by_pitch([](double part) { return 350 + 1550 * std::exp(-7 * part); }), 351.4, 1900},
      {"curved upwards", homer_by_pitch([](double part) { return 400 + 1300 * std::pow(part, 5); }), 400,
       1700},
      {"4 steps", steps(4, 1500, 450), 450, 1500},
      {"7 steps upwards", steps(7, 400, 1300), 400, 1300},
      {"16 steps", steps(16, 1550, 350), 350, 1550},
      {"32 steps", steps(32, 1400, 600), 600, 1400},
      {"a short rest", resting(0.1, 1), 500, 1500},
      {"a long rest", resting(0.35, 0.5), 500, 1500},
      {"a rest with the carrier off", resting(0.2, 0), 500, 1500}};
  for (const Shape& shape : shapes) {
    for (const double cn0_dbhz : {70, 100}) {
      SCOPED_TRACE(testing::Message() << shape.name << " at " << cn0_dbhz);
      const std::vector<Event> events = hear_made_homer(shape.waveform, cn0_dbhz);
      ASSERT_FALSE(events.empty());
      const Event& event = events[events.size() / 2];
      EXPECT_TRUE(event.valid());
      EXPECT_EQ(event.homer()->time_s(homer::Sound::tone), 0);
      EXPECT_TRUE(holds(event, Quantity::sweep_low_hz, shape.low_hz, 50));
      EXPECT_TRUE(holds(event, Quantity::sweep_high_hz, shape.high_hz, 120));
      EXPECT_TRUE(holds(event, Quantity::sweep_rate_hz, 3, 0.1));
      EXPECT_TRUE(holds(event, Quantity::modulation_duty, 0.44, 0.03));
    }
  }
}

TEST(RealBeacons, AHomersCarrierIsFollowedWhenItStepsOrGlides) {
  for (const bool steps : {true, false}) {
    const auto turns = [=](double t_s) {
      return steps ? 200 * std::max(0.0, t_s - 0.63) : 200 / 1.2 * square(t_s) / 2;
    };
    const std::vector<Event> events = hear_made_homer(
        scaled(homer::modulate(0, 1.3), [=](double t_s) { return phasor(kTwoPi * turns(t_s)); }));
    ASSERT_EQ(events.size(), 1U);
    EXPECT_NEAR(events[0].measurement(Quantity::carrier_shift_hz)->value, 100, 10);
    EXPECT_TRUE(holds(events[0], Quantity::sweep_high_hz, 1400, 40));
    EXPECT_NEAR(events[0].measurement(Quantity::modulation_factor)->value, 0.93, 0.02);
  }
}

TEST(RealRadios, ASpurIsNoHomerAndFailsNoMaskButTheHomersOwnDoes) {
  const auto tone = [](double from_s, double to_s, double offset_hz, double dbc) {
    return Transmission{{from_s, to_s, [](double) { return Complex(1); }},
                        121.5e6 + offset_hz,
                        {.amplitude = 0.32 * std::sqrt(from_db(dbc))}};
  };
  const auto margin_db = [&](double begin_s, double end_s, const Transmission& other, double cn0_dbhz) {
    const std::vector<Event> events =
        hear(homer::make_receiver,
             {{homer::modulate(begin_s, end_s), 121.5e6 + 700, {}}, tone(-1, 9, -9000, -30), other},
             {"", 121.5e6, 200e3, 2, noise_for(cn0_dbhz)});
    EXPECT_EQ(events.size(), 1U);
    return events.at(0).measurement(Quantity::mask_margin_db).value();
  };
  const Transmission spur = tone(-1, 9, 40e3, -23);
  EXPECT_GT(margin_db(0.6, 1.4, spur, 85).low(), 0);
  EXPECT_GT(margin_db(-1, 1.4, spur, 85).low(), 0);
  // The radio is never heard alone.
  EXPECT_GT(margin_db(-1, 9, spur, 80).high(), 0);
  EXPECT_LT(margin_db(0.6, 1.4, tone(0.6, 1.4, 40e3, -23), 80).high(), 0);
}

}  // namespace
}  // namespace bb::test
