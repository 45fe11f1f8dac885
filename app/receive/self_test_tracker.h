// Tells the parts of one self-test from ships and speech, while one radio is following it.
#pragma once

#include <map>

#include "app/model/coverage.h"
#include "app/receive/band_activity.h"
#include "blocks/stream/event.h"

namespace bb::live {

/// It goes by energy where the receivers would answer too late, and corrects that by what they read.
class SelfTestTracker {
 public:
  /// What has come on one band.
  struct Part {
    Interval time;
    double power = 0;
    /// Runs of the homer, pulses or bursts.
    int count = 0;
    int read = 0;
    /// Read from before their start, as every limit needs them.
    int whole = 0;
    /// A homer that does not sweep.
    bool is_plain = false;
    /// The radio missed some of it.
    bool is_broken = false;
  };

  /// Forgets the self-test before, but not what was learnt of the beacon.
  void begin(double t_s);
  void hear(Band band, const BandSamples& heard);
  void learn(const Event& event);

  /// Null if nothing has come.
  const Part* part(Band band) const;
  /// When the last of them ended.
  std::optional<double> last_s() const;
  /// Whether what is on the band now may be the beacon's, and so should be heard to its end.
  bool is_on(Band band) const;
  /// Whether a peek now would cut a transmission, or the quiet that its meter needs.
  bool is_busy(Band band, double now_s) const;
  /// Whether anyone's AIS frame is on the air.
  bool has_frame() const;
  double heard_s() const { return heard_s_; }

  /// Its last burst that was read.
  const std::optional<Event>& burst() const { return burst_; }
  /// Its homer was on from the first, or for longer than a self-test's, or its burst was a distress burst.
  bool seems_active() const;
  /// What the levels that have come ask of each band's gain.
  const std::map<Band, double>& wanted_changes_db() const { return wanted_changes_db_; }

 private:
  struct Pulse {
    Interval time;
    double power = 0;
    bool was_read = false;
  };

  Part& add(Band band, Interval time, double power);
  void see_carrier(Band band, const BandActivity::Run& run);
  void learn_frame(const Event& frame);
  /// Whether a pulse of this power may be the beacon's.
  bool may_be_pulse(double power) const;
  void count_pulses();
  const BandActivity::Run* run_on(Band band) const;

  std::map<Band, BandActivity> activities_;
  std::map<Band, Part> parts_;
  /// Those that have not been read as a ship's.
  std::vector<Pulse> pulses_;
  double begun_s_ = 0;
  double heard_s_ = -1e9;
  std::optional<Band> band_;

  std::optional<Event> burst_;
  std::optional<double> homer_power_;
  std::optional<double> pulse_power_;
  bool has_endless_homer_ = false;
  std::map<Band, double> wanted_changes_db_;
};

}  // namespace bb::live
