#include "ui/segments.h"

#include <QHBoxLayout>
#include <QPushButton>

namespace bb::ui {

Segments::Segments(const QString& name, const QString& subject, const QStringList& choices)
    : buttons_(new QButtonGroup(this)) {
  setObjectName(name);
  auto* row = new QHBoxLayout(this);
  row->setContentsMargins(0, 0, 0, 0);
  row->setSpacing(2);
  for (const QString& choice : choices) {
    auto* button = new QPushButton(choice);
    button->setObjectName(name + '-' + QString::number(row->count()));
    button->setAccessibleName(subject + ": " + choice);
    button->setCheckable(true);
    button->setAutoDefault(false);
    buttons_->addButton(button, row->count());
    row->addWidget(button);
  }
  connect(buttons_, &QButtonGroup::idClicked, this, &Segments::clicked);
}

void Segments::choose(int place) {
  // An exclusive group does not let its last button up.
  buttons_->setExclusive(false);
  for (QAbstractButton* button : buttons_->buttons()) button->setChecked(buttons_->id(button) == place);
  buttons_->setExclusive(true);
}

void Segments::enable(int place, bool is_enabled) { buttons_->button(place)->setEnabled(is_enabled); }

}  // namespace bb::ui
