// What the terminal shows. Each text ends in a line end.
#pragma once

#include "app/record/test_record.h"

namespace bb {

/// A message field by field.
std::string to_text(const BeaconMessage& message);
/// One line and the event's notes; with `verbose`, its measurements and fields as well.
std::string to_text(const Event& event, bool verbose);
/// Failures first, then what is still open and how to settle it, then the passes.
std::string to_text(const Report& report);
std::string to_text(const ais::Message& message);
std::string to_text(const WorksheetTable& cells);
/// Any worksheet's or campaign's table, and its report.
std::string to_text(const TestRecord& test);

}  // namespace bb
