#include "app/receive/sweep.h"

#include <algorithm>
#include <utility>

namespace bb::live {
namespace {

class Sweep : public TuningSchedule {
 public:
  Sweep(const hw::RadioInfo& radio, double rate_hz)
      : look_{dwell_for(Band::satellite).band, info(Band::satellite).center_hz + 0.2 * rate_hz} {
    // Each frequency falls in three steps of a pass, and no two passes have the same steps.
    const double reach_hz = kSweptPart * rate_hz;
    const double step_hz = 2 * reach_hz / 3.2;
    for (int pass = 0; pass < 3; ++pass) {
      for (const SpuriousRange& range : spurious_ranges()) {
        const double first_hz = range.low_hz - step_hz * (1 + pass / 3.0);
        for (int step = 0; first_hz + step * step_hz < range.high_hz + reach_hz; ++step) {
          const Dwell dwell = {std::string(range.band), std::round(first_hz + step * step_hz)};
          if (radio.side(hw::Direction::receive).reaches(dwell.center_hz)) steps_.push_back(dwell);
        }
      }
    }
  }

  std::vector<Dwell> dwells() const override {
    std::vector<Dwell> all = steps_;
    all.push_back(look_);
    return all;
  }

  std::optional<Dwell> next(double /*t_s*/) override {
    const bool was_loud = is_looking_ && loudest_ > 10 * floor_;
    if (was_loud && !std::exchange(was_loud_, true) && done_ > 0) --done_;
    if (is_looking_) was_loud_ = was_loud;
    is_looking_ = !is_looking_ || was_loud;
    heard_s_ = loudest_ = 0;
    if (is_looking_) return look_;
    return done_ < steps_.size() ? std::optional(steps_[done_++]) : std::nullopt;
  }

  bool hear(const Signal& signal) override {
    // What comes before the run is not kept.
    heard_s_ += signal.end_s() - std::max(0.0, signal.start_s);
    if (is_looking_ && signal.size() > 500) {
      const double power = mean_power(signal.samples) - std::norm(mean(signal.samples));
      floor_ = std::min(floor_, power);
      loudest_ = std::max(loudest_, power);
    }
    return heard_s_ > (is_looking_ ? 0.01 : kSweepDwellS);
  }

 private:
  Dwell look_;
  std::vector<Dwell> steps_;
  size_t done_ = 0;
  bool is_looking_ = false;
  bool was_loud_ = false;
  double heard_s_ = 0;
  double floor_ = 1e9;
  double loudest_ = 0;
};

}  // namespace

double sweep_rate_hz(const hw::Model& model) {
  // A USRP needs an even decimation for its half-band filters, and a B2xx's clock runs at 56 MHz.
  return model.is_rtlsdr ? model.rate_hz : model.is_b2xx ? 7e6 : model.is_x3xx ? 200e6 / 24 : 8e6;
}

std::unique_ptr<TuningSchedule> sweep(const hw::RadioInfo& radio, double rate_hz) {
  return std::make_unique<Sweep>(radio, rate_hz);
}

}  // namespace bb::live
