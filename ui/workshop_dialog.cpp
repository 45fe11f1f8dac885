#include "ui/workshop_dialog.h"

#include <QBuffer>
#include <QDialogButtonBox>
#include <QFileDialog>
#include <QFormLayout>
#include <QImageReader>
#include <QPushButton>

namespace bb::ui {

WorkshopDialog::WorkshopDialog(Workshop workshop, QWidget* parent)
    : QDialog(parent),
      workshop_(std::move(workshop)),
      name_(named<QLineEdit>("workshop-name", text_of(workshop_.name))),
      address_(named<QPlainTextEdit>("workshop-address", text_of(workshop_.address))),
      logo_(new QLabel),
      error_(paragraph("")) {
  setWindowTitle(tr("Workshop"));
  address_->setTabChangesFocus(true);
  address_->setFixedHeight(6 * fontMetrics().height());
  auto* choose = new QPushButton(tr("Choose…"));
  auto* remove = new QPushButton(tr("Remove"));
  auto* logo = new QHBoxLayout;
  logo->addWidget(logo_, 1);
  logo->addWidget(choose);
  logo->addWidget(remove);
  auto* buttons = new QDialogButtonBox(QDialogButtonBox::Ok | QDialogButtonBox::Cancel);
  auto* form = new QFormLayout(this);
  add_row(*form, tr("Name"), name_);
  add_row(*form, tr("Address"), address_);
  form->addRow(tr("Logo"), logo);
  form->addRow(error_);
  form->addRow(buttons);
  setMinimumWidth(32 * fontMetrics().height());
  show_logo();
  connect(choose, &QPushButton::clicked, this, [this] {
    const QString path = QFileDialog::getOpenFileName(this, tr("Logo"), {}, "*.png *.jpg *.jpeg *.bmp *.gif");
    if (!path.isEmpty()) take_logo(path);
  });
  connect(remove, &QPushButton::clicked, this, [this] {
    workshop_.logo_png.clear();
    show_logo();
  });
  connect(buttons, &QDialogButtonBox::accepted, this, &WorkshopDialog::accept);
  connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
}

void WorkshopDialog::take_logo(const QString& path) {
  // Sharp in print, and small in every report.
  constexpr QSize kLargest(900, 300);
  QImageReader reader(path);
  reader.setAutoTransform(true);
  QImage image = reader.read();
  error_->set(
      image.isNull() ? "⚠ " + tr("%1 cannot be read as a picture: %2").arg(path, reader.errorString()) : "",
      plots::Ink::alarm);
  if (image.isNull()) return;
  if (image.width() > kLargest.width() || image.height() > kLargest.height())
    image = image.scaled(kLargest, Qt::KeepAspectRatio, Qt::SmoothTransformation);
  QBuffer png;
  image.save(&png, "PNG");
  workshop_.logo_png = png.data().toStdString();
  show_logo();
}

void WorkshopDialog::show_logo() {
  QPixmap picture;
  if (!picture.loadFromData(QByteArray::fromStdString(workshop_.logo_png))) return logo_->setText(tr("none"));
  logo_->setPixmap(
      picture.scaled(QSize(12, 4) * fontMetrics().height(), Qt::KeepAspectRatio, Qt::SmoothTransformation));
}

void WorkshopDialog::accept() {
  workshop_.name = name_->text().trimmed().toStdString();
  workshop_.address = address_->toPlainText().trimmed().toStdString();
  try {
    save_workshop(workshop_);
    QDialog::accept();
  } catch (const InputError& error) {
    error_->warn(finding_of(error));
  }
}

}  // namespace bb::ui
