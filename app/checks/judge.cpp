#include "app/checks/judge.h"

#include <algorithm>

namespace bb {
namespace {

/// How far the value lies beyond its limit; negative inside it.
double excess(const Check& check) {
  if (!check.value) return check.verdict == Verdict::pass ? -kNoBound : kNoBound;
  return std::max(check.limit.low - check.value->value, check.value->value - check.limit.high);
}

}  // namespace

Check& Check::because(const Phrase& text) {
  reason = sentences({reason, text});
  return *this;
}

Check& Check::in_doubt(const Phrase& cause) {
  verdict = Verdict::inconclusive;
  return because(cause);
}

Check& Check::not_required() {
  is_required = false;
  return *this;
}

Check& Check::at(double time_s) {
  t_s = time_s;
  return *this;
}

Check judge(const Limit& limit, Measurement value) {
  Check check{limit, Verdict::inconclusive, value};
  if (value.low() >= limit.low && value.high() <= limit.high) check.verdict = Verdict::pass;
  if (value.high() < limit.low || value.low() > limit.high) check.verdict = Verdict::fail;
  if (check.verdict == Verdict::inconclusive) check.reason = phrase("The limit lies within the uncertainty.");
  return check;
}

Check found(const Limit& limit, Verdict verdict, const Phrase& reason) {
  return {limit, verdict, std::nullopt, reason};
}

Checks worst_first(Checks checks) {
  std::ranges::stable_sort(checks, std::greater{}, [](const Check& check) {
    return std::pair(check.is_not_judged() ? Verdict::pass : check.verdict, check.is_not_judged());
  });
  return checks;
}

Check worst(const Checks& findings) {
  return std::ranges::max(findings, {},
                          [](const Check& check) { return std::pair(check.verdict, excess(check)); });
}

std::optional<Check> worst_if_any(const Checks& findings) {
  return findings.empty() ? std::nullopt : std::optional(worst(findings));
}

Check worst_of_many(Checks findings) {
  const auto count = static_cast<double>(findings.size());
  const auto failures = static_cast<double>(std::ranges::count(findings, Verdict::fail, &Check::verdict));
  for (Check& check : findings) {
    // Chance does not make most of them fail.
    if (check.verdict != Verdict::fail || !check.value || 2 * failures > count) continue;
    const Measurement widened = {check.value->value, check.value->uncertainty * (1 + 0.17 * std::log(count))};
    if (judge(check.limit, widened).verdict == Verdict::fail) continue;
    check.value = widened;
    check.in_doubt(
        phrase("A few of many lie just outside the limit, as noise alone may make them; repeat with a "
               "stronger signal."));
  }
  return worst(findings);
}

Check by_our_own_limit(Check check) {
  if (check.verdict != Verdict::fail) return check;
  return check.in_doubt(phrase("The regulation gives no figure for this, so it fails nothing."));
}

}  // namespace bb
