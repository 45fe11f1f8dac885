#include <gmock/gmock.h>

#include "app/receive/listen.h"
#include "blocks/ais/modulator.h"
#include "blocks/fgb/modulator.h"
#include "blocks/homer/modulator.h"
#include "blocks/sgb/modulator.h"
#include "hw/input_error.h"
#include "tests/support/bench.h"

namespace bb::test {
namespace {

using testing::ElementsAre;

/// Captures from memory, and then an error if one is asked for.
class Captures : public hw::Source {
 public:
  Captures(std::vector<std::pair<Signal, std::optional<double>>> captures, bool fails = false)
      : captures_(std::move(captures)), fails_(fails) {
    info_ = {.name = "captures", .rate_hz = captures_.front().first.rate_hz};
    for (const auto& [signal, center_hz] : captures_) info_.centers_hz.push_back(center_hz);
  }

  hw::Block read(std::span<Sample> buffer) override {
    if (next_ == captures_.size() && fails_) throw InputError("captures", "the disk went away");
    if (next_ == captures_.size()) return {};
    const auto& [signal, center_hz] = captures_[next_];
    const hw::Block block = {
        std::min(buffer.size(), signal.samples.size() - position_),
        position_ == 0 ? std::optional(hw::Capture{signal.start_s, center_hz}) : std::nullopt};
    std::copy_n(&signal.samples[position_], block.count, buffer.begin());
    position_ = (position_ + block.count) % signal.samples.size();
    next_ += position_ == 0 ? 1 : 0;
    return block;
  }

