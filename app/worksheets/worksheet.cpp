#include "app/worksheets/worksheet.h"

#include <fmt/core.h>

#include <algorithm>

#include "app/model/named.h"
#include "app/worksheets/parts.h"
#include "hw/input_error.h"

namespace bb {

std::span<const WorksheetKind> worksheet_kinds() {
  static const Phrase battery = phrase(
      "Use a battery that has been on for 44 hours. Keep the search antenna 10 m away, at the elevation "
      "from 5 to 20 degrees that gives the most gain, and turn the beacon for each reading.");
  static const Phrase grounded =
      sentences({phrase("Stand the beacon in a ground plane of at least 75 cm radius, up to its water line."),
                 battery});
  static const Phrase raised =
      sentences({phrase("Stand the beacon on a dry box, its base 450 mm above the ground, with "
                        "absorber at the reflection point."),
                 battery});
  static const std::vector<WorksheetKind> kinds = [] {
    std::vector<WorksheetKind> all = {
        {"gnss-scenarios",
         phrase("GNSS scenarios"),
         phrase(
             "Keep the beacon in its calibrated chamber, and fill in one worksheet for each constellation "
             "that it uses. Each scenario has at least 5 satellites, an HDOP under 3, and the nominal level, "
             "which is -130 dBm for GPS. Start the simulator, switch the beacon on within 10 s, and listen "
             "until a burst has a position or 13 minutes have passed. Then leave it off for the time that "
             "its maker gives for it to discharge, and a minute more. A failed scenario is not repeated."),
         26,
         std::nullopt,
         gnss_checks,
         {{"constellation", phrase("Constellation"), FormLine::Kind::text}}},
        {"homer-12", phrase("Homer's radiated power, on a ground plane"), grounded, 12, Band::homer,
         pattern_checks},
        {"homer-4", phrase("Homer's radiated power, raised"), raised, 4, Band::homer,
         [](const Worksheet& sheet) { return least_checks(sheet, "radiated.homer_raised"); }},
        {"ais-12", phrase("AIS radiated power, on a ground plane"), grounded, 12, Band::ais,
         [](const Worksheet& sheet) { return least_checks(sheet, "radiated.ais_least"); }},
        {"ais-4", phrase("AIS radiated power, raised"), raised, 4, Band::ais,
         [](const Worksheet& sheet) { return least_checks(sheet, "radiated.ais_raised"); }}};
    for (const auto forms : {antenna_forms, navigation_forms, equipment_forms})
      std::ranges::move(forms(), std::back_inserter(all));
    return all;
  }();
  return kinds;
}

const WorksheetKind& worksheet_kind(const std::string& name) {
  const std::span<const WorksheetKind> kinds = worksheet_kinds();
  const auto kind = std::ranges::find(kinds, name, &WorksheetKind::name);
  if (kind == kinds.end())
    throw InputError(name, "there is no such worksheet; give one of " + names_of(kinds));
  return *kind;
}

WorksheetTable table_of(const Worksheet& sheet) {
  const WorksheetKind& kind = worksheet_kind(sheet.kind);
  return kind.is_form() ? form_table(sheet) : kind.radiated ? radiated_table(sheet) : gnss_table(sheet);
}

Report judge(const Worksheet& sheet) {
  const WorksheetKind& kind = worksheet_kind(sheet.kind);
  Report report{.plan = sheet.kind, .beacon = sheet.beacon, .checks = kind.checks(sheet)};
  if (kind.radiated) {
    report.notes.push_back(
        phrase("The readings were typed in. Distance {} m, elevation {} degrees, antenna gain {} dB, cable "
               "loss {} dB, all good to {} dB.",
               sheet.distance_m, sheet.elevation_deg, sheet.antenna_gain_db, sheet.cable_loss_db,
               sheet.uncertainty_db));
  }
  if (const auto entry = sheet.entries.find("constellation"); entry != sheet.entries.end())
    report.notes.push_back(phrase("The simulator's constellation was {}.", entry->second));
  report.verdict = verdict_of(report.checks);
  return report;
}

}  // namespace bb
