// The one way to run a test: open its sources, listen, keep the history, and judge.
#pragma once

#include "app/bench/test_description.h"

namespace bb {

/// What a front end may follow of a running test. Only `say` must be given.
struct TestObserver {
  live::Say say;
  /// Once, with a record that has no events yet.
  std::function<void(const TestRecord& test, bool is_live)> on_open;
  ListenHandlers listening;
  /// Now and then, when the record has more events.
  std::function<void(const TestRecord& test)> on_growth;
  /// The time at which the operator has said that the beacon was switched on.
  std::function<std::optional<double>()> switch_on_s;
  /// Without it, what needs the operator's hand stays open.
  live::Ask ask;
};

struct TestOutcome {
  TestRecord test;
  /// A radio failed, and so the test was cut short.
  bool has_lost_radio = false;
  /// Why it is not whole in the history; empty if it is, or was not to be.
  Phrase history_fault;
  /// By the band's name, where a first self-test showed that the radio needed others.
  std::map<std::string, hw::Gains> found_gains;
};

/// The record as it stands before anything is heard.
TestRecord record_of(const TestDescription& description);

/// A self-test that clips or is faint is asked for once more, at a better gain. A stop ends it early, and it
/// is judged on what it has heard. Throws InputError.
TestOutcome run_test(const TestDescription& description, const TestObserver& observer,
                     const std::stop_token& stop);

}  // namespace bb
