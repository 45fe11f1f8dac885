#include "ui/certificate_panel.h"

#include <QFileDialog>
#include <QMenu>
#include <QPainter>
#include <QPointer>
#include <QPrintDialog>
#include <QPrinter>
#include <QPushButton>
#include <QSettings>

#include "app/record/certificate.h"
#include "app/report/document.h"
#include "app/report/save.h"
#include "ui/background.h"
#include "ui/segments.h"
#include "ui/tables.h"
#include "ui/workshop_dialog.h"

namespace bb::ui {
namespace {

/// It lives no longer than the page.
QImage image_of(const report::PageImage& page) {
  return {page.pixels.data(), page.width, page.height, QImage::Format_RGB32};
}

QImage front_page_image(const TestRecord& test, double dots_per_inch) {
  report::Document document = report::document_of(test, load_workshop());
  document.annex.clear();
  QImage image;
  report::draw_pages(document, dots_per_inch,
                     [&](const report::PageImage& page) { image = image_of(page).copy(); });
  return image;
}

}  // namespace

class CertificatePanel::Preview : public QWidget {
 public:
  Preview() {
    QSizePolicy policy(QSizePolicy::Expanding, QSizePolicy::Preferred);
    policy.setHeightForWidth(true);
    setSizePolicy(policy);
  }

  void show_page(QImage page) {
    page_ = std::move(page);
    updateGeometry();
    update();
  }

  int heightForWidth(int room) const override { return size_in(room).height(); }

 protected:
  void paintEvent(QPaintEvent* /*event*/) override {
    QPainter painter(this);
    painter.setRenderHint(QPainter::SmoothPixmapTransform);
    const QSize size = size_in(width());
    painter.drawImage(QRect(QPoint((width() - size.width()) / 2, 0), size), page_);
  }

 private:
  QSize size_in(int room) const {
    return page_.size().scaled(std::min(room, 46 * fontMetrics().height()), QWIDGETSIZE_MAX,
                               Qt::KeepAspectRatio);
  }

