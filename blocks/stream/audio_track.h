// Feeds an audio receiver from one track of a stereo stream.
#pragma once

#include <memory>

#include "blocks/stream/receiver.h"

namespace bb {

/// Gives an audio receiver one track of a stereo stream: 0 for the real part, 1 for the imaginary.
class AudioTrack : public Receiver {
 public:
  AudioTrack(std::unique_ptr<Receiver> receiver, int track) : receiver_(std::move(receiver)), track_(track) {}

  void push(std::span<const Sample> samples) override {
    mono_.clear();
    for (const Sample sample : samples) mono_.emplace_back(track_ == 0 ? sample.real() : sample.imag());
    receiver_->push(mono_);
  }
  void finish() override { receiver_->finish(); }
  double settled_s() const override { return receiver_->settled_s(); }

 private:
  std::unique_ptr<Receiver> receiver_;
  int track_;
  std::vector<Sample> mono_;
};

}  // namespace bb
