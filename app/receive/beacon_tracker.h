// Learns an active beacon's schedule from what one radio has seen and read, and predicts from it.
#pragma once

#include <deque>

#include "app/model/burst_schedule.h"
#include "app/model/coverage.h"
#include "blocks/stream/glimpse_receiver.h"

namespace bb::live {

/// Times count from the run's start.
class BeaconTracker {
 public:
  struct Burst {
    double start_s = 0;
    /// Once it has been seen.
    std::optional<double> end_s;
    bool start_was_seen = false;
    /// It came when the one before had made it due.
    bool is_on_schedule = false;
    double power_db = 0;
  };

  /// The pulses of one AIS burst that have been seen.
  struct Pulses {
    double first_s = 0;
    double last_s = 0;
    int read = 0;
    std::optional<ais::CommState> state;
  };

  BeaconTracker() : receiver_(std::bind_front(&BeaconTracker::see, this)) {}
  BeaconTracker(const BeaconTracker&) = delete;
  BeaconTracker& operator=(const BeaconTracker&) = delete;
  ~BeaconTracker() = default;

  void retune(const Tuning& tuning) { receiver_.retune(tuning); }
  void hear(std::span<const Sample> samples);
  /// Takes what the receivers have read.
  void learn(const Event& event);
  /// How far the samples have reached.
  double heard_s() const { return receiver_.now_s(); }

  /// The last 406 MHz burst, and how many there have been.
  const std::optional<Burst>& burst() const { return burst_; }
  int bursts() const { return bursts_; }
  /// The longest that it may be.
  double burst_length_s() const { return length_s_.value_or(1.01); }
  bool is_in_burst(double now_s) const;
  /// When the next may start. Nothing if it may at any time.
  std::optional<Interval> window(double now_s) const;
  /// The start of the last distress burst that was read, and of the last that was measured whole.
  std::optional<double> read_s() const { return read_s_; }
  std::optional<double> measured_s() const { return measured_s_; }
  /// Its bursts can be read, but are too weak to be seen in a glimpse.
  bool is_faint() const { return is_faint_; }

  /// The last AIS burst, unless it is too old to predict from; and how many there have been.
  std::optional<Pulses> pulses(double now_s) const;
  int ais_bursts() const { return ais_bursts_; }
  /// The first AIS slot from this time on that the beacon may use.
  std::optional<double> slot_from(double t_s) const;
  /// The same after a pulse that has not been read, and may be a beacon's.
  std::optional<double> likely_slot_from(double t_s) const;

  /// When the homer was last seen to be on, and when a sweep of it was last read.
  std::optional<double> homer_s() const { return homer_s_; }
  std::optional<double> homer_read_s() const { return homer_read_s_; }

 private:
  struct Unread {
    double t_s;
    double power_db;
    /// The homer was off for it, or another came 75 slots before.
    bool is_like_beacon;
  };

  void see(const Event& event);
  void see_burst(const Event& piece, bool has_ended);
  void see_pulse(const Event& pulse);
  void learn_pulse(const Event& pulse);
  void add_pulse(double t_s);
  std::vector<Stage> stages() const;

  GlimpseReceiver receiver_;

  std::optional<Burst> burst_;
  int bursts_ = 0;
  double burst_db_ = -300;
  std::optional<double> length_s_;
  std::optional<BeaconMessage> message_;
  size_t stage_ = 0;
  std::optional<double> read_s_;
  std::optional<double> measured_s_;
  bool is_faint_ = false;

  std::optional<int> mmsi_;
  double pulse_db_ = -300;
  std::optional<Pulses> pulses_;
  int ais_bursts_ = 0;
  std::deque<Unread> unread_;

  std::optional<double> homer_s_;
  std::optional<double> homer_read_s_;
};

}  // namespace bb::live
