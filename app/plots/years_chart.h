// One beacon's frequency and power, from test to test.
#pragma once

#include "app/plots/chart.h"
#include "app/record/test_record.h"

namespace bb::plots {

/// A chart for each of the two that was measured on 406 MHz, with every value's uncertainty. The tests must
/// have been judged, and come newest first.
std::vector<Chart> charts_over_years(std::span<const TestRecord> tests);

}  // namespace bb::plots
