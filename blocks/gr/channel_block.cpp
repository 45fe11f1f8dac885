#include "blocks/gr/channel_block.h"

#include <gnuradio/io_signature.h>

#include <utility>

namespace bb {

ChannelBlock::ChannelBlock(Feed feed)
    : gr::block("beaconbench_channel", gr::io_signature::make(1, 1, sizeof(Sample)),
                gr::io_signature::make(1, 1, sizeof(Sample))),
      feed_(feed) {
  set_tag_propagation_policy(TPP_DONT);
  set_min_output_buffer(0, kBufferSamples);
}

bool ChannelBlock::start() {
  input_mark_.reset();
  pending_.clear();
  taken_ = 0;
  decimator_.reset();
  return true;
}

void ChannelBlock::forecast(int /*noutput_items*/, gr_vector_int& ninput_items_required) {
  ninput_items_required[0] = 1;
}

void ChannelBlock::add_mark(double t_s, const std::optional<Tuning>& tuning) {
  const Mark mark = {t_s, tuning, input_mark_->uncertainty_s, feed_, input_mark_->origin};
  add_item_tag(0, nitems_written(0) + pending_.size(), mark_key(), to_pmt(mark));
  if (!mark.tuning) pending_.emplace_back();
}

void ChannelBlock::take(std::span<const Sample> input, const std::optional<Mark>& mark) {
  if (mark ? mark->is_stale() : !input_mark_) return;
  if (mark) {
    if (decimator_) decimator_->finish(pending_);
    decimator_.reset();
    input_mark_ = *mark;
    since_mark_ = 0;
    plan_ = mark->tuning && !mark->tuning->glimpsing
                ? plan_channel(feed_, mark->tuning->rate_hz, mark->tuning->center_hz, mark->t_s)
                : std::nullopt;
    if (plan_) add_mark(mark->t_s, plan_->tuning);
    if (plan_ && plan_->decimation > 1) {
      const double rate_hz = plan_->tuning.rate_hz;
      decimator_.emplace(mark->tuning->rate_hz, plan_->shift_hz, plan_->decimation, 0.4 * rate_hz,
                         0.6 * rate_hz);
    }
  }
  since_mark_ += input.size();
  if (decimator_) {
    decimator_->push(input, pending_);
  } else if (plan_) {
    pending_.insert(pending_.end(), input.begin(), input.end());
  } else {
    const std::optional<Tuning>& tuning = input_mark_->tuning;
    const auto count = static_cast<double>(since_mark_);
    const double elapsed_s = !tuning             ? 0
                             : tuning->glimpsing ? tuning->glimpsing->span_s(count)
                                                 : count / tuning->rate_hz;
    add_mark(input_mark_->t_s + elapsed_s, std::nullopt);
  }
}

int ChannelBlock::general_work(int noutput_items, gr_vector_int& ninput_items,
                               gr_vector_const_void_star& input_items, gr_vector_void_star& output_items) {
  if (taken_ == 0) {
    taken_ = ninput_items[0];
    std::vector<gr::tag_t> tags;
    get_tags_in_window(tags, 0, 0, taken_, mark_key());
    const auto mark = leading_mark(tags, nitems_read(0), taken_);
    take({static_cast<const Sample*>(input_items[0]), taken_}, mark);
  }
  const auto count = std::min<long>(noutput_items, std::ssize(pending_));
  std::copy_n(pending_.begin(), count, static_cast<Sample*>(output_items[0]));
  pending_.erase(pending_.begin(), pending_.begin() + count);
  if (pending_.empty()) consume_each(static_cast<int>(std::exchange(taken_, 0)));
  return static_cast<int>(count);
}

}  // namespace bb
