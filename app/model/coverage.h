// Which frequencies were heard, and when.
#pragma once

#include <vector>

#include "blocks/messages/ais_message.h"
#include "flowgraph/receive.h"

namespace bb {

struct Interval {
  double begin_s = 0;
  double end_s = 0;

  double length_s() const { return end_s - begin_s; }
};

struct Frequencies {
  double low_hz = 0;
  double high_hz = 0;
};

/// Wherever a lawful signal of the band could be, seen with a reference so far off, and at least 20 ppm.
Frequencies frequencies_of(Band band, double clock_ppm = 0);
Frequencies frequencies_of(ais::Channel channel, double clock_ppm = 0);

/// Which frequencies were heard, and when. A signal is absent, or a gap real, only where this says so.
class Coverage {
 public:
  struct Record {
    int source = 0;
    Listening listening;
  };

  /// A listening that starts where the source's last one did extends it.
  void add(int source, const Listening& listening);
  const std::vector<Record>& records() const { return records_; }

  /// The times, in order, at which one source held all these frequencies as I and Q.
  std::vector<Interval> heard(Frequencies frequencies) const;
  bool heard(Frequencies frequencies, Interval throughout) const;
  /// The times at which these frequencies were heard or glimpsed, and never left for longer than `blink_s`.
  /// No longer transmission can have been missed in them.
  std::vector<Interval> watched(Frequencies frequencies, double blink_s) const;
  /// Only those in which they were glimpsed.
  std::vector<Interval> glimpsed(Frequencies frequencies) const;
  /// The times at which a source held any of these frequencies, or audio, or an unknown frequency.
  std::vector<Interval> partly_heard(Frequencies frequencies) const;
  /// The times at which anything was heard or glimpsed, with no longer break than this.
  std::vector<Interval> at_work(double break_s) const;
  /// Without what was heard from this time on.
  Coverage before(double t_s) const;
  /// From the first sample of any source to the last.
  Interval extent() const;

 private:
  std::vector<Record> records_;
};

}  // namespace bb
