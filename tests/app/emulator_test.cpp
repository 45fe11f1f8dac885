// The beacon's controls, its position and its profiles; no samples are made.
#include <fcntl.h>
#include <fmt/core.h>
#include <gmock/gmock.h>
#include <sys/stat.h>
#include <unistd.h>

#include "app/emulator/beacon_form.h"
#include "app/emulator/live_beacon.h"
#include "app/emulator/message_coder.h"
#include "app/emulator/navigator.h"
#include "hw/input_error.h"
#include "tests/app/emulated.h"
#include "tests/support/files.h"

namespace bb::test {
namespace {

using namespace emulator;
using testing::HasSubstr;
using testing::IsEmpty;

constexpr Position kPlace = {-33.9, 151.3};

// EPIRB Table 1
TEST(BeaconModel, FollowsTheTruthTable) {
  for (const Action position : {Action::off, Action::ready, Action::on}) {
    for (const bool wet : {false, true}) {
      for (const bool released : {false, true}) {
        BeaconModel model(false);
        model.apply(wet ? Action::wet : Action::dry, 0);
        model.apply(released ? Action::release : Action::stow, 1);
        model.apply(position, 2);
        EXPECT_EQ(model.activity() == Activity::active, position == Action::on || (wet && released));
      }
    }
  }
}

TEST(BeaconModel, RefusesWhatABeaconWouldNotDo) {
  const auto error_of = [](const std::string& preset, std::vector<Step> steps) -> std::string {
    Scenario scenario = preset_scenario(preset);
    scenario.steps = std::move(steps);
    try {
      const Sent sent(scenario);
    } catch (const InputError& error) {
      return error.what();
    }
    return "";
  };
  EXPECT_THAT(error_of("fgb-epirb", {{0, Action::on}, {9, Action::self_test}}), HasSubstr("active beacon"));
  EXPECT_THAT(error_of("fgb-epirb", {{0, Action::on}, {9, Action::cancel}}), HasSubstr("second-generation"));
  EXPECT_THAT(error_of("sgb-epirb", {{0, Action::cancel}}), HasSubstr("not active"));
  EXPECT_THAT(error_of("sgb-epirb", {{0, Action::wet}, {0, Action::release}, {9, Action::cancel}}),
              HasSubstr("floating"));
}

TEST(Emulator, CancellationStopsTheLocatingSignalsAndSendsTenBursts) {
  Scenario scenario = preset_scenario("sgb-epirb");
  scenario.steps.push_back({200, Action::cancel});
  const Sent sent(scenario);
  EXPECT_LT(std::max(sent.pulses.back().first, sent.homer.back().begin_s), 200);
  EXPECT_EQ(std::ranges::count_if(sent.bursts, [](const auto& burst) { return burst.second.cancellation; }),
            10);
  EXPECT_TRUE(sent.burst_after(200).cancellation);
  EXPECT_THAT(sent.bursts.back().second.faults, IsEmpty());
}

TEST(Emulator, AGnssSelfTestIsSilentWithoutAFix) {
  Scenario scenario = preset_scenario("fgb-epirb");
  scenario.steps = {{0, Action::gnss_self_test}};
  EXPECT_THAT(Sent(scenario).pulses, IsEmpty());
  EXPECT_THAT(Sent(scenario).bursts, IsEmpty());
  scenario.profile.position = {.start = kPlace, .fix_at_s = 40};
  const Sent sent(scenario);
  ASSERT_EQ(sent.pulses.size(), 8U);
  EXPECT_GT(sent.pulses[0].first, 40);
  EXPECT_LT(distance_m(*sent.burst_after(0).position, kPlace), 90);
}

TEST(Emulator, EveryPresetIsTestCodedAndRightlyCoded) {
  for (const Preset& preset : presets()) {
    Scenario scenario = preset_scenario(std::string(preset.name));
    if (!scenario.profile.is_epirb()) continue;
    scenario.profile.position.start = kPlace;
    const Sent sent(scenario);
    ASSERT_FALSE(sent.bursts.empty()) << preset.name;
    for (const auto& [t_s, message] : sent.bursts) {
      EXPECT_TRUE(message.test_protocol) << preset.name;
      EXPECT_THAT(message.faults, IsEmpty()) << preset.name;
    }
    if (scenario.profile.ais.enabled) EXPECT_EQ(sent.pulses.at(0).second.mmsi / 10000, 97400);
  }
}

TEST(Position, ComesLateDriftsIsHeldForFourHoursAndThenIsTheDefault) {
  for (const char* preset : {"fgb-epirb", "sgb-epirb"}) {
    Scenario scenario = preset_scenario(preset, 19000);
    scenario.profile.position = {Position{0, 10}, 6, 90, 300, 3600};
    const Sent sent(scenario);
    EXPECT_FALSE(sent.burst_after(200).position);
    EXPECT_FALSE(sent.report_after(200).position);
    EXPECT_EQ(sent.report_after(200).time_stamp, 63);
    EXPECT_LT(sent.report_after(400).time_stamp, 60);
    EXPECT_EQ(sent.report_after(400).speed_kn, 6);
    // Six miles along the equator are a tenth of a degree.
    for (const double t_s : {3700, 17800}) {
      EXPECT_NEAR(sent.report_after(t_s).position->longitude_deg, 10.1, 2e-4);
      EXPECT_NEAR(sent.burst_after(t_s).position->longitude_deg, 10.1, 1e-3);
      EXPECT_EQ(sent.report_after(t_s).time_stamp, 63);
      EXPECT_EQ(sent.report_after(t_s).comm_state->sync_state, 3);
    }
    // The second generation holds it until the next fix (T.018 4.5.5.2).
    EXPECT_EQ(sent.burst_after(18001).position.has_value(),
              scenario.profile.generation == Generation::second);
    EXPECT_FALSE(sent.report_after(18001).position);
  }
}

std::string sentence(const std::string& body) {
  unsigned sum = 0;
  for (const char character : body) sum ^= static_cast<unsigned char>(character);
  return fmt::format("${}*{:02X}\r\n", body, sum);
}

// The first is the example that GNSS receivers' manuals give.
const std::string kGga = "$GPGGA,123519,4807.038,N,01131.000,E,1,08,0.9,545.4,M,46.9,M,,*47\r\n";

TEST(Nmea, ALogGivesItsGoodFixesAndNoOthers) {
  const Folder folder;
  const auto navigator = make_navigator(
      {.nmea = folder.write("a.nmea",
                            kGga + "$GPGGA,123529,1000.000,N,01000.000,E,1,08,0.9,545.4,M,46.9,M,,*47\r\n" +
                                sentence("GPGGA,123539,1000.000,N,01000.000,E,0,00,,,M,,M,,") +
                                sentence("GPRMC,123549,V,1000.000,N,01000.000,E,,,230394,,") +
                                sentence("GNGNS,123559,1000.000,N,01000.000,E,AA,09,50.1,0,0,,") +
                                sentence("GNGNS,123609,3354.000,S,15118.000,E,AA,09,50.0,0,0,,") +
                                sentence("GPRMC,123619,A,0130.000,N,00245.000,W,2.5,84.4,230394,,,A"))});
  EXPECT_NEAR(navigator->at(0).fix->position.latitude_deg, 48.1173, 1e-6);
  EXPECT_NEAR(navigator->at(49).fix->position.longitude_deg, 11.516667, 1e-6);
  EXPECT_FALSE(navigator->at(49).current);
  EXPECT_LT(distance_m(navigator->at(50).fix->position, kPlace), 0.01);
  const Fix fix = *navigator->at(60).fix;
  EXPECT_EQ(fix.position, (Position{1.5, -2.75}));
  EXPECT_EQ(fix.speed_kn, 2.5);
  EXPECT_THAT(navigator->warnings().at(0), testing::AllOf(HasSubstr("checksum"), HasSubstr("HDOP")));
  EXPECT_THROW(make_navigator({.nmea = folder.write("b.nmea", "latitude,longitude\n")}), InputError);
}

TEST(Nmea, ComesFromASerialPort) {
  const int receiver = posix_openpt(O_RDWR | O_NOCTTY);
  ASSERT_TRUE(receiver >= 0 && grantpt(receiver) == 0 && unlockpt(receiver) == 0);
  const auto navigator = make_navigator({.nmea = ptsname(receiver)});
  EXPECT_FALSE(navigator->at(0).fix);
  ASSERT_EQ(write(receiver, kGga.data(), kGga.size()), std::ssize(kGga));
  EXPECT_NEAR(navigator->at(1.5).fix.value().position.latitude_deg, 48.1173, 1e-6);
  close(receiver);
  navigator->at(1.6);
  EXPECT_THAT(navigator->warnings().at(0), HasSubstr("closed"));
}

TEST(Profile, AnErrorGivesTheLineAndWhatIsAllowed) {
  const std::string head = "generation = 1\n[message]\ncountry = 431\nprotocol_code = 14\n";
  for (const auto& [tail, line, allowed] : std::vector<std::tuple<std::string, int, std::string>>{
           {"[homer]\ndutty = 1\n", 6, "duty, sweep"},
           {"[homer]\n\nduty = 0.4\n", 7, "0.5 to 1"},
           {"[homer]\nduty = nan\n", 6, "0.5 to 1"},
           {"[homer]\nsweep = \"sideways\"\n", 6, "\"down\", \"up\""},
           {"[ais]\nmmsi = 431000001\n", 6, "974000000 to 974999999"},
           {"[position]\nlatitude = 91\nlongitude = 0\n", 6, "-90 to 90"},
           {"data = 16777216\n", 5, "16777215"},
           {"colour = 1\n", 5, "country"},
           {"[radio]\n", 5, "message, burst, ais"},
           {"data = = 1\n", 5, "not TOML"}}) {
    EXPECT_THAT([&] { parse_profile(head + tail, "p.toml"); },
                testing::ThrowsMessage<InputError>(
                    testing::AllOf(HasSubstr(fmt::format("p.toml, line {}:", line)), HasSubstr(allowed))));
  }
  EXPECT_THAT([&] { parse_profile("version = 2\n" + head, "p.toml"); },
              testing::ThrowsMessage<InputError>(HasSubstr("newer")));
}

TEST(Profile, LoadsAsWindowsSavesIt) {
  const Folder folder;
  std::string crlf;
  for (const char character : preset_named("sgb-epirb").text)
    crlf += character == '\n' ? "\r\n" : std::string(1, character);
  std::string little = "\xFF\xFE";
  std::string big = "\xFE\xFF";
  for (const char character : crlf) {
    little += {character, '\0'};
    big += {'\0', character};
  }
  for (const std::string& bytes : {crlf, "\xEF\xBB\xBF" + crlf, little, big})
    EXPECT_EQ(load_profile(folder.write("p.toml", bytes)).fields,
              preset_scenario("sgb-epirb").profile.fields);
}

TEST(Profile, DescribesEveryProtocol) {
  std::vector<std::string> messages;
  for (int code = 2; code < 16; ++code)
    messages.push_back(fmt::format("generation = 1\n[message]\ncountry = 431\nprotocol_code = {}\n", code));
  for (const int code : {0, 1, 2, 3, 4, 6, 7}) {
    for (const int format : {0, 1})
      messages.push_back(fmt::format(
          "generation = 1\n[message]\ncountry = 431\nformat = {}\nprotocol_flag = 1\nprotocol_code = {}\n",
          format, code));
  }
  for (int type = 0; type < 6; ++type)
    messages.push_back(fmt::format("generation = 2\n[message]\ncountry = 431\nvessel_id_type = {}\n", type));
  std::set<std::string> ids;
  int located = 0;
  for (const std::string& text : messages) {
    const Sent sent(
        {.profile = parse_profile(text + "[position]\nlatitude = -33.9\nlongitude = 151.3\n", "p"),
         .duration_s = 200});
    const BeaconMessage& last = sent.bursts.back().second;
    EXPECT_TRUE(last.valid) << text;
    if (last.position) EXPECT_LT(distance_m(*last.position, kPlace), 6000) << text;
    located += last.position ? 1 : 0;
    ids.insert(last.hex_id + std::to_string(last.bits.size()));
  }
  EXPECT_EQ(ids.size(), messages.size());
  EXPECT_GT(located, 6);
}

TEST(Profile, AnEltDtOfEitherGenerationReachesItsRandomStage) {
  for (const char* text : {"generation = 2\n[message]\nbeacon_type = \"ELT(DT)\"\n",
                           "generation = 1\n[message]\nprotocol_code = 9\nidentity_type = 2\n"})
    EXPECT_NEAR(Sent({.profile = parse_profile(text, "p"), .duration_s = 28800}).bursts.size(), 42 + 1000, 5);
}

TEST(Position, AltitudeGoesWithTheFix) {
  Scenario scenario = preset_scenario("sgb-epirb");
  scenario.profile.position = {.start = kPlace, .lost_at_s = 60};
  const Sent sent(scenario);
  EXPECT_EQ(sent.burst_after(0).bits.get(176, 185), 25U);
  EXPECT_EQ(sent.burst_after(61).bits.get(176, 185), 1023U);
}

TEST(Nmea, AClockThatIsSetByTheFirstFixCostsNoTime) {
  const Folder folder;
  EXPECT_TRUE(
      make_navigator({.nmea = folder.write("a.nmea", sentence("GPGGA,090000,,,,,0,00,,,M,,M,,") + kGga)})
          ->at(2)
          .current);
}

TEST(BeaconForm, EachProtocolIsSentAsItWasFilledInAndTheRestOfTheProfileStays) {
  const std::string start(preset_named("fgb-epirb-morse").text);
  for (const Protocol& protocol : protocols()) {
    BeaconForm form = form_of(parse_profile(start, ""));
    const bool is_test = protocol.device == Device::unstated;
    form.coding = {&protocol, is_test ? Device::epirb : protocol.device, 503,
                   protocol.identity == Protocol::Identity::mmsi     ? "503012345"
                   : protocol.identity == Protocol::Identity::number ? "1234"
                                                                     : "VK123",
                   is_test};
    form.position = {-33.856784, 151.215297};
    const Profile profile = parse_profile(with_form(start, form), "");
    // form_of() reads the coding back from the message's bits.
    EXPECT_TRUE(form_of(profile).coding == form.coding) << protocol.title;
    EXPECT_EQ(english(MessageCoder(profile).identity().faults), std::vector<std::string>()) << protocol.title;
    EXPECT_EQ(profile.position.start, form.position);
    EXPECT_EQ(profile.homer.morse, "K");
  }
}

TEST(BeaconForm, LeavesEveryPresetAsItIs) {
  for (const Preset& preset : presets()) {
    const Folder folder;
    const std::string text(preset.text);
    const std::string path = folder.write("a.toml", with_form(text, form_of(parse_profile(text, ""))));
    const Outcome own = run_cli(
        {"emulate", "--schedule", "--json", "--duration", "70", "--preset", std::string(preset.name)});
    ASSERT_EQ(own.status, 0) << preset.name << own.err;
    EXPECT_EQ(run_cli({"emulate", "--schedule", "--json", "--duration", "70", "--profile", path}).out,
              own.out);
  }
}

TEST(LiveBeacon, FollowsAGnssReceiverOnAPortWithoutWaitingForIt) {
  const Folder folder;
  const std::string port = folder.path("port");
  ASSERT_EQ(mkfifo(port.c_str(), 0600), 0);
  const int receiver = open(port.c_str(), O_RDWR);
  const auto send_fix = [&](int degrees, int second) {
    // An epoch ends when the next one begins.
    for (const int each : {second, second + 1}) {
      const std::string line = sentence(
          fmt::format("GPGGA,1200{:02},{}00.000,N,13930.000,E,1,08,0.9,5.0,M,0.0,M,,", each, degrees));
      EXPECT_EQ(write(receiver, line.data(), line.size()), std::ssize(line));
    }
  };
  Scenario scenario{parse_profile(std::string(preset_named("sgb-plb").text), ""), {{0, Action::ready}}, 600};
  scenario.profile.position.nmea = port;
  LiveBeacon beacon(scenario);
  auto heard_until = [&, t_s = 0](int end_s) mutable {
    double latitude_deg = 0;
    for (; t_s < end_s; ++t_s) {
      for (const Emission& emission : beacon.take_until(t_s).emissions) {
        if (const Event event = event_of(emission); event.beacon() != nullptr)
          latitude_deg = event.beacon()->position.value().latitude_deg;
      }
    }
    return latitude_deg;
  };
  send_fix(35, 0);
  heard_until(2);
  beacon.act(Action::on);
  EXPECT_NEAR(heard_until(12), 35, 1e-4);
  send_fix(36, 10);
  EXPECT_NEAR(heard_until(40), 36, 1e-4);
  close(receiver);
}

}  // namespace
}  // namespace bb::test
