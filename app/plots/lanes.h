// Draws the timeline, with a lane for each channel.
#pragma once

#include "app/plots/canvas.h"
#include "app/plots/picture.h"

namespace bb::plots {

/// Where times and lanes lie in a box.
struct Frame {
  Frame(const Box& box, double em, Interval shown, std::vector<int> shown_lanes);

  double x_of(double t_s) const;
  double time_at(double x) const { return view.begin_s + (x - area.x) / area.width * view.length_s(); }
  Box lane(int number) const;
  /// Wide enough to be seen, and cut at the edges.
  Box box_of(int lane, Interval time) const;

  Box area;
  Interval view;
  std::vector<int> lanes;
};

void draw(const Picture& picture, Interval view, Canvas& canvas, const Box& box);

/// Such as "8.250 s" or "12:05:30", to suit a step of this size.
std::string time_text(double t_s, double step_s);

}  // namespace bb::plots
