#include "blocks/ais/untrained_frame.h"

#include <algorithm>
#include <utility>

#include "blocks/dsp/statistics.h"
#include "blocks/messages/ais_constants.h"

namespace bb::ais {
namespace {

constexpr double kLookS = 0.004;
constexpr double kRise = 20;
constexpr double kEdgeStepS = 2 * kBitS;
/// Message 14 with no text, which is the shortest.
constexpr double kShortestS = 96 * kBitS;
/// Of the channel's filter.
constexpr double kChannelNoiseHz = 17e3;

std::optional<Event> frame_at(const Signal& channel, double near_s, double noise) {
  const auto power_at = [&](double t_s) { return mean_power(channel.between(t_s, t_s + kEdgeStepS)); };
  const double level = mean_power(channel.between(near_s + kLookS, near_s + 2 * kLookS));
  double start_s = near_s - kLookS;
  while (start_s < near_s + kLookS && power_at(start_s) < level / 2) start_s += kEdgeStepS;
  double end_s = start_s + kLookS;
  const double last_s = std::min(channel.end_s() - 3 * kEdgeStepS, start_s + (kMaxSlots + 0.1) * kSlotS);
  while (end_s < last_s && power_at(end_s) + power_at(end_s + kEdgeStepS) > level / 2) end_s += kEdgeStepS;
  if (end_s >= last_s || end_s - start_s < kShortestS) return std::nullopt;

  const auto body = channel.between(start_s + 1e-3, end_s - 1e-3);
  std::vector<double> frequencies_hz;
  double amplitude = 0;
  for (size_t i = 1; i < body.size(); ++i) {
    frequencies_hz.push_back(std::arg(body[i] * std::conj(body[i - 1])) * channel.rate_hz / kTwoPi);
    amplitude += std::sqrt(std::norm(body[i])) / static_cast<double>(body.size() - 1);
  }
  const double power = mean_power(body);
  const double swing_hz = deviation(frequencies_hz);
  // Splatter and speech have no steady envelope, and a bare carrier does not swing.
  if (square(amplitude) < 0.96 * power || swing_hz < 1200 || swing_hz > 3000 ||
      std::abs(mean(frequencies_hz)) > 4000)
    return std::nullopt;

  Event event{.content = Message{},
              .t_s = start_s - kRampBits * kBitS / 2,
              .duration_s = end_s - start_s + kRampBits * kBitS / 2,
              .start_uncertainty_s = kRampBits * kBitS,
              .end_uncertainty_s = kRampBits * kBitS,
              .notes = {phrase("the frame's training sequence is damaged")}};
  // The data need not be balanced about the carrier.
  event.measurements[Quantity::offset_hz] = {mean(frequencies_hz), 1000};
  record_power(power - noise, 0.05 + noise / power, noise / kChannelNoiseHz, event);
  return event;
}

}  // namespace

std::optional<Event> UntrainedSearch::next(const Signal& channel, double until_s) {
  while (position_s_ < std::min(until_s, channel.end_s() - kShortestS)) {
    const double t_s = std::exchange(position_s_, position_s_ + kLookS);
    const double noise = mean_power(channel.between(t_s - kQuietS, t_s - kLookS));
    if (!(mean_power(channel.between(t_s, t_s + kLookS)) > kRise * noise)) continue;
    if (auto event = frame_at(channel, t_s, noise)) {
      position_s_ = std::max(position_s_, event->end_s());
      return event;
    }
  }
  return std::nullopt;
}

}  // namespace bb::ais
