#include "ui/questions.h"

#include "app/output/results.h"
#include "ui/segments.h"
#include "ui/style.h"

namespace bb::ui {

Questions::Questions(Bench& bench) : bench_(bench) {
  auto* layout = new QHBoxLayout(this);
  layout->setContentsMargins(0, 0, 0, 0);
  for (const auto& [band, text] :
       {std::pair{Band::ais, tr("Is AIS fitted?")}, {Band::homer, tr("Is a 121.5 MHz homer fitted?")}}) {
    const Question& question = questions_.emplace_back(
        Question{band, new QWidget,
                 new Segments("answer-" + text_of(info(band).file_name), text, {tr("Yes"), tr("No")})});
    auto* words = new Label("", 1.2, true);
    words->set(text, plots::Ink::doubt);
    auto* row = new QHBoxLayout(question.row);
    row->setContentsMargins(9, 0, 9, 0);
    row->addWidget(words);
    row->addWidget(question.answer);
    layout->addWidget(question.row);
    connect(question.answer, &Segments::clicked, this, &Questions::take_answer);
  }
  layout->addWidget(
      paragraph(tr("The label or the manual says. No new self-test is needed."), plots::Ink::faint), 1);
  connect(&bench, &Bench::replaced, this, &Questions::ask);
  connect(&bench, &Bench::finished, this, &Questions::ask);
  hide();
}

void Questions::ask() {
  const std::optional<Report>& report = bench_.test().report;
  const bool is_waiting =
      bench_.can_judge_again() && report->outfit &&
      std::ranges::any_of(report->checks, [](const Check& check) {
        return is_problem(check) && std::ranges::count(settings_in(check.reason), setting::kFitted) > 0;
      });
  bool has_any = false;
  for (const Question& question : questions_) {
    const bool is_open = is_waiting && report->outfit->on(question.band) == Fit::unknown;
    question.row->setVisible(is_open);
    question.answer->choose(-1);
    has_any = has_any || is_open;
  }
  setEnabled(true);
  setVisible(has_any);
}

void Questions::take_answer() {
  const Outfit& outfit = *bench_.test().report->outfit;
  // GNSS that is not known counts as fitted, which excuses nothing.
  Fitted fitted{outfit.ais == Fit::fitted, outfit.homer == Fit::fitted, outfit.homer_243 == Fit::fitted,
                outfit.gnss != Fit::absent};
  for (const Question& question : questions_) {
    if (question.row->isHidden()) continue;
    if (question.answer->chosen() < 0) return;
    (question.band == Band::ais ? fitted.ais : fitted.homer) = question.answer->chosen() == 0;
  }
  CheckOptions options = bench_.test().options;
  options.fitted = fitted;
  setEnabled(false);
  bench_.judge_again(options);
}

}  // namespace bb::ui
