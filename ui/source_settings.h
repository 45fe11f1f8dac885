// The controls for the settings that a test seldom needs.
#pragma once

#include <QCheckBox>
#include <QScrollArea>

#include "app/bench/settings.h"
#include "ui/setting_control.h"

namespace bb::ui {

/// A control for each row of the settings, with a line that explains it.
class SourceSettings : public QScrollArea {
  Q_OBJECT

 public:
  explicit SourceSettings(const RadioFinder& radios);

  /// Takes a value in its option's syntax. It holds, exactly as it is, until its control is changed.
  void preset(Setting setting, const QString& text);
  void clear(Setting setting);
  /// Scrolls to its control, and gives that the focus. False if it has none.
  bool reveal(Setting setting);
  /// Shows the transmitter's controls if the plan can use one; otherwise they do not count.
  void fit_plan(const Plan& plan);
  /// For a test of this source. What described another source is cleared first, and the statement that the
  /// output is shielded holds for this test alone. Throws InputError.
  TestDescription take_description(const QString& source, bool is_radio);
  /// Puts only the radio's settings into the test. True if any is set. Throws InputError.
  bool set_up_radio(const QString& source, TestDescription& test);
  /// These options, with whatever is now stated of the beacon. Throws InputError.
  CheckOptions restated(const CheckOptions& options) const;

 Q_SIGNALS:
  void changed();

 private:
  struct Field {
    const SettingRow* row;
    SettingControl control;
    QStringList preset;
    /// As it described the last source.
    QStringList used;

    QStringList texts() const { return preset.isEmpty() ? control.texts() : preset; }
    /// Throws InputError.
    void apply_to(TestDescription& test) const {
      for (const QString& text : texts()) row->take(text.toStdString(), test);
    }
  };

  QWidget* build_group(SettingRow::Group group, const QString& heading, const RadioFinder& radios);
  void watch(Field& field);
  void clear(Field& field);
  void forget_other_source(const QString& source);
  Field* find(Setting setting);

  std::vector<Field> fields_;
  QWidget* sending_ = nullptr;
  QCheckBox* shielded_ = nullptr;
  QString source_;
  bool is_setting_ = false;
};

}  // namespace bb::ui
