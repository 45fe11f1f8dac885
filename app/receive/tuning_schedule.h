// Where one receiving radio is tuned, and for how long.
#pragma once

#include "app/radios/setup.h"
#include "blocks/stream/receiver.h"

namespace bb::live {

struct Dwell {
  /// Whose gain and calibration it takes.
  std::string band;
  double center_hz = 0;
  /// In place of both: the radio glimpses every place of its schedule in turn.
  bool sweeps = false;
};

inline Dwell sweeping_dwell() { return {.sweeps = true}; }

/// Where a band is listened to.
Dwell dwell_for(Band band);
std::vector<Dwell> dwells_for(std::span<const Band> bands);
/// With the band that the frequency is in, or kTraining.
Dwell dwell_at(double center_hz);

/// Where one radio listens, and for how long. Times count from the run's start.
class TuningSchedule {
 public:
  virtual ~TuningSchedule() = default;
  /// Every place that it may go to.
  virtual std::vector<Dwell> dwells() const = 0;
  /// Nothing once it has heard all that it came for; the radio then stays where it is.
  virtual std::optional<Dwell> next(double t_s) = 0;
  /// True when it is time to move on.
  virtual bool hear(const Signal& signal) = 0;

  /// Whether it leaves transmissions that it has begun to hear, or sweeps. Only such a one needs the rest.
  virtual bool hops() const { return false; }
  /// Before the first samples of each capture.
  virtual void retuned(const Tuning& /*tuning*/) {}
  /// What the receivers have read, a moment after it was heard.
  virtual void learn(const Event& /*event*/) {}
  /// As hear(), but by the host's time, and asked when all the samples that have come have been heard.
  virtual bool is_due(double /*now_s*/) { return false; }
};

std::unique_ptr<TuningSchedule> stay_at(const Dwell& dwell);

/// Stays on 406 MHz, but from the third burst on it hears one of these bands for a moment after each.
std::unique_ptr<TuningSchedule> visit_between_bursts(std::vector<Band> bands);

struct SelfTestTuning {
  std::vector<Band> bands;
  /// Each band is heard in a self-test of its own.
  bool merges = false;
  int ais_pulses = 2;
  /// How long to wait for the operator to press the button.
  double patience_s = 30;
  /// The quiet that shows that nothing more comes on 406 MHz.
  double last_quiet_s = 1.5;
};

/// Moves to each band as the one before falls quiet, and comes back for any that it missed. It goes by
/// energy alone, since a self-test leaves no time to decode.
std::unique_ptr<TuningSchedule> follow(SelfTestTuning following, Say say);

}  // namespace bb::live
