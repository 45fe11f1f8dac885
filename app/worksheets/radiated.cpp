// The worksheets on the radiated power of the homer and of AIS, read at each azimuth.
#include <fmt/core.h>

#include <algorithm>

#include "app/model/number_text.h"
#include "app/worksheets/parts.h"
#include "blocks/dsp/statistics.h"

namespace bb {
namespace {

/// What differs from one reading to the next.
constexpr double kReadingDb = 0.2;

Band band_of(const Worksheet& sheet) { return worksheet_kind(sheet.kind).radiated.value(); }

/// EPIRB C.4.3.2, which adds the antenna's gain by a slip.
Measurement radiated_dbm(const Worksheet& sheet, double reading_dbm) {
  const double wavelength_m = kLightMetresPerSecond / info(band_of(sheet)).center_hz;
  const double path_db = to_db(square(2 * kTwoPi * sheet.distance_m / wavelength_m));
  return Measurement{reading_dbm - sheet.antenna_gain_db + sheet.cable_loss_db + path_db,
                     sheet.uncertainty_db}
      .widened(kReadingDb);
}

std::vector<double> sorted_readings_dbm(const Worksheet& sheet) {
  std::vector<double> readings_dbm;
  readings_dbm.reserve(sheet.readings_dbm.size());
  for (const auto& entry : sheet.readings_dbm) readings_dbm.push_back(entry.second);
  std::ranges::sort(readings_dbm);
  return readings_dbm;
}

bool is_whole(const Worksheet& sheet) {
  return std::ssize(sheet.readings_dbm) == worksheet_kind(sheet.kind).rows;
}

Check unfinished(const Worksheet& sheet, std::string_view id) {
  return not_observed(limit_for(id),
                      plural("{} of the {} azimuths has been read.", "{} of the {} azimuths have been read.",
                             sheet.readings_dbm.size(), worksheet_kind(sheet.kind).rows));
}

}  // namespace

WorksheetTable radiated_table(const Worksheet& sheet) {
  const int azimuths = worksheet_kind(sheet.kind).rows;
  WorksheetTable table = {
      {phrase("Azimuth"), phrase("Reading, dBm"), verbatim(band_of(sheet) == Band::homer ? "PERP" : "EIRP")}};
  for (int place = 0; place < azimuths; ++place) {
    Phrases& row = table.emplace_back(3);
    row[0] = verbatim(fmt::format("{}°", 360 * place / azimuths));
    const auto reading = sheet.readings_dbm.find(place);
    if (reading == sheet.readings_dbm.end()) continue;
    row[1] = verbatim(reading->second);
    row[2] = verbatim(to_string(radiated_dbm(sheet, reading->second), "dBm"));
  }
  return table;
}

Checks pattern_checks(const Worksheet& sheet) {
  if (!is_whole(sheet))
    return {unfinished(sheet, "radiated.homer_median"), unfinished(sheet, "radiated.homer_spread")};
  const std::vector<double> readings_dbm = sorted_readings_dbm(sheet);
  return {judge(limit_for("radiated.homer_median"), radiated_dbm(sheet, median(readings_dbm))),
          // Of the highest eleven.
          judge(limit_for("radiated.homer_spread"),
                Measurement{readings_dbm.back() - readings_dbm[1], kReadingDb}.widened(kReadingDb))};
}

Checks least_checks(const Worksheet& sheet, std::string_view id) {
  if (sheet.readings_dbm.empty()) return {unfinished(sheet, id)};
  const Check check = judge(limit_for(id), radiated_dbm(sheet, sorted_readings_dbm(sheet).front()));
  return {is_whole(sheet) || check.verdict == Verdict::fail ? check : unfinished(sheet, id)};
}

}  // namespace bb
