#include "ui/language.h"

#include <QCoreApplication>
#include <QLibraryInfo>
#include <QLocale>
#include <QPoint>
#include <QSettings>
#include <QToolTip>

namespace bb::ui {

Translator::Translator(Language wanted) : scope_(wanted) {
  if (wanted == Language::english) return;
  // Without it, only the file dialog stays English.
  std::ignore = load("qtbase_ja", QLibraryInfo::path(QLibraryInfo::TranslationsPath));
  QCoreApplication::installTranslator(this);
}

Language Translator::usual() {
  return QSettings().value("language", QLocale().name().left(2)).toString() == "ja" ? Language::japanese
                                                                                    : Language::english;
}

QString Translator::translate(const char* context, const char* text, const char* comment, int count) const {
  const QString own = QTranslator::translate(context, text, comment, count);
  return own.isNull() && bb::tr(text) != text ? QString::fromStdString(bb::tr(text)) : own;
}

QToolButton* make_language_button() {
  const bool is_english = language() == Language::english;
  auto* button = new QToolButton;
  button->setText(is_english ? "日本語" : "English");
  button->setCheckable(true);
  button->setToolTip(QObject::tr("The other language shows from the next start."));
  QObject::connect(button, &QToolButton::toggled, button, [=](bool wants_other) {
    QSettings().setValue("language", is_english == wants_other ? "ja" : "en");
    if (wants_other) QToolTip::showText(button->mapToGlobal(QPoint()), button->toolTip());
  });
  return button;
}

}  // namespace bb::ui
