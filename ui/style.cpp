#include "ui/style.h"

#include <QCoreApplication>
#include <QHeaderView>

namespace bb::ui {

QColor band_colour(Band band) {
  if (band == Band::homer) return {0x00, 0x9E, 0x73};
  return band == Band::ais ? QColor(0xD9, 0x8E, 0x04) : QColor(0x2B, 0x7B, 0xD0);
}

QColor verdict_colour(Verdict verdict, const QPalette& palette) {
  const bool dark = palette.color(QPalette::Base).lightness() < 128;
  switch (verdict) {
    case Verdict::pass:
      return dark ? QColor(0x6F, 0xD0, 0x8C) : QColor(0x17, 0x72, 0x35);
    case Verdict::fail:
      return dark ? QColor(0xFF, 0x80, 0x78) : QColor(0xC0, 0x1C, 0x1C);
    case Verdict::inconclusive:
      return dark ? QColor(0xF2, 0xC1, 0x4E) : QColor(0x94, 0x5C, 0x00);
    default:
      return dark ? QColor(0xB0, 0xB0, 0xB0) : QColor(0x5C, 0x5C, 0x5C);
  }
}

QString verdict_label(Verdict verdict) {
  switch (verdict) {
    case Verdict::pass:
      return QCoreApplication::translate("Verdict", "✓ Pass");
    case Verdict::fail:
      return QCoreApplication::translate("Verdict", "✗ Fail");
    case Verdict::inconclusive:
      return QCoreApplication::translate("Verdict", "? Inconclusive");
    default:
      return QCoreApplication::translate("Verdict", "○ Not observed");
  }
}

void style_table(QTableView& table) {
  table.setEditTriggers(QAbstractItemView::NoEditTriggers);
  table.setSelectionBehavior(QAbstractItemView::SelectRows);
  table.setSelectionMode(QAbstractItemView::SingleSelection);
  table.setAlternatingRowColors(true);
  table.setShowGrid(false);
  table.setWordWrap(false);
  table.setTabKeyNavigation(false);
  table.setHorizontalScrollMode(QAbstractItemView::ScrollPerPixel);
  table.verticalHeader()->hide();
  table.verticalHeader()->setMinimumSectionSize(1);
  table.verticalHeader()->setDefaultSectionSize(table.fontMetrics().height() + 7);
  table.horizontalHeader()->setStretchLastSection(true);
  table.horizontalHeader()->setHighlightSections(false);
  table.horizontalHeader()->setDefaultAlignment(Qt::AlignLeft);
}

void fill_table(QTableWidget& table, const std::vector<QStringList>& rows) {
  table.setRowCount(0);
  table.setRowCount(static_cast<int>(rows.size()));
  for (int row = 0; row < table.rowCount(); ++row) {
    for (int column = 0; column < rows[row].size(); ++column) {
      auto* item = new QTableWidgetItem(rows[row][column]);
      item->setToolTip("<p>" + rows[row][column].toHtmlEscaped() + "</p>");
      table.setItem(row, column, item);
    }
  }
  for (int column = 0; column + 1 < table.columnCount(); ++column) {
    table.resizeColumnToContents(column);
    table.setColumnWidth(
        column, std::min(table.columnWidth(column) + 8, 34 * table.fontMetrics().averageCharWidth()));
  }
}

}  // namespace bb::ui
