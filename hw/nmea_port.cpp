#include "hw/nmea_port.h"

#include <chrono>
#include <deque>

namespace bb::hw {
namespace {

class NmeaPort : public NmeaInput {
 public:
  NmeaPort(const std::string& path, int baud, std::stop_token stop)
      : stop_(std::move(stop)), port_(path, baud) {}

  std::optional<NmeaEpoch> next_until(double t_s) override {
    while (epochs_.empty() && !port_.has_failed() && !stop_.stop_requested() &&
           (listen(t_s) || now_s() < t_s)) {
      // A receiver sends an epoch's sentences in one go, so a pause ends it.
      constexpr double kPauseS = 0.3;
      if (now_s() > heard_s_ + kPauseS) add(parser_.flush());
    }
    if (epochs_.empty()) return std::nullopt;
    const NmeaEpoch epoch = epochs_.front();
    epochs_.pop_front();
    return epoch;
  }
  const NmeaTally& tally() const override { return parser_.tally(); }
  bool has_failed() const override { return port_.has_failed(); }

 private:
  using Clock = std::chrono::steady_clock;

  double now_s() const { return std::chrono::duration<double>(Clock::now() - opened_).count(); }

  void add(const std::optional<NmeaEpoch>& epoch) {
    if (epoch) epochs_.push_back({heard_s_, epoch->fix});
  }

  /// Takes what has come, waiting a little if it is not yet `until_s`. True if there may be more at once.
  bool listen(double until_s) {
    std::vector<std::string> lines;
    const bool has_come = port_.read(now_s() < until_s ? 20 : 0, lines);
    if (port_.has_failed()) add(parser_.flush());
    for (const std::string& line : lines) add(parser_.push(line));
    if (has_come) heard_s_ = std::min(now_s(), until_s);
    // A device that never pauses is no GNSS receiver, and must not hold up the run.
    return has_come && now_s() < until_s + 1;
  }

  std::stop_token stop_;
  LinePort port_;
  Clock::time_point opened_ = Clock::now();
  NmeaParser parser_;
  std::deque<NmeaEpoch> epochs_;
  double heard_s_ = 0;
};

}  // namespace

std::unique_ptr<NmeaInput> open_nmea_port(const std::string& path, int baud, const std::stop_token& stop) {
  return std::make_unique<NmeaPort>(path, baud, stop);
}

}  // namespace bb::hw
