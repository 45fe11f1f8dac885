#include "app/receive/sample_counter.h"

#include "blocks/dsp/statistics.h"
#include "hw/host_clock.h"
#include "hw/radio/radio_input.h"

namespace bb::live {
namespace {

/// No time service is trusted to less than this, whatever it tells the kernel.
constexpr double kLeastHostErrorS = 0.5e-3;
/// Between two corrections, the computer's own crystal wanders by this much.
constexpr double kHostWanderPpm = 0.5;

/// How late the samples of one unbroken capture came, against their count.
class Count {
 public:
  explicit Count(double block_s) : block_s_(block_s) {}

  double length_s() const { return length_s_; }

  void add(double length_s, double arrived_s) {
    length_s_ += length_s;
    // USB and the scheduler only ever delay samples, so the earliest of each block show the clocks.
    const Arrival arrival = {length_s_, arrived_s - length_s_};
    const auto block = static_cast<size_t>(length_s_ / block_s_);
    if (block >= earliest_.size()) earliest_.push_back(arrival);
    if (arrival.late_s < earliest_.back().late_s) earliest_.back() = arrival;
  }

  std::optional<Measurement> error_ppm() const {
    LinearFit line;
    // The last block is cut short.
    for (size_t i = 0; i + 1 < earliest_.size(); ++i)
      line.add({1, earliest_[i].t_s}, earliest_[i].late_s - earliest_[0].late_s);
    return earliest_.size() > 5 && line.solve() ? std::optional(line.measurement(1).scaled(-1e6))
                                                : std::nullopt;
  }

 private:
  struct Arrival {
    double t_s;
    double late_s;
  };

  double block_s_;
  double length_s_ = 0;
  std::vector<Arrival> earliest_;
};

double host_error_s() {
  const std::optional<double> error_s = hw::host_clock().error_s();
  if (!error_s)
    throw InputError("--against computer",
                     "the kernel says that this computer's clock is not synchronised; let a time service "
                     "such as chrony settle, or use --against ais");
  return std::max(*error_s, kLeastHostErrorS);
}

}  // namespace

Measurement count_samples(const RadioOptions& options, double duration_s, const Say& say,
                          const std::stop_token& stop) {
  double error_s = host_error_s();
  auto radio = hw::open_radio(options.devices.at(0));
  const double rate_hz = options.rate_hz.value_or(radio->info().model.rate_hz);
  hw::RadioInput input(std::move(radio), rate_hz);
  input.tune(info(Band::ais).center_hz, gains_for(options, input.info(), hw::Direction::receive, ""));
  say({phrase("Counting samples for {:.0f} s.", duration_s)});
  const double block_s = std::min(10.0, duration_s / 20);
  Count count(block_s);
  Count longest(block_s);
  double asked_s = hw::host_s();
  for (const double end_s = asked_s + duration_s; hw::host_s() < end_s && !stop.stop_requested();) {
    const hw::RadioInput::Piece piece = input.read();
    const double now_s = hw::host_s();
    if (piece.capture) {
      if (count.length_s() > longest.length_s()) longest = count;
      count = Count(block_s);
    }
    if (!piece.samples.empty()) count.add(static_cast<double>(piece.samples.size()) / input.rate_hz(), now_s);
    if (now_s < asked_s + 1) continue;
    asked_s = now_s;
    error_s = std::max(error_s, host_error_s());
  }
  if (count.length_s() > longest.length_s()) longest = count;
  const std::optional<Measurement> error_ppm = longest.error_ppm();
  if (!error_ppm)
    throw InputError(input.info().label(),
                     phrase("it gave too few samples in one piece; close other programs, and try again"));
  // The computer may have been early at one end and late at the other.
  return error_ppm->widened(2e6 * error_s / longest.length_s()).widened(kHostWanderPpm);
}

}  // namespace bb::live
