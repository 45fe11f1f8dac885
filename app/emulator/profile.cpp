#include "app/emulator/profile.h"

#include <fmt/format.h>

#include "app/emulator/message_coder.h"
#include "app/emulator/morse.h"
#include "app/emulator/profile_table.h"
#include "hw/input_error.h"
#include "hw/nmea_port.h"
#include "hw/text.h"

// The ranges reach well beyond the standards' limits, so that a profile can describe a bad beacon.
namespace bb::emulator {
namespace {

void read_fields(const ProfileTable& table, FieldValues& fields) {
  for (const auto& [key, node] : table.entries()) {
    const std::string name(key.str());
    if (is_automatic(name))
      table.fail(name, "the beacon writes these bits itself; a position goes in [position]");
    if (node.is_string()) {
      fields[name] = *node.value<std::string>();
    } else if (node.is_integer() || node.is_boolean()) {
      fields[name] = *node.value<int64_t>();
    } else {
      table.fail(name, "give a whole number, true or false, or text in quotes");
    }
  }
}

void read_burst(ProfileTable table, Generation generation, BurstProfile& burst) {
  if (generation == Generation::first) {
    fgb::Modulation& m = burst.first;
    table.read("channel_hz", 406e6, 406.1e6, burst.channel_hz);
    table.read("offset_hz", -25e3, 25e3, burst.offset_hz);
    table.read("carrier_s", 0.1, 0.25, m.carrier_s);
    table.read("bit_rate_hz", 380, 420, m.bit_rate_hz);
    table.read("phase_pos_rad", 0.5, 1.5, m.phase_pos_rad);
    table.read("phase_neg_rad", -1.5, -0.5, m.phase_neg_rad);
    table.read("rise_s", 10e-6, 500e-6, m.rise_s);
    table.read("fall_s", 10e-6, 500e-6, m.fall_s);
    table.read("symmetry", -0.1, 0.1, m.symmetry);
    table.read("power_rise_s", 0.1e-3, 10e-3, m.power_rise_s);
  } else {
    sgb::Modulation& m = burst.second;
    table.read("offset_hz", -10e3, 10e3, burst.offset_hz);
    if (const auto pulse = table.choice("pulse", {"half-sine", "root-raised-cosine", "filtered half-sine"}))
      m.pulse = static_cast<sgb::PulseShape>(*pulse);
    table.read("chip_rate_hz", 38390, 38410, m.chip_rate_hz);
    table.read("iq_offset_chips", -1, 1, m.iq_offset_chips);
    table.read("iq_ratio", 0.5, 2, m.iq_ratio);
    table.read("power_rise_s", 10e-6, 5e-3, m.power_rise_s);
    table.read("power_fall_s", 10e-6, 5e-3, m.power_fall_s);
  }
  table.finish();
}

void read_ais(ProfileTable table, AisProfile& ais) {
  ais.enabled = table.flag("enabled").value_or(true);
  ais.mmsi = table.integer("mmsi", 974000000, 974999999).value_or(ais.mmsi);
  ais.yielding = static_cast<Yielding>(table.choice("yield", {"shift", "omit"}).value_or(0));
  table.read("offset_hz", -3000, 3000, ais.offset_hz);
  table.finish();
}

void read_homer(ProfileTable table, HomerProfile& homer) {
  homer::Modulation& m = homer.modulation;
  homer.enabled = table.flag("enabled").value_or(true);
  table.read("duty", 0.5, 1, homer.duty);
  const bool up = table.choice("sweep", {"down", "up"}) == 1;
  const auto low_hz = table.number("sweep_low_hz", 200, 2000);
  m.sweep_end_hz = low_hz.value_or(m.sweep_end_hz);
  table.read("sweep_high_hz", 200, 2000, m.sweep_start_hz);
  if (m.sweep_start_hz <= m.sweep_end_hz) {
    table.fail(low_hz ? "sweep_low_hz" : "sweep_high_hz",
               fmt::format("the low end, {} Hz, must lie below the high end, {} Hz", m.sweep_end_hz,
                           m.sweep_start_hz));
  }
  if (up) std::swap(m.sweep_start_hz, m.sweep_end_hz);
  table.read("sweep_rate_hz", 1, 6, m.sweep_rate_hz);
  table.read("modulation_duty", 0.2, 0.8, m.duty);
  table.read("modulation_factor", 0.3, 1, m.factor);
  homer.morse = table.text("morse").value_or("");
  try {
    morse_of(homer.morse);
  } catch (const std::invalid_argument& error) {
    table.fail("morse", error.what());
  }
  table.read("offset_hz", -10e3, 10e3, homer.offset_hz);
  table.finish();
}

void read_position(ProfileTable table, PositionProfile& position) {
  const auto latitude_deg = table.number("latitude", -90, 90);
  const auto longitude_deg = table.number("longitude", -180, 180);
  if (latitude_deg && longitude_deg) position.start = {*latitude_deg, *longitude_deg};
  table.read("speed_kn", 0, kFastestKn, position.speed_kn);
  table.read("course_deg", 0, 360, position.course_deg);
  table.read("fix_at_s", 0, kLongestRunS, position.fix_at_s);
  position.lost_at_s = table.number("lost_at_s", position.fix_at_s, kLongestRunS);
  position.nmea = table.text("nmea").value_or("");
  position.baud = table.integer("baud", 1200, 115200).value_or(position.baud);
  table.finish();
  if (!hw::is_baud_rate(position.baud)) table.fail("baud", hw::kBaudRateAdvice);
  if (latitude_deg.has_value() != longitude_deg.has_value())
    table.fail(latitude_deg ? "latitude" : "longitude", "give both latitude and longitude");
  if (position.start && !position.nmea.empty())
    table.fail("nmea", "give either this, or latitude and longitude");
}

toml::table parse_toml(const std::string& text, const std::string& name) {
  try {
    return toml::parse(text);
  } catch (const toml::parse_error& error) {
    throw InputError(fmt::format("{}, line {}", name, error.source().begin.line),
                     fmt::format("this is not TOML in UTF-8 or UTF-16 ({})", error.description()));
  }
}

}  // namespace

Profile parse_profile(const std::string& text, const std::string& name) {
  const toml::table document = parse_toml(text, name);
  ProfileTable root(document, name, "");
  if (root.integer("version", 1, 9999) > kProfileVersion)
    root.fail("version",
              fmt::format("this release reads up to version {}; use a newer BeaconBench", kProfileVersion));
  const auto generation = root.integer("generation", 1, 2);
  const auto message = root.table("message");
  const auto burst = root.table("burst");
  const auto ais = root.table("ais");
  const auto homer = root.table("homer");
  const auto position = root.table("position");
  root.finish();
  if (!generation) root.fail("generation", "it is missing; give 1 or 2");
  if (!message)
    root.fail("message", "the table is missing; `emulate --preset fgb-epirb --print-profile` shows one");

  Profile profile{.generation = *generation == 1 ? Generation::first : Generation::second};
  read_fields(*message, profile.fields);
  if (burst) read_burst(*burst, profile.generation, profile.burst);
  if (ais) read_ais(*ais, profile.ais);
  if (homer) read_homer(*homer, profile.homer);
  if (position) read_position(*position, profile.position);
  try {
    if (MessageCoder(profile).identity().kind == BeaconKind::elt_dt) {
      if (profile.ais.enabled) ais->fail("enabled", "an ELT(DT) has no AIS; its bursts leave no room for it");
      if (!profile.homer.morse.empty()) homer->fail("morse", "an ELT(DT)'s bursts leave no room for Morse");
    }
  } catch (const FieldError& error) {
    message->fail(error.key(), error.cause());
  }
  return profile;
}

Profile load_profile(const std::filesystem::path& path) {
  Profile profile = parse_profile(hw::read_text_file(path), path.string());
  if (std::string& nmea = profile.position.nmea; !nmea.empty()) nmea = (path.parent_path() / nmea).string();
  return profile;
}

}  // namespace bb::emulator
