#include "blocks/stream/idle_meter.h"

#include "blocks/dsp/fft.h"
#include "blocks/dsp/filter.h"
#include "blocks/dsp/spectrum.h"
#include "blocks/dsp/statistics.h"

namespace bb {
namespace {

constexpr double kShortestIdleS = 0.02;
/// So narrow that a spur of the radio's is seldom taken for the beacon's carrier.
constexpr double kReachHz = 30;
/// Under any limit, and so harmless even if it is all the beacon's.
constexpr double kHarmlessRatio = 1e-5;

/// About that of 16-bit samples.
constexpr double kResolutionRatio = 1e-9;

/// The amplitude of a carrier that is there throughout.
Measurement steady_amplitude(const Signal& idle) {
  const LineSearch lines(idle.samples, idle.rate_hz);
  const double noise = lines.strongest(-1500, 1500).floor / std::numbers::ln2;
  const Measurement heard = {std::sqrt(lines.strongest(-kReachHz, kReachHz).power), 3 * std::sqrt(noise)};
  // One so weak may be a spur of the radio's that happens to lie there.
  const bool may_be_spur = square(heard.value) < kStrongestSpurHz * noise * (idle.end_s() - idle.start_s);
  return may_be_spur && heard.low() > 0 ? Measurement::between(0, heard.high()) : heard;
}

/// The amplitude in the last moments, if it stands out from all that came before them.
std::optional<Measurement> pedestal_amplitude(const Signal& idle, double length_s) {
  std::vector<double> powers;
  for (int back = 1; idle.end_s() - back * length_s >= idle.start_s; ++back) {
    const double from_s = idle.end_s() - back * length_s;
    powers.push_back(std::norm(mean(idle.between(from_s, from_s + length_s))));
  }
  if (powers.size() < 12) return std::nullopt;
  // The lower quartile of the powers of noise is this part of their mean.
  const double usual = quantile(powers, 0.25) / 0.288;
  if (powers[0] < 30 * usual) return std::nullopt;
  return Measurement{std::sqrt(powers[0]), 2.5 * std::sqrt(usual) + 0.05 * std::sqrt(powers[0])};
}

}  // namespace

void record_idle_power(Signal idle, double offset_hz, Event& event) {
  const auto power_db = event.measurement(Quantity::power_dbfs);
  const double length_s = idle.end_s() - idle.start_s;
  if (!power_db || length_s < kShortestIdleS) return;
  const bool is_on_spike = std::abs(offset_hz) < kReachHz + 1 / length_s;
  if (!is_on_spike) subtract(idle, mean(idle.samples));
  idle = narrow(idle, offset_hz, 8000, 2000, 4000);
  const double power = from_db(power_db->value);
  std::optional<Measurement> amplitude = steady_amplitude(idle);
  if (is_on_spike && square(amplitude->low()) > kHarmlessRatio * power) amplitude.reset();
  for (const double last_s : {1e-3, 4e-3, 12e-3}) {
    const auto pedestal = pedestal_amplitude(idle, last_s);
    if (pedestal && (!amplitude || pedestal->low() > amplitude->low())) amplitude = pedestal;
  }
  if (!amplitude) return;
  event.measurements[Quantity::idle_power_ratio] =
      Measurement::between(square(std::max(0.0, amplitude->low())), square(amplitude->high()))
          .scaled(1 / power)
          .widened(kResolutionRatio + 0.02 * square(amplitude->value) / power);
}

}  // namespace bb
