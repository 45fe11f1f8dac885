// The GNU Radio block that ends a marked stream.
#pragma once

#include <gnuradio/sync_block.h>

#include "blocks/gr/marks.h"

namespace bb {

/// Input: a marked stream, which goes to a writer in pieces that hold no mark but on their first sample.
class SinkBlock : public gr::sync_block {
 public:
  using Writer = std::function<void(std::span<const Sample>, const std::optional<Mark>&)>;
  /// After an error the block discards its input.
  using ErrorHandler = std::function<void(std::exception_ptr)>;

  SinkBlock(const std::string& name, Writer write, ErrorHandler on_error);

  bool start() override {
    failed_ = false;
    return true;
  }
  int work(int noutput_items, gr_vector_const_void_star& input_items,
           gr_vector_void_star& output_items) override;

 private:
  Writer write_;
  ErrorHandler on_error_;
  bool failed_ = false;
};

}  // namespace bb
