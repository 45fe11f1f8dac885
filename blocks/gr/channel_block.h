// The GNU Radio block that cuts one band out of a source's stream.
#pragma once

#include <gnuradio/block.h>

#include "blocks/dsp/filter.h"
#include "blocks/gr/marks.h"
#include "blocks/stream/channel_plan.h"

namespace bb {

/// Input: a source's marked stream. Output: one feed of it, marked with its own tuning. While the source
/// is tuned elsewhere, only marks without a tuning come out, to tell the time.
class ChannelBlock : public gr::block {
 public:
  explicit ChannelBlock(Feed feed);

  bool start() override;
  void forecast(int noutput_items, gr_vector_int& ninput_items_required) override;
  int general_work(int noutput_items, gr_vector_int& ninput_items, gr_vector_const_void_star& input_items,
                   gr_vector_void_star& output_items) override;

 private:
  void take(std::span<const Sample> input, const std::optional<Mark>& mark);
  void add_mark(double t_s, const std::optional<Tuning>& tuning);

  Feed feed_;
  std::optional<Mark> input_mark_;
  uint64_t since_mark_ = 0;
  std::optional<ChannelPlan> plan_;
  std::optional<Decimator> decimator_;
  std::vector<Sample> pending_;
  /// Input is consumed once its output is out, so that the end of the stream cannot strand any.
  size_t taken_ = 0;
};

}  // namespace bb
