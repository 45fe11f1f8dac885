// Finds 406 MHz energy, whether or not it holds a message.
#pragma once

#include "blocks/stream/receiver.h"

namespace bb {

/// Reports each rise of the 406 MHz stream's power as an event of unknown type, so that a burst that
/// no receiver reads, or a carrier that sticks, is still on the timeline.
class EnergyDetector : public Receiver {
 public:
  EnergyDetector(const Tuning& tuning, EventHandler on_event);

  void push(std::span<const Sample> samples) override;
  void finish() override;
  double settled_s() const override { return on_since_s_.value_or(now_s()); }

 private:
  double now_s() const {
    return tuning_.start_s + static_cast<double>(blocks_ * block_size_) / tuning_.rate_hz;
  }
  void take_block(double power);
  void report(bool cut_at_end);

  Tuning tuning_;
  EventHandler on_event_;
  long block_size_;
  long blocks_ = 0;
  long filled_ = 0;
  double block_energy_ = 0;
  double floor_ = 0;
  std::optional<double> on_since_s_;
  /// Until the power first falls, nothing tells a transmission from the floor.
  bool opening_ = true;
  double on_sum_ = 0;
  double on_squares_ = 0;
  long on_blocks_ = 0;
};

}  // namespace bb
