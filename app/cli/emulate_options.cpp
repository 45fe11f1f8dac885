#include <fmt/format.h>

#include <algorithm>
#include <limits>

#include "app/cli/emulate_command.h"
#include "app/emulator/faults.h"
#include "app/emulator/presets.h"
#include "hw/input_error.h"
#include "hw/text.h"

namespace bb::cli {
namespace {

using namespace emulator;

double to_time_s(const std::string& text) { return to_number(text, 0, kLongestRunS); }

Action to_mode(const std::string& text) {
  if (text == "active") return Action::on;
  if (text == "self-test") return Action::self_test;
  if (text == "gnss-self-test") return Action::gnss_self_test;
  if (text == "ready") return Action::ready;
  throw std::invalid_argument("give active, self-test, gnss-self-test or ready");
}

Step to_step(const std::string& text) {
  const auto [time, name] = to_pair(text, ':', "SECONDS:ACTION, such as 300:cancel");
  const auto* action = std::ranges::find(kActionNames, name);
  if (action == kActionNames.end())
    throw std::invalid_argument(fmt::format("the actions are {}", fmt::join(kActionNames, ", ")));
  return {to_time_s(time), static_cast<Action>(action - kActionNames.begin())};
}

RawMessage to_message(const std::string& text) {
  if (const size_t digits = hex_digits(text).size(); digits == 15 || digits == 23)
    throw std::invalid_argument("that is a Hex ID; give a whole message, or the ID's fields in a profile");
  return read_raw_message(text);
}

void place(const EmulateRequest& request, PositionProfile& position) {
  if (request.position && !request.nmea.empty()) throw InputError("--nmea", "give either this or --position");
  if (request.position) {
    position.start = request.position;
    position.nmea.clear();
  }
  if (!request.nmea.empty()) position = {.nmea = request.nmea, .baud = position.baud};
  if ((request.drift || request.fix_at_s || request.lost_at_s) && !position.start)
    throw InputError(request.drift      ? "--drift"
                     : request.fix_at_s ? "--fix-at"
                                        : "--fix-lost-at",
                     "it needs --position, and does not go with --nmea");
  if (request.drift) std::tie(position.speed_kn, position.course_deg) = *request.drift;
  position.fix_at_s = request.fix_at_s.value_or(position.fix_at_s);
  if (request.lost_at_s) position.lost_at_s = request.lost_at_s;
  if (position.lost_at_s && *position.lost_at_s < position.fix_at_s)
    throw InputError("--fix-lost-at", "the fix cannot be lost before it is found");
  position.baud = request.baud.value_or(position.baud);
}

void fix_message(const RawMessage& message, Profile& profile) {
  profile.message = message;
  profile.generation = message.generation;
  profile.fields.clear();
  // Its bursts leave no room for them.
  if (decode(message).kind == BeaconKind::elt_dt) {
    profile.ais.enabled = false;
    profile.homer.morse.clear();
  }
}

}  // namespace

Options emulate_options(EmulateRequest& request) {
  return {
      {"--preset", "NAME", "A shipped, test-coded beacon, such as fgb-epirb or sgb-epirb",
       [&](auto& text) { request.preset = text; }},
      {"--profile", "FILE.toml", "A beacon of your own", [&](auto& text) { request.profile = text; }},
      {"--mode", "MODE", "active (default), self-test, gnss-self-test, or ready to wait for --at",
       [&](auto& text) { request.mode = to_mode(text); }},
      {"--at", "S:ACTION",
       fmt::format("Do this to the beacon at that time: {}", fmt::join(kActionNames, ", ")),
       [&](auto& text) { request.steps.push_back(to_step(text)); }, true},
      {"--duration", "S", "How long to run (default: 960 s if active, else until the beacon has finished)",
       [&](auto& text) { request.duration_s = to_number(text, 1, kLongestRunS); }},
      {"--seed", "N", "Chooses the random periods and slots (default: 1)",
       [&](auto& text) { request.seed = to_integer(text, 0, std::numeric_limits<long>::max()); }},
      {"--start", "UTC", "The time at 0 s, such as 2026-03-01T12:00:00Z",
       [&](auto& text) {
         request.start = hw::parse_utc(text);
         if (!request.start) throw std::invalid_argument("give a time such as 2026-03-01T12:00:00Z");
       }},
      {"--message", "HEX", "Send this 406 MHz message bit for bit",
       [&](auto& text) { request.message = to_message(text); }},
      {"--fault", "NAME[=AMOUNT]", "Make the beacon faulty; see --list-faults",
       [&](auto& text) { request.faults.push_back(text); }, true},
      {"--position", "LAT,LON", "Degrees; south and west are negative",
       [&](auto& text) {
         const auto [latitude, longitude] = to_pair(text, ',', "LAT,LON in degrees, such as 35.3,139.7");
         request.position = {to_number(latitude, -90, 90), to_number(longitude, -180, 180)};
       }},
      {"--drift", "KN,DEG", "Speed and course from that position",
       [&](auto& text) {
         const auto [speed, course] = to_pair(text, ',', "knots and degrees, such as 2.5,90");
         request.drift = {to_number(speed, 0, kFastestKn), to_number(course, 0, 360)};
       }},
      {"--fix-at", "S", "When the first fix comes", [&](auto& text) { request.fix_at_s = to_time_s(text); }},
      {"--fix-lost-at", "S", "When the fix is lost",
       [&](auto& text) { request.lost_at_s = to_time_s(text); }},
      {"--nmea", "FILE|PORT", "Take the position from GGA, GNS and RMC sentences",
       [&](auto& text) { request.nmea = text; }},
      {"--baud", "N", "Of that serial port (default: 4800)",
       [&](auto& text) { request.baud = to_baud(text); }},
      {"--out", "DIR", "Write a SigMF recording for each band: 406, ais and homer, or 27",
       [&](auto& text) { request.recording.folder = text; }},
      {"--format", "NAME", "Of the recordings: ci16_le (default), ci8 or cf32_le",
       [&](auto& text) {
         const auto format = hw::parse_sample_format(hw::lower_case(text));
         if (!format || !hw::writable_name(*format))
           throw std::invalid_argument("give ci16_le, ci8 or cf32_le");
         request.recording.format = *format;
       }},
      {"--rate", "HZ", "Of the recordings or the radio (default: wide enough for each mask)",
       [&](auto& text) {
         request.recording.rate_hz = to_hertz(text);
         if (request.recording.rate_hz < kLeastRateHz || request.recording.rate_hz > 20e6)
           throw std::invalid_argument("give 96k to 20M");
       }},
      flag("--shielded", "State that the radio's output is cabled or shielded; nothing is sent without it",
           request.clearance.is_shielded),
      {"--receiver", "ARGS",
       "The radio that a Class B station hears with (default: its own, if that is a USRP)",
       [&](auto& text) { request.clearance.receiver = text; }},
      {"--nmea-out", "FILE", "Where a Class B station adds what it hears, as AIVDM",
       [&](auto& text) { request.nmea_out = text; }},
      {"--training-frequency", "HZ", "Send all three signals about this frequency, not on the real ones",
       [&](auto& text) { request.clearance.radios.center_hz = to_frequency(text); }},
      {"--ais-test", "SIGNAL", "Send only AIS test signal 1, 2 or 3, or a plain carrier",
       [&](auto& text) {
         if (text != "1" && text != "2" && text != "3" && text != "carrier")
           throw std::invalid_argument("give 1, 2, 3 or carrier");
         request.ais_test = text == "carrier" ? 0 : std::stoi(text);
       }},
      {"--ais-channel", "A|B", "Of that signal (default: A)",
       [&](auto& text) {
         if (text != "A" && text != "B")
           throw std::invalid_argument("give A for 161.975 MHz, or B for 162.025 MHz");
         request.ais_channel = text == "A" ? ais::Channel::a : ais::Channel::b;
       }},
      flag("--schedule", "Print what would be sent and when, and make no samples", request.schedule),
      flag("--list-faults", "List the faults, and the check that each trips", request.list_faults),
      flag("--list-presets", "List the presets", request.list_presets),
      flag("--print-profile", "Print the preset as a profile, to start your own from",
           request.print_profile)};
}

Scenario scenario_of(const EmulateRequest& request) {
  if (request.ais_test)
    return {.duration_s = request.duration_s.value_or(10),
            .ais_test = AisTest{*request.ais_test, request.ais_channel}};
  if (request.preset.empty() == request.profile.empty())
    throw InputError("emulate",
                     "give either --preset NAME or --profile FILE.toml; --list-presets names the presets");
  Scenario scenario{request.preset.empty() ? load_profile(request.profile) : preset_profile(request.preset),
                    {{0, request.mode}},
                    request.duration_s,
                    request.seed,
                    request.start.value_or(hw::kSimulationStart)};
  scenario.steps.insert(scenario.steps.end(), request.steps.begin(), request.steps.end());
  std::ranges::stable_sort(scenario.steps, {}, &Step::t_s);
  if (request.message && !scenario.profile.is_epirb()) throw InputError("--message", "only an EPIRB has one");
  if (!scenario.profile.class_b && !(request.nmea_out.empty() && request.clearance.receiver.empty()))
    throw InputError("--receiver and --nmea-out", "only a Class B station listens");
  if (request.message) fix_message(*request.message, scenario.profile);
  place(request, scenario.profile.position);
  if (const PositionProfile& position = scenario.profile.position;
      !position.is_fitted && (position.start || !position.nmea.empty()))
    throw InputError("--position and --nmea", "this beacon has no GNSS");
  for (const std::string& fault : request.faults) inject(fault, scenario);
  return scenario;
}

}  // namespace bb::cli
