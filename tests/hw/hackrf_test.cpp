// The HackRF's own back end, over the chamber's firmware.
#include <gmock/gmock.h>

#include "hw/host_clock.h"
#include "hw/radio/radio_input.h"
#include "hw/radio/radio_output.h"
#include "hw/sigmf.h"
#include "tests/stand_ins/driven_clock.h"
#include "tests/support/files.h"

namespace bb::test {
namespace {

class HackRf : public testing::Test {
 protected:
  /// A run of samples that are not zero, as the chamber's air had it.
  struct Sent {
    double lo_hz;
    double begin_s;
    double end_s;
  };

  std::unique_ptr<hw::Radio> open(hw::Direction direction, const std::string& keys = "") const {
    return hw::open_radio("driver=chamber,model=hackrf,ppm=0,air=" + folder_.path("air") + keys, direction);
  }

  /// A homer, a pulse and the homer again, with 6 ms between them, on a host that wakes up to a tick late.
  std::vector<Sent> send_three(double tick_s) {
    const DrivenClock clock(folder_.path("clock"), tick_s);
    {
      hw::RadioOutput output(open(hw::Direction::transmit, ",log=" + folder_.path("log")), 2e6,
                             [&](hw::Radio::Mishap mishap, double) { mishaps_.push_back(mishap); });
      double t_s = hw::host_s() + 0.5;
      for (const auto& [lo_hz, length_s] : {std::pair{122e6, 0.1}, {162.5e6, 0.028}, {122e6, 0.1}}) {
        output.begin({lo_hz, {}}, t_s);
        output.write(std::vector<Sample>(std::lround(2e6 * length_s), 0.5F));
        output.end();
        t_s += length_s + 0.006;
      }
      output.drain();
    }
    std::vector<Sent> sent;
    const auto log = hw::open_sigmf(folder_.path("log/sent.sigmf-meta"), {});
    std::vector<Sample> samples(4096);
    hw::Capture at;
    for (hw::Block block; (block = log->read(samples)).count > 0;) {
      at = block.capture.value_or(at);
      for (const Sample sample : std::span(samples).first(block.count)) {
        at.start_s += 1 / 2e6;
        if (sample.real() < 0.25F) continue;
        if (sent.empty() || sent.back().lo_hz != at.center_hz || at.start_s > sent.back().end_s + 1e-3)
          sent.push_back({*at.center_hz, at.start_s, 0});
        sent.back().end_s = at.start_s;
      }
    }
    return sent;
  }

  const Folder folder_;
  std::vector<hw::Radio::Mishap> mishaps_;
};

TEST_F(HackRf, ItsSweepGivesEachBandEveryFewMillisecondsWithoutTheHeaders) {
  const DrivenClock clock(folder_.path("clock"));
  hw::RadioInput input(open(hw::Direction::receive), 20e6);
  const std::array centers_hz = {121.48e6, 162e6, 406.05e6};
  const hw::Radio::Sweep sweep = input.sweep(centers_hz, {{"LNA", 16}, {"VGA", 16}});
  EXPECT_THAT(sweep.los_hz, testing::ElementsAre(122.5e6, 162.5e6, 406.5e6));
  // usb_api_sweep.c: one block of 16 KiB is kept, and two are thrown away.
  EXPECT_EQ(sweep.step_samples, 24576U);
  const double start_s = hw::host_s();
  for (size_t number = 0; number < 480;) {
    const hw::RadioInput::Piece piece = input.read();
    if (piece.samples.empty()) continue;
    EXPECT_EQ(piece.capture.has_value(), number == 0);
    if (piece.capture)
      EXPECT_THAT(piece.capture->start_s - start_s, testing::AllOf(testing::Gt(1e-3), testing::Lt(5e-3)));
    ASSERT_EQ(piece.step, number++ % 3);
    ASSERT_EQ(piece.samples.size(), 8192U - 5);
    EXPECT_LT(std::abs(piece.samples[0]), 0.5);
  }
  EXPECT_NEAR(hw::host_s() - start_s, 160 * 3.6864e-3, 0.02);
}

TEST_F(HackRf, ItRetunesBetweenTwoBurstsWithinARunningStream) {
  const std::vector<Sent> sent = send_three(1e-3);
  EXPECT_THAT(mishaps_, testing::IsEmpty());
  ASSERT_EQ(sent.size(), 3U);
  EXPECT_EQ(sent[1].lo_hz, 162.5e6);
  EXPECT_EQ(sent[2].lo_hz, 122e6);
  EXPECT_NEAR(sent[1].begin_s - sent[0].begin_s, 0.106, 1e-4);
  EXPECT_NEAR(sent[2].begin_s - sent[0].end_s, 0.04, 1e-4);
}

TEST_F(HackRf, ARetuneThatComesLateIsReported) {
  const std::vector<Sent> sent = send_three(0.019);
  // Each burst that began on the last one's frequency lies in two parts.
  ASSERT_GT(sent.size(), 3U);
  EXPECT_EQ(std::ranges::count(mishaps_, hw::Radio::Mishap::wrong_band), sent.size() - 3);
}

}  // namespace
}  // namespace bb::test
