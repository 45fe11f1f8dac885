#include "ui/fields_view.h"

#include <QVBoxLayout>

#include "app/model/describe.h"
#include "ui/style.h"
#include "ui/tables.h"

namespace bb::ui {

FieldsView::FieldsView()
    : bits_(new BitMap),
      table_(make_table("fields", tr("Fields"), {tr("Bits"), tr("Field"), tr("Meaning"), tr("Value")})) {
  auto* layout = new QVBoxLayout(this);
  layout->setContentsMargins(2, 4, 2, 2);
  table_->setMinimumHeight(9 * fontMetrics().height());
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
    rows.push_back({range, label_of(field.label), finding_of(meaning_of(field)), text_of(field.bits)});
  }
  fill_table(*table_, rows);
  bits_->show_bits(fields, corrected);
}

}  // namespace bb::ui
