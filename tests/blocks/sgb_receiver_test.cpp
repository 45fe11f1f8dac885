#include <gmock/gmock.h>

#include "blocks/dsp/filter.h"
#include "blocks/fgb/modulator.h"
#include "blocks/fgb/receiver.h"
#include "blocks/sgb/modulator.h"
#include "blocks/sgb/receiver.h"
#include "tests/support/bench.h"

namespace bb::test {
namespace {

using sgb::kCarrierHz;
using sgb::PulseShape;

Bits message(uint64_t seed = 1) {
  Random random(seed);
  return random_sgb_message(random);
}

Signal burst(const Bits& bits, const sgb::Modulation& modulation, double center_hz = kCarrierHz) {
  return record({{sgb::modulate(bits, modulation), kCarrierHz + 700, {.t_s = 0.2}}},
                {"", center_hz, 153.6e3, 1.4, noise_for(70)});
}

class SgbSweep : public testing::TestWithParam<int> {};

TEST_P(SgbSweep, DecodesAtFortyFiveDbHzWithThisManyWrongBits) {
  for (int trial = 0; trial < 8; ++trial) {
    const uint64_t seed = 100 * GetParam() + trial;
    SCOPED_TRACE(seed);
    Random r(seed);
    const Bits sent = random_sgb_message(r);
    Bits spoiled = sent;
    r.flip(spoiled, GetParam(), 1, 250);
    const sgb::Modulation modulation = {
        r.coin(), trial % 2 == 0 ? PulseShape::half_sine : PulseShape::root_raised_cosine,
        sgb::kChipRateHz * (1 + r.one_of({-36e-6, 36e-6, r.between(-20e-6, 20e-6)}))};
    const double offset_hz = r.one_of({-10e3, 10e3, r.between(-10e3, 10e3)});
    const Placement at = {r.between(0, 0.7), offset_hz, trial % 2 == 0 ? 0.5 : 0.5 / 0.75, r.between(0, 6),
                          r.between(-20, 20)};
    const double rate_hz =
        std::array{96e3, 96e3, 100e3, 125e3, 153.6e3, 192e3, 250e3, 333333.0}[(trial + GetParam()) % 8];
    Signal signal = record({{sgb::modulate(spoiled, modulation), kCarrierHz, at}},
                           {"", kCarrierHz, rate_hz, 1.8, noise_for(45), seed});
    const bool swapped = r.coin();
    const std::vector<Event> events =
        receive_all(sgb::make_receiver, swapped ? with_iq_swapped(signal) : signal, kCarrierHz);
    ASSERT_EQ(events.size(), 1U);
    const Event& event = events[0];
    EXPECT_EQ(event.beacon()->bits, sent);
    EXPECT_TRUE(event.valid());
    EXPECT_EQ(std::ssize(event.beacon()->corrected_bits), GetParam());
    EXPECT_EQ(event.beacon()->self_test, modulation.self_test);
    EXPECT_EQ(event.iq_swapped, swapped);
    EXPECT_NEAR(event.t_s, at.t_s, 5e-6);
    EXPECT_NEAR(event.measurement(Quantity::frequency_hz)->value,
                kCarrierHz + offset_hz + at.drift_hz_per_s / 2, 0.1);
    EXPECT_NEAR(event.measurement(Quantity::chip_rate_hz)->value, modulation.chip_rate_hz, 0.05);
    EXPECT_NEAR(*event.cn0_dbhz, 45, 1);
  }
}

INSTANTIATE_TEST_SUITE_P(Errors, SgbSweep, testing::Range(0, 7));

TEST(SgbReceiver, FindsASwappedBurstWhenTheRadioIsTunedAside) {
  const std::vector<Event> events =
      receive_all(sgb::make_receiver, with_iq_swapped(burst(message(), {}, 406.03e6)), 406.03e6);
  ASSERT_EQ(events.size(), 1U);
  EXPECT_NEAR(events[0].measurement(Quantity::frequency_hz)->value, kCarrierHz + 700, 0.1);
}

TEST(SgbReceiver, SaysSoWhenTheQArmLeads) {
  for (const bool swapped : {false, true}) {
    const Signal signal = burst(message(), {.iq_offset_chips = -0.5});
    const Event event =
        receive_all(sgb::make_receiver, swapped ? with_iq_swapped(signal) : signal, kCarrierHz).at(0);
    EXPECT_EQ(event.beacon()->bits, message());
    EXPECT_THAT(english(event.beacon()->notes), testing::ElementsAre(testing::HasSubstr("Q arm leads")));
    EXPECT_NEAR(event.measurement(Quantity::iq_offset_chips)->value, -0.5, 0.003);
    EXPECT_EQ(event.iq_swapped, swapped);
  }
}

TEST(SgbReceiver, ListsABurstWhoseBchFails) {
  Bits bits = message();
  Random(2).flip(bits, 12, 1, 250);
  const Event event = receive_all(sgb::make_receiver, burst(bits, {}), kCarrierHz).at(0);
  EXPECT_FALSE(event.valid());
  EXPECT_EQ(event.beacon()->hex_id, "");
  EXPECT_THAT(english(event.beacon()->notes), testing::ElementsAre(testing::HasSubstr("BCH")));
}

TEST(SgbReceiver, ReadsARecordingThatIsTheBurstAloneAndListsOneCutShort) {
  const Signal whole = burst(message(), {});
  EXPECT_TRUE(receive_all(sgb::make_receiver, whole.cut(0.2, 1.2), kCarrierHz).at(0).valid());
  const Event cut = receive_all(sgb::make_receiver, whole.cut(0, 0.8), kCarrierHz).at(0);
  EXPECT_FALSE(cut.valid());
  EXPECT_TRUE(cut.cut_at_end);
}

// The trials of the benchmark sample the half-sine's corners; a radio filters them off first.
TEST(SgbMeter, HoldsItsAccuracyBehindARadiosFilter) {
  const sgb::Modulation modulation = {.chip_rate_hz = 38400.4, .iq_offset_chips = 0.507, .iq_ratio = 0.9};
  const Signal wide = record({{sgb::modulate(message(), modulation), kCarrierHz - 900, {.t_s = 0.20001}}},
                             {"", kCarrierHz, 960e3, 1.3, noise_for(95)});
  for (const double rate_hz : {192e3, 96e3}) {
    const Event event =
        receive_all(sgb::make_receiver, narrow(wide, 0, rate_hz, 0.42 * rate_hz, 0.58 * rate_hz), kCarrierHz)
            .at(0);
    for (const auto& [name, truth] : {std::pair{Quantity::chip_rate_hz, 38400.4},
                                      {Quantity::iq_offset_chips, 0.507},
                                      {Quantity::iq_ratio, 0.9},
                                      {Quantity::evm, 0.0},
                                      {Quantity::preamble_chip_drift_hz_per_s, 0.0},
                                      {Quantity::frequency_hz, kCarrierHz - 900}}) {
      EXPECT_NEAR(event.measurement(name)->value, truth, event.measurement(name)->uncertainty)
          << name << " at " << rate_hz;
    }
  }
}

TEST(SgbReceiver, TheFirstGenerationReceiverIgnoresItsBursts) {
  for (const bool self_test : {false, true}) {
    for (const PulseShape pulse : {PulseShape::half_sine, PulseShape::root_raised_cosine}) {
      EXPECT_THAT(receive_all(fgb::make_receiver, burst(message(), {self_test, pulse}), kCarrierHz),
                  testing::IsEmpty());
    }
  }
}

TEST(SgbReceiver, TheCarrierOfAFirstGenerationBurstIsNoPreamble) {
  const Waveform first = fgb::modulate(Bits::from_hex("FFFE2F8E3E0425A72AC0626AE5B716C2DB8E"));
  Scene scene;
  for (int number = 0; number < 40; ++number)
    scene.push_back({first, 406.037e6, {.t_s = 0.3 + 1.2 * number}});
  EXPECT_THAT(hear(sgb::make_receiver, scene, {"", 406.04e6, 192e3, 48, noise_for(70)}), testing::IsEmpty());
}

TEST(SgbReceiver, ReportsNothingInTenMinutesOfNoiseCarriersAndFirstGenerationBursts) {
  Random r(3);
  Scene scene = {{{0, 120, [](double) { return Complex(1); }}, kCarrierHz + 1234, {.t_s = 480}}};
  for (int burst_number = 0; burst_number < 60; ++burst_number) {
    scene.push_back(
        {fgb::modulate(random_fgb_message(r)),
         r.between(406.025e6, 406.076e6),
         {.t_s = 300 + 3.0 * burst_number + r.between(0, 1), .amplitude = r.one_of({0.01, 0.5})}});
  }
  const auto source = make_scene_source(scene, {"", kCarrierHz, 96e3, 600, noise_for(90)});
  int events = 0;
  const auto receiver =
      sgb::make_receiver({96e3, 0, kCarrierHz, kCarrierHz, 43e3, true}, [&](const Event&) { ++events; });
  std::vector<Sample> buffer(48000);
  while (const size_t count = source->read(buffer).count) receiver->push(std::span(buffer).first(count));
  receiver->finish();
  EXPECT_EQ(events, 0);
}

}  // namespace
}  // namespace bb::test