 private:
  std::vector<std::pair<Signal, std::optional<double>>> captures_;
  bool fails_;
  size_t next_ = 0;
  size_t position_ = 0;
};

Timeline listen_to(std::vector<std::pair<Signal, std::optional<double>>> captures, bool fails = false) {
  Sources sources;
  sources.push_back(std::make_unique<Captures>(std::move(captures), fails));
  return listen(sources, {.clock_uncertainty_ppm = 0});
}

std::vector<std::string_view> types_in(const Timeline& timeline) {
  std::vector<std::string_view> types;
  for (const Event& event : timeline.events) {
    EXPECT_EQ(event.valid(), event.type() != EventType::unknown);
    types.push_back(name_of(event.type()));
  }
  return types;
}

class Receive : public testing::Test {
 protected:
  Random random_{1};
  Waveform first_ = fgb::modulate(random_fgb_message(random_));
  Waveform second_ = sgb::modulate(random_sgb_message(random_));
  Waveform pulse_ = ais::modulate(ais::frame_levels(random_ais_message(random_)));
  Waveform swept_ = homer::modulate(0, 0.9);
};

TEST_F(Receive, BothGenerationsComeFromOneStreamAtAnyRateAndTuning) {
  const Scene scene = {{first_, 406.028e6, {.t_s = 0.2}}, {second_, 406.05e6, {.t_s = 0.9}}};
  for (const auto& [rate_hz, center_hz] :
       {std::pair{131071.0, 406.04e6}, {500e3, 406.1e6}, {1.024e6, 405.8e6}, {2.4e6, 407e6}}) {
    for (const bool swapped : {false, true}) {
      SCOPED_TRACE(rate_hz + (swapped ? 0.5 : 0));
      Signal signal = record(scene, {"", center_hz, rate_hz, 2, noise_for(80)});
      subtract(signal, {0.05, 0.05});
      const Timeline timeline = listen_to({{swapped ? with_iq_swapped(signal) : signal, center_hz}});
      ASSERT_THAT(types_in(timeline), ElementsAre("fgb", "sgb"));
      EXPECT_NEAR(timeline.events[0].measurement(Quantity::frequency_hz)->value, 406.028e6, 0.05);
      EXPECT_NEAR(timeline.events[0].measurement(Quantity::rise_s)->value, 150e-6, 5e-6);
      EXPECT_NEAR(timeline.events[1].measurement(Quantity::frequency_hz)->value, 406.05e6, 0.05);
      EXPECT_NEAR(timeline.events[1].t_s, 0.9, 2e-6);
    }
  }
}

TEST_F(Receive, AHoppingRadioIsFollowedAndItsGapsAreUnheard) {
  const Scene scene = {{swept_, 121.5e6, {.t_s = 0.2}},
                       {pulse_, ais::kChannelBHz, {.t_s = 1.7}},
                       {first_, 406.04e6, {.t_s = 50.3}}};
  const auto capture = [&](double center_hz, double begin_s, double duration_s) {
    return std::pair(record(scene, {"", center_hz, 1e6, duration_s, noise_for(80), 1, begin_s}),
                     std::optional(center_hz));
  };
  const Timeline timeline =
      listen_to({capture(121.3e6, 0, 1.4), capture(161.8e6, 1.5, 0.5), capture(406.2e6, 50, 1)});
  ASSERT_THAT(types_in(timeline), ElementsAre("homer", "ais", "fgb"));
  EXPECT_NEAR(timeline.events[1].t_s, 1.7, 2e-6);
  EXPECT_NEAR(timeline.events[2].t_s, 50.3, 2e-4);
  EXPECT_TRUE(timeline.coverage.heard(frequencies_of(Band::ais), {1.5, 2}));
  EXPECT_FALSE(timeline.coverage.heard(frequencies_of(Band::ais), {1.45, 2}));
  EXPECT_FALSE(timeline.coverage.heard(frequencies_of(Band::satellite), {2, 51}));
}

TEST_F(Receive, OutsideTheKnownBandsEverySignalIsTried) {
  const Scene scene = {{swept_, 433.9e6, {.t_s = 0.2}},
                       {pulse_, 433.925e6, {.t_s = 1.4}},
                       {pulse_, 433.9e6, {.t_s = 1.6}},
                       {first_, 433.89e6, {.t_s = 2}},
                       {second_, 433.9e6, {.t_s = 3}}};
  const Signal signal = record(scene, {"", 433.9e6, 192e3, 4.4, noise_for(75)});
  EXPECT_THAT(types_in(listen_to({{signal, 433.9e6}})), ElementsAre("homer", "ais", "ais", "fgb", "sgb"));
  EXPECT_THAT(types_in(listen_to({{signal, std::nullopt}})),
              ElementsAre("homer", "ais", "ais", "fgb", "sgb"));
}

TEST_F(Receive, TheImageOfUnbalancedIAndQIsNoSecondEvent) {
  for (const auto& [on_air, center_hz] : {std::pair{Transmission{first_, 406.037e6, {.t_s = 0.3}}, 406.05e6},
                                          {{first_, 406.037e6, {.t_s = 0.3}}, 406.25e6},
                                          {{second_, 406.05e6, {.t_s = 0.3}}, 406.02e6},
                                          {{pulse_, ais::kChannelAHz, {.t_s = 0.3}}, 162e6}}) {
    Signal signal = record({on_air}, {"", center_hz, 800e3, 1.5, noise_for(95)});
    for (Sample& sample : signal.samples) sample += 0.03F * std::conj(sample);
    const Timeline timeline = listen_to({{signal, center_hz}});
    ASSERT_EQ(timeline.events.size(), 1U) << center_hz;
    EXPECT_FALSE(timeline.events[0].iq_swapped);
  }
}

TEST_F(Receive, EnergyThatDoesNotDecodeIsListedAsUnknown) {
  const Timeline timeline =
      listen_to({{record({{{0, 0.8, [](double) { return Complex(1); }}, 406.04e6, {.t_s = 0.5}}},
                         {"", 406.05e6, 96e3, 2, noise_for(70)}),
                  406.05e6}});
  ASSERT_THAT(types_in(timeline), ElementsAre("unknown"));
  EXPECT_NEAR(timeline.events[0].duration_s, 0.8, 0.02);
}

TEST_F(Receive, AClippedBurstIsReadOnceAndFlagged) {
  const Signal signal =
      record({{first_, 406.04e6, {.t_s = 0.3}}, {first_, 406.04e6, {.t_s = 1.3, .amplitude = 0.2}}},
             {"", 406.05e6, 192e3, 2.1, noise_for(90)});
  const Timeline timeline = listen_to({{clipped(signal, 0.3F), 406.05e6}});
  ASSERT_THAT(types_in(timeline), ElementsAre("fgb", "fgb"));
  EXPECT_TRUE(timeline.events[0].clipped);
  EXPECT_FALSE(timeline.events[1].clipped);
}

TEST_F(Receive, ASourcesErrorComesOutOfTheGraph) {
  EXPECT_THROW(listen_to({{record({}, {"", 406.05e6, 96e3, 1, 1e-9}), 406.05e6}}, true), InputError);
}

TEST_F(Receive, TinyAndSilentCapturesAreHarmless) {
  std::vector<std::pair<Signal, std::optional<double>>> captures;
  for (const int size : {1, 2, 17, 400, 3000, 30000}) {
    for (const double center_hz : {121.5e6, 162e6, 406.05e6, 27e6}) {
      captures.emplace_back(record({}, {"", center_hz, 500e3, size / 500e3, size == 3000 ? 0 : 1e-9, 1,
                                        static_cast<double>(captures.size())}),
                            center_hz);
    }
  }
  EXPECT_THAT(listen_to(captures).events, testing::IsEmpty());
}

}  // namespace
}  // namespace bb::test
