// Holds a group of checks to the rule that each has a test that passes it and one that fails it.
#pragma once

#include <gmock/gmock.h>

#include "app/language/translate.h"
#include "app/output/text.h"
#include "tests/app/english.h"
#include "tests/app/test_beacon.h"

namespace bb::test {

using CheckIds = std::set<std::string_view>;

class VerdictTally {
 public:
  /// Expects these checks to fail, and no other.
  Report expect(const CheckIds& failing, const Report& report) {
    EXPECT_EQ(ids_with(report, Verdict::fail), failing) << to_text(report);
    passed_.merge(ids_with(report, Verdict::pass));
    failed_.merge(ids_with(report, Verdict::fail));
    const InLanguage japanese(to_language("ja"));
    for (const Check& check : report.checks) EXPECT_EQ(english_in(tr(check.reason)), "") << check.reason;
    return report;
  }

  Report expect_pass(const Report& report) {
    EXPECT_EQ(report.verdict, Verdict::pass) << to_text(report);
    return expect({}, report);
  }

  /// For a check whose worst verdict is inconclusive.
  void expect_doubt(std::string_view id, const Report& report) {
    EXPECT_EQ(expect({}, report).verdict, Verdict::inconclusive);
    EXPECT_EQ(check_in(report, id).verdict, Verdict::inconclusive);
    failed_.insert(id);
  }

  void expect_both_verdicts_of(const CheckIds& ids) const {
    EXPECT_FALSE(ids.empty());
    EXPECT_THAT(passed_, testing::IsSupersetOf(ids));
    EXPECT_THAT(failed_, testing::IsSupersetOf(ids));
  }

 private:
  CheckIds passed_;
  CheckIds failed_;
};

/// A steady tone with soft edges.
inline Transmission tone_at(double frequency_hz, Interval time, double amplitude) {
  const PowerEnvelope envelope(time.length_s(), 1e-3, 1e-3);
  return {
      {envelope.begin_s(), envelope.end_s(), [=](double t_s) { return Complex(envelope.amplitude(t_s)); }},
      frequency_hz,
      {time.begin_s, 0, amplitude}};
}

}  // namespace bb::test
