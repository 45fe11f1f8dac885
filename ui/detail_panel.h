// The panel that shows one event.
#pragma once

#include <QPushButton>
#include <QTabWidget>
#include <QTableWidget>

#include "blocks/stream/event.h"

namespace bb::ui {

class ChartView;
class FieldsView;

/// One event: its plots, its bits and fields, and what was measured.
class DetailPanel : public QTabWidget {
  Q_OBJECT

 public:
  DetailPanel();

  /// Null empties it.
  void show_event(const Event* event);

 private:
  ChartView* charts_;
  FieldsView* fields_;
  QTableWidget* facts_;
  QTableWidget* measurements_;
  QPushButton* listen_;
  std::shared_ptr<const Trace> sound_;
};

}  // namespace bb::ui
