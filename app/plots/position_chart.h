// The positions that a beacon gave, drawn about the true one.
#pragma once

#include "app/plots/chart.h"
#include "app/record/test_record.h"

namespace bb::plots {

struct ReceivedPosition {
  Position position;
  Band band;
};
/// Of the beacon or station that was judged, in time order. Before the verdict, of every beacon.
std::vector<ReceivedPosition> positions_of(const TestRecord& test);

/// In metres east and north of the true position, with a circle for each limit; or of the last position, if
/// the true one was not given. None without a position.
std::vector<Chart> position_charts(const TestRecord& test);

/// The address of a web page that shows the place on a map.
std::string map_address(Position position);

}  // namespace bb::plots
