#include "tests/stand_ins/driven_clock.h"

#include <dirent.h>
#include <dlfcn.h>
#include <fcntl.h>
#include <linux/futex.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <climits>
#include <cmath>
#include <sstream>
#include <unordered_map>
#include <utility>

#include "hw/host_clock.h"

namespace bb::test {
namespace {

constexpr const char* kVariable = "BEACONBENCH_DRIVEN_CLOCK";

struct SharedTime {
  std::atomic<double> now_s;
  /// When the first sleeper is to wake.
  std::atomic<double> due_s;
  /// Counts the steps. Sleepers wait on it.
  std::atomic<uint32_t> steps;
};

SharedTime* map_time(const char* path) {
  const int file = path == nullptr ? -1 : open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0600);
  if (file < 0 || ftruncate(file, sizeof(SharedTime)) != 0) return nullptr;
  void* memory = mmap(nullptr, sizeof(SharedTime), PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
  close(file);
  return memory == MAP_FAILED ? nullptr : static_cast<SharedTime*>(memory);
}

std::atomic<SharedTime*> shared_time = map_time(std::getenv(kVariable));

void sleep_until(SharedTime& time, double t_s) {
  for (uint32_t steps = time.steps; time.now_s < t_s; steps = time.steps) {
    for (double due_s = time.due_s; t_s < due_s && !time.due_s.compare_exchange_weak(due_s, t_s);) continue;
    syscall(SYS_futex, &time.steps, FUTEX_WAIT, steps, nullptr);
  }
}

void step_to(SharedTime& time, double t_s) {
  time.now_s = t_s;
  // Each sleeper wakes, and says again when it is due.
  time.due_s = INFINITY;
  ++time.steps;
  syscall(SYS_futex, &time.steps, FUTEX_WAKE, INT_MAX);
}

class SharedClock : public hw::HostClock {
 public:
  double now_s() const override { return shared_time.load()->now_s; }
  void sleep_until(double t_s) const override { test::sleep_until(*shared_time, t_s); }
  hw::UtcTime utc_at_zero() const override { return hw::kSimulationStart; }
  std::optional<double> error_s() const override {
    const char* stated = std::getenv("DRIVEN_CLOCK_ERROR_S");
    return stated != nullptr ? std::optional(std::atof(stated)) : std::nullopt;
  }
};

/// Drivers and GNU Radio have threads of their own, so only the kernel knows whether any has work.
class Threads {
 public:
  ~Threads() {
    for (const auto& [path, file] : files_) close(file);
  }

  bool is_working(const std::string& thread) {
    const std::string status = read(thread + "/stat");
    const size_t name_end = status.rfind(") ");
    return name_end != std::string::npos && (status[name_end + 2] == 'R' || status[name_end + 2] == 'D');
  }

  /// A thread of the process or of its descendants that has work, other than the caller; empty if none has.
  std::string find_working(const std::string& process) {
    const std::string folder = "/proc/" + process + "/task/";
    DIR* threads = opendir(folder.c_str());
    if (threads == nullptr) return "";
    std::string found;
    for (const dirent* entry = nullptr; found.empty() && (entry = readdir(threads)) != nullptr;) {
      if (entry->d_name[0] == '.' || entry->d_name == own_) continue;
      const std::string thread = folder + entry->d_name;
      if (is_working(thread)) found = thread;
      // Only the test and its shells start programs, and a shell has one thread.
      if (process != "self" && entry->d_name != process) continue;
      std::istringstream children(read(thread + "/children"));
      for (std::string child; found.empty() && children >> child;) found = find_working(child);
    }
    closedir(threads);
    return found;
  }

 private:
  /// The files stay open, since finding one takes longer than reading it.
  std::string read(const std::string& path) {
    constexpr size_t kMostFiles = 400;
    if (files_.size() > kMostFiles) {
      for (const auto& [name, file] : std::exchange(files_, {})) close(file);
    }
    const auto [entry, is_new] = files_.try_emplace(path);
    if (is_new) entry->second = open(path.c_str(), O_RDONLY | O_CLOEXEC);
    std::array<char, 256> bytes{};
    const ssize_t count = pread(entry->second, bytes.data(), bytes.size(), 0);
    return {bytes.data(), static_cast<size_t>(std::max(0L, count))};
  }

  const std::string own_ = std::to_string(gettid());
  std::unordered_map<std::string, int> files_;
};

void pause_for(long nanoseconds) {
  const timespec length = {0, nanoseconds};
  syscall(SYS_nanosleep, &length, nullptr);
}

void drive(SharedTime& time, double tick_s, double longest_step_s, const std::stop_token& stop) {
  Threads threads;
  while (!stop.stop_requested()) {
    // Twice, since work may pass to a thread that has just been looked at.
    std::string working = threads.find_working("self");
    if (working.empty()) working = threads.find_working("self");
    const double now_s = time.now_s;
    if (working.empty() && time.due_s < INFINITY)
      step_to(time, std::clamp(time.due_s.load(), now_s + tick_s, now_s + longest_step_s));
    // The longer a thread works, the less often it is looked at.
    long pause_ns = 100'000;
    do {
      pause_for(pause_ns);
      pause_ns = std::min(2 * pause_ns, 2'000'000L);
    } while (!working.empty() && threads.is_working(working) && !stop.stop_requested());
  }
}

}  // namespace

DrivenClock::DrivenClock(std::string path, double tick_s, double longest_step_s) : path_(std::move(path)) {
  SharedTime* time = map_time(path_.c_str());
  if (time == nullptr || access("/proc/thread-self/children", R_OK) != 0)
    throw std::runtime_error("a driven clock needs " + path_ + " and /proc/thread-self/children");
  step_to(*time, 1000);
  shared_time = time;
  driver_ = std::jthread([=](const std::stop_token& stop) { drive(*time, tick_s, longest_step_s, stop); });
}

DrivenClock::~DrivenClock() {
  driver_ = {};
  // A library's thread that is still asleep wakes, and goes on in real time.
  step_to(*shared_time.exchange(nullptr), INFINITY);
}

std::string DrivenClock::environment(const std::string& also_preloaded) const {
  Dl_info library{};
  dladdr(&shared_time, &library);
  return "LD_PRELOAD=" + std::string(library.dli_fname) + ":" + also_preloaded + " " + kVariable + "=" +
         path_;
}

}  // namespace bb::test

extern "C" const bb::hw::HostClock* beaconbench_host_clock() {
  static const bb::test::SharedClock clock;
  return bb::test::shared_time != nullptr ? &clock : nullptr;
}

/// A driver that sleeps must not be left behind.
// NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name): glibc's names are reserved
extern "C" int nanosleep(const timespec* length, timespec* left) {
  bb::test::SharedTime* time = bb::test::shared_time;
  if (time == nullptr) return static_cast<int>(syscall(SYS_nanosleep, length, left));
  bb::test::sleep_until(
      *time, time->now_s + static_cast<double>(length->tv_sec) + 1e-9 * static_cast<double>(length->tv_nsec));
  return 0;
}
