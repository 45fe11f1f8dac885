#include "app/worksheets/worksheet.h"

#include <fmt/core.h>

#include <algorithm>

#include "app/language/translate.h"
#include "app/model/named.h"
#include "app/worksheets/parts.h"
#include "hw/input_error.h"

namespace bb {

std::vector<WorksheetKind> worksheet_kinds() {
  const std::string battery =
      tr("Use a battery that has been on for 44 hours. Keep the search antenna 10 m away, at the elevation "
         "from 5 to 20 degrees that gives the most gain, and turn the beacon for each reading.");
  const std::string grounded =
      tr("Stand the beacon in a ground plane of at least 75 cm radius, up to its water line.") + " " +
      battery;
  const std::string raised = tr("Stand the beacon on a dry box, its base 450 mm above the ground, with "
                                "absorber at the reflection point.") +
                             " " + battery;
  return {{kGnssWorksheet, tr("GNSS scenarios"),
           tr("Keep the beacon in its chamber. For each scenario, start the GNSS simulator, switch the "
              "beacon on within 10 s, and listen until a burst has a position or 13 minutes have passed. "
              "Then switch it off until it has lost its fix. A failed scenario is not repeated."),
           26},
          {"homer-12", tr("Homer's radiated power, on a ground plane"), grounded, 12},
          {"homer-4", tr("Homer's radiated power, raised"), raised, 4},
          {"ais-12", tr("AIS radiated power, on a ground plane"), grounded, 12},
          {"ais-4", tr("AIS radiated power, raised"), raised, 4}};
}

WorksheetKind worksheet_kind(const std::string& name) {
  const std::vector<WorksheetKind> kinds = worksheet_kinds();
  const auto kind = std::ranges::find(kinds, name, &WorksheetKind::name);
  if (kind == kinds.end())
    throw InputError(name, "there is no such worksheet; give one of " + names_of(kinds));
  return *kind;
}

std::vector<std::vector<std::string>> table_of(const Worksheet& sheet) {
  return sheet.kind == kGnssWorksheet ? gnss_table(sheet)
                                      : radiated_table(sheet, worksheet_kind(sheet.kind).rows);
}

Report judge(const Worksheet& sheet) {
  const WorksheetKind kind = worksheet_kind(sheet.kind);
  Report report{
      .plan = kind.name,
      .beacon = sheet.beacon,
      .checks = sheet.kind == kGnssWorksheet ? gnss_checks(sheet) : radiated_checks(sheet, kind.rows)};
  if (sheet.kind != kGnssWorksheet) {
    report.notes.push_back(
        fmt::format("The readings were typed in. Distance {} m, elevation {} degrees, antenna gain {} dB, "
                    "cable loss {} dB, all good to {} dB.",
                    sheet.distance_m, sheet.elevation_deg, sheet.antenna_gain_db, sheet.cable_loss_db,
                    sheet.uncertainty_db));
  }
  report.verdict = worst(report.checks).verdict;
  return report;
}

}  // namespace bb