  QImage page_{0, 0, QImage::Format_RGB32};
};

CertificatePanel::CertificatePanel(Bench& bench)
    : bench_(bench),
      preview_(new Preview),
      verdict_(new Label("certificate-verdict", 2, true)),
      standing_(paragraph("")),
      paper_(new Segments("paper", tr("Paper"), {"A4", tr("Letter")})),
      status_(paragraph("")) {
  standing_->setObjectName("standing");
  status_->setObjectName("saved");
  preview_->setAccessibleName(tr("Page one"));
  auto* side = new QWidget;
  auto* column = new QVBoxLayout(side);
  column->setContentsMargins(4, 0, 0, 0);
  column->addWidget(verdict_);
  column->addWidget(standing_);
  column->addLayout(build_buttons());
  column->addWidget(status_);
  column->addStretch();
  QScrollArea* controls = scrolling(side);
  controls->setFixedWidth(19 * fontMetrics().height());
  auto* layout = new QHBoxLayout(this);
  layout->setContentsMargins(0, 0, 0, 0);
  layout->addWidget(scrolling(preview_), 1);
  layout->addWidget(controls);
  connect(paper_, &Segments::clicked, this, [this](int place) {
    guarded([&] {
      Workshop workshop = load_workshop();
      workshop.paper = static_cast<Paper>(place);
      save_workshop(workshop);
      refresh();
    });
  });
  connect(&bench, &Bench::paperwork_changed, this, &CertificatePanel::refresh);
  connect(&bench, &Bench::finished, this, &CertificatePanel::refresh);
}

QLayout* CertificatePanel::build_buttons() {
  auto* column = new QVBoxLayout;
  const auto add = [&](const char* name, const QString& text) {
    auto* button = named<QPushButton>(name, text);
    button->setAutoDefault(false);
    column->addWidget(button);
    return button;
  };
  connect(emphasised(add("print", tr("&Print…"))), &QPushButton::clicked, this,
          &CertificatePanel::ask_and_print);
  connect(emphasised(add("save-pdf", tr("Save as P&DF…"))), &QPushButton::clicked, this,
          [this] { ask_and_save(".pdf"); });
  auto* others = new QMenu(this);
  for (const auto& [text, ending] : {std::pair{tr("&HTML…"), ".html"},
                                     {tr("Checks as &CSV…"), ".csv"},
                                     {tr("&Events as CSV…"), "-events.csv"},
                                     {tr("&JSON…"), ".json"}})
    others->addAction(text, this, [this, ending = ending] { ask_and_save(ending); });
  add("save-other", tr("Save in another form"))->setMenu(others);
  connect(add("workshop", tr("&Workshop's name and logo…")), &QPushButton::clicked, this,
          &CertificatePanel::edit_workshop);
  column->addWidget(paper_);
  return column;
}

void CertificatePanel::guarded(const std::function<void()>& work) {
  try {
    work();
  } catch (const InputError& error) {
    status_->warn(finding_of(error));
  }
}

void CertificatePanel::showEvent(QShowEvent* /*event*/) {
  status_->set("");
  refresh();
}

void CertificatePanel::refresh() {
  const TestRecord& test = bench_.test();
  if (!isVisible() || !test.report) return;
  const Standing standing = standing_of(test);
  const Cell verdict = cell_of(standing.verdict, true);
  verdict_->set(verdict.text, *verdict.ink);
  const std::optional<Day> due = next_test_due(test);
  standing_->set(finding_of(sentences(
      {test.report->verdict == Verdict::pass ? Phrase() : phrase("The radio checks have not passed."),
       standing.faulty.empty() ? Phrase() : phrase("Not in order: {}.", semicolon_list(standing.faulty)),
       standing.undone.empty() ? Phrase()
                               : plural("{} item of the check list is not done, so this is not a pass.",
                                        "{} items of the check list are not done, so this is not a pass.",
                                        standing.undone.size()),
       due ? phrase("The next test is due on {}.", day_text(*due)) : Phrase()})));
  guarded([&] { paper_->choose(static_cast<int>(load_workshop().paper)); });
  // An earlier page must not be taken for this one.
  preview_->show_page({});
  TestRecord outline = test;
  outline.timeline.events = {};
  outline.timeline.coverage = {};
  in_background(
      this,
      [outline = std::move(outline), dots_per_inch = 8.0 * fontMetrics().height() * devicePixelRatio()] {
        return front_page_image(outline, dots_per_inch);
      },
      [this, number = ++previews_](QImage page) {
        if (number == previews_) preview_->show_page(std::move(page));
      },
      [this](const QString& error) { status_->warn(error); });
}

void CertificatePanel::edit_workshop() {
  guarded([this] {
    if (may_open_dialog() && WorkshopDialog(load_workshop(), this).exec() == QDialog::Accepted) refresh();
  });
}

void CertificatePanel::ask_and_print() {
  if (!may_open_dialog()) return;
  QPrinter printer(QPrinter::HighResolution);
  printer.setPageSize(
      QPageSize(paper_->chosen() == static_cast<int>(Paper::letter) ? QPageSize::Letter : QPageSize::A4));
  printer.setFullPage(true);
  if (QPrintDialog(&printer, this).exec() == QDialog::Accepted) print_on(printer);
}

void CertificatePanel::print_on(QPagedPaintDevice& printer) {
  guarded([&] {
    const report::Document document = report::document_of(bench_.test(), load_workshop());
    QPainter painter;
    if (!painter.begin(&printer)) throw InputError(phrase("Printer"), phrase("it cannot be reached"));
    int count = 0;
    report::draw_pages(document, 300, [&](const report::PageImage& page) {
      if (count++ > 0) printer.newPage();
      const QImage image = image_of(page).copy();
      painter.drawImage(QRect(QPoint(), image.size().scaled(painter.viewport().size(), Qt::KeepAspectRatio)),
                        image);
    });
    status_->set(tr("✓ Sent to the printer"), plots::Ink::good);
  });
}

void CertificatePanel::ask_and_save(const QString& ending) {
  if (!may_open_dialog()) return;
  const TestRecord& test = bench_.test();
  const QString name = text_of((identity_of(*test.report).empty() ? test.plan : identity_of(*test.report)) +
                               "-" + day_text(day_at(test.started)));
  QFileDialog dialog(this, tr("Save the report"),
                     QDir(QSettings().value("reports").toString()).filePath(name + ending),
                     "*" + ending.section('-', -1));
  dialog.setAcceptMode(QFileDialog::AcceptSave);
  dialog.setDefaultSuffix(ending.section('.', -1));
  if (dialog.exec() != QDialog::Accepted) return;
  QSettings().setValue("reports", QFileInfo(dialog.selectedFiles().front()).path());
  save(dialog.selectedFiles().front());
}

void CertificatePanel::save(const QString& path) {
  status_->set(tr("Saving…"));
  // The bench outlives a dialog, so closing that waits for nothing and loses no error.
  const auto tell = [panel = QPointer(this), &bench = bench_, path](const QString& error) {
    if (!panel && !error.isEmpty()) Q_EMIT bench.prompted(error);
    if (!panel) return;
    panel->status_->set(error.isEmpty() ? tr("✓ Saved %1").arg(QFileInfo(path).fileName()) : "⚠ " + error,
                        error.isEmpty() ? plots::Ink::good : plots::Ink::alarm);
    Q_EMIT panel->saved(error);
  };
  in_background(
      &bench_,
      [test = bench_.test(), name = native_path(path)] {
        report::save(test, name);
        return QString();
      },
      tell, tell);
}

}  // namespace bb::ui
