// Asks what a beacon's message cannot say, and has the test judged again with the answer.
#pragma once

#include <QWidget>

#include "ui/bench.h"

namespace bb::ui {

class Segments;

/// It shows only while the verdict waits for an answer.
class Questions : public QWidget {
  Q_OBJECT

 public:
  explicit Questions(Bench& bench);

 private:
  struct Question {
    Band band;
    QWidget* row;
    Segments* answer;
  };

  void ask();
  void take_answer();

  Bench& bench_;
  std::vector<Question> questions_;
};

}  // namespace bb::ui
