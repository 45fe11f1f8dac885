// What each family of worksheets gives to worksheet.cpp.
#pragma once

#include "app/worksheets/worksheet.h"

namespace bb {

WorksheetTable gnss_table(const Worksheet& sheet);
Checks gnss_checks(const Worksheet& sheet);
WorksheetTable radiated_table(const Worksheet& sheet);
/// The median and the spread of a homer's readings.
Checks pattern_checks(const Worksheet& sheet);
/// The least reading against the limit with this id.
Checks least_checks(const Worksheet& sheet, std::string_view id);

WorksheetTable form_table(const Worksheet& sheet);
std::vector<WorksheetKind> antenna_forms();
std::vector<WorksheetKind> navigation_forms();
std::vector<WorksheetKind> equipment_forms();

}  // namespace bb
