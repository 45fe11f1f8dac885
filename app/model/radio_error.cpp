#include "app/model/radio_error.h"

#include <algorithm>

namespace bb {

void add_reference_error(double ppm, Event& event) {
  const double center_hz = info(event.band()).center_hz;
  for (auto& [quantity, measurement] : event.measurements) {
    if (info(quantity).has(kShiftsWithTuning)) measurement = measurement.widened(1e-6 * ppm * center_hz);
    if (info(quantity).has(kScalesWithReference))
      measurement = measurement.widened(1e-6 * ppm * measurement.value);
    if (quantity == Quantity::drift_hz_per_s)
      measurement = measurement.widened(std::min(1e-6 * ppm, kFastWander) * center_hz);
  }
}

void add_tuning_error(double error_hz, Event& event) {
  for (auto& [quantity, measurement] : event.measurements) {
    // Both are bounds and not spreads, so they add.
    if (quantity == Quantity::frequency_hz || quantity == Quantity::offset_hz)
      measurement.uncertainty += error_hz;
  }
}

}  // namespace bb
