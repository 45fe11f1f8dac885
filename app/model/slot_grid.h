// UTC's grid of AIS slots, as the ships that keep it show it on a radio's own clock.
#pragma once

#include <span>

#include "blocks/base/position.h"
#include "blocks/stream/event.h"

namespace bb {

struct SlotGrid {
  /// The start of one slot, near the middle of what was heard.
  Measurement zero_s;
  /// Positive for a radio whose reference runs fast.
  Measurement error_ppm;
  int stations = 0;

  /// How much later than the nearest slot's start this time is.
  Measurement offset_s(double t_s) const;
};

struct SlotSurvey {
  std::optional<SlotGrid> grid;
  /// Why there is none.
  Phrase fault;
  /// The stations that do not say that they keep UTC, and those that say so but disagree with the rest.
  std::vector<int> unsynchronised;
  std::vector<int> dissenting;
};

/// Whether the time between two events is known by counting samples alone.
inline bool is_unbroken(const Event& a, const Event& b) {
  return a.source == b.source && misalignment_s(a, b) == 0;
}

/// The events are in time order and unbroken, and any but AIS frames are passed over. With the radio's
/// position, the signals' time of flight is taken out.
SlotSurvey survey_slots(std::span<const Event* const> events, std::optional<Position> here = std::nullopt);

}  // namespace bb
