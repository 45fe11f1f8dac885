#include "hw/chamber/air.h"

#include <dirent.h>
#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cstring>
#include <fstream>
#include <memory>
#include <mutex>

#include "hw/host_clock.h"
#include "hw/sample_format.h"

namespace bb::chamber {
namespace {

namespace fs = std::filesystem;

struct Header {
  double start_s;
  double rate_hz;
  double center_hz;
  double origin_s;
  double amplitude;
  long count;
};

constexpr long kSampleBytes = 4;

fs::path make_folder(const std::string& name) {
  fs::path folder = name;
  if (name.find('/') == std::string::npos) {
    const fs::path own = fs::temp_directory_path() / fmt::format("beaconbench-chamber-{}", getuid());
    mkdir(own.c_str(), 0700);
    if (struct stat status{};
        lstat(own.c_str(), &status) != 0 || !S_ISDIR(status.st_mode) || status.st_uid != getuid())
      throw std::runtime_error(own.string() + " is not a folder of yours; name another with air=PATH");
    folder = own / name;
  }
  fs::create_directories(folder);
  return folder;
}

/// Calls `visit` with each wave's file name and the times in it. Every block of samples asks, and
/// std::filesystem would take longer over the names than the samples take.
template <typename Visit>
void for_each_wave(const fs::path& folder, Visit visit) {
  const std::unique_ptr<DIR, int (*)(DIR*)> entries(opendir(folder.c_str()), closedir);
  for (const dirent* entry = nullptr; entries && (entry = readdir(entries.get())) != nullptr;) {
    if (!std::string_view(entry->d_name).ends_with(".chamber-wave")) continue;
    char* rest = nullptr;
    const long begin_us = std::strtol(entry->d_name, &rest, 10);
    visit(entry->d_name, 1e-6 * static_cast<double>(begin_us),
          1e-6 * static_cast<double>(std::strtol(rest + 1, nullptr, 10)));
  }
}

}  // namespace

FileLock::FileLock(const fs::path& path)
    : descriptor_(open(path.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0600)) {
  if (descriptor_ < 0) throw std::runtime_error(path.string() + ": " + std::strerror(errno));
}
FileLock::~FileLock() { close(descriptor_); }
void FileLock::lock() const { flock(descriptor_, LOCK_EX); }
bool FileLock::try_lock() const { return flock(descriptor_, LOCK_EX | LOCK_NB) == 0; }
void FileLock::lock_shared() const { flock(descriptor_, LOCK_SH); }
void FileLock::unlock() const { flock(descriptor_, LOCK_UN); }

Air::Air(const std::string& name)
    : folder_(make_folder(name)), lock_(folder_ / "air.lock"), presence_(folder_ / "presence.lock") {
  // What a killed process, or an earlier boot, left behind.
  if (presence_.try_lock()) forget_before(1e30);
  presence_.lock_shared();
}

Air::~Air() {
  if (presence_.try_lock()) forget_before(1e30);
}

fs::path Air::publish(const Wave& wave) {
  static std::atomic<long> count = 0;
  const Signal& signal = wave.signal;
  fs::path path = folder_ / fmt::format("{:.0f}_{:.0f}_{}_{}.chamber-wave", 1e6 * signal.start_s,
                                        1e6 * signal.end_s(), getpid(), count++);
  const Header header = {signal.start_s, signal.rate_hz, wave.center_hz,
                         wave.origin_s,  wave.amplitude, signal.size()};
  std::string bytes(sizeof header + signal.size() * kSampleBytes, '\0');
  std::memcpy(bytes.data(), &header, sizeof header);
  hw::pack(hw::kInt16Samples, signal.samples, bytes.data() + sizeof header);
  if (!std::ofstream(path, std::ios::binary).write(bytes.data(), std::ssize(bytes)).flush())
    throw std::runtime_error(path.string() + " cannot be written; is the disk full?");
  return path;
}

std::vector<std::ifstream> Air::open_between(double from_s, double to_s) {
  std::vector<std::ifstream> files;
  const auto open_listed = [&] {
    files.clear();
    for (const Listed& wave : listed_) {
      if (wave.begin_s < to_s && wave.end_s > from_s)
        files.emplace_back(folder_ / wave.name, std::ios::binary);
    }
    return std::ranges::all_of(files, [](const std::ifstream& file) { return file.is_open(); });
  };
  // Nothing is added to the past, so a list holds for it, unless a wave has been cut short and so renamed.
  if (to_s < listed_at_s_ && from_s >= listed_from_s_ && open_listed()) return files;
  const std::scoped_lock held(lock_);
  listed_at_s_ = hw::host_s();
  listed_from_s_ = from_s;
  listed_.clear();
  for_each_wave(folder_, [&](const char* name, double begin_s, double end_s) {
    if (end_s > from_s && begin_s < std::max(to_s, listed_at_s_)) listed_.push_back({name, begin_s, end_s});
  });
  open_listed();
  return files;
}

std::vector<Wave> Air::between(double from_s, double to_s) {
  std::vector<std::ifstream> files = open_between(from_s, to_s);
  std::vector<Wave> waves;
  for (std::ifstream& file : files) {
    Header h{};
    if (!file.read(reinterpret_cast<char*>(&h), sizeof h)) continue;
    const auto index_at = [&](double t_s) { return std::lround((t_s - h.origin_s) * h.rate_hz); };
    auto wave = std::ranges::find_if(waves, [&](const Wave& each) {
      return each.origin_s == h.origin_s && each.center_hz == h.center_hz && each.amplitude == h.amplitude;
    });
    if (wave == waves.end()) {
      wave = waves.insert(wave, {{std::vector<Sample>(index_at(to_s) - index_at(from_s)), h.rate_hz,
                                  h.origin_s + static_cast<double>(index_at(from_s)) / h.rate_hz},
                                 h.center_hz,
                                 h.origin_s,
                                 h.amplitude});
    }
    const long first = std::max(index_at(from_s), index_at(h.start_s));
    const long count = std::min(index_at(to_s), index_at(h.start_s) + h.count) - first;
    if (count <= 0) continue;
    std::string bytes(count * kSampleBytes, '\0');
    file.seekg((first - index_at(h.start_s)) * kSampleBytes, std::ios::cur)
        .read(bytes.data(), std::ssize(bytes));
    hw::unpack(hw::kInt16Samples, bytes.data(),
               std::span(wave->signal.samples).subspan(first - index_at(from_s), count));
  }
  return waves;
}

void Air::forget_before(double t_s) const {
  for_each_wave(folder_, [&](const char* name, double /*begin_s*/, double end_s) {
    if (std::error_code ignored; end_s < t_s) fs::remove(folder_ / name, ignored);
  });
}

}  // namespace bb::chamber
