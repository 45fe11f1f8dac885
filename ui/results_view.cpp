#include "ui/results_view.h"

#include <QPushButton>

#include "app/bench/settings.h"
#include "app/output/meanings.h"
#include "app/output/results.h"
#include "ui/check_table.h"
#include "ui/setting_control.h"
#include "ui/style.h"

namespace bb::ui {

ResultsView::ResultsView()
    : table_(new CheckTable),
      title_(new Label("check-title", 1.1, true)),
      figures_(new Label("check-figures")),
      meaning_(new Label("meaning")),
      reason_(new Label("reason")),
      advice_(new Label("advice", 1, true)),
      remedies_(new QVBoxLayout) {
  auto* side = new QWidget;
  auto* column = new QVBoxLayout(side);
  column->setContentsMargins(4, 0, 4, 0);
  for (Label* label : {title_, meaning_, reason_, advice_, figures_}) {
    label->setWordWrap(true);
    column->addWidget(label);
  }
  column->insertLayout(4, remedies_);
  column->addStretch();
  QScrollArea* area = scrolling(side);
  area->setFixedWidth(19 * fontMetrics().height());
  auto* layout = new QHBoxLayout(this);
  layout->setContentsMargins(0, 0, 0, 0);
  layout->addWidget(table_, 1);
  layout->addWidget(area);
  connect(table_, &QTableWidget::currentCellChanged, this,
          [this](int row) { explain(table_->check_at(row)); });
  connect(table_, &QTableWidget::cellActivated, this, [this](int row) {
    const Check* check = table_->check_at(row);
    if (check != nullptr && check->t_s) Q_EMIT time_chosen(*check->t_s);
  });
}

void ResultsView::show_checks(const Checks& checks) {
  table_->show_checks(checks);
  checks.empty() ? explain(nullptr) : table_->setCurrentCell(1, 0);
  table_->scrollToTop();
}

void ResultsView::explain(const Check* check) {
  discard_widgets(*remedies_);
  for (Label* label : {title_, meaning_, reason_, advice_, figures_}) label->hide();
  if (check == nullptr) return;
  const auto say = [](Label* label, const Phrase& text, plots::Ink ink) {
    label->set(finding_of(text), ink);
    label->setVisible(!text.empty());
  };
  const Limit& limit = check->limit;
  say(title_, title_of(limit),
      check->verdict == Verdict::fail ? plots::Ink::alarm
      : is_problem(*check)            ? plots::Ink::doubt
                                      : plots::Ink::text);
  say(meaning_, meaning_of(limit), plots::Ink::faint);
  say(reason_, check->reason, plots::Ink::text);
  say(advice_, advice_on(*check), plots::Ink::text);
  say(figures_,
      sentences({check->value ? phrase("Measured: {}.", shown_value(*check)) : Phrase(),
                 phrase("Required: {} ({}).", shown_limit(limit), looked_up(limit.clause))}),
      plots::Ink::faint);

  const auto add_button = [this](const QString& name, const QString& text, const auto& act) {
    auto* button = new QPushButton(text);
    button->setObjectName(name);
    button->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    connect(button, &QPushButton::clicked, this, act);
    remedies_->addWidget(button);
  };
  const std::vector<Setting> settings = settings_in(check->reason);
  if (std::ranges::any_of(settings, [](Setting each) {
        return each == setting::kClockUncertainty || each == setting::kFullScale;
      }))
    add_button("remedy-calibrate", tr("Calibrate the radio…"), [this] { Q_EMIT calibration_wanted(); });
  for (const Setting each : settings) {
    if (each == setting::kDevice || each == setting::kGnssSelfTestPlan ||
        std::ranges::count(setting_rows(), each, &SettingRow::setting) > 0)
      add_button("remedy-" + control_name(each), label_of(each.label) + "…",
                 [this, each] { Q_EMIT setting_wanted(each); });
  }
  if (const auto t_s = check->t_s)
    add_button("show-transmission", tr("Show the transmission"), [this, t_s] { Q_EMIT time_chosen(*t_s); });
}

}  // namespace bb::ui
