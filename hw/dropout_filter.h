// Cuts a dead radio's samples out of a recording.
#pragma once

#include <deque>
#include <functional>

#include "hw/source.h"

namespace bb::hw {

/// A receiver has noise of its own, so where its samples stand at one value it heard nothing. This ends the
/// capture there. A recording that was computed with no noise, or is squelched audio, passes whole.
class DropoutFilter {
 public:
  using Reader = std::function<Block(std::span<Sample>)>;

  DropoutFilter(const SourceInfo& info, Reader read);

  Block read(std::span<Sample> buffer);
  uint64_t left_out() const { return left_out_; }

 private:
  /// Read ahead. With no samples of its own, it stands at the opening value.
  struct Piece {
    Block block;
    std::vector<Sample> samples;
  };

  /// That is, with silence, a signal and silence again, or with a modulation in exact steps. Both read ahead.
  bool opens_without_noise(std::span<Sample> buffer);
  bool goes_on_without_noise(std::span<Sample> buffer, bool opened_silent);
  /// Never reads past the end, at which a source may warn.
  Block pull(std::span<Sample> buffer);
  Block next(std::span<Sample> buffer);
  /// How many of these come before a dropout.
  size_t count_alive(std::span<const Sample> samples);
  /// How many of the samples to come stand at this value, as far as it matters.
  uint64_t count_ahead(Sample level);

  Reader read_;
  bool has_ended_ = false;
  double rate_hz_;
  bool is_audio_;
  uint64_t longest_run_;
  std::optional<bool> passes_whole_;
  std::deque<Piece> ahead_;
  Sample opening_;

  Capture capture_;
  /// Samples since the start of the source's own capture.
  uint64_t position_ = 0;
  bool is_broken_ = false;
  /// The value of the dropout that is being left out.
  std::optional<Sample> dropout_;
  uint64_t left_out_ = 0;
};

}  // namespace bb::hw
