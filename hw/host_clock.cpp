#include "hw/host_clock.h"

#include <dlfcn.h>

#include <thread>

namespace bb::hw {
namespace {

class SteadyClock : public HostClock {
 public:
  double now_s() const override { return steady_s(); }
  void sleep_until(double t_s) const override {
    std::this_thread::sleep_for(std::chrono::duration<double>(t_s - steady_s()));
  }
  UtcTime utc_at_zero() const override {
    // By the system clock as it stood at the first call, so that a later step of that clock moves nothing.
    static const UtcTime zero = later(std::chrono::system_clock::now(), -steady_s());
    return zero;
  }

 private:
  static double steady_s() {
    return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
  }
};

}  // namespace

const HostClock& host_clock() {
  static const SteadyClock steady;
  static const auto driven =
      reinterpret_cast<const HostClock* (*)()>(dlsym(RTLD_DEFAULT, "beaconbench_host_clock"));
  const HostClock* chosen = driven != nullptr ? driven() : nullptr;
  return chosen != nullptr ? *chosen : steady;
}

}  // namespace bb::hw
