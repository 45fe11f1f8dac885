// The meter that shows whether the beacon reaches the radio at a good level.
#pragma once

#include <QWidget>

#include "ui/bench.h"

namespace bb::ui {

class Label;

/// Its bar follows the radio's input. Its words are on the worst of the beacon's signals that have come.
class LevelMeter : public QWidget {
  Q_OBJECT

 public:
  explicit LevelMeter(const Bench& bench);

 private:
  /// From best to worst.
  enum class Level { none, good, weak, clipping };
  class Bar;

  void hear(const Event& event);
  void show_level();

  Bar* bar_;
  Label* words_;
  Level level_ = Level::none;
  size_t heard_ = 0;
};

}  // namespace bb::ui
