// Turns measurements and limits into verdicts.
#pragma once

#include <optional>
#include <vector>

#include "app/checks/limits.h"
#include "app/model/verdict.h"
#include "blocks/base/measurement.h"

namespace bb {

struct Check {
  Limit limit;
  Verdict verdict = Verdict::not_observed;
  std::optional<Measurement> value;
  /// What was found; for an open verdict, what would settle it.
  Phrase reason;
  /// When the transmission that decided it began.
  std::optional<double> t_s;
  /// More numbers for scripts, by name.
  std::vector<std::pair<std::string_view, double>> figures;

  /// False if the plan can pass while it stays open. It still counts if it fails.
  bool is_required = true;

  bool is_open() const { return verdict == Verdict::not_observed || verdict == Verdict::inconclusive; }
  bool is_not_judged() const { return is_open() && !is_required; }
  Check& not_required();
  Check& because(const Phrase& text);
  /// Makes it inconclusive, and adds the cause to its reason.
  Check& in_doubt(const Phrase& cause);
  Check& at(double time_s);
};

using Checks = std::vector<Check>;

inline void add_if_any(const std::optional<Check>& check, Checks& checks) {
  if (check) checks.push_back(*check);
}

/// Passes a value that lies inside the limit with all its uncertainty, and fails one that lies outside.
Check judge(const Limit& limit, Measurement value);
Check found(const Limit& limit, Verdict verdict, const Phrase& reason = {});
inline Check not_observed(const Limit& limit, const Phrase& reason) {
  return found(limit, Verdict::not_observed, reason);
}

/// In the order in which they are shown: failures, open checks, those not judged, passes, and the rest.
Checks worst_first(Checks checks);

/// The worst of several findings on one check; of equals, the one furthest out or nearest its limit.
Check worst(const Checks& findings);
std::optional<Check> worst_if_any(const Checks& findings);
/// The worst of many measurements of one quantity. One in forty strays beyond its uncertainty by
/// chance, so the more there are, the further one must stray to fail.
Check worst_of_many(Checks findings);

/// A limit that no regulation gives can pass a unit, and never fail it.
Check by_our_own_limit(Check check);

}  // namespace bb
