// Finds a better gain from a first self-test that clipped or was faint.
#pragma once

#include "app/bench/test_description.h"
#include "app/record/test_record.h"

namespace bb {

/// By the band's name, for each band that needs another. Empty unless the test was of a self-test on one
/// radio whose gain the operator left open. Throws InputError.
std::map<std::string, hw::Gains> better_gains(const TestDescription& description, const TestRecord& test);

/// Whether a first self-test is to show the gain.
bool finds_gain(const TestDescription& description);

/// The beacon's bands in the order of this test's self-test; none unless all that are fitted were heard.
std::vector<Band> order_heard(const TestDescription& description, const TestRecord& test);

}  // namespace bb
