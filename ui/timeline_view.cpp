#include "ui/timeline_view.h"

#include <QMouseEvent>
#include <QPainter>
#include <algorithm>

#include "app/output/describe.h"
#include "ui/style.h"

namespace bb::ui {
namespace {

constexpr double kLeastWidth = 3;
constexpr double kShortestViewS = 0.01;

}  // namespace

TimelineView::TimelineView() {
  setMinimumHeight(9 * fontMetrics().height());
  setFocusPolicy(Qt::StrongFocus);
  setAccessibleName(tr("Timeline"));
  setToolTip(tr("Scroll to zoom, drag to pan, double-click to see everything. Hatched time was not heard."));
}

void TimelineView::show_timeline(const Timeline& timeline) {
  timeline_ = &timeline;
  marked_ = -1;
  for (const Band band : kBands)
    heard_[static_cast<size_t>(band)] = timeline.coverage.partly_heard(frequencies_of(band));
  show_all();
}

void TimelineView::mark(int index) {
  marked_ = index;
  const Event& event = timeline_->events.at(index);
  if (event.end_s() < visible_.begin_s || event.t_s > visible_.end_s)
    pan(event.t_s - (visible_.begin_s + visible_.end_s) / 2);
  update();
}

QRectF TimelineView::plot() const {
  return QRectF(rect()).adjusted(fontMetrics().horizontalAdvance("121.5 MHz") + 22, 4, -12,
                                 -fontMetrics().height() - 8);
}

QRectF TimelineView::lane(Band band) const {
  const QRectF all = plot();
  const double height = all.height() / kBands.size();
  return {all.left(), all.bottom() - (static_cast<int>(band) + 1) * height + 2, all.width(), height - 4};
}

double TimelineView::x_of(double t_s) const {
  // Far outside the widget, Qt's drawing overflows.
  return plot().left() +
         std::clamp((t_s - visible_.begin_s) / visible_.length_s(), -1.0, 2.0) * plot().width();
}

double TimelineView::time_at(double x) const {
  return visible_.begin_s + (x - plot().left()) / plot().width() * visible_.length_s();
}

QRectF TimelineView::box_of(const Event& event) const {
  QRectF box = lane(event.band()).adjusted(0, 3, 0, -3);
  box.setLeft(x_of(event.t_s));
  box.setWidth(std::max(kLeastWidth, x_of(event.end_s()) - box.left()));
  const ais::Channel channel = event.ais() != nullptr ? event.ais()->channel : ais::Channel::unknown;
  if (channel == ais::Channel::a) box.setBottom(box.center().y());
  if (channel == ais::Channel::b) box.setTop(box.center().y());
  return box;
}

void TimelineView::show_all() {
  const Interval all = timeline_ != nullptr ? timeline_->coverage.extent() : Interval{};
  visible_ = {all.begin_s, all.length_s() > 0 ? all.end_s : all.begin_s + 1};
  update();
}

void TimelineView::zoom(double factor, double about_s) {
  if (timeline_ == nullptr || visible_.length_s() * factor >= timeline_->coverage.extent().length_s())
    return show_all();
  factor = std::max(factor, kShortestViewS / visible_.length_s());
  visible_ = {about_s + (visible_.begin_s - about_s) * factor, about_s + (visible_.end_s - about_s) * factor};
  pan(0);
}

void TimelineView::pan(double by_s) {
  if (timeline_ == nullptr) return;
  const Interval all = timeline_->coverage.extent();
  by_s = std::max(std::min(by_s, all.end_s - visible_.end_s), all.begin_s - visible_.begin_s);
  visible_ = {visible_.begin_s + by_s, visible_.end_s + by_s};
  update();
}

void TimelineView::paint_lane(QPainter& painter, Band band) const {
  const QRectF box = lane(band);
  painter.setPen(palette().color(QPalette::WindowText));
  painter.drawText(QRectF(0, box.top(), box.left() - 10, box.height()), Qt::AlignRight | Qt::AlignVCenter,
                   text_of(info(band).name));
  painter.fillRect(box, QBrush(palette().color(QPalette::Mid), Qt::BDiagPattern));
  for (const Interval& heard : heard_[static_cast<size_t>(band)]) {
    painter.fillRect(
        QRectF(QPointF(x_of(heard.begin_s), box.top()), QPointF(x_of(heard.end_s), box.bottom())) & box,
        palette().base());
  }
  painter.setPen(palette().color(QPalette::Mid));
  painter.drawRect(box);
}

void TimelineView::paint_axis(QPainter& painter) const {
  const double rough_s = visible_.length_s() * 90 / plot().width();
  const double decade_s = std::pow(10.0, std::floor(std::log10(rough_s)));
  const double step_s = decade_s * (rough_s > 5 * decade_s ? 10 : rough_s > 2 * decade_s ? 5 : 2);
  const int decimals = std::max(0, -static_cast<int>(std::floor(std::log10(step_s) + 1e-9)));
  painter.setPen(palette().color(QPalette::WindowText));
  for (auto tick = static_cast<long>(std::ceil(visible_.begin_s / step_s)); tick * step_s <= visible_.end_s;
       ++tick) {
    const double x = x_of(tick * step_s);
    painter.drawLine(QPointF(x, plot().bottom()), QPointF(x, plot().bottom() + 4));
    const QString label = tr("%1 s").arg(tick * step_s, 0, 'f', decimals);
    const double label_width = fontMetrics().horizontalAdvance(label);
    painter.drawText(QPointF(std::min(x - label_width / 2, width() - label_width - 2),
                             plot().bottom() + 5 + fontMetrics().ascent()),
                     label);
  }
}

void TimelineView::paint_event(QPainter& painter, const Event& event, bool marked) const {
  const QRectF box = box_of(event);
  painter.fillRect(box, event.valid() ? QBrush(band_colour(event.band()))
                                      : QBrush(palette().color(QPalette::Text), Qt::Dense4Pattern));
  const QRectF room = (box & plot()).adjusted(5, 0, -5, 0);
  if (event.valid() && room.width() > 40) {
    const QString label = text_of(event.homer() != nullptr ? summary_of(event) : identity_of(event));
    painter.setPen(event.ais() != nullptr ? Qt::black : Qt::white);
    painter.drawText(room, Qt::AlignVCenter,
                     fontMetrics().elidedText(label, Qt::ElideRight, static_cast<int>(room.width())));
  }
  if (!marked) return;
  painter.setPen(QPen(palette().color(QPalette::Text), 2));
  painter.drawRect(box.adjusted(-1, -1, 1, 1));
}

void TimelineView::paintEvent(QPaintEvent* /*event*/) {
  QPainter painter(this);
  for (const Band band : kBands) paint_lane(painter, band);
  if (timeline_ == nullptr || timeline_->coverage.records().empty()) return;
  paint_axis(painter);
  painter.setClipRect(plot());
  for (const Event& event : timeline_->events) {
    if (event.t_s > visible_.end_s) break;
    if (event.end_s() >= visible_.begin_s) paint_event(painter, event, false);
  }
  if (marked_ >= 0) paint_event(painter, timeline_->events[marked_], true);
}

void TimelineView::wheelEvent(QWheelEvent* event) {
  zoom(std::pow(0.998, event->angleDelta().y()), time_at(event->position().x()));
}

void TimelineView::mousePressEvent(QMouseEvent* event) { pressed_x_ = dragged_x_ = event->position().x(); }

void TimelineView::mouseMoveEvent(QMouseEvent* event) {
  pan(time_at(dragged_x_) - time_at(event->position().x()));
  dragged_x_ = event->position().x();
}

void TimelineView::mouseReleaseEvent(QMouseEvent* event) {
  if (timeline_ == nullptr || std::abs(event->position().x() - pressed_x_) > kLeastWidth) return;
  const auto& events = timeline_->events;
  const auto hit = std::ranges::find_if(events, [&](const Event& candidate) {
    return box_of(candidate).adjusted(-3, -2, 3, 2).contains(event->position());
  });
  if (hit != events.end()) Q_EMIT event_chosen(static_cast<int>(hit - events.begin()));
}

void TimelineView::mouseDoubleClickEvent(QMouseEvent* /*event*/) { show_all(); }

void TimelineView::keyPressEvent(QKeyEvent* event) {
  const double middle_s =
      marked_ >= 0 ? timeline_->events[marked_].t_s : (visible_.begin_s + visible_.end_s) / 2;
  switch (event->key()) {
    case Qt::Key_Plus:
    case Qt::Key_Equal:
      return zoom(0.5, middle_s);
    case Qt::Key_Minus:
      return zoom(2, middle_s);
    case Qt::Key_Left:
      return pan(-visible_.length_s() / 5);
    case Qt::Key_Right:
      return pan(visible_.length_s() / 5);
    case Qt::Key_Home:
      return show_all();
    default:
      QWidget::keyPressEvent(event);
  }
}

}  // namespace bb::ui
