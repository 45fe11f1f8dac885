#include <fmt/core.h>

#include <algorithm>

#include "app/language/translate.h"
#include "app/model/number_text.h"
#include "app/worksheets/parts.h"
#include "blocks/dsp/statistics.h"

namespace bb {
namespace {

/// What differs from one reading to the next.
constexpr double kReadingDb = 0.2;

bool is_homer(const Worksheet& sheet) { return sheet.kind.starts_with("homer"); }

/// EPIRB C.4.3.2, which adds the antenna's gain by a slip.
Measurement radiated_dbm(const Worksheet& sheet, double reading_dbm) {
  const double wavelength_m = 299792458 / info(is_homer(sheet) ? Band::homer : Band::ais).center_hz;
  const double path_db = to_db(square(2 * kTwoPi * sheet.distance_m / wavelength_m));
  return Measurement{reading_dbm - sheet.antenna_gain_db + sheet.cable_loss_db + path_db,
                     sheet.uncertainty_db}
      .widened(kReadingDb);
}

}  // namespace

std::vector<std::vector<std::string>> radiated_table(const Worksheet& sheet, int azimuths) {
  std::vector<std::vector<std::string>> table = {
      {tr("Azimuth"), tr("Reading, dBm"), is_homer(sheet) ? "PERP" : "EIRP"}};
  for (int place = 0; place < azimuths; ++place) {
    const auto reading = sheet.readings_dbm.find(place);
    const bool is_read = reading != sheet.readings_dbm.end();
    table.push_back({fmt::format("{}°", 360 * place / azimuths),
                     is_read ? fmt::format("{}", reading->second) : "",
                     is_read ? to_string(radiated_dbm(sheet, reading->second), "dBm") : ""});
  }
  return table;
}

Checks radiated_checks(const Worksheet& sheet, int azimuths) {
  std::vector<double> readings_dbm;
  readings_dbm.reserve(sheet.readings_dbm.size());
  for (const auto& entry : sheet.readings_dbm) readings_dbm.push_back(entry.second);
  std::ranges::sort(readings_dbm);
  const bool is_whole = std::ssize(readings_dbm) == azimuths;
  const auto open = [&](std::string_view id) {
    return not_observed(limit_for(id),
                        fmt::format("{} of the {} azimuths have been read.", readings_dbm.size(), azimuths));
  };
  if (sheet.kind == "homer-12") {
    if (!is_whole) return {open("radiated.homer_median"), open("radiated.homer_spread")};
    // Of the highest eleven.
    return {judge(limit_for("radiated.homer_median"), radiated_dbm(sheet, median(readings_dbm))),
            judge(limit_for("radiated.homer_spread"),
                  Measurement{readings_dbm.back() - readings_dbm[1], kReadingDb}.widened(kReadingDb))};
  }
  const std::string_view id = is_homer(sheet) ? "radiated.homer_raised"
                              : azimuths == 4 ? "radiated.ais_raised"
                                              : "radiated.ais_least";
  if (readings_dbm.empty()) return {open(id)};
  const Check check = judge(limit_for(id), radiated_dbm(sheet, readings_dbm.front()));
  return {is_whole || check.verdict == Verdict::fail ? check : open(id)};
}

}  // namespace bb
