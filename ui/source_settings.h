// The fields for the settings that a test seldom needs.
#pragma once

#include <QWidget>

#include "app/cli/commands.h"

namespace bb::ui {

/// The options that a test seldom needs. They have the command line's names, and are read by its rules.
class SourceSettings : public QWidget {
  Q_OBJECT

 public:
  SourceSettings();

  /// `option` is without its dashes.
  void set(const QString& option, const QString& text);
  /// Shows the transmitter's fields if the plan can use one; otherwise they do not count.
  void fit_plan(const std::string& plan);
  /// For a test of this source. What described another source is cleared first, and the statement that the
  /// output is shielded holds for this test alone. Throws InputError.
  cli::Request take_request(const QString& source);

 Q_SIGNALS:
  void changed();

 private:
  QWidget* sending_;
  QString source_;
  /// The fields that describe that source, as they were used.
  std::map<QString, QString> used_;
};

}  // namespace bb::ui
