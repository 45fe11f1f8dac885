// Reads a radio's stream tags, which say where its stream is broken.
#pragma once

#include <gnuradio/tags.h>

#include "hw/source.h"

namespace bb {

/// UHD's and Soapy's sources put rx_time, rx_freq and rx_rate on their first sample, and again after an
/// overflow or a retune, though Soapy's misses most retunes. A radio without a clock leaves rx_time out.
class CaptureTracker {
 public:
  struct Setup {
    double rate_hz = 0;
    /// It holds at the start, whatever rx_freq says, since the stream may have been shifted on its way.
    std::optional<double> center_hz;
    /// Without a centre, rx_freq gives it. Times count from the radio's midnight, and not from the first
    /// sample.
    bool is_absolute = false;
  };

  /// Samples that are all heard, or all left out.
  struct Piece {
    size_t count = 0;
    bool is_heard = true;
    std::optional<hw::Capture> capture;
  };

  /// Throws std::invalid_argument.
  explicit CaptureTracker(const Setup& setup);

  /// The first piece of `count` samples from number `first` on, which have these tags.
  Piece next(const std::vector<gr::tag_t>& tags, uint64_t first, size_t count);

  /// For the same stream when it starts again, which a file does without tags.
  CaptureTracker afresh() const;

  /// The radio's time at 0 s. It is known after the first piece, or never.
  std::optional<int64_t> epoch_s() const { return epoch_s_; }

 private:
  struct Time {
    int64_t seconds = 0;
    double fraction_s = 0;
  };

  /// What the tags on one sample say.
  struct Statement {
    std::optional<Time> time;
    std::optional<double> frequency_hz;
    std::optional<double> rate_hz;
    /// From a File Meta Source, which repeats its tags in an unbroken stream.
    bool is_replayed = false;

    void read(const gr::tag_t& tag);
    bool is_empty() const { return !time && !frequency_hz && !rate_hz; }
  };

  void open(const Statement& stated);
  void follow(const Statement& stated);
  double seconds_at(Time time) const;

  Setup setup_;
  bool is_open_ = false;
  std::optional<int64_t> epoch_s_;
  /// The radio's time at 0 s, as it stands after any jump.
  std::optional<Time> zero_;
  double shift_hz_ = 0;
  bool has_frequency_tag_ = false;
  /// Nobody can tell what the centre is, so nothing more is heard.
  bool has_lost_center_ = false;
  std::optional<double> radio_rate_hz_;
  std::optional<double> last_frequency_hz_;
  bool has_other_rate_ = false;
  hw::Capture capture_;
  double began_host_s_ = 0;
  uint64_t position_ = 0;
  /// The samples of this capture before this one are left out.
  uint64_t first_heard_ = 0;
};

}  // namespace bb
