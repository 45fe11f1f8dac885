// Draws one chart, with its axes and limits.
#pragma once

#include "app/plots/canvas.h"

namespace bb::plots {

struct Range {
  double low = 0;
  double high = 1;

  double size() const { return high - low; }
};

struct Series {
  enum class Style { line, dots, limit };

  /// A line's or a limit's go from left to right.
  std::vector<Point> points;
  Style style = Style::line;
  Ink ink = Ink::satellite;
};

struct Chart {
  /// With the unit of its y axis.
  std::string title;
  std::string x_label;
  /// What is shown at first; the series may go on beyond.
  Range x;
  Range y;
  std::vector<Series> series;
  bool is_square = false;
  /// The ticks on x are no closer than this.
  double least_x_step = 0;

  void add_level(double level);
};

/// The part of the box that lies within the axes.
Box plot_area(const Chart& chart, const Box& box, double em);
void draw(const Chart& chart, Canvas& canvas, const Box& box);

}  // namespace bb::plots
