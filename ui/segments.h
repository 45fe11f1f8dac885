// A row of buttons of which one is down.
#pragma once

#include <QButtonGroup>
#include <QWidget>

namespace bb::ui {

/// Each choice is one touch. A button's object name is the row's, a hyphen, and its place from 0.
class Segments : public QWidget {
  Q_OBJECT

 public:
  /// `subject` says what is being chosen, for those who cannot see what stands beside it.
  Segments(const QString& name, const QString& subject, const QStringList& choices);

  /// -1 for none.
  int chosen() const { return buttons_->checkedId(); }
  void choose(int place);
  void enable(int place, bool is_enabled);

 Q_SIGNALS:
  /// By the user.
  void clicked(int place);

 private:
  QButtonGroup* buttons_;
};

}  // namespace bb::ui
