// The timeline: all that was heard, on one time axis.
#pragma once

#include "app/model/coverage.h"
#include "app/model/dialogue_log.h"
#include "app/model/readings.h"
#include "hw/utc.h"

namespace bb {

/// What a simulation names as its radio.
inline constexpr const char* kImaginedRadio = N_("imagined, for a demonstration");

/// Everything that was heard, and when it could have been, on one time axis.
struct Timeline {
  struct Source {
    std::string name;
    /// False for a recording with no start time: its times cannot be compared with another's.
    bool placed = true;
    hw::Provenance provenance;
    /// One radio shared its time among the bands, and saw more than it read.
    bool hops = false;
  };

  std::vector<Source> sources;
  /// The time at 0 s, where a source states it.
  std::optional<hw::UtcTime> start;
  /// The worst of the sources'.
  double clock_uncertainty_ppm = 0;
  /// It is only what is usual for the kind of radio, and so may be too small.
  bool clock_is_assumed = false;
  /// In time order.
  std::vector<Event> events;
  Coverage coverage;
  SweepReadings sweep;
  std::optional<PacketReadings> packets;
  Phrases warnings;
  std::optional<DialogueLog> dialogue;

  /// Whether the times of two events can be compared.
  bool share_time(const Event& a, const Event& b) const {
    return a.source == b.source || (sources.at(a.source).placed && sources.at(b.source).placed);
  }
};

}  // namespace bb
