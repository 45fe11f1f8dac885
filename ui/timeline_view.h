#pragma once

#include <QWidget>

#include "app/timeline.h"

namespace bb::ui {

/// Three lanes against time, with unheard time hatched. The wheel zooms, dragging pans, a click
/// chooses an event and a double click shows everything; so do + and -, the arrows, and Home.
class TimelineView : public QWidget {
  Q_OBJECT

 public:
  TimelineView();

  /// The timeline must outlive the next call.
  void show_timeline(const Timeline& timeline);
  /// Marks an event, and brings it into view.
  void mark(int index);
  Interval visible() const { return visible_; }
  QRectF box_of(const Event& event) const;

 Q_SIGNALS:
  void event_chosen(int index);

 protected:
  void paintEvent(QPaintEvent* event) override;
  void wheelEvent(QWheelEvent* event) override;
  void mousePressEvent(QMouseEvent* event) override;
  void mouseMoveEvent(QMouseEvent* event) override;
  void mouseReleaseEvent(QMouseEvent* event) override;
  void mouseDoubleClickEvent(QMouseEvent* event) override;
  void keyPressEvent(QKeyEvent* event) override;

 private:
  QRectF plot() const;
  QRectF lane(Band band) const;
  double x_of(double t_s) const;
  double time_at(double x) const;
  void show_all();
  void zoom(double factor, double about_s);
  void pan(double by_s);
  void paint_lane(QPainter& painter, Band band) const;
  void paint_axis(QPainter& painter) const;
  void paint_event(QPainter& painter, const Event& event, bool marked) const;

  const Timeline* timeline_ = nullptr;
  std::array<std::vector<Interval>, kBands.size()> heard_;
  Interval visible_ = {0, 1};
  int marked_ = -1;
  double pressed_x_ = 0;
  double dragged_x_ = 0;
};

}  // namespace bb::ui
