// The GNU Radio block that starts a graph.
#pragma once

#include <gnuradio/sync_block.h>

#include "blocks/gr/marks.h"

namespace bb {

/// Output: a source's samples, marked at the start of each capture and at the end of the last.
class SourceBlock : public gr::sync_block {
 public:
  struct Reading {
    /// 0 at the end.
    size_t count = 0;
    std::optional<Mark> mark;
  };
  /// Fills the start of the buffer. It must not throw.
  using Reader = std::function<Reading(std::span<Sample>)>;

  explicit SourceBlock(Reader read);

  int work(int noutput_items, gr_vector_const_void_star& input_items,
           gr_vector_void_star& output_items) override;

 private:
  Reader read_;
  bool ended_ = false;
};

}  // namespace bb
