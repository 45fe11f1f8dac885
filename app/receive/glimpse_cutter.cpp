#include "app/receive/glimpse_cutter.h"

namespace bb::live {

// A gentle filter, as it must settle within a glimpse.
GlimpseCutter::GlimpseCutter(double rate_hz, double offset_hz, int factor, double gain)
    : decimator_(rate_hz, offset_hz, factor, 0.3 * rate_hz / factor, 0.7 * rate_hz / factor),
      factor_(factor),
      gain_(static_cast<float>(gain)) {}

std::span<const Sample> GlimpseCutter::cut(std::span<const Sample> block) {
  const size_t count = block.size() / factor_;
  narrow_.clear();
  decimator_.push(block.first(count * factor_), narrow_);
  const auto own = std::span(narrow_).subspan(late_);
  late_ = count - own.size();
  const auto kept = own.subspan(kTrimmed, count - 2 * kTrimmed);
  for (Sample& sample : kept) sample *= gain_;
  return kept;
}

}  // namespace bb::live
