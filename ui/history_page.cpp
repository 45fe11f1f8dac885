#include "ui/history_page.h"

#include <QDate>
#include <QFileDialog>
#include <QHBoxLayout>
#include <QVBoxLayout>

#include "app/model/number_text.h"
#include "app/output/results.h"
#include "ui/background.h"
#include "ui/register_view.h"
#include "ui/segments.h"
#include "ui/tables.h"

namespace bb::ui {
namespace {

/// A search finds the older ones.
constexpr int kMostListed = 500;

}  // namespace

HistoryPage::HistoryPage(Bench& bench)
    : bench_(bench),
      views_(new Segments("view", tr("History"),
                          {tr("Beacons"), tr("Due in %1 days").arg(kDueWithinDays), tr("All tests")})),
      register_(new RegisterView),
      all_tests_(new QWidget),
      status_(paragraph("")),
      text_(named<QLineEdit>("search")),
      tests_(make_table("tests", tr("All tests"),
                        {tr("Date"), tr("Radio checks"), tr("Identity"), tr("Plan"), tr("Vessel")})),
      changes_(
          make_table("changes", tr("Changes"),
                     {tr("Check"), tr("Then"), tr("Now"), tr("Value then"), tr("Value now"), tr("Change")})),
      caption_(new Label("comparison", 1, true)),
      open_(named<QPushButton>("reopen", tr("&Open"))),
      print_(named<QPushButton>("reprint", tr("&Report…"))) {
  text_->setPlaceholderText(tr("Any part of a Hex ID or of a vessel's name"));
  text_->setClearButtonEnabled(true);
  caption_->setWordWrap(true);
  auto* row = new QHBoxLayout;
  row->addWidget(views_);
  add_labelled(*row, tr("&Search"), text_, 1);
  row->addWidget(open_);
  row->addWidget(print_);
  auto* lists = new QVBoxLayout(all_tests_);
  lists->setContentsMargins(0, 0, 0, 0);
  lists->addWidget(tests_, 1);
  lists->addWidget(caption_);
  lists->addWidget(changes_, 1);
  auto* layout = new QVBoxLayout(this);
  layout->addLayout(row);
  layout->addWidget(register_, 1);
  layout->addWidget(all_tests_, 1);
  layout->addLayout(build_backup());
  views_->choose(kBeacons);
  all_tests_->hide();
  connect(views_, &Segments::clicked, this, &HistoryPage::show_view);
  connect(register_, &RegisterView::choice_changed, this, &HistoryPage::enable_buttons);
  connect(register_, &RegisterView::activated, open_, &QPushButton::click);
  connect(text_, &QLineEdit::textChanged, this, &HistoryPage::show_view);
  connect(tests_, &QTableWidget::currentCellChanged, this, &HistoryPage::compare_chosen);
  connect(tests_, &QTableWidget::cellActivated, open_, &QPushButton::click);
  connect(open_, &QPushButton::clicked, this, [this] { open(false); });
  connect(print_, &QPushButton::clicked, this, [this] { open(true); });
  connect(&bench, &Bench::state_changed, this, [this] {
    enable_buttons();
    if (isVisible()) reload();
  });
  enable_buttons();
}

QLayout* HistoryPage::build_backup() {
  status_->setObjectName("history-status");
  auto* save = new QPushButton(tr("&Back up…"));
  auto* take = new QPushButton(tr("Restore…"));
  auto* row = new QHBoxLayout;
  row->addWidget(status_, 1);
  row->addWidget(save);
  row->addWidget(take);
  connect(save, &QPushButton::clicked, this, [this] {
    const QString name = "beaconbench-" + QDate::currentDate().toString(Qt::ISODate) + ".sqlite";
    const QString path = may_open_dialog()
                             ? QFileDialog::getSaveFileName(this, tr("Back up the history"), name, "*.sqlite")
                             : "";
    if (!path.isEmpty()) back_up(path);
  });
  connect(take, &QPushButton::clicked, this, [this] {
    const QString path = may_open_dialog() ? QFileDialog::getOpenFileName(
                                                 this, tr("Restore tests from a backup"), {}, "*.sqlite")
                                           : "";
    if (!path.isEmpty()) restore(path);
  });
  return row;
}

void HistoryPage::back_up(const QString& path) {
  status_->set(tr("Saving…"));
  in_background(
      this,
      [name = native_path(path)] {
        TestHistory(TestHistory::usual_path()).back_up(name);
        return true;
      },
      [this, path](bool) { status_->set(tr("✓ Saved %1").arg(path), plots::Ink::good); },
      std::bind_front(&HistoryPage::complain, this));
}

void HistoryPage::restore(const QString& path) {
  status_->set(tr("Reading…"));
  in_background(
      this, [name = native_path(path)] { return TestHistory(TestHistory::usual_path()).restore(name); },
      [this](int count) {
        status_->set(finding_of(plural("✓ {} test was added, and none was removed.",
                                       "✓ {} tests were added, and none was removed.", count)),
                     plots::Ink::good);
        reload();
      },
      std::bind_front(&HistoryPage::complain, this));
}

void HistoryPage::showEvent(QShowEvent* /*event*/) { reload(); }

void HistoryPage::reload() {
  register_->load();
  show_view();
}

void HistoryPage::show_view() {
  const bool lists_tests = views_->chosen() == kAllTests;
  register_->setVisible(!lists_tests);
  all_tests_->setVisible(lists_tests);
  lists_tests ? search() : register_->filter(text_->text(), views_->chosen() == kFallingDue);
  enable_buttons();
}

int64_t HistoryPage::chosen_test() const {
  if (views_->chosen() != kAllTests) return register_->chosen_test();
  return tests_->currentRow() < 0 ? 0 : entries_.at(tests_->currentRow()).id;
}

void HistoryPage::complain(const QString& error) { status_->warn(error); }

void HistoryPage::enable_buttons() {
  for (auto* button : {open_, print_}) button->setEnabled(bench_.is_free() && chosen_test() != 0);
}

void HistoryPage::search() {
  in_background(
      this,
      [text = text_->text().toStdString()] {
        return TestHistory(TestHistory::usual_path()).search(text, kMostListed);
      },
      [this, asked = text_->text()](std::vector<TestHistory::Entry> entries) {
        if (asked != text_->text()) return;
        tests_->setRowCount(0);
        entries_ = std::move(entries);
        Rows rows;
        for (const TestHistory::Entry& entry : entries_)
          rows.push_back(
              {local_time(entry.started),
               entry.verdict ? cell_of(*entry.verdict, true) : Cell(tr("… Unfinished"), plots::Ink::faint),
               text_of(entry.identity), finding_of(plan_title(entry.plan)), text_of(entry.vessel)});
        fill_table(*tests_, rows);
        entries_.empty()
            ? caption_->set(
                  tr("No test was found. Every test of a radio or a recording is kept here; demos are not."),
                  plots::Ink::faint)
            : tests_->selectRow(0);
      },
      std::bind_front(&HistoryPage::complain, this));
}

void HistoryPage::open(bool for_report) {
  in_background(
      this, [id = chosen_test()] { return TestHistory(TestHistory::usual_path()).load(id); },
      [this, for_report](TestRecord test) {
        // A test may have been started meanwhile.
        if (!bench_.is_free()) return;
        bench_.show(std::move(test));
        Q_EMIT opened(for_report);
      },
      std::bind_front(&HistoryPage::complain, this));
}

void HistoryPage::compare_chosen() {
  enable_buttons();
  changes_->setRowCount(0);
  ++comparisons_;
  if (tests_->currentRow() < 0) return;
  using Comparison = std::optional<std::pair<hw::UtcTime, std::vector<Change>>>;
  in_background(
      this,
      [id = entries_.at(tests_->currentRow()).id]() -> Comparison {
        const TestHistory history(TestHistory::usual_path());
        const auto previous = history.previous(id);
        if (!previous) return std::nullopt;
        const TestRecord before = history.load(*previous);
        return std::pair(before.started, compare(*before.report, *history.load(id).report));
      },
      [this, number = comparisons_](const Comparison& comparison) {
        if (number != comparisons_) return;
        if (!comparison)
          return caption_->set(tr("There is no earlier test of this beacon to compare with."),
                               plots::Ink::faint);
        caption_->set(tr("Compared with this beacon's test of %1; changed verdicts first")
                          .arg(local_time(comparison->first)));
        Rows rows;
        for (const Change& change : comparison->second) {
          rows.push_back(
              {finding_of(title_of(change.now.limit)), cell_of(change.before.verdict),
               cell_of(change.now.verdict), finding_of(shown_value(change.before)),
               finding_of(shown_value(change.now)),
               change.difference ? text_of(to_string(*change.difference, change.now.limit.unit)) : ""});
        }
        fill_table(*changes_, rows);
      },
      std::bind_front(&HistoryPage::complain, this));
}

}  // namespace bb::ui
