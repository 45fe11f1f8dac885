// The row of cards that shows what each band has heard.
#pragma once

#include <QWidget>

#include "ui/bench.h"

namespace bb::ui {

class BandCard;

/// It follows the bench's test by itself.
class BandCards : public QWidget {
  Q_OBJECT

 public:
  explicit BandCards(const Bench& bench);

 private:
  void clear();
  void hear_new_events();
  void show_listening();

  const Bench& bench_;
  std::vector<BandCard*> cards_;
  size_t heard_ = 0;
};

}  // namespace bb::ui
