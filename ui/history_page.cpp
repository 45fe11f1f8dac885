#include "ui/history_page.h"

#include <QHBoxLayout>
#include <QVBoxLayout>

#include "app/model/number_text.h"
#include "ui/background.h"

namespace bb::ui {
namespace {

/// A search finds the older ones.
constexpr int kMostListed = 500;

QString value_of(const std::optional<Measurement>& value, const Check& check) {
  return value ? text_of(to_string(*value, check.limit.unit)) : "";
}

}  // namespace

HistoryPage::HistoryPage(Bench& bench)
    : bench_(bench),
      text_(named<QLineEdit>("search")),
      tests_(make_table("tests", {tr("Date"), tr("Verdict"), tr("Identity"), tr("Plan"), tr("Vessel")})),
      changes_(make_table(
          "changes", {tr("Check"), tr("Then"), tr("Now"), tr("Value then"), tr("Value now"), tr("Change")})),
      caption_(new Label("comparison", 1.1, true)),
      open_(named<QPushButton>("reopen", tr("&Open"))),
      print_(named<QPushButton>("reprint", tr("&Report…"))) {
  text_->setPlaceholderText(tr("Any part of a Hex ID or of a vessel's name"));
  text_->setClearButtonEnabled(true);
  caption_->setWordWrap(true);
  auto* row = new QHBoxLayout;
  add_labelled(*row, tr("&Search"), text_, 1);
  row->addWidget(open_);
  row->addWidget(print_);
  auto* layout = new QVBoxLayout(this);
  layout->addLayout(row);
  layout->addWidget(tests_, 2);
  layout->addWidget(caption_);
  layout->addWidget(changes_, 3);
  connect(text_, &QLineEdit::textChanged, this, &HistoryPage::search);
  connect(tests_, &QTableWidget::currentCellChanged, this, &HistoryPage::compare_chosen);
  connect(tests_, &QTableWidget::cellActivated, open_, &QPushButton::click);
  connect(open_, &QPushButton::clicked, this, [this] { open(false); });
  connect(print_, &QPushButton::clicked, this, [this] { open(true); });
  connect(&bench, &Bench::state_changed, this, [this] {
    enable_buttons();
    if (isVisible()) search();
  });
  enable_buttons();
}

void HistoryPage::showEvent(QShowEvent* /*event*/) { search(); }

void HistoryPage::complain(const QString& error) { caption_->set("⚠ " + error, plots::Ink::alarm); }

bool HistoryPage::is_bench_free() const { return !bench_.is_testing() || bench_.simulation() != nullptr; }

void HistoryPage::enable_buttons() {
  for (auto* button : {open_, print_}) button->setEnabled(is_bench_free() && tests_->currentRow() >= 0);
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
      this,
      [id = entries_.at(tests_->currentRow()).id] { return TestHistory(TestHistory::usual_path()).load(id); },
      [this, for_report](TestRecord test) {
        // A test may have been started meanwhile.
        if (!is_bench_free()) return;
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
          rows.push_back({finding_of(title_of(change.now.limit)), cell_of(change.before.verdict),
                          cell_of(change.now.verdict), value_of(change.before.value, change.before),
                          value_of(change.now.value, change.now), value_of(change.difference, change.now)});
        }
        fill_table(*changes_, rows);
      },
      std::bind_front(&HistoryPage::complain, this));
}

}  // namespace bb::ui
