#include "blocks/stream/receiver.h"

#include <algorithm>

namespace bb {

void record_frequency(const Tuning& tuning, Measurement offset_hz, Event& event) {
  if (!tuning.center_hz) {
    event.measurements[Quantity::offset_hz] = offset_hz.scaled(event.iq_swapped ? -1 : 1);
    return;
  }
  const Measurement apparent_hz = offset_hz.shifted(*tuning.center_hz);
  const Measurement mirrored_hz = apparent_hz.scaled(-1).shifted(2 * tuning.radio_center_hz);
  // A beacon that modulates the wrong way round looks swapped too, but its mirror image may be out of band.
  const BandInfo band = info(event.band());
  const auto in_band = [&](Measurement hz) { return std::abs(hz.value - band.center_hz) <= band.search_hz; };
  const bool mirrored = event.iq_swapped && (in_band(mirrored_hz) || !in_band(apparent_hz));
  event.measurements[Quantity::frequency_hz] = mirrored ? mirrored_hz : apparent_hz;
}

void record_power(double power, double relative_error, double noise_density, Event& event) {
  // The ripple of our own filters.
  constexpr double kRippleDb = 0.02;
  // Beyond this a noiseless file is all that is being measured.
  constexpr double kGreatestCn0 = 1e14;
  event.measurements[Quantity::power_dbfs] =
      Measurement{to_db(power), -to_db(1 - std::min(0.9, relative_error))}.widened(kRippleDb);
  event.cn0_dbhz = to_db(power / std::max(noise_density, power / kGreatestCn0));
}

}  // namespace bb
