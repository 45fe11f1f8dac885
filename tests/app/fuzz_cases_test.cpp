#include <gtest/gtest.h>

#include "tests/support/files.h"
#include "tests/support/fuzz_targets.h"

namespace bb::test {
namespace {

TEST(FuzzCases, TheSeedsAndAllThatFuzzingFoundAreHandled) {
  for (const auto& [name, target] : fuzz_targets()) {
    int count = 0;
    for (const auto& entry :
         std::filesystem::directory_iterator(BEACONBENCH_SOURCE "/tests/fuzz/cases/" + name)) {
      EXPECT_NO_THROW(target(read_file(entry.path()))) << entry.path();
      ++count;
    }
    EXPECT_GT(count, 0) << name;
  }
}

}  // namespace
}  // namespace bb::test
