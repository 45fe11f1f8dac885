// Lets the plots draw on a widget.
#pragma once

#include <QFontMetricsF>
#include <QPainter>
#include <QPen>
#include <QPointF>
#include <QPolygonF>
#include <QRectF>
#include <QWidget>

#include "ui/style.h"

namespace bb::ui {

inline QRectF rect_of(const plots::Box& box) { return {box.x, box.y, box.width, box.height}; }
inline plots::Box box_of(const QWidget& widget) {
  return {0, 0, 1.0 * widget.width(), 1.0 * widget.height()};
}

/// Plots on a widget, in the theme's colours.
class PainterCanvas : public plots::Canvas {
 public:
  explicit PainterCanvas(QPainter& painter) : painter_(painter) {}

  double em() const override { return painter_.fontMetrics().height(); }

  void line(const std::vector<plots::Point>& points, plots::Ink ink, plots::Stroke stroke) override {
    QPolygonF polygon;
    for (const plots::Point& point : points) polygon << QPointF(point.x, point.y);
    // Smoothing blurs rules, and is slow for thousands of points.
    painter_.setRenderHint(QPainter::Antialiasing,
                           points.size() > 20 && points.size() < 1500 && stroke == plots::Stroke::thin);
    painter_.setPen(QPen(colour_of(ink), stroke == plots::Stroke::bold ? 2 : 1,
                         stroke == plots::Stroke::dashed ? Qt::DashLine : Qt::SolidLine));
    painter_.drawPolyline(polygon);
    painter_.setRenderHint(QPainter::Antialiasing, false);
  }

  void fill(const plots::Box& box, plots::Ink ink) override {
    painter_.fillRect(rect_of(box), colour_of(ink));
  }

  void text(plots::Point at, const std::string& text, plots::Align align, plots::Ink ink) override {
    const QFontMetricsF metrics(painter_.font());
    const QString words = text_of(text);
    painter_.setPen(colour_of(ink));
    painter_.drawText(QPointF(at.x - metrics.horizontalAdvance(words) * static_cast<int>(align) / 2,
                              at.y + metrics.capHeight() / 2),
                      words);
  }

 private:
  QPainter& painter_;
};

}  // namespace bb::ui
