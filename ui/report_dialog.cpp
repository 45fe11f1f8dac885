#include "ui/report_dialog.h"

#include <QComboBox>
#include <QDialogButtonBox>
#include <QFile>
#include <QFileDialog>
#include <QFormLayout>
#include <QGridLayout>
#include <QGroupBox>
#include <QLabel>
#include <QLineEdit>
#include <QPointer>
#include <QPushButton>
#include <QSettings>
#include <QVBoxLayout>

#include "app/report/save.h"
#include "ui/background.h"

namespace bb::ui {

ReportDialog::ReportDialog(Bench& bench, QWidget* parent)
    : QDialog(parent), bench_(bench), status_(new Label("saved")) {
  setWindowTitle(tr("Report"));
  const Paperwork& given = bench.test().paperwork;
  auto* form = new QFormLayout;
  form->addRow(tr("&Vessel"), named<QLineEdit>("vessel", text_of(given.vessel)));
  form->addRow(tr("&Beacon's make, model and serial number"),
               named<QLineEdit>("beacon", text_of(given.beacon)));
  form->addRow(tr("&Technician"), named<QLineEdit>("technician", text_of(given.technician)));
  form->addRow(tr("&Remarks"), named<QLineEdit>("remarks", text_of(given.remarks)));
  auto* list = new QGroupBox(tr("Annual test check list; the three emissions are answered by the test"));
  auto* grid = new QGridLayout(list);
  grid->setVerticalSpacing(3);
  for (const ChecklistItem& item : checklist()) {
    if (item.band) continue;
    const auto entry = given.entries.find(item.id);
    auto* answer = answers_.emplace_back(new QComboBox);
    answer->setObjectName(text_of(item.id));
    answer->setAccessibleName(label_of(item.text));
    answer->addItems({tr("Not done"), tr("Yes"), tr("No"), tr("Not applicable")});
    auto* note = new QLineEdit;
    note->setObjectName(text_of(item.id) + "-note");
    note->setPlaceholderText(item.expires ? tr("Expiry date") : tr("Note"));
    if (entry != given.entries.end()) {
      answer->setCurrentIndex(static_cast<int>(entry->second.answer));
      note->setText(text_of(entry->second.note));
    }
    const int row = grid->rowCount();
    grid->addWidget(new QLabel(label_of(item.text)), row, 0);
    grid->addWidget(answer, row, 1);
    grid->addWidget(note, row, 2);
  }
  auto* buttons = new QDialogButtonBox(QDialogButtonBox::Close);
  for (const auto& [text, ending] : {std::pair{tr("Save &PDF…"), ".pdf"},
                                     {tr("&HTML…"), ".html"},
                                     {tr("Checks as &CSV…"), ".csv"},
                                     {tr("&Events as CSV…"), "-events.csv"},
                                     {tr("&JSON…"), ".json"}})
    connect(buttons->addButton(text, QDialogButtonBox::ActionRole), &QPushButton::clicked, this,
            [this, ending = ending] { ask_and_save(ending); });
  status_->setWordWrap(true);
  auto* layout = new QVBoxLayout(this);
  layout->addLayout(form);
  layout->addWidget(list);
  list->setVisible(is_of_epirb(bench.test()));
  layout->addWidget(status_);
  layout->addWidget(buttons);
  setMinimumWidth(48 * fontMetrics().height());
  connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
  connect(this, &QDialog::finished, this, &ReportDialog::keep_paperwork);
}

Paperwork ReportDialog::paperwork() const {
  const auto text = [this](const QString& name) { return findChild<QLineEdit*>(name)->text().toStdString(); };
  Paperwork paperwork{text("vessel"), text("beacon"), text("technician"), text("remarks")};
  for (const auto* answer : answers_)
    paperwork.entries[answer->objectName().toStdString()] = {
        static_cast<Paperwork::Answer>(answer->currentIndex()), text(answer->objectName() + "-note")};
  return paperwork;
}

void ReportDialog::keep_paperwork() {
  bench_.set_paperwork(paperwork());
  QSettings().setValue("technician", findChild<QLineEdit*>("technician")->text());
}

void ReportDialog::ask_and_save(const QString& ending) {
  const TestRecord& test = bench_.test();
  const QString name = text_of((identity_of(*test.report).empty() ? test.plan : identity_of(*test.report)) +
                               "-" + hw::format_utc(test.started).substr(0, 10));
  QFileDialog dialog(this, tr("Save the report"), name + ending, "*" + ending.section('-', -1));
  dialog.setAcceptMode(QFileDialog::AcceptSave);
  dialog.setDefaultSuffix(ending.section('.', -1));
  if (dialog.exec() == QDialog::Accepted) save(dialog.selectedFiles().front());
}

void ReportDialog::save(const QString& path) {
  keep_paperwork();
  status_->set(tr("Saving…"));
  // The bench outlives the dialog, so closing it waits for nothing and loses no error.
  const auto tell = [dialog = QPointer(this), &bench = bench_, path](const QString& error) {
    if (!dialog && !error.isEmpty()) Q_EMIT bench.prompted(error);
    if (!dialog) return;
    dialog->status_->set(error.isEmpty() ? tr("✓ Saved %1").arg(path) : "⚠ " + error,
                         error.isEmpty() ? plots::Ink::good : plots::Ink::alarm);
    Q_EMIT dialog->saved(error);
  };
  in_background(
      &bench_,
      [test = bench_.test(), name = QFile::encodeName(path).toStdString()] {
        report::save(test, name);
        return QString();
      },
      tell, tell);
}

}  // namespace bb::ui
