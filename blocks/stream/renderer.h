// Samples a sequence of transmissions into one stream for each band.
#pragma once

#include <optional>

#include "blocks/stream/waveform.h"

namespace bb {

/// One stream of samples, which holds the transmissions near its centre.
struct Track {
  double center_hz = 0;
  double rate_hz = 0;
  /// The quiet that is kept on both sides of a transmission. Longer silences are left out.
  double margin_s = 0;
};

/// Transmissions in the order of their start.
struct Programme {
  /// Nothing at the end.
  std::function<std::optional<Transmission>()> next;
  /// Asked once `next` has given nothing.
  std::function<double()> end_s;
};

/// Turns a programme into the samples of several tracks, in bounded memory. Every track has samples at the
/// programme's start and end, so that the silence in between has both its edges.
class Renderer {
 public:
  struct Piece {
    /// 0 at the end.
    size_t count = 0;
    size_t track = 0;
    double t_s = 0;
  };

  Renderer(Programme programme, const std::vector<Track>& tracks);

  /// Fills the start of the buffer. Each track's pieces come in time order.
  Piece read(std::span<Sample> buffer);

 private:
  struct TrackState {
    Track track;
    std::vector<Transmission> on_air;
    /// The samples from `position` up to `wanted` are still to be given; they count from 0 s.
    long position = 0;
    long wanted = 0;

    long index_at(double t_s) const { return std::lround(std::floor(t_s * track.rate_hz)); }
    /// Whatever came before must have been given.
    void want(double from_s, double to_s);
  };
  void take_next();

  Programme programme_;
  std::vector<TrackState> tracks_;
  /// It waits until every track has been given up to its start.
  std::optional<Transmission> coming_;
  /// No sample from here on is known yet, less a track's margin.
  double horizon_s_ = 0;
  bool ending_ = false;
  bool ended_ = false;
};

}  // namespace bb
