// What the timeline shows, sorted into a lane for each channel.
#pragma once

#include <array>
#include <span>

#include "app/checks/ais_checks.h"
#include "app/checks/interleave.h"

namespace bb::plots {

/// 406 MHz, AIS 1, AIS 2 and 121.5 MHz, from the top. Then 243 MHz, small craft and other AIS channels, which
/// show only if they are in use.
inline constexpr int kLanes = 7;
inline constexpr int kHomerLane = 3;

struct Mark {
  int lane = 0;
  Interval time;
  /// Its place in the timeline, if it has one yet.
  int event = -1;
  bool is_valid = true;
  std::string label;
  /// Seen by a hopping radio, and not read.
  bool is_glimpsed = false;
};

Mark mark_of(const Event& event, int index = -1);
int lane_of(Band band, ais::Channel channel);

/// What only the events together show.
struct Overlay {
  std::vector<Collision> collisions;
  std::vector<Absence> absences;
};

Overlay overlay_of(const Timeline& timeline, const CheckOptions& options);

/// All that the timeline shows.
struct Picture {
  /// Each lane's in the order of their start.
  std::array<std::vector<Mark>, kLanes> marks;
  std::array<double, kLanes> longest_s{};
  std::array<std::vector<Interval>, kLanes> glimpsed;
  /// Heard or glimpsed.
  std::array<std::vector<Interval>, kLanes> watched;
  Overlay overlay;
  /// Just heard, and still to be sent.
  std::vector<Mark> fresh;
  std::vector<Mark> planned;
  std::optional<double> now_s;
  Interval extent;

  void add(const Mark& mark);
  void cover(const Coverage& coverage);
  std::vector<int> shown_lanes() const;
  /// The marks of a lane that may reach into the view.
  std::span<const Mark> near(int lane, Interval view) const;
};

Picture picture_of(const Timeline& timeline, Overlay overlay);

}  // namespace bb::plots
