// What every signal's receiver offers to the flowgraph.
#pragma once

#include "blocks/base/effort.h"
#include "blocks/base/glimpsing.h"
#include "blocks/dsp/signal.h"
#include "blocks/stream/event.h"

namespace bb {

/// What a receiver must know of one unbroken stream.
struct Tuning {
  double rate_hz = 0;
  double start_s = 0;
  /// The radio frequency at the stream's 0 Hz, where known. The radio's DC spike is at 0 Hz or absent.
  std::optional<double> center_hz;
  /// The frequency that the radio was tuned to. Swapping I and Q mirrors the spectrum about it.
  double radio_center_hz = 0;
  /// The stream is flat within this much of 0 Hz.
  double half_span_hz = 0;
  /// False outside the known bands, where any signal may lie anywhere.
  bool in_band = false;
  Effort effort;
  /// For a sweep, in place of a centre.
  std::optional<Glimpsing> glimpsing;

  /// Where a radio frequency lies in the stream; outside the known bands, at its middle.
  double offset_hz(double frequency_hz) const { return in_band ? frequency_hz - *center_hz : 0; }
};

/// Stores a carrier found at `offset_hz` in the stream as `frequency_hz`, or as `offset_hz` where the
/// centre is unknown. `event.iq_swapped` must be set first.
void record_frequency(const Tuning& tuning, Measurement offset_hz, Event& event);
/// Stores `power_dbfs` and the carrier-to-noise density. `relative_error` is that of the power.
void record_power(double power, double relative_error, double noise_density, Event& event);

/// An event starts at most this long before the stream in which it is heard.
inline constexpr double kLookBackS = 0.5;

/// Turns one unbroken stream into events, in bounded memory.
class Receiver {
 public:
  virtual ~Receiver() = default;

  /// A new capture begins. False from a receiver that keeps nothing across a hop, and so is to be finished.
  virtual bool retune(const Tuning& /*tuning*/) { return false; }
  virtual void push(std::span<const Sample> samples) = 0;
  /// The stream has ended: report what is left.
  virtual void finish() = 0;
  /// No event that is still to come will start before this.
  virtual double settled_s() const = 0;
  /// A long transmission that is still on the air, as far as it has been heard.
  virtual std::optional<Event> ongoing() const { return std::nullopt; }
};

}  // namespace bb
