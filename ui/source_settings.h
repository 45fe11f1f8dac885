// The fields for the settings that a test seldom needs.
#pragma once

#include <QCheckBox>
#include <QWidget>

#include "app/bench/settings.h"

namespace bb::ui {

/// The object name of a setting's control.
QString control_name(Setting setting);

/// A control for each row of the settings.
class SourceSettings : public QWidget {
  Q_OBJECT

 public:
  SourceSettings();

  void set(const QString& name, const QString& text);
  /// Shows the transmitter's fields if the plan can use one; otherwise they do not count.
  void fit_plan(const Plan& plan);
  /// For a test of this source. What described another source is cleared first, and the statement that the
  /// output is shielded holds for this test alone. Throws InputError.
  TestDescription take_description(const QString& source, bool is_radio);

 Q_SIGNALS:
  void changed();

 private:
  QWidget* sending_;
  QCheckBox* shielded_;
  QString source_;
  /// The fields that describe that source, as they were used.
  std::map<QString, QString> used_;
};

}  // namespace bb::ui
