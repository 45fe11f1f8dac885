#include "ui/main_window.h"

#include <QDialog>
#include <QFileDialog>
#include <QFont>
#include <QHBoxLayout>
#include <QKeySequence>
#include <QMimeData>
#include <QScreen>
#include <QSettings>
#include <QShortcut>
#include <QSizePolicy>
#include <QStatusBar>
#include <QToolButton>
#include <QUrl>
#include <QVBoxLayout>

#include "ui/annual_page.h"
#include "ui/campaign_page.h"
#include "ui/demo_bar.h"
#include "ui/emulate_page.h"
#include "ui/hex_page.h"
#include "ui/history_page.h"
#include "ui/language.h"
#include "ui/radio_page.h"
#include "ui/report_dialog.h"
#include "ui/results_view.h"
#include "ui/segments.h"
#include "ui/spectrum_page.h"
#include "ui/style.h"
#include "ui/tables.h"
#include "ui/test_page.h"
#include "ui/timeline_page.h"
#include "ui/worksheet_page.h"

namespace bb::ui {

using State = live::LiveEmulation::State;

MainWindow::MainWindow()
    : tabs_(named<QTabBar>("pages")),
      pages_(new QStackedWidget),
      test_(new TestPage(bench_)),
      demo_(new DemoBar(bench_)),
      timeline_(new TimelinePage(bench_, demo_)),
      stop_(named<QPushButton>("stop", tr("■ Stop"))),
      on_air_(named<QLabel>("on-air")),
      status_(new Label("status")) {
  setAcceptDrops(true);
  resize(
      (QSize(80, 44) * fontMetrics().height()).boundedTo(screen()->availableSize().expandedTo({1024, 560})));
  auto* history = new HistoryPage(bench_);
  auto* annual = new AnnualPage(bench_, test_->settings());
  auto* radio = new RadioPage(bench_);
  connect(annual, &AnnualPage::radio_chosen, radio, &RadioPage::choose);
  add_page(annual, tr("Annual test"));
  add_page(test_, tr("Other tests"));
  add_page(history, tr("History"));
  add_page(radio, tr("Radio"));
  add_page(new EmulatePage(bench_), tr("Emulate"));
  add_page(timeline_, tr("Timeline"));
  add_page(new SpectrumPage(bench_), tr("Spectrum"));
  add_page(new HexPage, tr("Hex ID"));
  add_page(build_laboratory(), tr("Laboratory"));
  on_air_->setAlignment(Qt::AlignCenter);
  on_air_->setFont(QFont(font().family(), 3 * font().pointSize() / 2));
  on_air_->setStyleSheet("background: #C01C1C; color: white; font-weight: bold; padding: 2px");
  setCentralWidget(new QWidget);
  auto* layout = new QVBoxLayout(centralWidget());
  layout->setContentsMargins(0, 0, 0, 0);
  layout->setSpacing(0);
  layout->addWidget(on_air_);
  layout->addLayout(build_top_bar());
  layout->addWidget(pages_, 1);
  status_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
  statusBar()->addWidget(status_, 1);
  show_state();

  connect(tabs_, &QTabBar::currentChanged, pages_, &QStackedWidget::setCurrentIndex);
  connect(&bench_, &Bench::state_changed, this, &MainWindow::show_state);
  connect(&bench_, &Bench::moved, this, &MainWindow::show_status);
  connect(&bench_, &Bench::finished, this, &MainWindow::show_status);
  connect(demo_, &DemoBar::started, this, [this] { show_page(kTimeline); });
  connect(test_, &TestPage::report_wanted, this, &MainWindow::open_report);
  connect_remedies(annual->results());
  connect_remedies(test_->results());
  connect(&bench_, &Bench::prompted, this, [this](const QString& text) {
    if (!bench_.is_testing()) status_->set(" ⚠ " + text, plots::Ink::alarm);
  });
  connect(history, &HistoryPage::opened, this, [this](bool for_report) {
    show_page(bench_.test().worksheet || bench_.test().campaign ? kLaboratory : kTest);
    if (for_report) open_report();
  });
  connect(new QShortcut(QKeySequence::Open, this), &QShortcut::activated, this, [this] {
    if (may_open_dialog()) open_files(QFileDialog::getOpenFileNames(this, tr("Open recordings")));
  });
  connect(new QShortcut(QKeySequence::Print, this), &QShortcut::activated, this, &MainWindow::open_report);
}

// The pages look at the bench, so they go first.
MainWindow::~MainWindow() {
  bench_.disconnect();
  // A campaign's thread is waited for, and may have hours to go.
  bench_.stop();
  delete centralWidget();
}

QWidget* MainWindow::build_laboratory() {
  auto* worksheets = new WorksheetPage(bench_);
  auto* campaigns = new CampaignPage(bench_, [this] { return test_->lend_description(); });
  auto* parts = new QStackedWidget;
  parts->addWidget(worksheets);
  parts->addWidget(campaigns);
  auto* choice = new Segments("laboratory", tr("Laboratory"), {tr("Worksheets"), tr("Campaigns")});
  const auto show_part = [=](int place) {
    choice->choose(place);
    parts->setCurrentIndex(place);
  };
  show_part(0);
  connect(choice, &Segments::clicked, parts, &QStackedWidget::setCurrentIndex);
  connect(&bench_, &Bench::replaced, parts, [=, this] {
    if (bench_.test().worksheet || bench_.test().campaign) show_part(bench_.test().campaign ? 1 : 0);
  });
  connect(worksheets, &WorksheetPage::report_wanted, this, &MainWindow::open_report);
  connect(worksheets, &WorksheetPage::listening_wanted, this, [this] {
    test_->choose_plan(scenario_plan());
    test_->start();
  });
  connect(test_, &TestPage::refused, worksheets, &WorksheetPage::take_run);
  connect(campaigns, &CampaignPage::report_wanted, this, &MainWindow::open_report);
  connect(campaigns, &CampaignPage::worksheet_wanted, worksheets, [=](const QString& kind) {
    worksheets->begin_kind(kind);
    show_part(0);
  });
  auto* page = new QWidget;
  auto* layout = new QVBoxLayout(page);
  layout->setContentsMargins(0, 6, 0, 0);
  layout->setSpacing(0);
  layout->addWidget(choice, 0, Qt::AlignHCenter);
  layout->addWidget(parts, 1);
  return page;
}

void MainWindow::add_page(QWidget* page, const QString& name) {
  const int index = pages_->addWidget(page);
  const QKeySequence keys(Qt::CTRL | static_cast<Qt::Key>(Qt::Key_1 + index));
  tabs_->setTabToolTip(tabs_->addTab(name), keys.toString(QKeySequence::NativeText));
  connect(new QShortcut(keys, this), &QShortcut::activated, this, [this, index, page] {
    tabs_->setCurrentIndex(index);
    page->setFocus();
  });
}

QLayout* MainWindow::build_top_bar() {
  tabs_->setDrawBase(false);
  tabs_->setExpanding(false);
  tabs_->setAccessibleName(tr("Pages"));
  auto* theme = named<QToolButton>("theme");
  theme->setText("◐");
  theme->setToolTip(tr("Light or dark"));
  theme->setAccessibleName(theme->toolTip());
  connect(theme, &QToolButton::clicked, this, [] {
    apply_theme(!is_dark());
    QSettings().setValue("dark", is_dark());
  });
  stop_->setFont(QFont(font().family(), font().pointSize() + 1, QFont::Bold));
  stop_->setShortcut(Qt::Key_Escape);
  stop_->setToolTip("Esc");
  connect(stop_, &QPushButton::clicked, &bench_, &Bench::stop);
  auto* bar = new QHBoxLayout;
  bar->setContentsMargins(9, 6, 9, 0);
  bar->setSpacing(6);
  bar->addWidget(tabs_, 1);
  bar->addWidget(theme);
  bar->addWidget(make_language_button());
  bar->addWidget(stop_);
  return bar;
}

void MainWindow::connect_remedies(ResultsView& results) {
  connect(&results, &ResultsView::time_chosen, this, [this](double t_s) {
    show_page(kTimeline);
    timeline_->jump_to(t_s);
  });
  connect(&results, &ResultsView::setting_wanted, this, [this](Setting setting) {
    show_page(kTest);
    test_->open_setting(setting);
  });
  connect(&results, &ResultsView::calibration_wanted, this, [this] { show_page(kRadio); });
}

void MainWindow::show_state() {
  const bool is_armed = bench_.is_armed();
  on_air_->setVisible(is_armed);
  on_air_->setText(bench_.air() == State::on_air ? tr("⚠ ON AIR: the transmitter is armed. Esc stops it. ⚠")
                                                 : tr("Arming the transmitter…"));
  allow_dialogs(!is_armed);
  stop_->setEnabled(is_armed || bench_.is_testing() || bench_.has_lent_radios());
  stop_->setStyleSheet(is_armed ? "background: #C01C1C; color: white" : "");
  setWindowTitle(is_armed ? tr("ON AIR") : "");
  show_status();
}

void MainWindow::show_status() {
  const TestRecord& test = bench_.test();
  QStringList parts = {text_of(test.origin)};
  if (const auto now_s = bench_.picture().now_s) parts << text_of(plots::time_text(std::floor(*now_s), 1));
  if (test.report)
    parts << tr("Radio checks of the last test") + ": " + cell_of(test.report->verdict, true).text;
  status_->set(" " + parts.join("  ·  "), plots::Ink::faint);
}

void MainWindow::open_report() {
  if (!bench_.test().report || !may_open_dialog()) return;
  auto* dialog = new ReportDialog(bench_, centralWidget());
  dialog->setAttribute(Qt::WA_DeleteOnClose);
  dialog->open();
}

void MainWindow::open_files(const QStringList& paths) {
  if (!bench_.is_free()) return statusBar()->showMessage(tr("Stop the test that is running first."), 4000);
  if (!paths.isEmpty()) show_page(kTest);
  test_->open_files(paths);
}

void MainWindow::dragEnterEvent(QDragEnterEvent* event) {
  if (event->mimeData()->hasUrls()) event->acceptProposedAction();
}

void MainWindow::dropEvent(QDropEvent* event) {
  QStringList paths;
  for (const QUrl& url : event->mimeData()->urls()) {
    if (url.isLocalFile()) paths << url.toLocalFile();
  }
  open_files(paths);
}

void MainWindow::closeEvent(QCloseEvent* event) {
  bench_.stop();
  QMainWindow::closeEvent(event);
}

}  // namespace bb::ui
