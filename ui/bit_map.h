// The widget that shows a message's bits.
#pragma once

#include <QMouseEvent>
#include <QPaintEvent>
#include <QRectF>
#include <QResizeEvent>
#include <QWidget>

#include "blocks/coding/field.h"

namespace bb::ui {

/// Every bit of a message, coloured by its field. BCH fields are grey and underlined, and corrected bits
/// ringed.
class BitMap : public QWidget {
  Q_OBJECT

 public:
  BitMap();

  void show_bits(std::vector<FieldView> fields, std::vector<int> corrected);
  /// -1 for none.
  void mark(int field);

 Q_SIGNALS:
  void field_chosen(int field);

 protected:
  void paintEvent(QPaintEvent* event) override;
  void mousePressEvent(QMouseEvent* event) override;
  void resizeEvent(QResizeEvent* event) override;

 private:
  int columns() const;
  QRectF cell(int bit) const;
  void fit();

  std::vector<FieldView> fields_;
  std::vector<int> corrected_;
  int marked_ = -1;
};

}  // namespace bb::ui
