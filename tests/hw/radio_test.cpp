#include "hw/radio/radio.h"

#include <gmock/gmock.h>

#include "hw/radio/device_args.h"
#include "hw/radio/radio_input.h"
#include "tests/stand_ins/driven_clock.h"
#include "tests/support/files.h"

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
}

class VirtualRadio : public testing::Test {
 protected:
  std::unique_ptr<hw::Radio> open(const std::string& keys) const {
    return hw::open_radio("driver=chamber,air=" + folder_.path("air") + "," + keys);
  }

 private:
  Folder folder_;
  DrivenClock clock_{folder_.path("clock")};
};

TEST_F(VirtualRadio, OneThatIsBusyOpensOnceItIsFree) {
  auto first = open("serial=7");
  EXPECT_THAT([&] { open("serial=7"); }, ThrowsMessage<hw::RadioError>(HasSubstr("busy")));
  first.reset();
  EXPECT_EQ(open("serial=7")->info().serial, "7");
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
