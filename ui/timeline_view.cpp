#include "ui/timeline_view.h"

#include <QPainter>

#include "app/model/number_text.h"
#include "ui/painter_canvas.h"

namespace bb::ui {
namespace {

constexpr double kNearPixels = 6;
constexpr double kShortestViewS = ais::kSlotS;
constexpr double kLongestViewS = 48 * 3600;

Measurement start_edge_of(const Event& event) {
  return {event.t_s, event.start_uncertainty_s + event.alignment_s};
}

Measurement end_edge_of(const Event& event) {
  return {event.end_s(), event.end_uncertainty_s + event.alignment_s};
}

}  // namespace

TimelineView::TimelineView(const Bench& bench) : bench_(bench) {
  setMinimumHeight(8 * fontMetrics().height());
  setFocusPolicy(Qt::StrongFocus);
  setAccessibleName(tr("Timeline"));
  connect(&bench, &Bench::moved, this, &TimelineView::keep_up);
  connect(&bench, &Bench::replaced, this, [this] {
    marked_ = -1;
    live_span_s_ = (bench_.plan() != nullptr ? *bench_.plan() : running_plan({})).view_s;
    clear_cursors();
    follow();
  });
}

plots::Frame TimelineView::frame() const {
  return {ui::box_of(*this), 1.0 * fontMetrics().height(), visible_, bench_.picture().shown_lanes()};
}

QRectF TimelineView::box_of(const Event& event) const {
  const plots::Mark mark = plots::mark_of(event);
  return rect_of(frame().box_of(mark.lane, mark.time));
}

void TimelineView::keep_up() {
  const plots::Picture& picture = bench_.picture();
  if (follows_ && picture.now_s) {
    const double begin_s = std::max(0.0, *picture.now_s - (bench_.beacon() ? 0.7 : 0.95) * live_span_s_);
    visible_ = {begin_s, begin_s + live_span_s_};
  } else if (follows_) {
    visible_ = {picture.extent.begin_s,
                picture.extent.length_s() > 0 ? picture.extent.end_s : picture.extent.begin_s + 10};
  }
  update();
}

void TimelineView::follow() {
  follows_ = true;
  keep_up();
}

void TimelineView::show_all() {
  live_span_s_ = std::max(10.0, 1.5 * bench_.picture().extent.end_s);
  follow();
}

void TimelineView::show_time(Interval time) {
  follows_ = false;
  visible_ = time;
  update();
}

void TimelineView::mark(int index) {
  marked_ = index;
  const Event& event = events().at(index);
  if (event.end_s() < visible_.begin_s || event.t_s > visible_.end_s)
    pan(event.t_s - (visible_.begin_s + visible_.end_s) / 2);
  update();
}

void TimelineView::zoom_about(double factor, double about_s) {
  const double span_s = std::clamp(visible_.length_s() * factor, kShortestViewS,
                                   std::max(kLongestViewS, bench_.picture().extent.end_s));
  if (follows_ && bench_.picture().now_s) {
    live_span_s_ = span_s;
    return keep_up();
  }
  const double begin_s = about_s - (about_s - visible_.begin_s) * span_s / visible_.length_s();
  visible_ = {begin_s, begin_s + span_s};
  pan(0);
}

void TimelineView::zoom(double factor) {
  const bool shows_mark =
      marked_ >= 0 && events()[marked_].t_s >= visible_.begin_s && events()[marked_].t_s <= visible_.end_s;
  zoom_about(factor, shows_mark ? events()[marked_].t_s : (visible_.begin_s + visible_.end_s) / 2);
}

void TimelineView::pan(double by_s) {
  const plots::Picture& picture = bench_.picture();
  const double last_s = picture.planned.empty() ? picture.extent.end_s : picture.planned.back().time.end_s;
  const double begin_s = std::max(std::min(visible_.begin_s + by_s, last_s - visible_.length_s() / 2),
                                  std::min(0.0, picture.extent.begin_s));
  show_time({begin_s, begin_s + visible_.length_s()});
}

void TimelineView::set_cursor(int number, Measurement t_s) {
  cursors_s_[number] = t_s;
  update();
  if (!cursors_s_[0] || !cursors_s_[1]) return Q_EMIT measured("");
  const Measurement apart_s = *cursors_s_[1] - *cursors_s_[0];
  Q_EMIT measured(
      tr("B − A = %1")
          .arg(text_of(to_string(
              apart_s.widened(1e-6 * bench_.test().timeline.clock_uncertainty_ppm * apart_s.value), "s"))));
}

void TimelineView::set_cursor_on_event(int number, bool at_end) {
  if (marked_ < 0) return;
  const Event& chosen = events()[marked_];
  set_cursor(number, at_end ? end_edge_of(chosen) : start_edge_of(chosen));
}

void TimelineView::clear_cursors() {
  cursors_s_ = {};
  Q_EMIT measured("");
  update();
}

int TimelineView::event_at(QPointF point) const {
  const plots::Frame axes = frame();
  int nearest = -1;
  double least = kNearPixels;
  for (const int lane : axes.lanes) {
    if (point.y() < axes.lane(lane).y || point.y() > axes.lane(lane).bottom()) continue;
    for (const plots::Mark& mark : bench_.picture().near(
             lane, {axes.time_at(point.x() - kNearPixels), axes.time_at(point.x() + kNearPixels)})) {
      const plots::Box box = axes.box_of(lane, mark.time);
      const double distance = std::max({box.x - point.x(), point.x() - box.right(), 0.0});
      if (distance < least) std::tie(least, nearest) = std::pair(distance, mark.event);
    }
  }
  return nearest;
}

Measurement TimelineView::snapped(QPointF point) const {
  const plots::Frame axes = frame();
  if (const int index = event_at(point); index >= 0) {
    const Event& event = events()[index];
    const double to_start = std::abs(axes.x_of(event.t_s) - point.x());
    const double to_end = std::abs(axes.x_of(event.end_s()) - point.x());
    if (to_start <= std::min(to_end, kNearPixels)) return start_edge_of(event);
    if (to_end <= kNearPixels) return end_edge_of(event);
  }
  return {axes.time_at(point.x()), visible_.length_s() / axes.area.width};
}

void TimelineView::paintEvent(QPaintEvent* /*event*/) {
  QPainter painter(this);
  PainterCanvas canvas(painter);
  draw(bench_.picture(), visible_, canvas, ui::box_of(*this));
  const plots::Frame axes = frame();
  if (marked_ >= 0 && marked_ < std::ssize(events()) && events()[marked_].end_s() >= visible_.begin_s &&
      events()[marked_].t_s <= visible_.end_s) {
    const QRectF box = box_of(events()[marked_]).adjusted(-2, -2, 2, 2);
    canvas.outline({box.x(), box.y(), box.width(), box.height()}, plots::Ink::text, plots::Stroke::bold);
  }
  for (const int number : {0, 1}) {
    if (!cursors_s_[number] || cursors_s_[number]->value < visible_.begin_s ||
        cursors_s_[number]->value > visible_.end_s)
      continue;
    const double x = axes.x_of(cursors_s_[number]->value);
    canvas.line({{x, axes.area.y}, {x, axes.area.bottom()}}, plots::Ink::text, plots::Stroke::dashed);
    canvas.text({x, axes.area.y - canvas.em() / 2}, number == 0 ? "A" : "B", plots::Align::center,
                plots::Ink::text);
  }
  if (hasFocus())
    canvas.outline({0, 0, width() - 1.0, height() - 1.0}, plots::Ink::grid, plots::Stroke::dashed);
}

void TimelineView::wheelEvent(QWheelEvent* event) {
  zoom_about(std::pow(0.997, event->angleDelta().y()), frame().time_at(event->position().x()));
}

void TimelineView::mousePressEvent(QMouseEvent* event) {
  pressed_x_ = dragged_x_ = event->position().x();
  if (event->button() != Qt::RightButton) return;
  if (cursors_s_[1]) cursors_s_ = {};
  set_cursor(cursors_s_[0] ? 1 : 0, snapped(event->position()));
}

void TimelineView::mouseMoveEvent(QMouseEvent* event) {
  if ((event->buttons() & Qt::LeftButton) == 0 ||
      (dragged_x_ == pressed_x_ && std::abs(event->position().x() - pressed_x_) < 3))
    return;
  pan(frame().time_at(dragged_x_) - frame().time_at(event->position().x()));
  dragged_x_ = event->position().x();
}

void TimelineView::mouseReleaseEvent(QMouseEvent* event) {
  if (event->button() != Qt::LeftButton || dragged_x_ != pressed_x_) return;
  if (const int index = event_at(event->position()); index >= 0) Q_EMIT event_chosen(index);
}

void TimelineView::mouseDoubleClickEvent(QMouseEvent* event) {
  event->button() == Qt::LeftButton ? show_all() : mousePressEvent(event);
}

void TimelineView::keyPressEvent(QKeyEvent* event) {
  switch (const int key = event->key()) {
    case Qt::Key_Plus:
    case Qt::Key_Equal:
      return zoom(0.5);
    case Qt::Key_Minus:
      return zoom(2);
    case Qt::Key_Left:
      return pan(-visible_.length_s() / 5);
    case Qt::Key_Right:
      return pan(visible_.length_s() / 5);
    case Qt::Key_Home:
      return show_all();
    case Qt::Key_End:
      return follow();
    case Qt::Key_Delete:
      return clear_cursors();
    case Qt::Key_Up:
    case Qt::Key_Down:
      if (!events().empty())
        Q_EMIT event_chosen(
            std::clamp(marked_ + (key == Qt::Key_Down ? 1 : -1), 0, static_cast<int>(events().size()) - 1));
      return;
    case Qt::Key_A:
    case Qt::Key_B:
      return set_cursor_on_event(key - Qt::Key_A, (event->modifiers() & Qt::ShiftModifier) != 0);
    default:
      QWidget::keyPressEvent(event);
  }
}

}  // namespace bb::ui
