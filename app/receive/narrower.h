// Cuts a band's narrow stream out of a radio's.
#pragma once

#include <optional>

#include "blocks/dsp/filter.h"

namespace bb::live {

/// In two steps where it can, as one sharp filter at the radio's rate would cost several times as much.
class Narrower {
 public:
  Narrower(double rate_hz, double offset_hz, int factor);

  void push(std::span<const Sample> input, std::vector<Sample>& output);

 private:
  std::optional<Decimator> first_;
  std::optional<Decimator> last_;
  std::vector<Sample> middle_;
};

}  // namespace bb::live
