#include "app/receive/steered_schedule.h"

namespace bb::live {
namespace {

class Steered : public TuningSchedule {
 public:
  explicit Steered(std::shared_ptr<const Steering> steering) : steering_(std::move(steering)) {}

  std::vector<Dwell> dwells() const override { return {home_, {home_.band, kHighestElsewhereHz}}; }

  std::optional<Dwell> next(double /*t_s*/) override {
    center_hz_ = wanted_hz();
    return Dwell{home_.band, center_hz_};
  }

  bool hear(const Signal& /*signal*/) override { return false; }
  bool is_due(double /*now_s*/) override { return wanted_hz() != center_hz_; }

 private:
  /// Any nearer, a stream would be searched on AIS 1 and AIS 2 alone.
  static constexpr double kHighestElsewhereHz = 161.825e6;

  double wanted_hz() const {
    const double channel_hz = *steering_;
    return channel_hz > home_.center_hz - 110e3 ? home_.center_hz : std::min(channel_hz, kHighestElsewhereHz);
  }

  std::shared_ptr<const Steering> steering_;
  Dwell home_ = dwell_for(Band::ais);
  double center_hz_ = 0;
};

}  // namespace

std::unique_ptr<TuningSchedule> steered_by(std::shared_ptr<const Steering> steering) {
  return std::make_unique<Steered>(std::move(steering));
}

}  // namespace bb::live
