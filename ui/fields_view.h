// The widget that shows a message's fields.
#pragma once

#include <QTableWidget>
#include <QWidget>

#include "ui/bit_map.h"

namespace bb::ui {

/// A message's bit map over the table of its fields; choosing a field in one marks it in the other.
class FieldsView : public QWidget {
  Q_OBJECT

 public:
  FieldsView();

  void show_fields(const std::vector<FieldView>& fields, const std::vector<int>& corrected);

 private:
  BitMap* bits_;
  QTableWidget* table_;
};

}  // namespace bb::ui
