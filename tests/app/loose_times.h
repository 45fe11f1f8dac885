// Benches whose times are known only loosely: after an overflow with no time stamp, or between two radios.
#pragma once

#include "app/plans/plans.h"
#include "tests/support/bench.h"

namespace bb::test {

struct LooseBench {
  /// How far each radio's start may be off.
  double reach_s = 0;
  /// Of each radio.
  int most_overflows = 0;
  double clock_ppm = 0;
};

/// The timeline as such radios give it, with the uncertainties that they state.
Timeline loosened(const Timeline& exact, const LooseBench& bench, Random& random);

inline constexpr int kLooseBenches = 600;

/// Judges the timeline on each of many seeded benches, and fails the test if a check whose id begins with
/// `group` has the forbidden verdict. Gives how often each check failed.
std::map<std::string_view, int> expect_never_on_loose_benches(Verdict forbidden, const Timeline& exact,
                                                              const std::string& plan,
                                                              const CheckOptions& options,
                                                              std::string_view group = "");

}  // namespace bb::test
