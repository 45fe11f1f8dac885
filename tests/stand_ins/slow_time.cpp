// Preloaded, it makes time pass kSlowness times more slowly, and alike in every process, so that a sanitized
// program keeps up with its virtual radios.
#include <dlfcn.h>
#include <linux/futex.h>
#include <pthread.h>
#include <sys/syscall.h>

#include <cstdint>
#include <ctime>

namespace {

constexpr int64_t kSlowness = BEACONBENCH_SLOWNESS;
constexpr int64_t kSecondNs = 1'000'000'000;

/// The function that one of ours stands before.
template <auto kOurs>
auto next(const char* name) {
  static const auto found = reinterpret_cast<decltype(kOurs)>(dlsym(RTLD_NEXT, name));
  return found;
}

int64_t to_ns(const timespec& time) { return time.tv_sec * kSecondNs + time.tv_nsec; }
timespec from_ns(int64_t ns) { return {ns / kSecondNs, ns % kSecondNs}; }

int64_t true_ns(clockid_t clock) {
  timespec now{};
  next<clock_gettime>("clock_gettime")(clock, &now);
  return to_ns(now);
}

/// Both clocks have been falling behind since the machine started.
int64_t slow_ns(clockid_t clock) {
  const int64_t up_ns = true_ns(CLOCK_MONOTONIC);
  return up_ns / kSlowness + (clock == CLOCK_REALTIME ? true_ns(clock) - up_ns : 0);
}

timespec stretched(const timespec& length) { return from_ns(kSlowness * to_ns(length)); }

/// A wait does not always name its clock, but only the calendar's has counted past 2001.
timespec true_deadline(const timespec& deadline) {
  const clockid_t clock = deadline.tv_sec > 1'000'000'000 ? CLOCK_REALTIME : CLOCK_MONOTONIC;
  return from_ns(true_ns(clock) + kSlowness * (to_ns(deadline) - slow_ns(clock)));
}

}  // namespace

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): glibc's names are reserved
extern "C" {

int clock_gettime(clockid_t clock, timespec* now) noexcept {
  if (clock != CLOCK_MONOTONIC && clock != CLOCK_REALTIME)
    return next<clock_gettime>("clock_gettime")(clock, now);
  *now = from_ns(slow_ns(clock));
  return 0;
}

int nanosleep(const timespec* length, timespec* left) {
  const timespec longer = stretched(*length);
  timespec rest{};
  const int result = next<nanosleep>("nanosleep")(&longer, &rest);
  if (left != nullptr) *left = from_ns(to_ns(rest) / kSlowness);
  return result;
}

/// As timeout(1) uses it.
int timer_settime(timer_t timer, int flags, const itimerspec* times, itimerspec* before) noexcept {
  const itimerspec longer = {stretched(times->it_interval), stretched(times->it_value)};
  return next<timer_settime>("timer_settime")(timer, flags, &longer, before);
}

int pthread_cond_timedwait(pthread_cond_t* condition, pthread_mutex_t* mutex, const timespec* deadline) {
  const timespec later = true_deadline(*deadline);
  return next<pthread_cond_timedwait>("pthread_cond_timedwait")(condition, mutex, &later);
}

int pthread_cond_clockwait(pthread_cond_t* condition, pthread_mutex_t* mutex, clockid_t clock,
                           const timespec* deadline) {
  const timespec later = true_deadline(*deadline);
  return next<pthread_cond_clockwait>("pthread_cond_clockwait")(condition, mutex, clock, &later);
}

int pthread_mutex_timedlock(pthread_mutex_t* mutex, const timespec* deadline) noexcept {
  const timespec later = true_deadline(*deadline);
  return next<pthread_mutex_timedlock>("pthread_mutex_timedlock")(mutex, &later);
}

int pthread_mutex_clocklock(pthread_mutex_t* mutex, clockid_t clock, const timespec* deadline) noexcept {
  const timespec later = true_deadline(*deadline);
  return next<pthread_mutex_clocklock>("pthread_mutex_clocklock")(mutex, clock, &later);
}

/// std::future waits by this.
long syscall(long number, long address, long operation, long value, const timespec* deadline, long other,
             long mask) {
  timespec later{};
  if (number == SYS_futex && (operation & FUTEX_CMD_MASK) == FUTEX_WAIT_BITSET && deadline != nullptr) {
    later = true_deadline(*deadline);
    deadline = &later;
  }
  return next<syscall>("syscall")(number, address, operation, value, deadline, other, mask);
}
}
// NOLINTEND(readability-inconsistent-declaration-parameter-name)
