#include "ui/fields_view.h"

#include <QVBoxLayout>

#include "ui/style.h"

namespace bb::ui {

FieldsView::FieldsView()
    : bits_(new BitMap), table_(make_table("fields", {tr("Bits"), tr("Field"), tr("Meaning"), tr("Value")})) {
  auto* layout = new QVBoxLayout(this);
  layout->setContentsMargins(2, 4, 2, 2);
  layout->addWidget(bits_);
  layout->addWidget(table_, 1);
  connect(bits_, &BitMap::field_chosen, table_, &QTableWidget::selectRow);
  connect(table_, &QTableWidget::currentCellChanged, bits_, &BitMap::mark);
}

void FieldsView::show_fields(const std::vector<FieldView>& fields, const std::vector<int>& corrected) {
  Rows rows;
  for (const FieldView& field : fields) {
    const QString range = field.first == field.last ? QString::number(field.first)
                                                    : QString("%1–%2").arg(field.first).arg(field.last);
    rows.push_back({range, text_of(field.label), text_of(field.meaning), text_of(field.bits)});
  }
  fill_table(*table_, rows);
  bits_->show_bits(fields, corrected);
}

}  // namespace bb::ui
