// Which narrow streams are cut from a source, and how.
#pragma once

#include "blocks/stream/receiver.h"

namespace bb {

/// The streams that are cut from a source's for the receivers.
enum class Feed {
  /// As much of the homer's mask as the stream holds. Its receiver cuts `homer_near` from that.
  homer,
  homer_near,
  ais,
  satellite,
  /// Where 406 MHz lies if I and Q are swapped, when that is far from where it should.
  satellite_mirror,
  homer_243,
  /// The whole of a stream that is tuned to a small-craft band, whose channels spread over a megahertz.
  craft,
  /// The middle of a stream that covers no known band.
  elsewhere,
};

inline constexpr std::array kFeeds = {Feed::homer,     Feed::ais,   Feed::satellite, Feed::satellite_mirror,
                                      Feed::homer_243, Feed::craft, Feed::elsewhere};

inline Feed feed_of(Band band) {
  return band == Band::homer       ? Feed::homer
         : band == Band::ais       ? Feed::ais
         : band == Band::homer_243 ? Feed::homer_243
         : is_craft(band)          ? Feed::craft
                                   : Feed::satellite;
}

struct ChannelPlan {
  double shift_hz = 0;
  /// 1 passes the stream on untouched.
  int decimation = 1;
  Tuning tuning;
};

/// The part of a radio's bandwidth that is taken to be flat, on either side of its centre.
inline constexpr double kFlatPart = 0.45;

/// How to cut a feed from a stream; nothing if the stream does not cover it. A feed keeps at least
/// 200 kS/s, enough for every spectrum mask and for the fastest edge that is measured.
std::optional<ChannelPlan> plan_channel(Feed feed, double rate_hz, std::optional<double> center_hz,
                                        double start_s);

}  // namespace bb
