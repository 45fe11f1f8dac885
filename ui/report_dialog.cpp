#include "ui/report_dialog.h"

#include <QPushButton>
#include <QStackedWidget>

#include "ui/certificate_panel.h"
#include "ui/paperwork_form.h"
#include "ui/segments.h"
#include "ui/style.h"

namespace bb::ui {

ReportDialog::ReportDialog(Bench& bench, QWidget* parent) : QDialog(parent) {
  setWindowTitle(tr("Report"));
  auto* parts =
      new Segments("report-part", tr("Report"), {tr("1  Details and check list"), tr("2  Print or save")});
  auto* close = new QPushButton(tr("Close"));
  close->setAutoDefault(false);
  auto* pages = new QStackedWidget;
  pages->addWidget(new PaperworkForm(bench));
  pages->addWidget(new CertificatePanel(bench));
  parts->choose(0);
  auto* top = new QHBoxLayout;
  top->addWidget(parts);
  top->addStretch();
  top->addWidget(close);
  auto* layout = new QVBoxLayout(this);
  layout->addLayout(top);
  layout->addWidget(pages, 1);
  resize((QSize(64, 40) * fontMetrics().height()).boundedTo(0.96 * parent->size()));
  connect(parts, &Segments::clicked, pages, &QStackedWidget::setCurrentIndex);
  connect(close, &QPushButton::clicked, this, &QDialog::accept);
}

}  // namespace bb::ui
