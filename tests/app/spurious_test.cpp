#include <gmock/gmock.h>

#include "app/receive/sweep.h"
#include "app/receive/sweep_meter.h"
#include "hw/chamber/flaws.h"
#include "tests/app/test_beacon.h"
#include "tests/support/bench.h"

namespace bb::test {
namespace {

struct Tone {
  double frequency_hz;
  double dbm;
  /// It is on for 0.52 s in every 5 s.
  bool in_bursts = false;
};

/// A radio of 2 MS/s whose 0 dBFS is 23 dBm and whose mirror image is 25 dB down, on the sweep's first pass.
class SweptScene : public hw::Source {
 public:
  SweptScene(std::vector<Tone> tones, double low_hz, double high_hz) : tones_(std::move(tones)) {
    info_ = {.rate_hz = 2e6,
             .provenance = {.full_scale = {{"homer", {23, 1}}, {"ais", {23, 1}}, {"lband", {23, 1}}}}};
    tour_ = live::sweep({.receiver = hw::Side{{{low_hz, high_hz}, {121e6, 122e6}}}}, info_.rate_hz);
  }

  hw::Block read(std::span<Sample> buffer) override {
    hw::Block block{noise_.samples.size()};
    if (moves_) {
      const auto stop = tour_->next(t_s_);
      if (!stop || (stop->center_hz < last_step_hz_ - 1e6 && stop->band != "406")) return {};
      if (stop->band != "406") last_step_hz_ = stop->center_hz;
      center_hz_ = stop->center_hz;
      block.capture = {t_s_ += 0.01, center_hz_};
    }
    Signal signal = {noise_.samples, info_.rate_hz, t_s_};
    for (const Tone& tone : tones_) {
      const double offset_hz = tone.frequency_hz - center_hz_;
      // A poor filter, which lets a strong signal alias.
      const double gain =
          std::abs(offset_hz) > 1e6 ? chamber::Flaws::usual_for("hackrf").alias_gain(offset_hz / 2e6) : 1;
      if (gain < 1e-3 || (tone.in_bursts && std::fmod(t_s_ + 4, 5) > 0.52)) continue;
      for (const int side : {1, -1})
        add_waveform({0, 1e9, [](double) { return Complex(1); }},
                     {0, side * offset_hz, gain * std::sqrt(from_db(tone.dbm - (side > 0 ? 23 : 48)))},
                     signal);
    }
    std::ranges::copy(signal.samples, buffer.begin());
    t_s_ = signal.end_s();
    moves_ = tour_->hear(signal);
    return block;
  }

 private:
  std::vector<Tone> tones_;
  Signal noise_ = record({}, {"", 0, 2e6, 0.008, 1e-12});
  std::unique_ptr<live::TuningSchedule> tour_;
  double t_s_ = 0;
  double center_hz_ = 0;
  double last_step_hz_ = 0;
  bool moves_ = true;
};

Check sweep(const SpuriousRange& range, const std::vector<Tone>& tones, double unreached_hz = 0) {
  Sources sources;
  sources.push_back(
      std::make_unique<SweptScene>(tones, range.low_hz - 1e6, range.high_hz + 1e6 - unreached_hz));
  return check_in(run_plan(plan_named("spurious"), measure_sweep(sources, {}), {}), range.id);
}

const Tone kHomer = {121.5e6, 17};

TEST(Spurious, EachRangePassesAWeakSpurAndFailsAStrongOne) {
  for (const SpuriousRange& range : spurious_ranges()) {
    EXPECT_EQ(sweep(range, {kHomer, {range.low_hz + 2.013e6, -22}}).verdict, Verdict::pass) << range.id;
    const Check check = sweep(range, {kHomer, {range.high_hz - 0.077e6, -10}});
    EXPECT_EQ(check.verdict, Verdict::fail) << range.id;
    EXPECT_NEAR(check.value.value().value, -10, 0.3);
  }
}

TEST(Spurious, WhatComesOnlyWithABurstDoesNotCount) {
  std::vector<Tone> tones = {kHomer, {406.04e6, 20, true}};
  for (int i = 0; i < 26; ++i) tones.push_back({108.2e6 + 0.5e6 * i, 0, true});
  EXPECT_EQ(sweep(spurious_ranges()[0], tones).verdict, Verdict::pass);
}

TEST(Spurious, TheHomersAliasFailsNothingButASpurInItsPlaceDoes) {
  EXPECT_THAT(sweep(spurious_ranges()[1], {{121.5e6, 20}}).verdict,
              testing::AnyOf(Verdict::pass, Verdict::inconclusive));
  EXPECT_EQ(sweep(spurious_ranges()[1], {kHomer, {123.5e6, 5}}).verdict, Verdict::fail);
}

TEST(Spurious, ASilentBeaconOrAPartOfARangeIsNotPassed) {
  EXPECT_EQ(sweep(spurious_ranges()[2], {}).verdict, Verdict::not_observed);
  EXPECT_EQ(sweep(spurious_ranges()[2], {kHomer}, 3e6).verdict, Verdict::not_observed);
}

}  // namespace
}  // namespace bb::test
