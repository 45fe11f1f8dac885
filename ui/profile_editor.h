// The editor of an emulator's profile.
#pragma once

#include <QGroupBox>
#include <QPlainTextEdit>

#include "app/emulator/profile.h"
#include "ui/style.h"

namespace bb::ui {

/// A profile's text, with its Hex ID or its error as it is typed.
class ProfileEditor : public QGroupBox {
  Q_OBJECT

 public:
  ProfileEditor();

  /// Throws InputError.
  emulator::Profile profile() const;

 Q_SIGNALS:
  void changed();

 private:
  void show_identity();
  /// False if the user would keep what has been typed.
  bool may_discard();
  void set_text(const QString& text, const QString& path);
  void open();
  void save();

  QPlainTextEdit* text_;
  Label* hex_id_;
  Label* summary_;
  QString path_;
};

}  // namespace bb::ui
