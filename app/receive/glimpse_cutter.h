// Cuts each band's narrow glimpse out of the blocks of a radio's sweep.
#pragma once

#include "blocks/dsp/filter.h"

namespace bb::live {

/// For one of a sweep's frequencies.
class GlimpseCutter {
 public:
  /// The band lies `offset_hz` from the LO. `gain` brings it to the level that a stay on the band would have.
  GlimpseCutter(double rate_hz, double offset_hz, int factor, double gain);

  /// Gives the samples on which the block's ends have no bearing. The first lies kTrimmed of them into it.
  std::span<const Sample> cut(std::span<const Sample> block);

  static constexpr size_t kTrimmed = 7;

 private:
  Decimator decimator_;
  size_t factor_;
  float gain_;
  std::vector<Sample> narrow_;
  /// How many of the last block's outputs were still in the filter.
  size_t late_ = 0;
};

}  // namespace bb::live
