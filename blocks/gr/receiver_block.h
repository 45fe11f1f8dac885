#pragma once

#include <gnuradio/sync_block.h>

#include "blocks/gr/marks.h"

namespace bb {

/// Input: a marked stream. Each capture goes to a new receiver, whose events leave by its own handler.
class ReceiverBlock : public gr::sync_block {
 public:
  struct Hooks {
    std::function<std::unique_ptr<Receiver>(const Tuning&)> make_receiver;
    /// No event that is still to come will start before this.
    std::function<void(double)> on_settled;
    /// After an error the block discards its input.
    std::function<void(std::exception_ptr)> on_error;
  };

  ReceiverBlock(const std::string& name, Hooks hooks);

  int work(int noutput_items, gr_vector_const_void_star& input_items,
           gr_vector_void_star& output_items) override;

 private:
  void take(std::span<const Sample> input, const std::optional<Mark>& mark);

  Hooks hooks_;
  std::unique_ptr<Receiver> receiver_;
  bool failed_ = false;
};

}  // namespace bb
