#include "hw/radio/radio.h"

#include <SoapySDR/Device.hpp>
#include <gmock/gmock.h>
#include <uhd/exception.hpp>

#include <thread>

#include "app/emulator/scene.h"
#include "hw/host_clock.h"
#include "hw/radio/device_args.h"
#include "hw/radio/radio_input.h"
#include "hw/radio/radio_output.h"
#include "hw/radio/uhd_guard.h"
#include "hw/sigmf.h"
#include "tests/stand_ins/driven_clock.h"
#include "tests/support/files.h"

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/lsan_interface.h>
#endif

namespace bb::test {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

TEST(DeviceArgs, ThoseThatWouldSearchTheNetworkAreRefused) {
  for (const char* args : {"", "serial=1", "type=x300", "type=n3xx,serial=1",
                           "type=x300,addr=", "type=", "driver=", "driver=uhd", "driver=remote",
                           "driver=netsdr", "type=soapy", "type=soapy,driver=uhd", "type=soapy,driver=remote",
                           "driver=uhd,type=x300", "driver=hackrf,driver=remote", "hackrf"})
    EXPECT_THROW(hw::parse_device_args(args), InputError) << args;
  EXPECT_TRUE(hw::parse_device_args("type=x300, addr=192.0.2.1").is_uhd);
  EXPECT_EQ(hw::parse_device_args("driver=uhd,type=b200,clock=gpsdo,band=ais").keys,
            (hw::KeyValues{{"type", "b200"}}));
  EXPECT_FALSE(hw::parse_device_args("type=soapy,driver=hackrf").is_uhd);
}

TEST(UhdGuard, OnlyAUsbErrorOnAnotherThreadIsOutlived) {
  ASSERT_TRUE(hw::survives([] {}));
  EXPECT_THROW((void)hw::survives([] { throw std::runtime_error("it passes"); }), std::runtime_error);
  GTEST_FLAG_SET(death_test_style, "threadsafe");
  const auto throw_on_a_thread = [](const auto& error) {
    std::thread([error] { throw error; }).detach();
    std::this_thread::sleep_for(std::chrono::milliseconds(200));
    _exit(0);
  };
  EXPECT_EXIT(throw_on_a_thread(uhd::usb_error(-4, "no device")), testing::ExitedWithCode(0), "");
  EXPECT_DEATH(std::thread([] { throw std::runtime_error("a bug"); }).join(), "a bug");
}

class VirtualRadio : public testing::Test {
 protected:
  static constexpr hw::Direction kSend = hw::Direction::transmit;

  std::string args(const std::string& keys) const {
    return "driver=chamber,air=" + folder_.path("air") + "," + keys;
  }
  std::unique_ptr<hw::Radio> open(const std::string& keys,
                                  hw::Direction direction = hw::Direction::receive) const {
    return hw::open_radio(args(keys), direction);
  }

