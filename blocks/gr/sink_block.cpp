#include "blocks/gr/sink_block.h"

#include <gnuradio/io_signature.h>

namespace bb {

SinkBlock::SinkBlock(const std::string& name, Writer write, ErrorHandler on_error)
    : gr::sync_block(name, gr::io_signature::make(1, 1, sizeof(Sample)), gr::io_signature::make(0, 0, 0)),
      write_(std::move(write)),
      on_error_(std::move(on_error)) {}

int SinkBlock::work(int noutput_items, gr_vector_const_void_star& input_items,
                    gr_vector_void_star& /*output_items*/) {
  size_t count = noutput_items;
  std::vector<gr::tag_t> tags;
  get_tags_in_window(tags, 0, 0, count, mark_key());
  const auto mark = leading_mark(tags, nitems_read(0), count);
  try {
    if (!failed_) write_({static_cast<const Sample*>(input_items[0]), count}, mark);
  } catch (...) {
    failed_ = true;
    on_error_(std::current_exception());
  }
  return static_cast<int>(count);
}

}  // namespace bb
