// What each family of worksheets gives to worksheet.cpp.
#pragma once

#include "app/worksheets/worksheet.h"

namespace bb {

std::vector<std::vector<std::string>> gnss_table(const Worksheet& sheet);
Checks gnss_checks(const Worksheet& sheet);

std::vector<std::vector<std::string>> radiated_table(const Worksheet& sheet, int azimuths);
Checks radiated_checks(const Worksheet& sheet, int azimuths);

}  // namespace bb
