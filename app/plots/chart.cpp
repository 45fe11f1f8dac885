#include "app/plots/chart.h"

#include <algorithm>
#include <cmath>

namespace bb::plots {
namespace {

/// The part of a line between two x, with its ends cut there.
std::vector<Point> within(const std::vector<Point>& points, Range x) {
  std::vector<Point> kept;
  for (size_t i = 0; i < points.size(); ++i) {
    for (const double edge : {x.low, x.high}) {
      if (i > 0 && points[i - 1].x < edge && points[i].x > edge)
        kept.push_back({edge, std::lerp(points[i - 1].y, points[i].y,
                                        (edge - points[i - 1].x) / (points[i].x - points[i - 1].x))});
    }
    if (points[i].x >= x.low && points[i].x <= x.high) kept.push_back(points[i]);
  }
  return kept;
}

template <typename Draw>
void for_each_tick(Range range, double count, double least_step, Draw draw_tick) {
  const double step = std::max(least_step, round_step(range.size() / std::max(2.0, count)));
  for (auto i = static_cast<long>(std::ceil(range.low / step - 1e-9));
       static_cast<double>(i) * step <= range.high + 1e-9 * step; ++i)
    draw_tick(static_cast<double>(i) * step, tick_text(static_cast<double>(i) * step, step));
}

}  // namespace

void Chart::add_level(double level) {
  if (std::isfinite(level))
    series.push_back({{{-1e9, level}, {1e9, level}}, Series::Style::limit, Ink::alarm});
}

Box plot_area(const Chart& chart, const Box& box, double em) {
  Box area = {box.x + 3.2 * em, box.y + 1.6 * em, std::max(1.0, box.width - 4.4 * em),
              std::max(1.0, box.height - 4 * em)};
  if (chart.is_square) area.width = area.height = std::min(area.width, area.height);
  return area;
}

void draw(const Chart& chart, Canvas& canvas, const Box& box) {
  const double em = canvas.em();
  const Box area = plot_area(chart, box, em);
  const auto place = [&](Point p) {
    return Point{area.x + (p.x - chart.x.low) / chart.x.size() * area.width,
                 area.bottom() - std::clamp((p.y - chart.y.low) / chart.y.size(), 0.0, 1.0) * area.height};
  };
  canvas.fill(area, Ink::paper);
  canvas.text({area.x, box.y + 0.8 * em}, chart.title, Align::left, Ink::text);
  canvas.text({area.x + area.width / 2, area.bottom() + 1.8 * em}, chart.x_label, Align::center, Ink::faint);
  if (!(chart.x.size() > 0 && chart.y.size() > 0) || !std::isfinite(chart.x.size() + chart.y.size())) return;
  for_each_tick(chart.x, area.width / (3.5 * em), chart.least_x_step,
                [&](double value, const std::string& label) {
                  const double x = place({value, 0}).x;
                  canvas.line({{x, area.y}, {x, area.bottom()}}, Ink::grid, Stroke::thin);
                  canvas.text({x, area.bottom() + 0.7 * em}, label, Align::center, Ink::faint);
                });
  for_each_tick(chart.y, area.height / (1.4 * em), 0, [&](double value, const std::string& label) {
    const double y = place({0, value}).y;
    canvas.line({{area.x, y}, {area.right(), y}}, Ink::grid, Stroke::thin);
    canvas.text({area.x - 0.3 * em, y}, label, Align::right, Ink::faint);
  });
  canvas.outline(area, Ink::grid, Stroke::thin);
  for (const Series& series : chart.series) {
    if (series.style == Series::Style::dots) {
      const double size = (series.points.size() > 200 ? 0.12 : 0.28) * em;
      for (const Point& point : series.points) {
        if (point.x >= chart.x.low && point.x <= chart.x.high)
          canvas.fill({place(point).x - size / 2, place(point).y - size / 2, size, size}, series.ink);
      }
      continue;
    }
    std::vector<Point> points = within(series.points, chart.x);
    std::ranges::transform(points, points.begin(), place);
    if (points.size() > 1)
      canvas.line(points, series.ink, series.style == Series::Style::limit ? Stroke::dashed : Stroke::thin);
  }
}

}  // namespace bb::plots
