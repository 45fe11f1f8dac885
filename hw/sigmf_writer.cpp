#include <nlohmann/json.hpp>

#include <cmath>
#include <cstring>
#include <fstream>

#include "hw/input_error.h"
#include "hw/sigmf.h"

namespace bb::hw {
namespace {

namespace fs = std::filesystem;
using nlohmann::ordered_json;

/// A file that takes its name only when it is whole, so that a failure leaves the older one as it was.
class NewFile {
 public:
  explicit NewFile(std::string path) : path_(std::move(path)), stream_(draft(), std::ios::binary) { check(); }
  NewFile(const NewFile&) = delete;
  NewFile& operator=(const NewFile&) = delete;
  ~NewFile() { std::remove(draft().c_str()); }

  void write(std::string_view bytes) {
    stream_.write(bytes.data(), std::ssize(bytes));
    check();
  }
  void close() {
    stream_.close();
    check();
  }
  void publish() {
    if (std::rename(draft().c_str(), path_.c_str()) != 0) fail();
  }

 private:
  std::string draft() const { return path_ + ".part"; }
  [[noreturn]] void fail() const {
    throw InputError(path_, std::string("cannot be written: ") + std::strerror(errno));
  }
  void check() const {
    if (!stream_) fail();
  }

  std::string path_;
  std::ofstream stream_;
};

class SigmfSink : public Sink {
 public:
  SigmfSink(const fs::path& stem, SigmfHeader header)
      : header_(std::move(header)),
        data_(stem.string() + ".sigmf-data"),
        meta_(stem.string() + ".sigmf-meta") {}

  void write(std::span<const Sample> samples, const std::optional<Capture>& capture) override {
    if (capture && !follows_on(*capture)) captures_.emplace_back(written_, *capture);
    bytes_.resize(samples.size() * header_.format.sample_bytes());
    pack(header_.format, samples, bytes_.data());
    data_.write(bytes_);
    written_ += samples.size();
  }

  void finish() override {
    data_.close();
    meta_.write(metadata().dump(1) + '\n');
    meta_.close();
    data_.publish();
    meta_.publish();
  }

 private:
  bool follows_on(const Capture& capture) const {
    if (captures_.empty()) return false;
    const auto& [first, last] = captures_.back();
    return capture.center_hz == last.center_hz &&
           std::abs((capture.start_s - last.start_s) * header_.rate_hz -
                    static_cast<double>(written_ - first)) < 0.5;
  }

  ordered_json metadata() const {
    ordered_json global = {{"core:datatype", writable_name(header_.format).value()},
                           {"core:sample_rate", header_.rate_hz},
                           {"core:version", "1.0.0"},
                           {"core:recorder", "BeaconBench"},
                           {"core:description", header_.description}};
    if (header_.gaps_are_silent) {
      global["core:extensions"].push_back(
          {{"name", kExtensionName}, {"version", kExtensionVersion}, {"optional", true}});
      global[kSilenceKey] = true;
    }
    auto captures = ordered_json::array();
    for (const auto& [first, capture] : captures_) {
      auto& entry = captures.emplace_back(ordered_json{{"core:sample_start", first}});
      if (capture.center_hz) entry["core:frequency"] = *capture.center_hz;
      entry["core:datetime"] = format_utc(later(header_.start, capture.start_s));
    }
    return {{"global", global}, {"captures", captures}, {"annotations", ordered_json::array()}};
  }

  SigmfHeader header_;
  NewFile data_;
  NewFile meta_;
  /// With the number of their first sample.
  std::vector<std::pair<uint64_t, Capture>> captures_;
  std::string bytes_;
  uint64_t written_ = 0;
};

}  // namespace

std::unique_ptr<Sink> create_sigmf(const fs::path& stem, const SigmfHeader& header) {
  std::error_code error;
  if (stem.has_parent_path()) fs::create_directories(stem.parent_path(), error);
  if (error) throw InputError(stem.parent_path().string(), "the folder cannot be made: " + error.message());
  return std::make_unique<SigmfSink>(stem, header);
}

}  // namespace bb::hw
