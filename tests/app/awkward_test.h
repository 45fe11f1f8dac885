// A failed test whose texts would trouble a page, a query or a spreadsheet.
#pragma once

#include "app/record/test_record.h"
#include "tests/app/test_beacon.h"

namespace bb::test {

inline TestRecord awkward_test() {
  TestBeacon beacon = self_test(Generation::first);
  beacon.pulses[1].text = "=1+1<SCRIPT>";
  TestRecord test{.started = hw::kSimulationStart,
                  .plan = "self-test",
                  .paperwork = {"第十八 福栄丸 <i>&", "X\xFF\x01", "=HYPERLINK(\"x\")",
                                std::string(20000, 'w') + " the end"},
                  .timeline = beacon.hear()};
  test.paperwork.entries["battery"] = {Paperwork::Answer::no, "2020-01"};
  test.timeline.sources[0].provenance = {"HackRF One 406", "2026-02-03"};
  test.report = judge(test);
  return test;
}

}  // namespace bb::test
