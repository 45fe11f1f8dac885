#include "app/emulator/beacon_form.h"

#include <toml++/toml.h>

#include <sstream>

#include "app/emulator/message_coder.h"
#include "app/model/beacon_identity.h"
#include "hw/input_error.h"

namespace bb::emulator {
namespace {

using Identity = Protocol::Identity;

std::vector<Protocol> make_protocols() {
  using enum Generation;
  using enum Device;
  using enum Protocol::Identity;
  const auto location = [](int64_t code) {
    return decltype(Protocol::fields){{"protocol_flag", 0}, {"protocol_code", code}};
  };
  const auto user = [](int64_t code) {
    return decltype(Protocol::fields){{"protocol_flag", 1}, {"protocol_code", code}};
  };
  // T.001 Table A2, and T.018 Table 3.1.
  return {{N_("Standard test location"), first, unstated, number, location(0b1110), "data", 0xFFFFFF},
          {N_("National test location"), first, unstated, number, location(0b1111), "serial", 262143},
          {N_("Test user"), first, unstated, number, user(0b111), "data", 999999999},
          {N_("Standard location, EPIRB with MMSI"), first, epirb, mmsi, location(0b0010), "mmsi"},
          {N_("Standard location, EPIRB with serial number"), first, epirb, number, location(0b0110),
           "serial", 16383},
          {N_("Maritime user"), first, epirb, mmsi, user(0b010), "ship_id"},
          {N_("Radio call sign user"), first, epirb, call_sign, user(0b110), "call_sign"},
          {N_("Standard location, PLB with serial number"), first, plb, number, location(0b0111), "serial",
           16383},
          {N_("Standard location, ELT with serial number"), first, elt, number, location(0b0100), "serial",
           16383},
          {N_("Second generation, with MMSI"), second, unstated, mmsi, {{"vessel_id_type", 1}}, "mmsi"},
          {N_("Second generation, with call sign"),
           second,
           unstated,
           call_sign,
           {{"vessel_id_type", 2}},
           "call_sign"},
          {N_("Second generation, with serial number"),
           second,
           unstated,
           number,
           {{"vessel_id_type", 0}},
           "serial",
           16383}};
}

BeaconCoding coding_in(const BeaconMessage& message) {
  BeaconCoding coding{.device = message.device == Device::unstated ? Device::epirb : message.device,
                      .country = message.country,
                      .is_test = message.test_protocol};
  for (const Protocol& protocol : protocols()) {
    const bool fits = protocol.generation == message.generation && message.kind != BeaconKind::elt_dt &&
                      std::ranges::all_of(protocol.fields, [&](const auto& field) {
                        return number_in(message, field.first) == field.second;
                      });
    if (!fits) continue;
    coding.protocol = &protocol;
    coding.identity = protocol.identity == Identity::number
                          ? std::to_string(number_in(message, protocol.key).value_or(0))
                      : protocol.identity == Identity::call_sign ? identity_in(message).call_sign
                      : message.mmsi                             ? fmt::format("{:09}", *message.mmsi)
                                                                 : "";
  }
  return coding;
}

toml::table& table_in(toml::table& profile, std::string_view name) {
  return *profile.emplace<toml::table>(name).first->second.as_table();
}

void write_identity(const BeaconCoding& coding, toml::table& message) {
  const Protocol& protocol = *coding.protocol;
  const std::string& text = coding.identity;
  const bool is_first = protocol.generation == Generation::first;
  const bool is_digits =
      !text.empty() && text.size() <= 9 && text.find_first_not_of("0123456789") == std::string::npos;
  if (protocol.identity == Identity::call_sign) {
    if (is_first && text.find_first_not_of("0123456789", 4) != std::string::npos)
      throw InputError(phrase("Call sign"), phrase("only the first four characters may be letters"));
    message.insert_or_assign(protocol.key, text);
  } else if (protocol.identity == Identity::number) {
    if (!is_digits || std::stoi(text) > protocol.most)
      throw InputError(phrase("Serial number"),
                       phrase("give a whole number from {} to {}", 1, protocol.most));
    message.insert_or_assign(protocol.key, std::stoi(text));
  } else if (text.empty() && !is_first) {
    message.erase(protocol.key);
  } else if (!is_digits || text.size() != 9) {
    throw InputError(phrase("MMSI"), phrase("give nine digits"));
  } else if (is_first && std::stoi(text.substr(0, 3)) != coding.country) {
    throw InputError(phrase("MMSI"), phrase("its first three digits must be those of the country"));
  } else if (protocol.key == "ship_id") {
    message.insert_or_assign(protocol.key, text.substr(3));
  } else {
    message.insert_or_assign(protocol.key, std::stoi(is_first ? text.substr(3) : text));
  }
}

void write_coding(const BeaconCoding& coding, const BeaconCoding& before, toml::table& profile) {
  const Protocol& protocol = *coding.protocol;
  const bool is_first = protocol.generation == Generation::first;
  const int generation = is_first ? 1 : 2;
  if (profile["generation"].value_or(0) != generation) profile.erase("burst");
  profile.insert_or_assign("generation", generation);
  if (coding.protocol != before.protocol) {
    profile.erase("return_link");
    profile.insert_or_assign("message",
                             is_first ? toml::table() : toml::table{{"tac", 9999}, {"serial", 406}});
    for (const auto& [key, value] : protocol.fields) table_in(profile, "message").insert(key, value);
  }
  toml::table& message = table_in(profile, "message");
  message.insert_or_assign("country", coding.country);
  write_identity(coding, message);
  if (is_first) return;
  message.insert_or_assign("test_protocol", coding.is_test);
  message.insert_or_assign("beacon_type", coding.device == Device::plb   ? "PLB"
                                          : coding.device == Device::elt ? "ELT"
                                                                         : "EPIRB");
}

void write_signals(const BeaconForm& form, toml::table& profile) {
  for (const auto& [name, is_fitted] : {std::pair{"ais", form.has_ais}, {"homer", form.has_homer}}) {
    if (is_fitted || profile.contains(name)) table_in(profile, name).insert_or_assign("enabled", is_fitted);
  }
  if (form.has_homer) table_in(profile, "homer").insert_or_assign("also_243", form.has_243);
}

void write_position(const BeaconForm& form, toml::table& position) {
  for (const char* key : {"fitted", "latitude", "longitude", "nmea", "baud"}) position.erase(key);
  if (!form.has_gnss) {
    position.insert("fitted", false);
  } else if (form.position) {
    position.insert("latitude", form.position->latitude_deg);
    position.insert("longitude", form.position->longitude_deg);
  } else if (!form.nmea.empty()) {
    position.insert("nmea", form.nmea);
    position.insert("baud", form.baud);
  }
}

}  // namespace

std::span<const Protocol> protocols() {
  static const std::vector<Protocol> all = make_protocols();
  return all;
}

BeaconForm form_of(const Profile& profile) {
  return {profile.is_epirb() ? coding_in(MessageCoder(profile).identity()) : BeaconCoding{},
          profile.ais.enabled,
          profile.homer.enabled,
          profile.homer.is_also_on_243,
          profile.position.is_fitted,
          profile.position.start,
          profile.position.nmea,
          profile.position.baud};
}

std::string with_form(const std::string& text, const BeaconForm& form) {
  const Profile before = parse_profile(text, "");
  toml::table profile = toml::parse(text);
  if (before.is_epirb()) {
    const BeaconCoding old = form_of(before).coding;
    if (form.coding.protocol != nullptr && form.coding != old) write_coding(form.coding, old, profile);
    write_signals(form, profile);
  }
  write_position(form, table_in(profile, "position"));
  std::ostringstream written;
  written << toml::toml_formatter(profile, toml::format_flags::allow_hexadecimal_integers |
                                               toml::format_flags::allow_unicode_strings)
          << '\n';
  return written.str();
}

}  // namespace bb::emulator
