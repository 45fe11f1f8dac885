#include "ui/bit_map.h"

#include <QColor>
#include <QPainter>
#include <QPen>
#include <QPointF>

#include "ui/style.h"

namespace bb::ui {
namespace {

bool is_parity(const FieldView& field) { return field.key.starts_with("bch"); }

}  // namespace

BitMap::BitMap() { setAccessibleName(tr("Bit map")); }

void BitMap::show_bits(std::vector<FieldView> fields, std::vector<int> corrected) {
  fields_ = std::move(fields);
  corrected_ = std::move(corrected);
  marked_ = -1;
  fit();
  update();
}

void BitMap::mark(int field) {
  marked_ = field;
  update();
}

int BitMap::columns() const {
  return std::max(
      8, static_cast<int>((width() - 2.4 * fontMetrics().height()) / (0.9 * fontMetrics().height())) / 8 * 8);
}

QRectF BitMap::cell(int bit) const {
  const double em = fontMetrics().height();
  const double pitch = (width() - 2.4 * em) / columns();
  const int row = (bit - fields_.front().first) / columns();
  return {2.2 * em + (bit - fields_.front().first) % columns() * pitch, 2 + 1.35 * em * row, pitch, 1.2 * em};
}

void BitMap::fit() {
  setFixedHeight(fields_.empty()
                     ? 0
                     : static_cast<int>(cell(fields_.back().last).bottom()) + 3 * fontMetrics().height() / 2);
}

void BitMap::resizeEvent(QResizeEvent* /*event*/) { fit(); }

void BitMap::paintEvent(QPaintEvent* /*event*/) {
  QPainter painter(this);
  const QColor ink = colour_of(plots::Ink::text);
  for (int number = 0; number < std::ssize(fields_); ++number) {
    const FieldView& field = fields_[number];
    const QColor fill =
        QColor::fromHsl((200 + 137 * number) % 360, is_parity(field) ? 0 : 130, is_dark() ? 62 : 212);
    for (int bit = field.first; bit <= field.last; ++bit) {
      const QRectF box = cell(bit).adjusted(0, 0, bit == field.last ? -2 : 0, 0);
      painter.fillRect(box, number == marked_ ? ink : fill);
      if (is_parity(field)) painter.fillRect(box.adjusted(0, box.height() - 2, 0, 0), ink);
      painter.setPen(number == marked_ ? colour_of(plots::Ink::paper) : ink);
      painter.drawText(box, Qt::AlignCenter, text_of(field.bits).mid(bit - field.first, 1));
      painter.setPen(colour_of(plots::Ink::faint));
      if ((bit - fields_.front().first) % columns() == 0)
        painter.drawText(QRectF(0, box.y(), box.x() - 5, box.height()), Qt::AlignRight | Qt::AlignVCenter,
                         QString::number(bit));
    }
  }
  if (fields_.empty()) return;
  QString legend = std::ranges::any_of(fields_, is_parity)
                       ? tr("A colour is a field. Grey and underlined: BCH code.")
                       : tr("A colour is a field.");
  if (!corrected_.empty()) legend += " " + tr("Ringed: corrected.");
  painter.drawText(QPointF(cell(fields_.front().first).x(), height() - fontMetrics().descent() - 2), legend);
  painter.setRenderHint(QPainter::Antialiasing);
  painter.setPen(QPen(colour_of(plots::Ink::alarm), 2.5));
  for (const int bit : corrected_) painter.drawEllipse(cell(bit).adjusted(-1, -1, 1, 1));
}

void BitMap::mousePressEvent(QMouseEvent* event) {
  for (int number = 0; number < std::ssize(fields_); ++number) {
    for (int bit = fields_[number].first; bit <= fields_[number].last; ++bit) {
      if (cell(bit).contains(event->position())) Q_EMIT field_chosen(number);
    }
  }
}

}  // namespace bb::ui
