// The widget that shows the positions that were received.
#pragma once

#include <QPushButton>
#include <QWidget>

#include "ui/bench.h"

namespace bb::ui {

class ChartView;
class Label;

/// A plot about the true position, and a button that opens a map. Nothing leaves the computer until it is
/// pressed.
class PositionView : public QWidget {
  Q_OBJECT

 public:
  explicit PositionView(const Bench& bench);

 protected:
  void showEvent(QShowEvent* event) override;

 private:
  void refresh();

  const Bench& bench_;
  ChartView* chart_;
  Label* words_;
  QPushButton* map_;
  Position last_;
};

}  // namespace bb::ui
