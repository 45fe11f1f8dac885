// The stream tag by which our GNU Radio blocks mark a capture's start.
#pragma once

#include <gnuradio/tags.h>

#include <any>
#include <optional>

#include "blocks/gr/origin.h"
#include "blocks/stream/channel_plan.h"

namespace bb {

/// The value of the one stream tag that our blocks use, "beaconbench_mark". With a tuning, it starts an
/// unbroken stream at its sample. Without, it ends one, and its sample is only there to carry it.
struct Mark {
  double t_s = 0;
  std::optional<Tuning> tuning;
  /// Of `t_s`, against other captures.
  double uncertainty_s = 0;
  /// Nothing until a channel block has cut the stream.
  std::optional<Feed> feed;
  std::shared_ptr<const Origin> origin;

  bool is_stale() const { return origin && origin->is_stale; }
};

/// Made once, as pmt looks a symbol up without its lock while another thread may be adding it.
inline const pmt::pmt_t& mark_key() {
  static const pmt::pmt_t key = pmt::intern("beaconbench_mark");
  return key;
}
inline pmt::pmt_t to_pmt(const Mark& mark) { return pmt::make_any(mark); }
inline Mark mark_of(const gr::tag_t& tag) { return boost::any_cast<Mark>(pmt::any_ref(tag.value)); }

/// Takes the mark on the sample at `first`, if there is one, and shortens `count` to stop before the next.
inline std::optional<Mark> leading_mark(const std::vector<gr::tag_t>& tags, uint64_t first, size_t& count) {
  std::optional<Mark> mark;
  for (const gr::tag_t& tag : tags) {
    if (tag.offset == first) {
      mark = mark_of(tag);
    } else {
      count = std::min<size_t>(count, tag.offset - first);
    }
  }
  return mark;
}

/// A block's output buffer, in samples. GNU Radio's default makes threads switch too often. Set it by port,
/// or GNU Radio logs it to standard output.
inline constexpr int kBufferSamples = 1 << 16;

}  // namespace bb
