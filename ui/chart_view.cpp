#include "ui/chart_view.h"

#include <QPainter>

#include "ui/painter_canvas.h"

namespace bb::ui {

ChartView::ChartView(const QString& title, QString excuse) : excuse_(std::move(excuse)) {
  setAccessibleName(title);
  setFocusPolicy(Qt::StrongFocus);
}

void ChartView::show_charts(std::vector<plots::Chart> charts) {
  charts_ = std::move(charts);
  first_x_.clear();
  for (const plots::Chart& chart : charts_) first_x_.push_back(chart.x);
  chosen_ = 0;
  update();
}

plots::Box ChartView::cell(size_t number) const {
  const size_t columns = charts_.size() <= 2 && width() < 2 * height() ? 1
                         : charts_.size() == 3 && width() > 3 * height()
                             ? 3
                             : std::min<size_t>(2, charts_.size());
  const size_t rows = (charts_.size() + columns - 1) / columns;
  const size_t row = number / columns;
  const double cell_width = width() / static_cast<double>(columns);
  const double cell_height = height() / static_cast<double>(rows);
  return {cell_width * static_cast<double>(number % columns), cell_height * static_cast<double>(row),
          cell_width, cell_height};
}

plots::Box ChartView::area() const {
  return plot_area(charts_[chosen_], cell(chosen_), fontMetrics().height());
}

void ChartView::paintEvent(QPaintEvent* /*event*/) {
  QPainter painter(this);
  PainterCanvas canvas(painter);
  if (charts_.empty())
    return canvas.text({width() / 2.0, height() / 2.0}, excuse_.toStdString(), plots::Align::center,
                       plots::Ink::faint);
  for (size_t i = 0; i < charts_.size(); ++i) draw(charts_[i], canvas, cell(i));
  if (hasFocus()) canvas.outline(area(), plots::Ink::faint, plots::Stroke::thin);
}

void ChartView::choose_at(QPointF point) {
  for (size_t i = 0; i < charts_.size(); ++i) chosen_ = rect_of(cell(i)).contains(point) ? i : chosen_;
}

void ChartView::move(double factor, double about, double by) {
  if (charts_.empty() || charts_[chosen_].is_square) return;
  plots::Range& x = charts_[chosen_].x;
  const double size =
      std::clamp(x.size() * factor, first_x_[chosen_].size() / 200, first_x_[chosen_].size() * 30);
  const double low = x.low + about * (x.size() - size) + by * size;
  x = {low, low + size};
  update();
}

void ChartView::reset() {
  for (size_t i = 0; i < charts_.size(); ++i) charts_[i].x = first_x_[i];
  update();
}

void ChartView::wheelEvent(QWheelEvent* event) {
  choose_at(event->position());
  if (!charts_.empty())
    move(std::pow(0.998, event->angleDelta().y()), (event->position().x() - area().x) / area().width, 0);
}

void ChartView::mousePressEvent(QMouseEvent* event) {
  choose_at(event->position());
  dragged_x_ = event->position().x();
}

void ChartView::mouseMoveEvent(QMouseEvent* event) {
  if (!charts_.empty()) move(1, 0, (dragged_x_ - event->position().x()) / area().width);
  dragged_x_ = event->position().x();
}

void ChartView::mouseDoubleClickEvent(QMouseEvent* /*event*/) { reset(); }

void ChartView::keyPressEvent(QKeyEvent* event) {
  switch (event->key()) {
    case Qt::Key_Plus:
    case Qt::Key_Equal:
      return move(0.5, 0.5, 0);
    case Qt::Key_Minus:
      return move(2, 0.5, 0);
    case Qt::Key_Left:
      return move(1, 0, -0.2);
    case Qt::Key_Right:
      return move(1, 0, 0.2);
    case Qt::Key_Home:
      return reset();
    case Qt::Key_PageUp:
    case Qt::Key_PageDown:
      if (!charts_.empty())
        chosen_ = (chosen_ + (event->key() == Qt::Key_PageDown ? 1 : charts_.size() - 1)) % charts_.size();
      return update();
    default:
      QWidget::keyPressEvent(event);
  }
}

}  // namespace bb::ui
