#include <nlohmann/json.hpp>

#include <algorithm>
#include <cmath>

#include "hw/new_file.h"
#include "hw/sigmf.h"

namespace bb::hw {
namespace {

namespace fs = std::filesystem;
using nlohmann::ordered_json;

class SigmfSink : public Sink {
 public:
  SigmfSink(const fs::path& stem, SigmfHeader header)
      : header_(std::move(header)),
        data_(stem.string() + ".sigmf-data"),
        meta_(stem.string() + ".sigmf-meta") {}

  void write(std::span<const Sample> samples, const std::optional<Capture>& capture, bool clipped) override {
    if (clipped && (clipped_.empty() || clipped_.back().second < written_))
      clipped_.emplace_back(written_, 0);
    if (clipped) clipped_.back().second = written_ + samples.size();
    if (capture && !follows_on(*capture)) captures_.emplace_back(written_, *capture);
    bytes_.resize(samples.size() * header_.format.sample_bytes());
    pack(header_.format, samples, bytes_.data());
    data_.write(bytes_);
    written_ += samples.size();
  }

  void finish() override {
    data_.close();
    meta_.write(metadata().dump(1, ' ', false, ordered_json::error_handler_t::replace) + '\n');
    meta_.close();
    data_.publish();
    meta_.publish();
  }

 private:
  bool follows_on(const Capture& capture) const {
    if (captures_.empty()) return false;
    const auto& [first, last] = captures_.back();
    return !capture.glimpsing && capture.center_hz == last.center_hz &&
           std::abs((capture.start_s - last.start_s) * header_.rate_hz -
                    static_cast<double>(written_ - first)) < 0.5;
  }

  ordered_json metadata() const {
    ordered_json global = {{"core:datatype", writable_name(header_.format).value()},
                           {"core:sample_rate", header_.rate_hz},
                           {"core:version", "1.0.0"},
                           {"core:recorder", "BeaconBench"},
                           {"core:description", header_.description}};
    // A reader that does not know of glimpses would take them for a signal.
    const bool is_optional =
        std::ranges::none_of(captures_, [](const auto& entry) { return entry.second.glimpsing.has_value(); });
    global["core:extensions"].push_back(
        {{"name", kExtensionName}, {"version", kExtensionVersion}, {"optional", is_optional}});
    if (header_.hops) global[kHopsKey] = true;
    if (header_.gaps_are_silent) global[kSilenceKey] = true;
    const Provenance& known = header_.provenance;
    if (!known.radio.empty()) global["core:hw"] = known.radio;
    if (!known.calibrated.empty()) global[kCalibratedKey] = known.calibrated;
    if (known.clock_uncertainty_ppm) global[kClockKey] = *known.clock_uncertainty_ppm;
    for (const auto& [band, level] : known.full_scale)
      global[kFullScaleKey][band] = {{"value", level.dbm}, {"uncertainty", level.uncertainty_db}};
    auto annotations = ordered_json::array();
    for (const auto& [first, end] : clipped_)
      annotations.push_back({{"core:sample_start", first},
                             {"core:sample_count", end - first},
                             {"core:label", "clipped"},
                             {kClippedKey, true}});
    auto captures = ordered_json::array();
    for (const auto& [first, capture] : captures_) {
      auto& entry = captures.emplace_back(ordered_json{{"core:sample_start", first}});
      if (capture.center_hz) entry["core:frequency"] = *capture.center_hz;
      entry["core:datetime"] = format_utc(later(header_.start, capture.start_s));
      if (capture.uncertainty_s > 0) entry[kAlignmentKey] = capture.uncertainty_s;
      if (const auto& sweep = capture.glimpsing)
        entry[kGlimpsesKey] = {{"frequencies_hz", sweep->centers_hz},
                               {"sample_count", sweep->samples},
                               {"step_s", sweep->step_s}};
    }
    return {{"global", global}, {"captures", captures}, {"annotations", annotations}};
  }

  SigmfHeader header_;
  NewFile data_;
  NewFile meta_;
  /// With the number of their first sample.
  std::vector<std::pair<uint64_t, Capture>> captures_;
  /// From a first sample up to an end.
  std::vector<std::pair<uint64_t, uint64_t>> clipped_;
  std::string bytes_;
  uint64_t written_ = 0;
};

}  // namespace

std::unique_ptr<Sink> create_sigmf(const fs::path& stem, const SigmfHeader& header) {
  make_folder_for(stem);
  return std::make_unique<SigmfSink>(stem, header);
}

}  // namespace bb::hw
