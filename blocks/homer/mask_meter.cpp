#include "blocks/homer/mask_meter.h"

#include <algorithm>

namespace bb::homer {

void FarMask::add(const MaskView& wide, double from_hz, double mean_power) {
  constexpr double kPartS = 0.3;
  const MaskPoint far[] = {{from_hz, mask::kHomerPoints[5].level_db}, mask::kHomerPoints[5]};
  const size_t parts = std::max<size_t>(
      1, static_cast<size_t>(static_cast<double>(wide.emission.size()) / wide.tuning.rate_hz / kPartS / 2));
  const size_t size = wide.emission.size() / parts;
  for (size_t part = 0; part < parts; ++part) {
    const EmissionSpectrum spectrum(wide.emission.subspan(part * size, size), wide.idle, wide.setup());
    const auto margin_db = spectrum.mask_margin_db(far, mean_power);
    if (!margin_db) continue;
    least_db_ = std::min(least_db_.value_or(margin_db->low()), margin_db->low());
    most_db_ = std::max(most_db_, margin_db->high());
  }
}

void FarMask::join(Measurements& measurements) const {
  for (const Quantity quantity : {Quantity::mask_margin_db, Quantity::partial_mask_margin_db}) {
    const auto near = measurements.find(quantity);
    if (least_db_ && near != measurements.end())
      near->second = Measurement::between(std::min(*least_db_, near->second.low()),
                                          std::min(most_db_, near->second.high()));
  }
}

}  // namespace bb::homer
