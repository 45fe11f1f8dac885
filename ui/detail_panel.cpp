#include "ui/detail_panel.h"

#include "app/output/describe.h"
#include "app/output/quantity.h"
#include "ui/style.h"

namespace bb::ui {

DetailPanel::DetailPanel()
    : fields_(add_table("fields", tr("&Fields"), {tr("Bits"), tr("Field"), tr("Meaning"), tr("Value")})),
      facts_(add_table("facts", tr("S&ummary"), {tr("Item"), tr("Value")})),
      measurements_(add_table("measurements", tr("&Measurements"),
                              {tr("Quantity"), tr("Value, with its 95 % uncertainty")})) {}

QTableWidget* DetailPanel::add_table(const QString& name, const QString& title, const QStringList& columns) {
  auto* table = new QTableWidget(0, static_cast<int>(columns.size()));
  table->setObjectName(name);
  table->setHorizontalHeaderLabels(columns);
  style_table(*table);
  addTab(table, title);
  return table;
}

void DetailPanel::show_event(const Event* event) {
  std::vector<QStringList> fields;
  std::vector<QStringList> facts;
  std::vector<QStringList> measurements;
  if (event != nullptr) {
    for (const FieldView& field : fields_of(*event)) {
      const QString range = field.first == field.last ? QString::number(field.first)
                                                      : QString("%1–%2").arg(field.first).arg(field.last);
      fields.push_back({range, text_of(field.label), text_of(field.meaning), text_of(field.bits)});
    }
    for (const auto& [label, value] : facts_of(*event)) facts.push_back({text_of(label), text_of(value)});
    for (const auto& [name, value] : event->measurements)
      measurements.push_back({text_of(name), text_of(to_string(value, unit_of(name)))});
  }
  fill_table(*fields_, fields);
  fill_table(*facts_, facts);
  fill_table(*measurements_, measurements);
  // A homer has no fields.
  if (event != nullptr && fields.empty() && currentWidget() == fields_) setCurrentWidget(measurements_);
}

}  // namespace bb::ui
