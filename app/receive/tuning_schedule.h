// Where one receiving radio is tuned, and for how long.
#pragma once

#include "app/radios/setup.h"
#include "app/receive/band_activity.h"
#include "blocks/stream/receiver.h"

namespace bb::live {

struct Dwell {
  /// Whose gain and calibration it takes.
  std::string band;
  double center_hz = 0;
  /// In place of both: the radio glimpses in turn every place of its schedule that has the same `lo_hz`.
  bool sweeps = false;
  /// For a USRP whose DSP is to shift from there.
  std::optional<double> lo_hz;
  /// Where that LO's third harmonic puts a copy of 406 MHz.
  std::optional<double> copy_hz;
};

/// Where a band is listened to.
Dwell dwell_for(Band band);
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

  /// Whether it shares its time by an active beacon's schedule, so that some transmissions are seen and not
  /// read.
  virtual bool hops() const { return false; }
  /// Before the first samples of each capture.
  virtual void retuned(const Tuning& /*tuning*/) {}
  /// What the receivers have read, a moment after it was heard.
  virtual void learn(const Event& /*event*/) {}
  /// As hear(), but by the host's time, and asked when all the samples that have come have been heard.
  virtual bool is_due(double /*now_s*/) { return false; }
  /// Asked when it is not yet due: whether the radio is to look at 406 MHz for a moment.
  virtual bool wants_peek(double /*now_s*/) { return false; }
  /// The samples of such a peek, or those that hold a dwell's copy of 406 MHz.
  virtual void look_out(const BandSamples& /*heard*/) {}
};

std::unique_ptr<TuningSchedule> stay_at(const Dwell& dwell);

/// Stays on 406 MHz, but from the third burst on it hears one of these bands for a moment after each.
std::unique_ptr<TuningSchedule> visit_between_bursts(std::vector<Band> bands);

}  // namespace bb::live
