// Benches whose times are known only loosely: after an overflow with no time stamp, or between two radios.
#pragma once

#include "app/plans/plans.h"

namespace bb::test {

inline constexpr int kLooseBenches = 600;

/// Judges the timeline on each of many seeded benches, and fails the test if a check whose id begins with
/// `group` has the forbidden verdict. Gives how often each check failed.
std::map<std::string_view, int> expect_never_on_loose_benches(Verdict forbidden, const Timeline& exact,
                                                              const std::string& plan,
                                                              const CheckOptions& options,
                                                              std::string_view group = "");

}  // namespace bb::test
