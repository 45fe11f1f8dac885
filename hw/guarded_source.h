// Keeps samples that are no numbers away from the receivers.
#pragma once

#include "hw/dropout_filter.h"

namespace bb::hw {

/// A source whose samples may be NaN, infinite or huge. A few such are read as zero and count as clipping. A
/// run of them ends the capture, as a dropout does, so that its time is unheard and not taken for silence.
class GuardedSource : public Source {
 public:
  Block read(std::span<Sample> buffer) final;

 protected:
  virtual Block read_unguarded(std::span<Sample> buffer) = 0;

 private:
  Block next(std::span<Sample> buffer);
  void mend(std::span<Sample> samples, Block& block);

  std::optional<DropoutFilter> dropouts_;
  /// Read, but behind a run of bad samples.
  std::vector<Sample> held_;
  bool held_is_clipped_ = false;
  Capture capture_;
  /// Samples since the start of the source's own capture.
  uint64_t position_ = 0;
  /// The next sample given begins a capture.
  bool is_broken_ = true;
  uint64_t run_ = 0;
  uint64_t bad_ = 0;
  uint64_t left_out_ = 0;
  bool has_warned_ = false;
};

/// Finite, and small enough to be squared and summed. There is room for 32-bit integers stored as floats.
inline bool is_sane(Sample sample) {
  return std::abs(sample.real()) <= 1e10F && std::abs(sample.imag()) <= 1e10F;
}

}  // namespace bb::hw
