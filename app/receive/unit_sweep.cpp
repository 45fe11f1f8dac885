#include "app/receive/unit_sweep.h"

#include <utility>

#include "app/checks/spurious.h"
#include "app/receive/sweep_meter.h"

namespace bb::live {
namespace {

class UnitSweep : public TuningSchedule {
 public:
  UnitSweep(const EmissionSearch& search, const hw::RadioInfo& radio, double rate_hz, Say say)
      : search_(search),
        look_{std::string(info(search.band()).file_name),
              std::round(search.home_hz() - search.reach_hz() - 120e3)},
        say_(std::move(say)) {
    // Each frequency falls in two steps, even one that lies on a third's DC spike.
    const double step_hz = 0.9 * kSweptPart * rate_hz;
    for (int step = 0; (step - 2) * step_hz < search.top_hz(); ++step) {
      const double center_hz = std::round((step + 0.3) * step_hz);
      if (center_hz != look_.center_hz && radio.side(hw::Direction::receive).reaches(center_hz))
        steps_.push_back({look_.band, center_hz});
    }
  }

  std::vector<Dwell> dwells() const override {
    std::vector<Dwell> all = steps_;
    all.push_back(look_);
    return all;
  }

  std::optional<Dwell> next(double t_s) override {
    const bool goes_on =
        is_looking_ ? has_started_ && take_look(t_s) : place_ % kStepsPerLook != 0 && place_ < steps_.size();
    has_started_ = true;
    heard_ = {};
    if (is_over_) return std::nullopt;
    is_looking_ = !goes_on;
    return goes_on ? steps_[place_++] : look_;
  }

  bool hear(const Signal& signal) override {
    // What comes before the run is not kept.
    if (signal.end_s() <= 0) return false;
    heard_.rate_hz = signal.rate_hz;
    const auto kept = signal.between(0, signal.end_s());
    heard_.samples.insert(heard_.samples.end(), kept.begin(), kept.end());
    return heard_.end_s() > kUnitDwellS;
  }

 private:
  static constexpr size_t kStepsPerLook = 16;
  static constexpr double kPatienceS = 90;

  /// True if the sweep is to go on from here.
  bool take_look(double t_s) {
    const bool is_receiver = search_.part == EmissionSearch::Part::receiver;
    const double power =
        is_receiver ? 1 : measure_unit_step(heard_, look_.center_hz, false, search_).carrier_power;
    const double before = std::exchange(last_power_, power);
    const bool is_steady = power > 0 && before > 0 && std::abs(to_db(power / before)) < 1;
    // The steps since the last look do not count, and are taken again.
    if (!is_steady && !is_receiver) place_ = confirmed_;
    confirmed_ = place_;
    if (asked_s_) return has_changed(t_s, is_steady, power);
    if (!is_steady) return false;
    if (level_ == 0) level_ = power;
    if (place_ < steps_.size()) return std::abs(to_db(power / level_)) < 1;
    is_over_ = is_second_;
    place_ = confirmed_ = 0;
    asked_s_ = t_s;
    if (say_ && !is_over_)
      say_({is_receiver ? phrase("Switch the unit off within 20 seconds, and leave it connected.")
                        : phrase("Unkey the unit, add 10 dB of attenuation, and key it again. Without that, "
                                 "the test ends in 90 seconds.")});
    return false;
  }

  bool has_changed(double t_s, bool is_steady, double power) {
    const bool has_come = search_.part == EmissionSearch::Part::receiver ? t_s > *asked_s_ + 20
                                                                         : is_steady && power < level_ / 4;
    is_over_ = !has_come && t_s > *asked_s_ + kPatienceS;
    if (!has_come) return false;
    asked_s_.reset();
    level_ = power;
    is_second_ = true;
    if (say_) say_({phrase("The second sweep has begun.")});
    return !steps_.empty();
  }

  EmissionSearch search_;
  Dwell look_;
  Say say_;
  std::vector<Dwell> steps_;
  size_t place_ = 0;
  /// Up to here, the carrier was seen to be the same before and after.
  size_t confirmed_ = 0;
  Signal heard_;
  double last_power_ = 0;
  /// Of the carrier, in this sweep.
  double level_ = 0;
  std::optional<double> asked_s_;
  bool has_started_ = false;
  bool is_looking_ = true;
  bool is_second_ = false;
  bool is_over_ = false;
};

}  // namespace

std::unique_ptr<TuningSchedule> sweep_unit(const EmissionSearch& search, const hw::RadioInfo& radio,
                                           double rate_hz, Say say) {
  return std::make_unique<UnitSweep>(search, radio, rate_hz, std::move(say));
}

}  // namespace bb::live
