// The DSC call that gives AIS stations their channels (ITU-R M.1371-5 Annex 3, after M.825).
#pragma once

#include <optional>

#include "blocks/base/position.h"
#include "blocks/dsc/frame.h"

namespace bb::dsc {

struct Area {
  Position north_east;
  Position south_west;

  bool holds(Position position) const { return is_in_area(position, north_east, south_west); }
};

struct ChannelCommand {
  int from_mmsi = 0;
  /// It calls either one station, or all in an area of under 100 minutes a side.
  std::optional<int> to_mmsi;
  std::optional<Area> called_area;
  /// As message 22 numbers them. Without a secondary channel, only the primary is used.
  int primary = 2087;
  std::optional<int> secondary;
  bool sends_on_secondary = true;
  /// Where the channels hold. A call to one station may leave it out.
  std::optional<Area> region;

  bool holds_for(int mmsi, Position position) const;
};

Symbols encode(const ChannelCommand& command);
/// Nothing for any other call, and for one with a symbol that is not understood.
std::optional<ChannelCommand> channel_command_in(const Symbols& call);

}  // namespace bb::dsc