 private:
  Folder folder_;
  DrivenClock clock_{folder_.path("clock")};
};

TEST_F(VirtualRadio, OneThatIsBusyOpensOnceItIsFree) {
  auto first = open("serial=7");
  EXPECT_THAT([&] { open("serial=7"); }, ThrowsMessage<hw::RadioError>(HasSubstr("already in use")));
  EXPECT_THAT([&] { open("serial=7,loss=1"); }, ThrowsMessage<hw::RadioError>(HasSubstr("busy")));
  first.reset();
  EXPECT_EQ(open("serial=7")->info().serial, "7");
}

TEST_F(VirtualRadio, AUsrpThatIsOpenedForBothDirectionsKeepsOneTime) {
  const std::string usrp = "type=soapy,serial=7";
  const auto sender = open(usrp + ",clock=gpsdo,time=gpsdo", kSend);
  const double zero_s = hw::host_s() - sender->time_s();
  for (const char* keys : {",clock=gpsdo,time=gpsdo", ""}) {
    const auto receiver = open(usrp + keys);
    EXPECT_NEAR(hw::host_s() - sender->time_s(), zero_s, 0.1);
    EXPECT_NEAR(hw::host_s() - receiver->time_s(), zero_s, 0.1);
    EXPECT_EQ(receiver->info().utc_at_zero, sender->info().utc_at_zero);
    EXPECT_EQ(receiver->info().reference, "gpsdo");
  }
  for (const char* keys : {",clock=internal", ",time=external"})
    EXPECT_THAT([&] { open(usrp + keys); }, ThrowsMessage<hw::RadioError>(HasSubstr("the same both times")));
}

TEST_F(VirtualRadio, OneThatSendsCannotBeRetunedByAListener) {
  const auto sender = open("model=hackrf,serial=7", kSend);
  EXPECT_THAT([&] { open("model=hackrf,serial=7"); }, ThrowsMessage<hw::RadioError>(HasSubstr("at once")));
}

TEST_F(VirtualRadio, EqualOnesWithoutASerialNumberAreSeveral) {
  for (const char* keys : {"model=b200", "model=x310,type=soapy"}) {
    const auto first = open(keys);
    hw::sleep_for(1);
    EXPECT_GT(first->time_s() - open(keys)->time_s(), 0.9) << keys;
    EXPECT_NEAR(first->time_s(), open(keys, kSend)->time_s(), 0.2) << keys;
  }
}

TEST_F(VirtualRadio, ATransmitterWhoseTimeIsResetByAnotherOpeningSaysSo) {
  hw::RadioOutput output(open("model=b200", kSend), std::nullopt, [](hw::Radio::Mishap, double) {});
  hw::sleep_for(2);
  SoapySDR::Device* other = SoapySDR::Device::make(args("model=b200"));
  other->setHardwareTime(0);
  SoapySDR::Device::unmake(other);
  EXPECT_THAT([&] { output.begin({433.9e6, {}}, hw::host_s() + 1); },
              ThrowsMessage<hw::RadioError>(HasSubstr("jumped by -2.")));
}

TEST_F(VirtualRadio, AnUnpluggedB2xxEndsNeitherACallNorItsClosing) {
#ifdef __SANITIZE_ADDRESS__
  // The way out of UHD's std::terminate leaves UHD's own locals behind.
  const __lsan::ScopedDisabler leaks_are_meant;
#endif
  for (const bool is_called : {true, false}) {
    const std::string keys = "type=soapy,unplug=1,replug=2,serial=" + std::to_string(is_called);
    auto radio = open(keys);
    radio->start(hw::Direction::receive);
    hw::sleep_for(1.1);
    if (is_called) {
      EXPECT_THAT([&] { radio->tune(hw::Direction::receive, 406e6); },
                  ThrowsMessage<hw::RadioError>(HasSubstr("unplugged")));
    }
    radio.reset();
    EXPECT_EQ(std::current_exception(), nullptr);
    hw::sleep_for(1);
    EXPECT_THAT([&] { open(keys); }, ThrowsMessage<hw::RadioError>(HasSubstr("restarted")));
  }
  // Nothing but its closing meets this one.
  auto idle = open("type=soapy,unplug=1");
  hw::sleep_for(1.1);
  idle.reset();
}

TEST_F(VirtualRadio, ABlogV4NeedsADriverThatKnowsIt) {
  EXPECT_THAT([&] { open("model=rtlsdr,product=Blog V4"); },
              ThrowsMessage<hw::RadioError>(HasSubstr("librtlsdr 2.0")));
  EXPECT_NO_THROW(open("model=rtlsdr,product=Blog V4,librtlsdr=2"));
}

TEST_F(VirtualRadio, AnOscillatorThatDoesNotLockIsAnErrorEvenIfThatIsOnlyPrinted) {
  for (const std::string model : {"model=rtlsdr", "model=b200,type=soapy"}) {
    const auto radio = open(model + ",unlock=1.2e9");
    EXPECT_THROW(radio->tune(hw::Direction::receive, 1.55e9), hw::LockError) << model;
    EXPECT_NO_THROW(radio->tune(hw::Direction::receive, 406e6)) << model;
  }
}

TEST_F(VirtualRadio, ARateIsChosenFromThoseThatItLists) {
  const auto radio = open("rates=10e6:2.5e6");
  for (const auto& [wanted_hz, given_hz] : {std::pair{2e6, 2.5e6}, {2.5e6, 2.5e6}, {8e6, 10e6}, {20e6, 10e6}})
    EXPECT_EQ(radio->set_rate(hw::Direction::receive, wanted_hz), given_hz);
}

TEST_F(VirtualRadio, ADropoutIsLeftOutWhereverItLiesInTheTransfers) {
  // A HackRF's transfer lasts 65 ms here, and a B200's 4 ms, so these lie within one and across two or three.
  for (const auto& [model, length_s] : {std::pair{"hackrf", 0.004}, {"b200", 0.0035}, {"b200", 0.01}}) {
    hw::RadioInput input(open(fmt::format("model={},dropout=0.3:{}", model, length_s)), 2e6);
    input.tune(406e6, choose_gains(input.info(), hw::Direction::receive, {}));
    std::vector<std::pair<double, double>> heard_s;
    while (heard_s.empty() || heard_s.back().second < heard_s[0].first + 0.4) {
      const hw::RadioInput::Piece piece = input.read();
      if (piece.capture) heard_s.emplace_back(piece.capture->start_s, piece.capture->start_s);
      if (!piece.samples.empty()) heard_s.back().second += static_cast<double>(piece.samples.size()) / 2e6;
    }
    ASSERT_EQ(heard_s.size(), 2U) << model;
    EXPECT_NEAR(heard_s[1].first - heard_s[0].second, length_s, 2e-5) << model;
    EXPECT_TRUE(input.has_dropped_out());
    EXPECT_EQ(input.overflows(), 0);
  }
}

TEST_F(VirtualRadio, AShortRestAcrossTwoTransfersLosesNoSample) {
  hw::RadioInput input(open("model=b200,dropout=0.3:0.0029"), 8e6);
  input.tune(406e6, choose_gains(input.info(), hw::Direction::receive, {}));
  size_t captures = 0;
  long zeros = 0;
  for (size_t heard = 0; heard < 2'800'000;) {
    const hw::RadioInput::Piece piece = input.read();
    captures += piece.capture ? 1 : 0;
    heard += piece.samples.size();
    if (piece.samples.size() > 20000) zeros = std::ranges::count(piece.samples, hw::Sample());
  }
  EXPECT_EQ(captures, 1U);
  EXPECT_GE(zeros, 23199);
}

TEST_F(VirtualRadio, OneThatTurnsToZerosIsHeardNoMore) {
  hw::RadioInput input(open("model=x310,mute=1.5"), 1e6);
  input.tune(406e6, {});
  size_t heard = 0;
  const auto listen = [&] {
    while (heard < 5'000'000) {
      const auto samples = input.read().samples;
      ASSERT_TRUE(samples.empty() || std::ranges::count(samples, hw::Sample()) < std::ssize(samples));
      heard += samples.size();
    }
  };
  EXPECT_THAT(listen, ThrowsMessage<hw::RadioError>(HasSubstr("stand at one value")));
  EXPECT_GT(heard, 0U);
}

TEST_F(VirtualRadio, AnRtlSdrsHardwareTimeIsNotBelieved) {
  EXPECT_FALSE(open("model=rtlsdr")->info().timed);
  EXPECT_TRUE(open("model=b200")->info().timed);
}

TEST_F(VirtualRadio, AReferenceThatIsNotThereIsAnError) {
  for (const char* keys : {"model=hackrf,clock=external", "model=b200,type=soapy,clock=external",
                           "model=x310,type=soapy,time=external"})
    EXPECT_THROW(open(std::string("reference=0,") + keys), hw::RadioError) << keys;
}

TEST_F(VirtualRadio, AB2xxHopsOnTimeOnlyByItsShift) {
  EXPECT_TRUE(open("model=b200,type=soapy")->can_hop_on_time(121.75e6, 162.25e6));
  EXPECT_FALSE(open("model=b200,type=soapy")->can_hop_on_time(162.25e6, 406.3e6));
  EXPECT_TRUE(open("model=x310,type=soapy")->can_hop_on_time(162.25e6, 406.3e6));
}

class CarrierOnAis : public VirtualRadio {
 protected:
  std::unique_ptr<hw::Radio> open_before_it(const std::string& keys) const {
    const Transmission carrier = {{0, 9, [](double) { return Complex(1); }}, 162e6};
    hw::copy(*make_scene_source({carrier}, {"", 162.003e6, 24e3, 9}),
             *hw::create_sigmf(played_.path("ais"), {.rate_hz = 24e3, .start = hw::kSimulationStart}));
    return open(keys + ",play=" + played_.path());
  }

