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
      table.fail(name, phrase("the beacon writes these bits itself; a position goes in [position]"));
    if (node.is_string()) {
      fields[name] = *node.value<std::string>();
    } else if (node.is_integer() || node.is_boolean()) {
      fields[name] = *node.value<int64_t>();
    } else {
      table.fail(name, phrase("give a whole number, true or false, or text in quotes"));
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
    burst.has_short_self_test = table.flag("short_self_test").value_or(false);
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
  homer.is_also_on_243 = table.flag("also_243").value_or(false);
  homer.is_plain_in_self_test = table.choice("self_test", {"sweep", "carrier"}) == 1;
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
  position.is_fitted = table.flag("fitted").value_or(true);
  table.finish();
  if (!position.is_fitted && (position.start || !position.nmea.empty()))
    table.fail("fitted", phrase("a beacon without GNSS has no position"));
  if (!hw::is_baud_rate(position.baud)) table.fail("baud", hw::kBaudRateAdvice);
  if (latitude_deg.has_value() != longitude_deg.has_value())
    table.fail(latitude_deg ? "latitude" : "longitude", phrase("give both latitude and longitude"));
  if (position.start && !position.nmea.empty())
    table.fail("nmea", phrase("give either this, or latitude and longitude"));
}

ClassBProfile read_class_b(ProfileTable table) {
  ClassBProfile station;
  station.mmsi = table.integer("mmsi", 200000000, 799999999).value_or(station.mmsi);
  station.name = table.text("name").value_or("");
  station.call_sign = table.text("call_sign").value_or("");
  station.ship_type = table.integer("ship_type", 0, 255).value_or(station.ship_type);
  table.read("listening_s", 0, 600, station.listening_s);
  table.read("offset_hz", -4000, 4000, station.offset_hz);
  station.dsc = table.flag("dsc").value_or(false);
  station.renamed_at_s = table.number("renamed_at_s", 0, kLongestRunS);
  station.new_name = table.text("new_name").value_or("");
  table.finish();
  try {
    ais::encode({{"message_type", 24}, {"name", station.new_name}}, 160);
  } catch (const FieldError& error) {
    table.fail("new_name", error.cause());
  }
  try {
    ais::encode({{"message_type", 5}, {"name", station.name}, {"call_sign", station.call_sign}}, 424);
  } catch (const FieldError& error) {
    table.fail(error.key(), error.cause());
  }
  return station;
}

SmallCraftProfile read_small_craft(ProfileTable table) {
  SmallCraftProfile station;
  craft::Content& content = station.content;
  craft::Modulation& m = station.modulation;
  const std::string type = table.text("call_type").value_or("0399");
  content.station_id = table.text("station_id").value_or("");
  content.spare = table.integer("spare", 0, 99).value_or(0);
  content.addressee = table.text("addressee").value_or("");
  const std::string data = table.text("data").value_or("");
  content.data.assign(data.begin(), data.end());
  table.read("channel_hz", 26e6, 160e6, station.channel_hz);
  table.read("offset_hz", -12000, 12000, station.offset_hz);
  station.repeat_s = table.number("repeat_s", 0.1, 3600);
  table.read("bit_rate_hz", 1170, 2460, m.bit_rate_hz);
  table.read("mark_hz", 1100, 1300, m.mark_hz);
  table.read("space_hz", 1700, 2500, m.space_hz);
  table.read("modulation_factor", 0.2, 1.5, m.depth);
  const auto dots = table.integer("dots", 20, 1000);
  table.read("lead_tone_s", 0, 6, m.lead_tone_s);
  table.read("lead_tone_hz", 2000, 2200, m.lead_tone_hz);
  station.ecc_covers_eos = table.flag("ecc_covers_eos").value_or(true);
  table.finish();
  if (type.size() != 4 || type.find_first_not_of("0123456789") != std::string::npos)
    table.fail("call_type", phrase("give four digits in quotes, such as \"0399\""));
  content.type = std::stoi(type);
  m.dots = dots.value_or(craft::least_dots(content, station.channel_hz));
  if (std::abs(craft::channel_near(station.channel_hz) - station.channel_hz) > 1)
    table.fail("channel_hz",
               fmt::format("the nearest channel is {}", craft::channel_near(station.channel_hz)));
  if (data.size() > 256) table.fail("data", phrase("at most 256 characters fit"));
  if (content.is_emergency() && !(data.empty() && content.addressee.empty()))
    table.fail("call_type", phrase("0199, 0299 and 0399 carry no addressee and no data"));
  try {
    craft::encode(content);
  } catch (const FieldError& error) {
    table.fail(error.key(), error.cause());
  }
  return station;
}

}  // namespace

std::vector<BandCenter> Profile::centers() const {
  if (small_craft) return {{*band_near(small_craft->channel_hz), small_craft->channel_hz}};
  if (class_b) return {{Band::ais}};
  std::vector<BandCenter> all = {{Band::satellite}, {Band::ais}, {Band::homer}};
  if (homer.enabled && homer.is_also_on_243) all.push_back({Band::homer_243});
  return all;
}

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
  auto return_link = root.table("return_link");
  const auto class_b = root.table("class_b");
  const auto small_craft = root.table("small_craft");
  root.finish();
  if (class_b || small_craft) {
    if (generation || message || burst || ais || homer || return_link || (class_b && small_craft))
      root.fail(class_b ? "class_b" : "small_craft",
                phrase("a profile is of one kind of equipment; only [position] goes with this table"));
    Profile profile;
    if (class_b) profile.class_b = read_class_b(*class_b);
    if (small_craft) profile.small_craft = read_small_craft(*small_craft);
    if (position) read_position(*position, profile.position);
    return profile;
  }
  if (!generation) root.fail("generation", phrase("it is missing; give 1 or 2"));
  if (!message) root.fail("message", phrase("the table is missing; each preset shows one"));

  Profile profile{.generation = *generation == 1 ? Generation::first : Generation::second};
  read_fields(*message, profile.fields);
  if (burst) read_burst(*burst, profile.generation, profile.burst);
  if (ais) read_ais(*ais, profile.ais);
  if (homer) read_homer(*homer, profile.homer);
  if (position) read_position(*position, profile.position);
  if (return_link) {
    profile.acknowledged_after_s = return_link->number("acknowledged_after_s", 0, kLongestRunS);
    return_link->finish();
  }
  try {
    const BeaconKind kind = MessageCoder(profile).identity().kind;
    if (profile.acknowledged_after_s && kind != BeaconKind::rls)
      return_link->fail("acknowledged_after_s", phrase("only an RLS beacon has a return link"));
    if (kind == BeaconKind::elt_dt) {
      if (profile.burst.has_short_self_test)
        burst->fail("short_self_test", phrase("an ELT(DT)'s self-test is always long"));
      if (profile.ais.enabled)
        ais->fail("enabled", phrase("an ELT(DT) has no AIS; its bursts leave no room for it"));
      if (!profile.homer.morse.empty())
        homer->fail("morse", phrase("an ELT(DT)'s bursts leave no room for Morse"));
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
