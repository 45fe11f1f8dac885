// What a test of a Class B unit knows that its receiver cannot hear.
#pragma once

#include <string>
#include <vector>

#include "app/model/coverage.h"
#include "blocks/base/measurement.h"

namespace bb {

/// What is added to a steady background on AIS 1, to try the unit's carrier sense.
enum class Probe {
  background,
  /// Throughout each slot, 3 dB under or over the threshold that the background sets.
  under,
  over,
  /// Over it, but only in the detection window, or only before it.
  window,
  early,
};

/// In the history, and so never changed.
std::string_view name_of(Probe probe);

struct DialogueLog {
  struct DscCall {
    double t_s = 0;
    /// What it made channel B.
    double channel_hz = 0;
    /// It went out at a time at which every unit watches channel 70.
    bool is_in_watch = false;
  };
  struct Sensing {
    Probe probe = Probe::background;
    Interval time;
  };

  std::vector<DscCall> dsc_calls;
  std::vector<Sensing> sensing;
  /// The kinds of the tester's messages that came out of the unit's port; nothing if no port was read.
  std::optional<std::vector<std::string>> port_kinds;
  /// The transmitter sent something late or split.
  bool was_disturbed = false;
  /// When the operator changed the unit's static data.
  std::optional<Measurement> changed_s;
};

/// Its type, such as "5" or "24B", with "R" after it if it was repeated. Empty unless a tester sent it.
std::string tester_kind_of(const ais::Message& message);

}  // namespace bb
