// The GNU Radio block that runs a receiver.
#pragma once

#include "blocks/gr/sink_block.h"

namespace bb {

/// Input: a marked stream. Each capture goes to a new receiver, unless the last can go on. Its events leave
/// by its own handler.
class ReceiverBlock : public SinkBlock {
 public:
  struct Hooks {
    std::function<std::unique_ptr<Receiver>(const Tuning&)> make_receiver;
    /// No event that is still to come will start before this.
    std::function<void(double)> on_settled;
    EventHandler on_ongoing;
    ErrorHandler on_error;
  };

  explicit ReceiverBlock(Hooks hooks)
      : SinkBlock("beaconbench_receiver", std::bind_front(&ReceiverBlock::take, this), hooks.on_error),
        hooks_(std::move(hooks)) {}

 private:
  void take(std::span<const Sample> input, const std::optional<Mark>& mark) {
    if (mark && !(receiver_ && mark->tuning && receiver_->retune(*mark->tuning))) {
      if (receiver_) receiver_->finish();
      receiver_ = mark->tuning ? hooks_.make_receiver(*mark->tuning) : nullptr;
      if (!receiver_) hooks_.on_settled(mark->t_s - kLookBackS);
    }
    if (!receiver_) return;
    receiver_->push(input);
    if (auto event = receiver_->ongoing()) hooks_.on_ongoing(std::move(*event));
    hooks_.on_settled(receiver_->settled_s());
  }

  Hooks hooks_;
  std::unique_ptr<Receiver> receiver_;
};

}  // namespace bb