  /// In every part of the samples, or in none.
  static void expect_carrier(std::span<const Sample> samples, bool is_there) {
    for (const auto part : {samples.first(100), samples.last(100)})
      EXPECT_NEAR(mean_power(part), is_there ? 0.25 : 0, 0.04);
  }

 private:
  Folder played_;
};

TEST_F(CarrierOnAis, APeekHoldsOnlyTheOtherFrequencyAndLeavesAHoleOfFourMilliseconds) {
  for (const auto& [keys, rate_hz] : {std::pair{"model=hackrf", 8e6}, {"model=x310,type=soapy", 1e6}}) {
    hw::RadioInput input(open_before_it(keys), rate_hz);
    input.tune(121.75e6, choose_gains(input.info(), hw::Direction::receive, {}));
    double heard_s = 0;
    for (int peeks = 0, pieces = 0; peeks < 5;) {
      const hw::RadioInput::Piece piece = input.read();
      if (piece.samples.size() >= 100) expect_carrier(piece.samples, piece.is_peek);
      if (piece.capture && peeks > 0)
        EXPECT_THAT(piece.capture->start_s - heard_s, testing::AllOf(testing::Gt(2e-3), testing::Lt(4e-3)))
            << keys;
      if (piece.capture) heard_s = piece.capture->start_s;
      peeks += piece.is_peek ? 1 : 0;
      if (!piece.is_peek) heard_s += static_cast<double>(piece.samples.size()) / rate_hz;
      if (!piece.samples.empty() && !piece.has_more && ++pieces % 3 == 0) input.peek(162.25e6);
    }
    EXPECT_EQ(input.overflows(), 0);
  }
}

TEST_F(CarrierOnAis, AB2xxSweepsTwoBandsUnderOneLoAndGivesNoBlockOfAShiftThatCameLate) {
  hw::RadioInput input(open_before_it("model=b200,type=soapy"), 1e6);
  input.sweep(std::array{121.75e6, 162.25e6}, {{"PGA", 30}}, hw::kVhfLoHz);
  int captures = 0;
  for (int blocks = 0; blocks < 300;) {
    const hw::RadioInput::Piece piece = input.read();
    if (piece.samples.empty()) continue;
    expect_carrier(piece.samples, piece.step == 1U);
    captures += piece.capture ? 1 : 0;
    // As when the host is busy.
    if (++blocks == 100) hw::sleep_for(0.1);
  }
  EXPECT_EQ(captures, 2);
}

TEST_F(VirtualRadio, GainsGoByNameAndATransmitterStartsAtItsLeast) {
  const hw::RadioInfo info = open("model=hackrf")->info();
  EXPECT_EQ(hw::to_string(choose_gains(info, hw::Direction::transmit, {})), "AMP=0,VGA=0");
  EXPECT_EQ(hw::to_string(choose_gains(info, hw::Direction::receive, {{"lna", 24}})), "AMP=0,LNA=24,VGA=16");
  EXPECT_THAT([&] { choose_gains(info, hw::Direction::receive, {{"LNA", 20}}); },
              ThrowsMessage<InputError>(HasSubstr("steps of 8")));
  EXPECT_THAT([&] { choose_gains(info, hw::Direction::transmit, {{"LNA", 8}}); },
              ThrowsMessage<InputError>(HasSubstr("VGA (0 to 47 dB)")));
  EXPECT_THAT([&] { open("model=lime"); }, ThrowsMessage<InputError>(HasSubstr("hackrf, b200")));
}

}  // namespace
}  // namespace bb::test
