// A test's checks and its events, for a spreadsheet.
#pragma once

#include "app/record/test_record.h"

namespace bb::report {

std::string checks_csv(const TestRecord& test);
std::string events_csv(const Timeline& timeline);

}  // namespace bb::report
