#include "ui/path_input.h"

#include <QFileDialog>
#include <QPushButton>

#include "ui/style.h"

namespace bb::ui {

PathInput::PathInput(const QString& caption, bool is_folder) : field_(new QLineEdit) {
  auto* button = new QPushButton(QObject::tr("Choose…"));
  field_->setAccessibleName(caption);
  auto* row = new QHBoxLayout(this);
  row->setContentsMargins(0, 0, 0, 0);
  row->addWidget(field_, 1);
  row->addWidget(button);
  setFocusProxy(field_);
  connect(button, &QPushButton::clicked, this, [=, this] {
    if (!may_open_dialog()) return;
    const QString path = is_folder ? QFileDialog::getExistingDirectory(this, caption)
                                   : QFileDialog::getOpenFileName(this, caption);
    if (path.isEmpty()) return;
    field_->setText(path);
    field_->setModified(true);
    Q_EMIT field_->editingFinished();
  });
}

}  // namespace bb::ui
