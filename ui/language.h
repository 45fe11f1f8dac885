// Puts the window into the chosen language.
#pragma once

#include <QToolButton>
#include <QTranslator>

#include "app/language/translate.h"

namespace bb::ui {

/// Gives Qt's tr() the reports' catalogue, and Qt's own dialogs theirs. It must come before any widget.
class Translator : public QTranslator {
 public:
  explicit Translator(Language wanted);

  /// What the user last chose, or else the locale's.
  static Language usual();

  QString translate(const char* context, const char* text, const char* comment, int count) const override;

 private:
  InLanguage scope_;
};

/// Chooses the language for the next start.
QToolButton* make_language_button();

}  // namespace bb::ui
