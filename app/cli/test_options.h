// The options that describe a test, and those for its report.
#pragma once

#include "app/bench/settings.h"
#include "app/cli/commands.h"
#include "app/cli/option.h"

namespace bb::cli {

Options test_options(SettingRow::Group group, TestDescription& test);
Options report_options(Request& request);
Options paperwork_options(Paperwork& paperwork);
/// What was not given this time stays as it was.
void add_paperwork(const Paperwork& given, Paperwork& kept);

}  // namespace bb::cli
