// The editor of an emulator's profile.
#pragma once

#include <QPlainTextEdit>
#include <QTabWidget>

#include "app/emulator/profile.h"
#include "ui/style.h"

namespace bb::ui {

class BeaconFormView;

/// A profile as a form and as its text, with its Hex ID or its error as it is typed.
class ProfileEditor : public QWidget {
  Q_OBJECT

 public:
  ProfileEditor();

  /// Throws InputError.
  emulator::Profile profile() const;
  /// Between the form and the text.
  void add_view(QWidget* view, const QString& name) { views_->insertTab(views_->count() - 1, view, name); }

 Q_SIGNALS:
  void changed();

 private:
  void take_form();
  void take_text();
  void show_identity();
  /// False if the user would keep what has been typed.
  bool may_discard();
  void set_text(const QString& text, const QString& path);
  void open();
  void save();

  QTabWidget* views_;
  BeaconFormView* form_;
  /// Why the form makes no profile just now; the text is then still the last that it made.
  Phrase form_fault_;
  QPlainTextEdit* text_;
  Label* hex_id_;
  Label* summary_;
  QString path_;
};

}  // namespace bb::ui
