#include "blocks/gr/source_block.h"

#include <gnuradio/io_signature.h>

namespace bb {

SourceBlock::SourceBlock(Reader read)
    : gr::sync_block("beaconbench_source", gr::io_signature::make(0, 0, 0),
                     gr::io_signature::make(1, 1, sizeof(Sample))),
      read_(std::move(read)) {
  set_min_output_buffer(0, 4L * kBufferSamples);
}

int SourceBlock::work(int noutput_items, gr_vector_const_void_star& /*input_items*/,
                      gr_vector_void_star& output_items) {
  if (ended_) return WORK_DONE;
  const std::span output(static_cast<Sample*>(output_items[0]), noutput_items);
  Reading reading = read_(output);
  if (reading.count == 0) {
    ended_ = true;
    output[0] = 0;
    reading = {1, Mark{std::numeric_limits<double>::infinity(), std::nullopt}};
  }
  if (reading.mark) add_item_tag(0, nitems_written(0), mark_key(), to_pmt(*reading.mark));
  return static_cast<int>(reading.count);
}

}  // namespace bb
