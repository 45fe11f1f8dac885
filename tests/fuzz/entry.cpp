// libFuzzer's entry, for the target that BEACONBENCH_FUZZ_TARGET names.
#include <cstdint>
#include <cstdlib>

#include "tests/support/fuzz_targets.h"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  static const char* name = std::getenv("BEACONBENCH_FUZZ_TARGET");
  static const auto target = bb::test::fuzz_targets().at(name != nullptr ? name : "");
  target({reinterpret_cast<const char*>(data), size});
  return 0;
}
