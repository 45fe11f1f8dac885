#include "hw/calibration.h"

#include <fmt/core.h>
#include <nlohmann/json.hpp>
#include <pwd.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>

#include "hw/input_error.h"
#include "hw/new_file.h"
#include "hw/text.h"

namespace bb::hw {
namespace {

using nlohmann::ordered_json;

UtcTime date_in(const ordered_json& entry) {
  const auto date = parse_utc(entry.at("date"));
  if (!date) throw std::invalid_argument("a date is not one");
  return *date;
}

double number_in(const ordered_json& entry, const char* key, double least, double most) {
  const double value = entry.at(key);
  if (!(value >= least && value <= most))
    throw std::invalid_argument(fmt::format("{} is outside {} to {}", key, least, most));
  return value;
}

}  // namespace

Level Calibration::Power::at_beacon() const {
  return {full_scale.dbm + attenuator_db, std::hypot(full_scale.uncertainty_db, attenuator_uncertainty_db)};
}

void Calibration::add(const Power& power) {
  std::erase_if(powers, [&](const Power& old) { return old.band == power.band && old.gains == power.gains; });
  powers.push_back(power);
}

std::filesystem::path data_folder() {
  const auto variable = [](const char* name) {
    return std::filesystem::path(std::getenv(name) != nullptr ? std::getenv(name) : "");
  };
  if (variable("XDG_DATA_HOME").is_absolute()) return variable("XDG_DATA_HOME") / "beaconbench";
  // Without HOME, the files must not scatter over whichever folders the program is run in.
  const passwd* user = variable("HOME").is_absolute() ? nullptr : getpwuid(getuid());
  return (user != nullptr ? user->pw_dir : "/" / variable("HOME")) / ".local/share/beaconbench";
}

std::filesystem::path calibration_path(const std::string& serial) {
  // An RTL-SDR's serial number is any text that its owner wrote.
  std::string name;
  for (const unsigned char c : serial)
    name +=
        std::isalnum(c) != 0 || c == '-' ? std::string(1, static_cast<char>(c)) : fmt::format("%{:02X}", c);
  return data_folder() / "calibration" / (name + ".json");
}

Calibration load_calibration(const std::string& serial) {
  Calibration calibration{serial};
  const std::filesystem::path path = calibration_path(serial);
  if (std::error_code error; serial.empty() || !std::filesystem::exists(path, error)) return calibration;
  const std::string text = read_text_file(path);
  try {
    const ordered_json root = ordered_json::parse(text);
    if (root.at("version").get<int>() > kCalibrationVersion)
      throw std::invalid_argument("a newer BeaconBench wrote it");
    for (const auto& [reference, entry] : root.at("clocks").items())
      calibration.clocks[reference] = {number_in(entry, "error_ppm", -300, 300),
                                       number_in(entry, "uncertainty_ppm", 0, 1000), date_in(entry)};
    for (const ordered_json& entry : root.at("powers")) {
      calibration.add(
          {entry.at("band"),
           entry.at("gains"),
           {number_in(entry, "full_scale_dbm", -300, 300), number_in(entry, "uncertainty_db", 0, 100)},
           number_in(entry, "attenuator_db", 0, 200),
           number_in(entry, "attenuator_uncertainty_db", 0, 100),
           date_in(entry)});
    }
  } catch (const std::exception& error) {
    throw InputError(
        path.string(),
        phrase("this calibration cannot be read ({:.160}); move it away, and calibrate again", error.what()));
  }
  return calibration;
}

void save_calibration(const Calibration& calibration) {
  if (calibration.serial.empty())
    throw InputError("calibrate", phrase("this radio has no serial number to keep a calibration under"));
  ordered_json root = {{"version", kCalibrationVersion},
                       {"clocks", ordered_json::object()},
                       {"powers", ordered_json::array()}};
  for (const auto& [reference, clock] : calibration.clocks)
    root["clocks"][reference] = {{"error_ppm", clock.error_ppm},
                                 {"uncertainty_ppm", clock.uncertainty_ppm},
                                 {"date", format_utc(clock.date)}};
  for (const Calibration::Power& power : calibration.powers) {
    root["powers"].push_back({{"band", power.band},
                              {"gains", power.gains},
                              {"full_scale_dbm", power.full_scale.dbm},
                              {"uncertainty_db", power.full_scale.uncertainty_db},
                              {"attenuator_db", power.attenuator_db},
                              {"attenuator_uncertainty_db", power.attenuator_uncertainty_db},
                              {"date", format_utc(power.date)}});
  }
  write_whole_file(calibration_path(calibration.serial), root.dump(1) + '\n');
}

}  // namespace bb::hw
