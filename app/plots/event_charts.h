// The charts of one event, and the trends of a run.
#pragma once

#include "app/model/timeline.h"
#include "app/plots/chart.h"

namespace bb::plots {

/// What an event's traces show, each with its limits. None for an event without traces.
std::vector<Chart> charts_of(const Event& event);

/// The 406 MHz frequency and period of the beacon with this Hex ID, over a run. None before its second burst.
std::vector<Chart> trends_of(const Timeline& timeline, const std::string& hex_id);

}  // namespace bb::plots
