#include "ui/worksheet_page.h"

#include <QHBoxLayout>
#include <QSignalBlocker>
#include <QVBoxLayout>

#include "app/history/history.h"
#include "app/model/parse.h"
#include "ui/check_table.h"
#include "ui/paperwork_form.h"
#include "ui/tables.h"

namespace bb::ui {
namespace {

constexpr int kReadingColumn = 1;

}  // namespace

WorksheetPage::WorksheetPage(Bench& bench)
    : bench_(bench),
      kinds_(named<QComboBox>("worksheet")),
      guide_(new Label("guide")),
      indicator_(named<QComboBox>("indicator")),
      constellation_(named<QLineEdit>("constellation")),
      listen_(named<QPushButton>("listen-for-scenario",
                                 tr("I am switching the beacon on: &listen for this scenario"))),
      report_(named<QPushButton>("worksheet-report", tr("&Report…"))),
      scenario_controls_(build_scenario_controls()),
      site_controls_(build_site_controls()),
      table_(make_table("sheet", tr("Worksheet"), {})),
      verdict_(new Label("worksheet-verdict", 1.7, true)),
      message_(new Label("worksheet-message")),
      checks_(new CheckTable) {
  for (const WorksheetKind& kind : worksheet_kinds())
    kinds_->addItem(finding_of(kind.title), text_of(kind.name));
  auto* fresh = named<QPushButton>("new-worksheet", tr("&New"));
  auto* top = new QHBoxLayout;
  add_labelled(*top, tr("&Worksheet"), kinds_, 1);
  top->addWidget(fresh);
  top->addWidget(report_);
  auto* result = new QHBoxLayout;
  result->addWidget(verdict_);
  result->addWidget(message_, 1);
  guide_->setWordWrap(true);
  message_->setWordWrap(true);
  checks_->setFixedHeight(8 * fontMetrics().height());
  table_->setEditTriggers(QAbstractItemView::AnyKeyPressed | QAbstractItemView::DoubleClicked |
                          QAbstractItemView::SelectedClicked | QAbstractItemView::EditKeyPressed);
  auto* layout = new QVBoxLayout(this);
  layout->addLayout(top);
  for (QWidget* part : std::initializer_list<QWidget*>{guide_, scenario_controls_, site_controls_})
    layout->addWidget(part);
  layout->addWidget(table_, 1);
  layout->addLayout(result);
  layout->addWidget(checks_);

  connect(kinds_, &QComboBox::activated, this, &WorksheetPage::begin);
  connect(fresh, &QPushButton::clicked, this, &WorksheetPage::begin);
  // After the editor has closed, as the table is filled afresh.
  connect(table_, &QTableWidget::cellChanged, this, &WorksheetPage::take_reading, Qt::QueuedConnection);
  connect(report_, &QPushButton::clicked, this, [this] {
    bench_.show(test_);
    Q_EMIT report_wanted();
  });
  connect(&bench, &Bench::finished, this, [this](const Phrase& error) {
    if (!bench_.test().worksheet) return take_run(error);
    test_ = bench_.test();
    show_sheet();
  });
  connect(&bench, &Bench::paperwork_changed, this, [this] {
    if (bench_.test().worksheet && bench_.test().id == test_.id) test_.paperwork = bench_.test().paperwork;
  });
  connect(&bench, &Bench::state_changed, this, [this] {
    for (QWidget* control : std::initializer_list<QWidget*>{listen_, report_})
      control->setEnabled(bench_.is_free());
  });
  begin();
}

QWidget* WorksheetPage::build_scenario_controls() {
  indicator_->addItems({tr("Not seen yet"), tr("It worked"), tr("It did not work")});
  listen_->setToolTip(tr("It uses the radio or the recordings that the “Other tests” page has."));
  auto* widget = new QWidget;
  auto* row = new QHBoxLayout(widget);
  row->setContentsMargins(0, 0, 0, 0);
  row->addWidget(listen_, 1);
  add_labelled(*row, tr("The beacon's GNSS &indicator"), indicator_);
  add_labelled(*row, tr("Constellation"), constellation_);
  connect(constellation_, &QLineEdit::editingFinished, this, [this] {
    if (constellation_->isModified()) take_entry("constellation", constellation_->text());
  });
  connect(listen_, &QPushButton::clicked, this, &WorksheetPage::listen);
  connect(indicator_, &QComboBox::activated, this, [this](int index) {
    test_.worksheet->indicator_works = index == 0 ? std::nullopt : std::optional(index == 1);
    keep();
  });
  return widget;
}

QWidget* WorksheetPage::build_site_controls() {
  auto* widget = new QWidget;
  auto* row = new QHBoxLayout(widget);
  row->setContentsMargins(0, 0, 0, 0);
  const auto add = [&](const QString& caption, double Worksheet::* member, double least, double most) {
    auto* box = new QDoubleSpinBox;
    box->setRange(least, most);
    box->setKeyboardTracking(false);
    add_labelled(*row, caption, box, 1);
    settings_.emplace_back(box, member);
    connect(box, &QDoubleSpinBox::valueChanged, this, [this, member](double value) {
      *test_.worksheet.*member = value;
      keep();
    });
  };
  add(tr("Distance, m"), &Worksheet::distance_m, 1, 1000);
  add(tr("Elevation, °"), &Worksheet::elevation_deg, 5, 20);
  add(tr("Antenna gain, dB"), &Worksheet::antenna_gain_db, -50, 50);
  add(tr("Cable loss, dB"), &Worksheet::cable_loss_db, -50, 200);
  add(tr("Uncertainty, dB"), &Worksheet::uncertainty_db, 0, 20);
  return widget;
}

void WorksheetPage::begin() {
  const std::string kind = kinds_->currentData().toString().toStdString();
  test_ = {.started = std::chrono::system_clock::now(),
           .origin = tr("A worksheet").toStdString(),
           .plan = kind,
           .paperwork = {.technician = last_technician()},
           .worksheet = Worksheet{kind}};
  test_.report = judge(test_);
  awaited_.reset();
  message_->set("");
  show_sheet();
}

void WorksheetPage::begin_kind(const QString& kind) {
  if (text_of(test_.plan) == kind && test_.report->verdict != Verdict::pass) return;
  kinds_->setCurrentIndex(kinds_->findData(kind));
  begin();
}

void WorksheetPage::listen() {
  const int scenario = table_->currentRow() + 1;
  if (scenario == 0 || test_.worksheet->runs.contains(scenario))
    return message_->set(tr("Choose a scenario that has not been run; none is repeated."), plots::Ink::doubt);
  awaited_ = scenario;
  message_->set(tr("Listening for scenario %1. Esc gives it up.").arg(scenario));
  Q_EMIT listening_wanted();
  // The choice of a recording may have been given up, and a later test is not this scenario's.
  if (!bench_.is_testing() && std::exchange(awaited_, std::nullopt)) message_->set("");
}

void WorksheetPage::take_run(const Phrase& error) {
  if (!awaited_) return;
  const int scenario = *std::exchange(awaited_, std::nullopt);
  try {
    if (!error.empty()) return message_->warn(finding_of(error));
    bb::take_run(*test_.worksheet, scenario, bench_.test().timeline, bench_.test().options);
    keep();
  } catch (const InputError& refusal) {
    message_->warn(finding_of(refusal));
  }
}

void WorksheetPage::take_reading(int row) {
  const QString text = table_->item(row, kReadingColumn)->text().trimmed();
  if (const WorksheetKind& kind = worksheet_kind(test_.worksheet->kind); kind.is_form()) {
    const FormLine& line = kind.lines.at(row);
    // The dash is what a person writes for a line that does not apply.
    return take_entry(line.key, line.may_not_apply && text == "-" ? "na" : text);
  }
  try {
    if (text.isEmpty()) {
      test_.worksheet->readings_dbm.erase(row);
    } else {
      test_.worksheet->readings_dbm[row] = to_number(text.toStdString(), -200, 100);
    }
    keep();
  } catch (const std::invalid_argument& error) {
    show_sheet();
    message_->warn(text + ": " + finding_of(error));
  }
}

void WorksheetPage::take_entry(const std::string& key, const QString& text) {
  try {
    enter(*test_.worksheet, key, text.toStdString());
    keep();
  } catch (const std::invalid_argument& error) {
    show_sheet();
    message_->warn(text + ": " + finding_of(error));
  }
}

void WorksheetPage::add_answer_boxes() {
  const Worksheet& sheet = *test_.worksheet;
  for (int row = 0; const FormLine& line : worksheet_kind(sheet.kind).lines) {
    QTableWidgetItem* cell = table_->item(row++, kReadingColumn);
    if (line.may_not_apply) cell->setToolTip(tr("Type a dash if it does not apply."));
    if (line.kind != FormLine::Kind::answer) continue;
    auto* box = named<QComboBox>(("answer-" + line.key).c_str());
    box->setAccessibleName(finding_of(line.label));
    box->addItem(tr("Not seen yet"), "");
    box->addItem(tr("yes"), "yes");
    box->addItem(tr("no"), "no");
    const auto entry = sheet.entries.find(line.key);
    box->setCurrentIndex(entry == sheet.entries.end() ? 0 : box->findData(text_of(entry->second)));
    cell->setText("");
    table_->setCellWidget(cell->row(), kReadingColumn, box);
    // Afterwards, as the table is filled afresh.
    connect(
        box, &QComboBox::activated, this,
        [this, key = line.key](int index) {
          take_entry(key, index == 0 ? "" : index == 1 ? "yes" : "no");
        },
        Qt::QueuedConnection);
  }
}

void WorksheetPage::keep() {
  test_.report = judge(test_);
  try {
    TestHistory(TestHistory::usual_path()).store(test_, 0);
    message_->set(tr("Kept in the history."), plots::Ink::faint);
  } catch (const InputError& error) {
    message_->warn(finding_of(error));
  }
  // The bench's copy is out of date.
  if (bench_.test().worksheet) bench_.show(test_);
  show_sheet();
}

void WorksheetPage::show_sheet() {
  const Worksheet& sheet = *test_.worksheet;
  const WorksheetKind& kind = worksheet_kind(sheet.kind);
  const bool is_gnss = kind.has_scenarios();
  kinds_->setCurrentIndex(kinds_->findData(text_of(sheet.kind)));
  guide_->set(finding_of(kind.guide), plots::Ink::faint);
  scenario_controls_->setVisible(is_gnss);
  site_controls_->setVisible(kind.radiated.has_value());
  const auto constellation = sheet.entries.find("constellation");
  constellation_->setText(constellation == sheet.entries.end() ? "" : text_of(constellation->second));
  indicator_->setCurrentIndex(!sheet.indicator_works ? 0 : *sheet.indicator_works ? 1 : 2);
  for (const auto& [box, member] : settings_) {
    const QSignalBlocker quiet(box);
    box->setValue(sheet.*member);
  }
  const QSignalBlocker quiet(table_);
  for (int row = 0; row < table_->rowCount(); ++row) table_->removeCellWidget(row, kReadingColumn);
  const int edited = table_->currentRow();
  fill_table(*table_, table_of(sheet));
  if (is_gnss || kind.is_form()) table_->resizeColumnToContents(is_gnss ? 1 : 0);
  if (kind.is_form()) add_answer_boxes();
  int next = -1;
  for (int row = table_->rowCount() - 1; row >= 0; --row) {
    const bool is_open = kind.is_form() ? !sheet.entries.contains(kind.lines[row].key) &&
                                              (row > edited || sheet.entries.empty())
                         : is_gnss ? !sheet.runs.contains(row + 1)
                                   : !sheet.readings_dbm.contains(row);
    if (is_open) next = row;
    for (int column = 0; column < table_->columnCount(); ++column) {
      if (is_gnss || column != kReadingColumn)
        table_->item(row, column)->setFlags(Qt::ItemIsEnabled | Qt::ItemIsSelectable);
    }
  }
  table_->setCurrentCell(next, kReadingColumn);
  const Cell verdict = cell_of(test_.report->verdict, true);
  verdict_->set(verdict.text, *verdict.ink);
  checks_->show_checks(test_.report->checks);
}

}  // namespace bb::ui
