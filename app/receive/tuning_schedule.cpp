#include "app/receive/tuning_schedule.h"

#include <algorithm>
#include <deque>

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

/// When a band has been well above its quietest, and near its loudest.
class Activity {
 public:
  void hear(const Signal& signal) {
    constexpr double kBlockS = 0.004;
    for (long i = 0; i < signal.size(); ++i) {
      energy_ += std::norm(signal.samples[i]);
      if (static_cast<double>(++count_) < kBlockS * signal.rate_hz) continue;
      take(energy_ / static_cast<double>(count_), signal.time_s(static_cast<double>(i)));
      energy_ = 0;
      count_ = 0;
    }
  }

  double quiet_s() const { return now_s_ - last_s_; }
  /// From the start of the first run of a tenth of a second; 0 if there was none.
  double lasting_s() const { return first_long_s_ ? last_s_ - *first_long_s_ : 0; }
  int pulses() const { return pulses_; }

 private:
  void take(double power, double t_s) {
    if (!floor_) since_s_ = last_s_ = t_s;
    // What seemed to be the floor was a signal that had already begun.
    if (floor_ && 10 * power < *floor_) {
      is_on_ = true;
      last_s_ = now_s_;
    }
    floor_ = std::min(power, floor_.value_or(power));
    now_s_ = t_s;
    // A far stronger signal shows that what came before was only interference.
    if (power > 10 * peak_) {
      is_on_ = false;
      first_long_s_.reset();
      pulses_ = 0;
    }
    peak_ = std::max(peak_, power);
    const bool is_on = power > std::max(2 * *floor_, peak_ / 10);
    if (is_on && !is_on_) since_s_ = t_s;
    if (is_on) last_s_ = t_s;
    const double run_s = is_on_ ? last_s_ - since_s_ : 0;
    if (run_s > 0.1 && !first_long_s_) first_long_s_ = since_s_;
    if (!is_on && run_s > 0.007 && run_s < 0.04) ++pulses_;
    is_on_ = is_on;
  }

  double energy_ = 0;
  long count_ = 0;
  std::optional<double> floor_;
  double peak_ = 0;
  bool is_on_ = false;
  double now_s_ = 0;
  double since_s_ = 0;
  double last_s_ = 0;
  std::optional<double> first_long_s_;
  int pulses_ = 0;
};

class SelfTestSchedule : public TuningSchedule {
 public:
  SelfTestSchedule(SelfTestTuning following, Say say)
      : plan_(std::move(following)), say_(std::move(say)), is_hurried_(!plan_.merges) {
    (plan_.merges ? missed_ : ahead_).assign(plan_.bands.begin(), plan_.bands.end());
  }

  std::vector<Dwell> dwells() const override { return dwells_for(plan_.bands); }

  std::optional<Dwell> next(double t_s) override {
    if (band_ && !was_heard() && is_hurried_) missed_.push_back(*band_);
    is_active_ = is_active_ || activity_.lasting_s() > kLongestHomerS;
    const bool is_first = !band_;
    // The rest are taken downwards, so that no band's signal can come from the self-test before.
    is_hurried_ = !ahead_.empty();
    if (ahead_.empty() && missed_.empty()) return std::nullopt;
    band_ = is_hurried_ ? ahead_.front() : missed_.back();
    is_hurried_ ? ahead_.pop_front() : missed_.pop_back();
    const bool needs_button = is_first || !is_hurried_;
    if (needs_button && !is_active_ && say_)
      say_({is_first ? phrase("Listening on {}: start the self-test now.", info(*band_).name)
                     : phrase("Listening on {}: start another self-test now.", info(*band_).name)});
    give_up_s_ = t_s + (is_active_           ? (band_ == Band::ais ? 70 : 130)
                        : needs_button       ? plan_.patience_s
                        : band_ == Band::ais ? 3
                                             : 5);
    activity_ = {};
    return dwell_for(*band_);
  }

  bool hear(const Signal& signal) override {
    // Longer than the time between two AIS pulses.
    constexpr double kSurelyOverS = 2.3;
    activity_.hear(signal);
    if (!was_heard()) return signal.end_s() > give_up_s_;
    const bool has_next = is_hurried_ && !ahead_.empty();
    switch (*band_) {
      case Band::homer:
      case Band::homer_243:
        return activity_.lasting_s() > kLongestHomerS ||
               activity_.quiet_s() > (has_next ? 0.12 : kSurelyOverS);
      case Band::ais:
        return activity_.quiet_s() >
               (has_next && activity_.pulses() >= plan_.ais_pulses ? 0.007 : kSurelyOverS);
      default:
        return activity_.quiet_s() > plan_.last_quiet_s;
    }
  }

 private:
  /// A longer one is an active beacon's.
  static constexpr double kLongestHomerS = 3.5;

  bool was_heard() const { return band_ == Band::ais ? activity_.pulses() > 0 : activity_.lasting_s() > 0; }

  SelfTestTuning plan_;
  Say say_;
  std::deque<Band> ahead_;
  std::deque<Band> missed_;
  std::optional<Band> band_;
  bool is_hurried_;
  bool is_active_ = false;
  double give_up_s_ = 0;
  Activity activity_;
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
    activity_.hear(signal);
    if (activity_.lasting_s() == 0 || activity_.quiet_s() < 0.3) return false;
    activity_ = {};
    return ++bursts_ >= 3;
  }

 private:
  std::vector<Band> bands_;
  size_t bursts_ = 0;
  std::optional<double> return_s_;
  Activity activity_;
};

}  // namespace

Dwell dwell_for(Band band) {
  // A carrier at 0 Hz would be hard to tell from a DC offset.
  constexpr double kEmergencyChannelHz = 27.524e6;
  const double center_hz = band == Band::craft_27 ? kEmergencyChannelHz : info(band).center_hz;
  return {std::string(info(band).file_name),
          center_hz - (band == Band::ais || band == Band::satellite ? 0 : 20e3)};
}

std::vector<Dwell> dwells_for(std::span<const Band> bands) {
  std::vector<Dwell> all;
  std::ranges::transform(bands, std::back_inserter(all), dwell_for);
  return all;
}

Dwell dwell_at(double center_hz) {
  if (const auto band = band_near(center_hz)) return {dwell_for(*band).band, center_hz};
  return {center_hz > 1.5e9 && center_hz < 1.65e9 ? kLBand : kTraining, center_hz};
}

std::unique_ptr<TuningSchedule> stay_at(const Dwell& dwell) { return std::make_unique<Stay>(dwell); }

std::unique_ptr<TuningSchedule> visit_between_bursts(std::vector<Band> bands) {
  return std::make_unique<Visits>(std::move(bands));
}

std::unique_ptr<TuningSchedule> follow(SelfTestTuning following, Say say) {
  return std::make_unique<SelfTestSchedule>(std::move(following), std::move(say));
}

}  // namespace bb::live
