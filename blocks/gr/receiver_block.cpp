#include "blocks/gr/receiver_block.h"

#include <gnuradio/io_signature.h>

namespace bb {

ReceiverBlock::ReceiverBlock(const std::string& name, Hooks hooks)
    : gr::sync_block(name, gr::io_signature::make(1, 1, sizeof(Sample)), gr::io_signature::make(0, 0, 0)),
      hooks_(std::move(hooks)) {}

void ReceiverBlock::take(std::span<const Sample> input, const std::optional<Mark>& mark) {
  if (mark) {
    if (receiver_) receiver_->finish();
    receiver_ = mark->tuning ? hooks_.make_receiver(*mark->tuning) : nullptr;
    if (!receiver_) hooks_.on_settled(mark->t_s - kLookBackS);
  }
  if (!receiver_) return;
  receiver_->push(input);
  hooks_.on_settled(receiver_->settled_s());
}

int ReceiverBlock::work(int noutput_items, gr_vector_const_void_star& input_items,
                        gr_vector_void_star& /*output_items*/) {
  size_t count = noutput_items;
  std::vector<gr::tag_t> tags;
  get_tags_in_window(tags, 0, 0, count, mark_key());
  const auto mark = leading_mark(tags, nitems_read(0), count);
  try {
    if (!failed_) take({static_cast<const Sample*>(input_items[0]), count}, mark);
  } catch (...) {
    failed_ = true;
    hooks_.on_error(std::current_exception());
  }
  return static_cast<int>(count);
}

}  // namespace bb
