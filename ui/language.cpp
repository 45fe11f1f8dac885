#include "ui/language.h"

#include <QActionGroup>
#include <QCoreApplication>
#include <QLibraryInfo>
#include <QLocale>
#include <QMenu>
#include <QPoint>
#include <QSettings>
#include <QToolTip>

#include "ui/style.h"

namespace bb::ui {

Translator::Translator(Language wanted) : scope_(wanted) {
  if (wanted == kEnglish) return;
  // Without it, only the file dialog stays English.
  std::ignore = load("qtbase_" + text_of(wanted.code), QLibraryInfo::path(QLibraryInfo::TranslationsPath));
  QCoreApplication::installTranslator(this);
}

Language Translator::usual() {
  const QString wanted = QSettings().value("language", QLocale().name()).toString();
  // A country's own catalogue, such as pt_BR, comes before its language's.
  for (const QString& code : {wanted, wanted.section('_', 0, 0)}) {
    for (const Language each : languages()) {
      if (text_of(each.code) == code) return each;
    }
  }
  return kEnglish;
}

QString Translator::translate(const char* context, const char* text, const char* comment, int count) const {
  const QString own = QTranslator::translate(context, text, comment, count);
  return own.isNull() && bb::tr(text) != text ? QString::fromStdString(bb::tr(text)) : own;
}

QToolButton* make_language_button() {
  auto* button = named<QToolButton>("language");
  button->setText(text_of(language().name()));
  button->setToolTip(QObject::tr("The other language shows from the next start."));
  button->setAccessibleName(QObject::tr("Language"));
  button->setPopupMode(QToolButton::InstantPopup);
  button->setMenu(new QMenu(button));
  auto* choices = new QActionGroup(button);
  for (const Language each : languages()) {
    QAction* choice = choices->addAction(button->menu()->addAction(text_of(each.name())));
    choice->setCheckable(true);
    choice->setChecked(each == language());
    QObject::connect(choice, &QAction::triggered, button, [=] {
      QSettings().setValue("language", text_of(each.code));
      if (each != language()) QToolTip::showText(button->mapToGlobal(QPoint()), button->toolTip());
    });
  }
  return button;
}

}  // namespace bb::ui
