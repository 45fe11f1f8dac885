#include "hw/host_clock.h"

#include <dlfcn.h>
#include <sys/timex.h>

#include <algorithm>
#include <cmath>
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
  std::optional<double> error_s() const override {
    // With no modes set, it only reads.
    timex state{};
    const int status = adjtimex(&state);
    if (status < 0 || status == TIME_ERROR || (state.status & STA_UNSYNC) != 0) return std::nullopt;
    // systemd-timesyncd estimates no error, and over the Internet is good to a few milliseconds.
    const long estimate_us = state.esterror > 0 ? state.esterror : std::min(state.maxerror, 5000L);
    // The offset is what the kernel has still to take out.
    return 1e-6 * static_cast<double>(estimate_us) +
           ((state.status & STA_NANO) != 0 ? 1e-9 : 1e-6) * std::abs(static_cast<double>(state.offset));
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
