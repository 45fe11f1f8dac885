#include "hw/chamber/settings.h"

#include <fmt/format.h>

#include <algorithm>
#include <sstream>
#include <stdexcept>

namespace bb::chamber {
namespace {

const Build& build_named(const std::string& key) {
  // clang-format off
  static const Build builds[] = {
      {"hackrf", "HackRF One", 8,  14,   0.02F,  0.005F,  -112, 32, 131072, 0.25, 0.001, 0.001, 1e6,  6e9,     2e6,   20e6,  false,
       {{"LNA", 40}, {"AMP", 14}, {"VGA", 62}}, {{"VGA", 47}, {"AMP", 14}}},
      {"b200",   "B200",       12, 1.1,  0.001F, 0.0005F, -122, 30, 8160,   0.4,  0.08,  0.003, 70e6, 6e9,     200e3, 56e6,  true,
       {{"PGA", 76}}, {{"PGA", 89.75}}},
      {"x310",   "X310",       14, -0.8, 0.001F, 0.0005F, -128, 10, 8160,   0.4,  0.001, 0.001, 10e6, 6e9,     200e3, 200e6, true,
       {{"PGA", 31.5}}, {{"PGA", 31.5}}},
      {"rtlsdr", "RTL-SDR",    8,  -17,  0.01F,  0,       -106, 10, 131072, 1,    0.03,  0.03,  24e6, 1.764e9, 225e3, 3.2e6, false,
       {{"TUNER", 49.6}}, {}}};
  // clang-format on
  const auto* found = std::ranges::find(builds, key, &Build::key);
  if (found == std::end(builds))
    throw std::invalid_argument("the chamber's model may be hackrf, b200, x310 or rtlsdr");
  return *found;
}

}  // namespace

Settings::Settings(const std::map<std::string, std::string>& keys) {
  // SoapySDR and UHD add the first ones.
  std::vector<std::string> known = {"driver", "type", "label", "instance", "master_clock_rate"};
  const size_t added = known.size();
  const auto text = [&](const char* key, const std::string& otherwise = "") {
    known.emplace_back(key);
    return keys.contains(key) ? keys.at(key) : otherwise;
  };
  // With colons between them.
  const auto numbers = [&](const char* key, double least, double most, size_t most_count) {
    std::istringstream items(text(key) + ":");
    std::vector<double> values;
    for (std::string item; keys.contains(key) && std::getline(items, item, ':');) {
      char* end = nullptr;
      const double value = std::strtod(item.c_str(), &end);
      if (item.empty() || *end != '\0' || !(value >= least && value <= most))
        throw std::invalid_argument(fmt::format("the chamber's {} may be {} to {}", key, least, most));
      if (values.size() == most_count)
        throw std::invalid_argument(fmt::format("the chamber's {} has too many numbers", key));
      values.push_back(value);
    }
    return values;
  };
  const auto number = [&](const char* key, double least, double most) {
    const std::vector<double> values = numbers(key, least, most, 1);
    return values.empty() ? std::nullopt : std::optional(values[0]);
  };
  build = build_named(text("model", "b200"));
  const std::string usual_serial = std::string("chamber-") + build.key;
  serial = text("serial", usual_serial);
  is_unique = serial != usual_serial;
  air = text("air", "default");
  play = text("play");
  delay_s = number("delay", 0, 1e6).value_or(0);
  log = text("log");
  build.clock_ppm = number("ppm", -200, 200).value_or(build.clock_ppm);
  loss_db = number("loss", -60, 200).value_or(0);
  has_reference = number("reference", 0, 1).value_or(is("hackrf") ? 0 : 1) != 0;
  // A HackRF takes a reference whenever one is there.
  is_locked = has_reference && is("hackrf");
  if (is_locked) build.clock_ppm = 0;
  master_clock_hz = is("x310") ? 200e6 : 32e6;
  boards = static_cast<int>(number("boards", 1, is("x310") ? 2 : 1).value_or(is("x310") ? 2 : 1));
  link_hz = number("link", 1e6, 200e6).value_or(200e6);
  flaws_db = number("flaws", -60, 20).value_or(0);
  if (number("ideal", 0, 1).value_or(0) != 0) flaws_db.reset();
  hand_db = number("hand", 0, 20).value_or(0);
  unplug_s = number("unplug", 0, 1e6);
  replug_s = number("replug", 0, 1e6);
  stall_s = number("stall", 0, 1e6);
  overflow_s = number("overflow", 0, 1e6);
  mute_s = number("mute", 0, 1e6);
  const std::vector<double> dropout = numbers("dropout", 0, 1e6, 2);
  if (!dropout.empty()) dropout_s = dropout[0];
  if (dropout.size() == 2) dropout_length_s = dropout[1];
  unlocked_hz = numbers("unlock", 0, 6e9, 2);
  if (unlocked_hz.size() == 1) unlocked_hz.push_back(build.most_hz);
  rates_hz = numbers("rates", build.least_rate_hz, build.most_rate_hz, 16);
  // The search hands it on, as SoapyRTLSDR's does.
  text("product");
  knows_blog_v4 = number("librtlsdr", 0, 99).value_or(0.6) >= 2;
  has_old_firmware = number("firmware", 2014, 2099).value_or(2022) < 2022;
  for (const auto& [key, value] : keys) {
    if (std::ranges::count(known, key) == 0)
      throw std::invalid_argument(
          fmt::format("the chamber has no key {}; it has {}", key,
                      fmt::join(known.begin() + static_cast<long>(added), known.end(), ", ")));
  }
}

}  // namespace bb::chamber
