// Follows, from one look at a channel to the next, when a transmitter is keyed on it.
#pragma once

#include <deque>
#include <functional>
#include <optional>

namespace bb {

/// One short look at a channel.
struct Look {
  double begin_s = 0;
  double end_s = 0;
  /// 0 if nothing stands out from the noise.
  double power = 0;
  double noise_density = 0;
  /// Too weak to be found by itself, but something is on the frequency of the last strong look.
  bool has_trace = false;
};

/// A time in which a transmitter was keyed. Each edge lies between two bounds, which are equal where it was
/// not watched.
struct Keyed {
  double earliest_start_s = 0;
  double latest_start_s = 0;
  double earliest_end_s = 0;
  double latest_end_s = 0;
  bool cut_at_start = false;
  bool cut_at_end = false;
  double peak = 0;
  double noise_density = 0;
};

using KeyedHandler = std::function<void(const Keyed&)>;

/// For a signal of steady power, as bursts and pulses are. Its edges lie 10 dB below its peak.
class SteadyKeying {
 public:
  explicit SteadyKeying(KeyedHandler on_keyed) : on_keyed_(std::move(on_keyed)) {}

  void take(const Look& look);
  /// The channel is no longer watched.
  void leave();
  const std::optional<Keyed>& open() const { return open_; }

 private:
  KeyedHandler on_keyed_;
  std::optional<Look> last_;
  std::optional<Keyed> open_;
};

/// A weaker carrier is taken for the homer once the last has been off for longer than any lawful gap.
inline constexpr double kWeakerAfterS = 3.5;

/// For a homer. A look may fall in a trough of its modulation, and a sweep's looks do so many times in a row
/// while the tone passes a multiple of their rate.
class HomerKeying {
 public:
  explicit HomerKeying(KeyedHandler on_keyed) : on_keyed_(std::move(on_keyed)) {}

  /// `other_s` is when another band was last seen to be on.
  void take(const Look& look, bool is_swept, double other_s);
  void leave();
  const std::optional<Keyed>& open() const { return open_; }
  /// Whether the look is of the homer at its full strength.
  bool is_bright(const Look& look) const { return look.power > peak_ / 16; }
  /// No start that is still to come lies before this.
  std::optional<double> pending_s() const;

 private:
  void take_bright(const Look& look, double other_s);
  bool is_dark(const Look& look) const;
  void begin(const Look& look);
  /// `doubt_s` is how far an edge may lie among looks that are all faint.
  void end(double doubt_s);
  /// How far beyond the last look that showed it the homer may have gone on, in troughs that show nothing.
  double flicker_s(double t_s) const;

  KeyedHandler on_keyed_;
  std::optional<Keyed> open_;
  /// The latest of the looks since the last bright one.
  std::deque<Look> dim_;
  std::optional<Look> last_;
  double peak_ = 0;
  double bright_s_ = 0;
  bool is_swept_ = false;
  double flickered_s_ = -1e9;
};

}  // namespace bb
