// The widget that shows the timeline.
#pragma once

#include <QKeyEvent>
#include <QMouseEvent>
#include <QPaintEvent>
#include <QPointF>
#include <QRectF>
#include <QWheelEvent>
#include <QWidget>

#include "ui/bench.h"

namespace bb::ui {

/// The signals' lanes against time. It follows the present until it is panned.
class TimelineView : public QWidget {
  Q_OBJECT

 public:
  explicit TimelineView(const Bench& bench);

  /// Marks an event, and brings it into view.
  void mark(int index);
  void show_time(Interval time);
  void show_all();
  void follow();
  void zoom(double factor);
  void pan(double by_s);
  /// 0 for A, 1 for B.
  void set_cursor(int number, Measurement t_s);
  /// On the start of the event that is marked, or on its end.
  void set_cursor_on_event(int number, bool at_end);

  Interval visible() const { return visible_; }
  QRectF box_of(const Event& event) const;

 Q_SIGNALS:
  void event_chosen(int index);
  /// The time between the cursors, in words; empty without both.
  void measured(const QString& text);

 protected:
  void paintEvent(QPaintEvent* event) override;
  void wheelEvent(QWheelEvent* event) override;
  void mousePressEvent(QMouseEvent* event) override;
  void mouseMoveEvent(QMouseEvent* event) override;
  void mouseReleaseEvent(QMouseEvent* event) override;
  void mouseDoubleClickEvent(QMouseEvent* event) override;
  void keyPressEvent(QKeyEvent* event) override;

 private:
  plots::Frame frame() const;
  const std::vector<Event>& events() const { return bench_.test().timeline.events; }
  void keep_up();
  void zoom_about(double factor, double about_s);
  /// The event whose box is nearest, within a few pixels; -1 for none.
  int event_at(QPointF point) const;
  /// On an event's edge if one is near.
  Measurement snapped(QPointF point) const;
  void clear_cursors();

  const Bench& bench_;
  Interval visible_ = {0, 10};
  /// It shows the present while a run is live, and otherwise all there is.
  bool follows_ = true;
  double live_span_s_ = 60;
  int marked_ = -1;
  std::array<std::optional<Measurement>, 2> cursors_s_;
  double pressed_x_ = 0;
  double dragged_x_ = 0;
};

}  // namespace bb::ui
