// The control for the path of a file or a folder.
#pragma once

#include <QLineEdit>
#include <QWidget>

namespace bb::ui {

/// A path, with a button that finds it.
class PathInput : public QWidget {
 public:
  PathInput(const QString& caption, bool is_folder);

  QLineEdit& field() const { return *field_; }

 private:
  QLineEdit* field_;
};

}  // namespace bb::ui
