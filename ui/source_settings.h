#pragma once

#include <QComboBox>
#include <QLineEdit>

#include "app/listen.h"
#include "hw/recording.h"

namespace bb::ui {

/// What a recording may not say of itself: the window's --rate, --center, --format and
/// --clock-uncertainty-ppm.
class SourceSettings : public QWidget {
  Q_OBJECT

 public:
  SourceSettings();

  /// `option` is the command line's name for it, without the dashes.
  void set(const QString& option, const QString& text);
  /// Both throw InputError on a value that cannot be read.
  hw::RecordingHints hints() const;
  ListenOptions listening() const;

 Q_SIGNALS:
  void changed();

 private:
  QLineEdit* add_field(const char* option, const QString& label, const QString& placeholder);
  void add_labelled(QWidget* field, const char* option, const QString& label);

  QLineEdit* rate_ = nullptr;
  QLineEdit* center_ = nullptr;
  QComboBox* format_ = nullptr;
  QLineEdit* clock_ = nullptr;
};

}  // namespace bb::ui
