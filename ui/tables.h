// Makes and fills the window's tables.
#pragma once

#include <QStringList>
#include <QTableView>
#include <QTableWidget>

#include "ui/style.h"

namespace bb::ui {

/// Read-only, with whole rows selected and the last column taking the spare width.
void style_table(QTableView& table);
QTableWidget* make_table(const char* name, const QString& title, const QStringList& columns);

struct Cell {
  Cell(QString words, std::optional<plots::Ink> colour = std::nullopt)
      : text(std::move(words)), ink(colour) {}

  QString text;
  std::optional<plots::Ink> ink;
};
using Rows = std::vector<std::vector<Cell>>;
Cell cell_of(Verdict verdict, bool is_overall = false);
/// Cells are plain text too.
void fill_table(QTableWidget& table, const Rows& rows);
/// The first row is the heading.
void fill_table(QTableWidget& table, const std::vector<Phrases>& texts);

}  // namespace bb::ui
