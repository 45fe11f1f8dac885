#include "app/radios/wide_stream.h"

#include <gtest/gtest.h>

#include <future>
#include <latch>

#include "tests/stand_ins/driven_clock.h"
#include "tests/support/files.h"

namespace bb::test {
namespace {

/// It gives silence at once, until it is told to keep its reader waiting.
class TardyRadio : public hw::Radio {
 public:
  double set_rate(hw::Direction /*direction*/, double rate_hz) override { return rate_hz; }
  double tune(hw::Direction /*direction*/, double frequency_hz) override { return frequency_hz; }
  void set_gain(hw::Direction /*direction*/, const std::string& /*stage*/, double /*gain_db*/) override {}
  double time_s() override { return t_s_; }
  size_t start(hw::Direction /*direction*/) override { return 0; }
  void stop(hw::Direction /*direction*/) noexcept override {}
  size_t write(std::span<const Sample> /*samples*/, std::optional<double> /*t_s*/,
               bool /*ends_burst*/) override {
    return 0;
  }
  std::optional<Mishap> poll() override { return std::nullopt; }
  Received read(std::span<Sample> buffer) override {
    if (is_tardy) {
      has_reader.count_down();
      may_answer.wait();
    }
    return {.count = buffer.size(),
            .t_s = std::exchange(t_s_, t_s_ + static_cast<double>(buffer.size()) / 56e6)};
  }

  bool is_tardy = false;
  std::latch has_reader{1};
  std::latch may_answer{1};

 private:
  double t_s_ = 0;
};

TEST(WideStream, OneBandGetsItsSamplesWhileTheOtherWaitsForTheRadio) {
  const Folder folder;
  const DrivenClock clock(folder.path("clock"));
  auto owned = std::make_unique<TardyRadio>();
  TardyRadio& radio = *owned;
  const auto bands = live::split_vhf(std::move(owned), 56e6);
  ASSERT_EQ(bands.size(), 2U);
  const size_t most = bands[0].radio->start(hw::Direction::receive);
  bands[1].radio->start(hw::Direction::receive);
  const auto read = [&](size_t band) {
    std::vector<Sample> buffer(most);
    return bands[band].radio->read(buffer).count;
  };
  const size_t count = read(0);
  radio.is_tardy = true;
  auto first = std::async(std::launch::async, read, 0);
  radio.has_reader.wait();
  auto second = std::async(std::launch::async, read, 1);
  EXPECT_EQ(second.wait_for(std::chrono::seconds(20)), std::future_status::ready);
  radio.may_answer.count_down();
  EXPECT_GT(first.get(), 0U);
  EXPECT_EQ(second.get(), count);
}

TEST(WideStream, ABandDoesNotRejoinAStreamThatHasFailedIt) {
  const Folder folder;
  const DrivenClock clock(folder.path("clock"));
  auto bands = live::split_vhf(hw::open_radio("driver=chamber,model=b200,air=" + folder.path("air")), 56e6);
  ASSERT_EQ(bands.size(), 2U);
  std::vector<Sample> buffer(bands[1].radio->start(hw::Direction::receive));
  bands[0].radio.reset();
  EXPECT_THROW(bands[0].open_again(), InputError);
  EXPECT_THROW(bands[1].radio->read(buffer), InputError);
  bands[1].radio.reset();
  for (live::VhfPart& band : bands) {
    band.radio = band.open_again();
    band.radio->start(hw::Direction::receive);
  }
  for (const live::VhfPart& band : bands) EXPECT_GT(band.radio->read(buffer).count, 0U);
}

}  // namespace
}  // namespace bb::test
