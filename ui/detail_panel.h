#pragma once

#include <QTabWidget>
#include <QTableWidget>

#include "blocks/common/event.h"

namespace bb::ui {

/// One event: what it says, field by field, and what was measured.
class DetailPanel : public QTabWidget {
  Q_OBJECT

 public:
  DetailPanel();

  /// Null empties it.
  void show_event(const Event* event);

 private:
  QTableWidget* add_table(const QString& name, const QString& title, const QStringList& columns);

  QTableWidget* fields_;
  QTableWidget* facts_;
  QTableWidget* measurements_;
};

}  // namespace bb::ui
