#include "ui/paperwork_form.h"

#include <QDate>
#include <QGridLayout>
#include <QSettings>

#include "app/record/certificate.h"
#include "ui/segments.h"
#include "ui/style.h"

namespace bb::ui {

PaperworkForm::PaperworkForm(Bench& bench) : bench_(bench) {
  auto* all = new QWidget;
  auto* layout = new QVBoxLayout(all);
  layout->setContentsMargins(0, 0, 6, 0);
  layout->addLayout(build_details());
  layout->addLayout(build_list());
  layout->addStretch();
  // On a wide screen, an answer must stay near its question.
  setMaximumWidth(72 * fontMetrics().height());
  fill_scroll_area(*this, all);
  for (auto* field : findChildren<QLineEdit*>())
    connect(field, &QLineEdit::editingFinished, this, &PaperworkForm::keep);
  connect(&bench, &Bench::replaced, this, &PaperworkForm::load);
  connect(&bench, &Bench::finished, this, [this] {
    keep();
    load();
  });
}

QLayout* PaperworkForm::build_details() {
  auto* grid = new QGridLayout;
  const auto add = [&](const char* name, const QString& caption, std::string Paperwork::* member) {
    auto* field = named<QLineEdit>(name);
    field->setAccessibleName(caption);
    const auto place = static_cast<int>(details_.size());
    grid->addWidget(new QLabel(caption), place / 2, 2 * (place % 2));
    grid->addWidget(field, place / 2, 2 * (place % 2) + 1);
    details_.emplace_back(field, member);
    connect(field, &QLineEdit::textEdited, this, [this, member](const QString& text) {
      paperwork_.*member = text.toStdString();
      is_changed_ = true;
      if (member == &Paperwork::technician) QSettings().setValue("technician", text);
    });
  };
  add("vessel", tr("Vessel"), &Paperwork::vessel);
  add("beacon", tr("Make, model and serial number"), &Paperwork::beacon);
  add("technician", tr("Technician"), &Paperwork::technician);
  add("remarks", tr("Remarks"), &Paperwork::remarks);
  return grid;
}

QLayout* PaperworkForm::build_list() {
  auto* grid = new QGridLayout;
  grid->setVerticalSpacing(2);
  for (const ChecklistItem& item : checklist()) {
    if (item.band) continue;
    const QString text = label_of(item.text);
    const std::string id(item.id);
    Row row{&item, paragraph(text),
            new Segments(text_of(id), text, {tr("Yes"), tr("No"), tr("Not applicable")})};
    row.answer->enable(2, !item.always_applies);
    connect(row.answer, &Segments::clicked, this, [this, id, answer = row.answer](int place) {
      // A second touch takes the answer back.
      const auto given = static_cast<Paperwork::Answer>(place + 1);
      Paperwork::Answer& kept = paperwork_.entries[id].answer;
      kept = kept == given ? Paperwork::Answer::open : given;
      answer->choose(static_cast<int>(kept) - 1);
      is_changed_ = true;
      keep();
    });
    if (item.expires) {
      build_expiry(row);
    } else {
      row.detail = row.note = new QLineEdit;
      row.note->setPlaceholderText(tr("Note"));
      row.note->setAccessibleName(text + ": " + tr("Note"));
      connect(row.note, &QLineEdit::textEdited, this, [this, id](const QString& note) {
        paperwork_.entries[id].note = note.toStdString();
        is_changed_ = true;
      });
    }
    const int line = grid->rowCount();
    grid->addWidget(row.text, line, 0);
    grid->addWidget(row.answer, line, 1);
    grid->addWidget(row.detail, line, 2);
    rows_.push_back(row);
  }
  grid->setColumnStretch(0, 3);
  grid->setColumnStretch(2, 2);
  return grid;
}

void PaperworkForm::build_expiry(Row& row) {
  row.detail = new QWidget;
  auto* layout = new QHBoxLayout(row.detail);
  layout->setContentsMargins(0, 0, 0, 0);
  layout->addWidget(new QLabel(tr("Expires")));
  const auto add = [&](const char* ending, const QString& caption) {
    auto* box = new QComboBox;
    box->setObjectName(text_of(row.item->id) + ending);
    box->setPlaceholderText(caption);
    box->setAccessibleName(label_of(row.item->text) + ": " + caption);
    box->setMaxVisibleItems(16);
    layout->addWidget(box, 1);
    return box;
  };
  row.year = add("-year", tr("year"));
  row.month = add("-month", tr("month"));
  for (int year = QDate::currentDate().year() - 3; year <= QDate::currentDate().year() + 12; ++year)
    row.year->addItem(QString::number(year));
  for (int month = 1; month <= 12; ++month) row.month->addItem(QString("%1").arg(month, 2, 10, QChar('0')));
  for (QComboBox* box : {row.year, row.month}) {
    connect(box, &QComboBox::activated, this, [this, row] {
      if (row.year->currentIndex() < 0 || row.month->currentIndex() < 0) return;
      paperwork_.entries[std::string(row.item->id)].note =
          (row.year->currentText() + '-' + row.month->currentText()).toStdString();
      is_changed_ = true;
      keep();
    });
  }
}

void PaperworkForm::showEvent(QShowEvent* /*event*/) { load(); }

void PaperworkForm::hideEvent(QHideEvent* /*event*/) { keep(); }

void PaperworkForm::keep() {
  if (!std::exchange(is_changed_, false)) return;
  bench_.set_paperwork(paperwork_);
  mark_items();
}

void PaperworkForm::show_expiry(const Row& row) {
  const std::optional<Day> expiry = expiry_in(entry_of(paperwork_, row.item->id).note);
  const QString year = expiry ? QString::number(static_cast<int>(expiry->year())) : "";
  if (expiry && row.year->findText(year) < 0) row.year->insertItem(0, year);
  row.year->setCurrentIndex(row.year->findText(year));
  row.month->setCurrentIndex(expiry ? static_cast<int>(static_cast<unsigned>(expiry->month())) - 1 : -1);
}

void PaperworkForm::load() {
  const TestRecord& test = bench_.test();
  paperwork_ = test.paperwork;
  is_changed_ = false;
  for (const auto& [field, member] : details_) field->setText(text_of(paperwork_.*member));
  const std::vector<ChecklistItem> items =
      is_of_epirb(test) ? checklist_for(test) : std::vector<ChecklistItem>();
  for (const Row& row : rows_) {
    const Paperwork::Entry entry = entry_of(paperwork_, row.item->id);
    row.answer->choose(static_cast<int>(entry.answer) - 1);
    row.note != nullptr ? row.note->setText(text_of(entry.note)) : show_expiry(row);
    for (QWidget* part : std::initializer_list<QWidget*>{row.text, row.answer, row.detail})
      part->setVisible(std::ranges::count(items, row.item->id, &ChecklistItem::id) > 0);
  }
  mark_items();
}

void PaperworkForm::mark_items() {
  const TestRecord& test = bench_.test();
  for (const Row& row : rows_) {
    const Verdict verdict = verdict_on(*row.item, test);
    const bool is_yes = entry_of(test.paperwork, row.item->id).answer == Paperwork::Answer::yes;
    QString text = label_of(row.item->text);
    if (row.item->id == "label" && test.report && test.report->beacon)
      text += ": " + text_of(test.report->beacon->hex_id);
    if (is_yes && verdict != Verdict::pass)
      text += ": " +
              (verdict == Verdict::fail ? tr("that date has passed") : tr("choose the year and the month"));
    row.text->set(text, verdict == Verdict::fail || verdict == Verdict::inconclusive ? plots::ink_of(verdict)
                                                                                     : plots::Ink::text);
  }
}

std::string last_technician() { return QSettings().value("technician").toString().toStdString(); }

}  // namespace bb::ui
