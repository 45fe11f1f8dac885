#pragma once

#include <QWidget>

#include "app/cli/commands.h"

namespace bb::ui {

/// The options that a test seldom needs. They have the command line's names, and are read by its rules.
class SourceSettings : public QWidget {
  Q_OBJECT

 public:
  SourceSettings();

  /// `option` is without the dashes.
  void set(const QString& option, const QString& text);
  /// Throws InputError on a value that cannot be read.
  cli::Request request() const;

 Q_SIGNALS:
  void changed();
};

}  // namespace bb::ui
