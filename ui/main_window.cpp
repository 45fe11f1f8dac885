#include "ui/main_window.h"

#include <QDropEvent>
#include <QFileDialog>
#include <QMimeData>
#include <QSplitter>
#include <QStatusBar>
#include <QToolBar>
#include <QVBoxLayout>
#include <algorithm>

#include "app/demo.h"
#include "hw/input_error.h"
#include "ui/detail_panel.h"
#include "ui/event_list.h"
#include "ui/source_settings.h"
#include "ui/style.h"
#include "ui/timeline_view.h"
#include "ui/verdict_panel.h"

namespace bb::ui {

MainWindow::MainWindow()
    : settings_(new SourceSettings),
      banner_(new VerdictBanner),
      lanes_(new TimelineView),
      events_(new EventList),
      checks_(new CheckTable),
      detail_(new DetailPanel),
      plan_(new QComboBox),
      progress_(new QProgressBar) {
  setAcceptDrops(true);
  resize(1340, 720);
  build_toolbar();
  build_panels();
  progress_->setMaximumWidth(240);
  statusBar()->addPermanentWidget(progress_);
  progress_->hide();
  banner_->show_message(tr("No recording"), tr("Open recordings or drop them here, or try a demo."));

  connect(&poller_, &QTimer::timeout, this, &MainWindow::poll);
  connect(plan_, &QComboBox::currentIndexChanged, this, &MainWindow::judge);
  connect(settings_, &SourceSettings::changed, this, [this] { open_files(paths_); });
  connect(lanes_, &TimelineView::event_chosen, events_, &QTableView::selectRow);
  connect(events_, &EventList::event_chosen, this, [this](int index) {
    lanes_->mark(index);
    detail_->show_event(&timeline_.events.at(index));
  });
}

void MainWindow::build_toolbar() {
  QToolBar* bar = addToolBar(tr("Sources"));
  bar->setMovable(false);
  bar->toggleViewAction()->setVisible(false);
  const auto add = [&](const QString& text, const QKeySequence& keys, const auto& act) {
    QAction* action = bar->addAction(text, this, act);
    action->setShortcut(keys);
    action->setToolTip(keys.toString(QKeySequence::NativeText));
    return action;
  };
  add(tr("Open…"), QKeySequence::Open,
      [this] { open_files(QFileDialog::getOpenFileNames(this, tr("Open recordings"))); });
  add(tr("Demo, 1st gen."), Qt::CTRL | Qt::Key_1, [this] { open_demo(Generation::first); });
  add(tr("Demo, 2nd gen."), Qt::CTRL | Qt::Key_2, [this] { open_demo(Generation::second); });
  stop_ = add(tr("Stop"), Qt::Key_Escape, [this] { reading_->stop(); });
  stop_->setEnabled(false);
  bar->addSeparator();
  auto* caption = new QLabel(tr("&Plan"));
  caption->setMargin(6);
  caption->setBuddy(plan_);
  bar->addWidget(caption);
  plan_->setObjectName("plan");
  for (const std::string& name : plan_names()) plan_->addItem(text_of(name));
  bar->addWidget(plan_);
  bar->addSeparator();
  settings_->setSizePolicy(QSizePolicy::Fixed, QSizePolicy::Fixed);
  bar->addWidget(settings_);
}

void MainWindow::build_panels() {
  auto* lists = new QTabWidget;
  lists->addTab(events_, tr("&Events"));
  lists->addTab(checks_, tr("&Checks"));
  // The checks are about all events, and need the width.
  connect(lists, &QTabWidget::currentChanged, this, [this](int tab) { detail_->setVisible(tab == 0); });
  auto* splitter = new QSplitter;
  splitter->addWidget(lists);
  splitter->addWidget(detail_);
  splitter->setSizes({720, 600});
  setCentralWidget(new QWidget);
  auto* layout = new QVBoxLayout(centralWidget());
  layout->addWidget(banner_);
  layout->addWidget(lanes_);
  layout->addWidget(splitter, 1);
}

void MainWindow::open_files(const QStringList& paths) {
  if (paths.isEmpty()) return;
  paths_ = paths;
  std::vector<std::string> names;
  QStringList titles;
  for (const QString& path : paths) {
    names.push_back(QFile::encodeName(path).toStdString());
    titles << QFileInfo(QDir::cleanPath(path)).fileName();
  }
  try {
    start(
        titles.join(", "), [names, hints = settings_->hints()] { return hw::open_recordings(names, hints); },
        settings_->listening());
  } catch (const InputError& error) {
    reading_.reset();
    show_error(error.what());
  }
}

void MainWindow::open_demo(Generation generation) {
  paths_.clear();
  start(
      tr("Demo: a test-coded beacon made in software"), [generation] { return demo_sources(generation); },
      demo_options());
}

void MainWindow::start(const QString& title, std::function<Sources()> open, const ListenOptions& options) {
  reading_.reset();
  show_timeline({});
  setWindowTitle(title);
  statusBar()->showMessage(title);
  banner_->show_message(tr("Reading…"), "");

  reading_ = std::make_unique<Reading>(std::move(open), options);
  poller_.start(40);
  poll();
}

void MainWindow::poll() {
  const bool busy = reading_ && !reading_->done();
  progress_->setVisible(busy);
  stop_->setEnabled(busy);
  if (busy) {
    const auto fraction = reading_->progress();
    progress_->setRange(0, fraction ? 100 : 0);
    progress_->setValue(static_cast<int>(100 * fraction.value_or(0)));
    return;
  }
  poller_.stop();
  const std::unique_ptr<Reading> reading = std::move(reading_);
  if (!reading) return;
  if (!reading->error().empty()) return show_error(text_of(reading->error()));
  show_timeline(reading->take_timeline());
  Q_EMIT finished("");
}

void MainWindow::show_error(const QString& error) {
  show_timeline({});
  banner_->show_message(tr("Cannot read it"),
                        error + '\n' + tr("The rate, centre and format can be set in the bar above."));
  Q_EMIT finished(error);
}

void MainWindow::show_timeline(Timeline timeline) {
  // The panels look at the old events until they have been given the new.
  const Timeline old = std::exchange(timeline_, std::move(timeline));
  lanes_->show_timeline(timeline_);
  events_->show_timeline(timeline_);
  detail_->show_event(nullptr);
  judge();
  const auto& events = timeline_.events;
  const auto burst =
      std::ranges::find_if(events, [](const Event& event) { return event.beacon() != nullptr; });
  if (!events.empty())
    events_->selectRow(burst == events.end() ? 0 : static_cast<int>(burst - events.begin()));
}

void MainWindow::judge() {
  if (timeline_.sources.empty()) return checks_->show_checks({});
  const Report report = run_plan(plan_->currentText().toStdString(), timeline_,
                                 {.clock_uncertainty_ppm = timeline_.clock_uncertainty_ppm});
  banner_->show_report(report);
  checks_->show_checks(report.checks);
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

}  // namespace bb::ui
