#include "app/receive/tuning_schedule.h"

#include <algorithm>

namespace bb::live {
namespace {

class Stay : public TuningSchedule {
 public:
  explicit Stay(Dwell dwell) : dwell_(std::move(dwell)) {}
  std::vector<Dwell> dwells() const override { return {dwell_}; }
  std::optional<Dwell> next(double /*t_s*/) override { return dwell_; }
  bool hear(const Signal& /*signal*/) override { return false; }

 private:
  Dwell dwell_;
};

class Visits : public TuningSchedule {
 public:
  explicit Visits(std::vector<Band> bands) : bands_(std::move(bands)) {}

  std::vector<Dwell> dwells() const override {
    std::vector<Dwell> all = {dwell_for(Band::satellite)};
    std::ranges::transform(bands_, std::back_inserter(all), dwell_for);
    return all;
  }

  std::optional<Dwell> next(double t_s) override {
    // It is back before a burst that comes 5 s after the last.
    constexpr double kVisitS = 2.8;
    const bool visits = bursts_ > 0 && !return_s_;
    return_s_ = visits ? std::optional(t_s + kVisitS) : std::nullopt;
    return dwell_for(visits ? bands_[bursts_ % bands_.size()] : Band::satellite);
  }

  bool hear(const Signal& signal) override {
    if (return_s_) return signal.end_s() > *return_s_;
    for (const BandActivity::Run& run : activity_.hear({signal.samples, signal.rate_hz, signal.start_s})) {
      if (run.length_s() > 0.1 && run.is_steady()) burst_end_s_ = run.end_s;
    }
    if (!burst_end_s_ || signal.end_s() < *burst_end_s_ + 0.3) return false;
    burst_end_s_.reset();
    return ++bursts_ >= 3;
  }

 private:
  std::vector<Band> bands_;
  size_t bursts_ = 0;
  std::optional<double> return_s_;
  BandActivity activity_{Band::satellite};
  std::optional<double> burst_end_s_;
};

}  // namespace

Dwell dwell_for(Band band) {
  // A carrier at 0 Hz would be hard to tell from a DC offset.
  const double center_hz = band == Band::craft_27 ? craft::kEmergencyChannelHz : info(band).center_hz;
  return {std::string(info(band).file_name),
          center_hz - (band == Band::ais || band == Band::satellite ? 0 : 20e3)};
}

Dwell dwell_at(double center_hz) {
  if (const auto band = band_near(center_hz)) return {dwell_for(*band).band, center_hz};
  return {center_hz > 1.5e9 && center_hz < 1.65e9 ? kLBand : kTraining, center_hz};
}

std::unique_ptr<TuningSchedule> stay_at(const Dwell& dwell) { return std::make_unique<Stay>(dwell); }

std::unique_ptr<TuningSchedule> visit_between_bursts(std::vector<Band> bands) {
  return std::make_unique<Visits>(std::move(bands));
}

}  // namespace bb::live
