#pragma once

#include <QColor>
#include <QPalette>
#include <QString>
#include <QTableWidget>

#include "app/checks/judge.h"
#include "blocks/common/band.h"

namespace bb::ui {

inline QString text_of(std::string_view text) {
  return QString::fromUtf8(text.data(), static_cast<qsizetype>(text.size()));
}

QColor band_colour(Band band);
QColor verdict_colour(Verdict verdict, const QPalette& palette);
/// A word with a shape before it, so that colour is never the only sign.
QString verdict_label(Verdict verdict);

/// Read-only, with whole rows selected and the last column taking the spare width.
void style_table(QTableView& table);
/// Cells are plain text, whatever came from the air.
void fill_table(QTableWidget& table, const std::vector<QStringList>& rows);

}  // namespace bb::ui
