#include "app/plots/lanes.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "app/language/translate.h"

namespace bb::plots {
namespace {

/// By lane.
constexpr Ink kInks[] = {Ink::satellite, Ink::ais,       Ink::ais, Ink::homer,
                         Ink::homer,     Ink::satellite, Ink::ais};

bool is_in(Interval time, Interval view) { return time.end_s >= view.begin_s && time.begin_s <= view.end_s; }

/// A dotted line through the middle.
void draw_glimpsed_time(Canvas& canvas, const Box& box) {
  const double step = 0.4 * canvas.em();
  for (auto dot = static_cast<long>(std::ceil(box.x / step)); static_cast<double>(dot) * step < box.right();
       ++dot)
    canvas.fill({static_cast<double>(dot) * step, box.middle() - 0.75, 1.5, 1.5}, Ink::faint);
}

/// Half as high as one that was read.
Box glimpsed_box(const Box& box) { return {box.x, box.y + box.height / 4, box.width, box.height / 2}; }

void draw_mark(Canvas& canvas, const Box& box, const Mark& mark) {
  if (mark.is_glimpsed) return canvas.fill(glimpsed_box(box), kInks[mark.lane]);
  if (!mark.is_valid) {
    canvas.fill(box, Ink::faint);
    if (box.width > canvas.em())
      canvas.text({box.x + box.width / 2, box.middle()}, "?", Align::center, Ink::paper);
    return;
  }
  canvas.fill(box, kInks[mark.lane]);
  if (canvas.width_of(mark.label) + canvas.em() < box.width)
    canvas.text({box.x + canvas.em() / 2, box.middle()}, mark.label, Align::left, Ink::paper);
}

/// A low bar between two posts.
void draw_gap(Canvas& canvas, const Box& box) {
  const double y = box.bottom() - 1;
  canvas.line({{box.x, box.middle()}, {box.x, y}, {box.right(), y}, {box.right(), box.middle()}}, Ink::text,
              Stroke::thin);
}

void draw_absence(Canvas& canvas, Box box, bool is_lawful) {
  const double width = std::max(box.width, 0.6 * canvas.em());
  box = {box.x - (width - box.width) / 2, box.y, width, box.height};
  canvas.outline(box, is_lawful ? Ink::ais : Ink::alarm, Stroke::bold);
  if (is_lawful) return;
  canvas.line({{box.x, box.y}, {box.right(), box.bottom()}}, Ink::alarm, Stroke::thin);
  canvas.line({{box.right(), box.y}, {box.x, box.bottom()}}, Ink::alarm, Stroke::thin);
}

void draw_unheard(const Picture& picture, const Frame& frame, int lane, Canvas& canvas) {
  const Box row = frame.lane(lane);
  double from_x = row.x;
  const double last_x = frame.x_of(picture.now_s.value_or(frame.view.end_s));
  const auto hatch_to = [&](double x) {
    if (x > from_x + 1) canvas.hatch({from_x, row.y, x - from_x, row.height}, Ink::grid);
  };
  for (const Interval& heard : picture.watched[lane]) {
    hatch_to(std::min(last_x, frame.x_of(heard.begin_s)));
    from_x = std::max(from_x, frame.x_of(heard.end_s));
  }
  // Just before now, the newest samples are still on their way.
  if (!picture.now_s || picture.watched[lane].empty() ||
      picture.watched[lane].back().end_s < *picture.now_s - 5)
    hatch_to(last_x);
  for (const Interval& time : picture.glimpsed[lane]) {
    const double x = frame.x_of(time.begin_s);
    if (is_in(time, frame.view))
      draw_glimpsed_time(canvas, {x, row.y, frame.x_of(time.end_s) - x, row.height});
  }
}

void draw_lane(const Picture& picture, const Frame& frame, int lane, Canvas& canvas) {
  const std::string names[] = {tr("406 MHz"), tr("AIS 1"),       tr("AIS 2"),    tr("121.5 MHz"),
                               tr("243 MHz"), tr("Small craft"), tr("Other AIS")};
  const Box row = frame.lane(lane);
  canvas.text({row.x - canvas.em() / 2, row.middle()}, names[lane], Align::right, Ink::text);
  canvas.fill(row, Ink::paper);
  draw_unheard(picture, frame, lane, canvas);
  canvas.outline(row, Ink::grid, Stroke::thin);
  double drawn_x = -1;
  const Mark* before = nullptr;
  for (const Mark& mark : picture.near(lane, frame.view)) {
    const Mark* last = before;
    // A stretch that was read may lie within one that was glimpsed.
    if (before == nullptr || mark.time.end_s > before->time.end_s) before = &mark;
    const double end_x = frame.x_of(mark.time.end_s);
    if (lane == kHomerLane && last != nullptr &&
        frame.x_of(mark.time.begin_s) - frame.x_of(last->time.end_s) > 3) {
      const Interval gap = {last->time.end_s, mark.time.begin_s};
      if (std::ranges::any_of(picture.watched[lane], [&](const Interval& heard) {
            return heard.begin_s <= gap.begin_s && heard.end_s >= gap.end_s;
          }))
        draw_gap(canvas, frame.box_of(lane, gap));
    }
    // Thousands fall on one pixel in a view of days.
    if (!is_in(mark.time, frame.view) ||
        ((mark.is_glimpsed || (mark.is_valid && last != nullptr && !last->is_glimpsed)) && end_x < drawn_x))
      continue;
    Box box = frame.box_of(lane, mark.time);
    drawn_x = box.right() - 1;
    // Even a gap of one AIS slot shows.
    if (lane == kHomerLane && box.width > 5) box.width -= 1;
    draw_mark(canvas, box, mark);
  }
}

void draw_axis(const Frame& frame, Canvas& canvas) {
  const double least_s =
      frame.view.length_s() * (frame.view.end_s > 600 ? 7 : 5) * canvas.em() / frame.area.width;
  double step_s = round_step(least_s);
  for (const double round_s : {21600, 7200, 3600, 1800, 600, 300, 120, 60, 30}) {
    if (least_s > 20 && round_s >= least_s) step_s = round_s;
  }
  for (auto i = static_cast<long>(std::ceil(frame.view.begin_s / step_s));
       static_cast<double>(i) * step_s <= frame.view.end_s; ++i) {
    const double x = frame.x_of(static_cast<double>(i) * step_s);
    canvas.line({{x, frame.area.bottom()}, {x, frame.area.bottom() + 0.3 * canvas.em()}}, Ink::faint,
                Stroke::thin);
    canvas.text({x, frame.area.bottom() + 0.85 * canvas.em()},
                time_text(static_cast<double>(i) * step_s, step_s), Align::center, Ink::faint);
  }
}

void draw_legend(const Picture& picture, Canvas& canvas, double x, double y) {
  const double em = canvas.em();
  const auto entry = [&](const std::string& name) {
    const Box swatch = {x, y - 0.35 * em, 1.1 * em, 0.7 * em};
    canvas.text({swatch.right() + 0.4 * em, y}, name, Align::left, Ink::faint);
    x += 2.2 * em + 0.9 * canvas.width_of(name);
    return swatch;
  };
  const Box collision = entry(tr("collision"));
  canvas.text({collision.x + em / 2, y}, "▼", Align::center, Ink::alarm);
  draw_absence(canvas, entry(tr("pulse left out")), true);
  draw_absence(canvas, entry(tr("pulse missing")), false);
  draw_gap(canvas, entry(tr("homer's gap")));
  canvas.hatch(entry(tr("not heard")), Ink::faint);
  canvas.fill(entry(tr("not readable")), Ink::faint);
  if (!picture.glimpsed[0].empty()) draw_glimpsed_time(canvas, entry(tr("glimpsed")));
  if (std::ranges::any_of(picture.marks,
                          [](const auto& marks) { return std::ranges::any_of(marks, &Mark::is_glimpsed); }))
    canvas.fill(glimpsed_box(entry(tr("seen but not read"))), Ink::faint);
  if (!picture.planned.empty()) canvas.outline(entry(tr("planned")), Ink::satellite, Stroke::dashed);
}

}  // namespace

Frame::Frame(const Box& box, double em, Interval shown, std::vector<int> shown_lanes)
    : area{box.x + 5.6 * em, box.y + 1.1 * em, std::max(1.0, box.width - 7.6 * em),
           std::max(8.0, box.height - 4 * em)},
      view(shown),
      lanes(std::move(shown_lanes)) {}

double Frame::x_of(double t_s) const {
  return area.x + std::clamp((t_s - view.begin_s) / view.length_s(), 0.0, 1.0) * area.width;
}

Box Frame::lane(int number) const {
  const double height = area.height / static_cast<double>(lanes.size());
  return {area.x, area.y + static_cast<double>(std::ranges::find(lanes, number) - lanes.begin()) * height,
          area.width, height - 3};
}

Box Frame::box_of(int lane_number, Interval time) const {
  const Box row = lane(lane_number);
  const double x = x_of(time.begin_s);
  return {x, row.y + 0.14 * row.height, std::max(2.5, x_of(time.end_s) - x), 0.72 * row.height};
}

void draw(const Picture& picture, Interval view, Canvas& canvas, const Box& box) {
  const Frame frame(box, canvas.em(), view, picture.shown_lanes());
  for (const int lane : frame.lanes) draw_lane(picture, frame, lane, canvas);
  draw_axis(frame, canvas);
  draw_legend(picture, canvas, frame.area.x, frame.area.bottom() + 2.2 * canvas.em());
  for (const Mark& mark : picture.planned) {
    if (is_in(mark.time, view))
      canvas.outline(frame.box_of(mark.lane, mark.time), kInks[mark.lane], Stroke::dashed);
  }
  for (const Mark& mark : picture.fresh) {
    if (is_in(mark.time, view)) draw_mark(canvas, frame.box_of(mark.lane, mark.time), mark);
  }
  double last_x = -10;
  const auto is_due = [&](double t_s) {
    return is_in({t_s, t_s}, view) && frame.x_of(t_s) > last_x + 2 && (last_x = frame.x_of(t_s)) > 0;
  };
  for (const Absence& absence : picture.overlay.absences) {
    if (is_due(absence.t_s))
      draw_absence(
          canvas, frame.box_of(lane_of(Band::ais, absence.channel), {absence.t_s, absence.t_s + ais::kSlotS}),
          absence.is_lawful);
  }
  last_x = -10;
  for (const Collision& collision : picture.overlay.collisions) {
    if (!is_due(collision.t_s)) continue;
    const double width = std::max(1.0, frame.x_of(collision.t_s + collision.duration_s.value) - last_x);
    const bool is_certain = collision.duration_s.low() > 0;
    canvas.outline({last_x, frame.area.y, width, frame.area.height - 3}, Ink::alarm,
                   is_certain ? Stroke::bold : Stroke::dashed);
    canvas.text({last_x + width / 2, frame.area.y - 0.55 * canvas.em()}, is_certain ? "▼" : "▽",
                Align::center, Ink::alarm);
  }
  if (!picture.now_s || !is_in({*picture.now_s, *picture.now_s}, view)) return;
  const double x = frame.x_of(*picture.now_s);
  canvas.line({{x, frame.area.y}, {x, frame.area.bottom()}}, Ink::text, Stroke::bold);
  canvas.text({x, frame.area.y - 0.55 * canvas.em()}, tr("now"), Align::center, Ink::text);
}

std::string time_text(double t_s, double step_s) {
  // A damaged record may hold a time whose minutes fit no integer.
  const bool is_countable = std::abs(t_s) < 1e12;
  if ((t_s < 600 && step_s < 30) || !is_countable) return tick_text(t_s, step_s) + " s";
  const auto minutes = static_cast<long>((t_s + 1e-7) / 60);
  const double rest_s = t_s - 60 * static_cast<double>(minutes);
  return fmt::format("{}:{:02}:{}{}", minutes / 60, minutes % 60, rest_s < 10 - 1e-7 ? "0" : "",
                     tick_text(rest_s, std::min(1.0, step_s)));
}

}  // namespace bb::plots
