#include "ui/tables.h"

#include <QFontMetrics>
#include <QHeaderView>
#include <QScroller>
#include <QStyledItemDelegate>

namespace bb::ui {
namespace {

constexpr int kInkRole = Qt::UserRole + 1;

/// Looks the colour up as it paints, so that a change of theme needs no refill.
class InkDelegate : public QStyledItemDelegate {
 public:
  using QStyledItemDelegate::QStyledItemDelegate;

 protected:
  void initStyleOption(QStyleOptionViewItem* option, const QModelIndex& index) const override {
    QStyledItemDelegate::initStyleOption(option, index);
    if (!index.data(kInkRole).isValid()) return;
    for (const auto role : {QPalette::Text, QPalette::HighlightedText})
      option->palette.setColor(role, colour_of(static_cast<plots::Ink>(index.data(kInkRole).toInt())));
    option->font.setBold(true);
    option->fontMetrics = QFontMetrics(option->font);
  }
};

}  // namespace

void style_table(QTableView& table) {
  QScroller::grabGesture(table.viewport());
  table.setVerticalScrollMode(QAbstractItemView::ScrollPerPixel);
  table.setEditTriggers(QAbstractItemView::NoEditTriggers);
  table.setSelectionBehavior(QAbstractItemView::SelectRows);
  table.setSelectionMode(QAbstractItemView::SingleSelection);
  table.setAlternatingRowColors(true);
  table.setShowGrid(false);
  table.setItemDelegate(new InkDelegate(&table));
  table.setWordWrap(false);
  table.setTabKeyNavigation(false);
  table.setHorizontalScrollMode(QAbstractItemView::ScrollPerPixel);
  table.verticalHeader()->hide();
  table.verticalHeader()->setMinimumSectionSize(1);
  table.verticalHeader()->setDefaultSectionSize(ems(1.65));
  table.horizontalHeader()->setStretchLastSection(true);
  table.horizontalHeader()->setHighlightSections(false);
  table.horizontalHeader()->setDefaultAlignment(Qt::AlignLeft);
}

QTableWidget* make_table(const char* name, const QString& title, const QStringList& columns) {
  auto* table = named<QTableWidget>(name, 0, static_cast<int>(columns.size()));
  table->setHorizontalHeaderLabels(columns);
  table->setAccessibleName(title);
  style_table(*table);
  return table;
}

Cell cell_of(Verdict verdict, bool is_overall) {
  return {text_of(plots::label_of(verdict, is_overall)),
          plots::ink_of(is_overall && verdict == Verdict::not_observed ? Verdict::inconclusive : verdict)};
}

void fill_table(QTableWidget& table, const Rows& rows) {
  table.setRowCount(0);
  table.setRowCount(static_cast<int>(rows.size()));
  for (int row = 0; row < table.rowCount(); ++row) {
    for (int column = 0; column < std::ssize(rows[row]); ++column) {
      const Cell& cell = rows[row][column];
      auto* item = new QTableWidgetItem(cell.text);
      if (!cell.text.isEmpty()) item->setToolTip("<p>" + cell.text.toHtmlEscaped() + "</p>");
      if (cell.ink) item->setData(kInkRole, static_cast<int>(*cell.ink));
      table.setItem(row, column, item);
    }
  }
  for (int column = 0; column + 1 < table.columnCount(); ++column) {
    table.resizeColumnToContents(column);
    table.setColumnWidth(
        column, std::min(table.columnWidth(column) + 10, 34 * table.fontMetrics().averageCharWidth()));
  }
}

void fill_table(QTableWidget& table, const std::vector<Phrases>& texts) {
  QStringList heads;
  for (const Phrase& text : texts[0]) heads << finding_of(text);
  table.setColumnCount(static_cast<int>(heads.size()));
  table.setHorizontalHeaderLabels(heads);
  Rows rows;
  for (const Phrases& each : std::span(texts).subspan(1)) {
    std::vector<Cell>& row = rows.emplace_back();
    for (const Phrase& text : each) row.emplace_back(finding_of(text));
  }
  fill_table(table, rows);
}

}  // namespace bb::ui
