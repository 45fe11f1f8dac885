// The widget that shows charts.
#pragma once

#include <QKeyEvent>
#include <QMouseEvent>
#include <QPaintEvent>
#include <QPointF>
#include <QWheelEvent>
#include <QWidget>

#include "app/plots/chart.h"

namespace bb::ui {

/// Charts side by side. Over one, the wheel zooms and dragging pans; so do +, - and the arrows, with Page Up
/// and Page Down to choose the chart. A double click or Home resets them.
class ChartView : public QWidget {
  Q_OBJECT

 public:
  /// `excuse` stands in for no charts.
  ChartView(const QString& title, QString excuse);

  void show_charts(std::vector<plots::Chart> charts);
  const std::vector<plots::Chart>& charts() const { return charts_; }

 protected:
  void paintEvent(QPaintEvent* event) override;
  void wheelEvent(QWheelEvent* event) override;
  void mousePressEvent(QMouseEvent* event) override;
  void mouseMoveEvent(QMouseEvent* event) override;
  void mouseDoubleClickEvent(QMouseEvent* event) override;
  void keyPressEvent(QKeyEvent* event) override;

 private:
  plots::Box cell(size_t number) const;
  plots::Box area() const;
  void choose_at(QPointF point);
  /// `about` and `by` are parts of the chosen chart's width.
  void move(double factor, double about, double by);
  void reset();

  QString excuse_;
  std::vector<plots::Chart> charts_;
  std::vector<plots::Range> first_x_;
  size_t chosen_ = 0;
  double dragged_x_ = 0;
};

}  // namespace bb::ui
