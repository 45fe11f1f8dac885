#include "ui/verdict_panel.h"

#include <QGridLayout>
#include <algorithm>

#include "app/output/describe.h"
#include "app/output/quantity.h"
#include "ui/style.h"

namespace bb::ui {
namespace {

QLabel* make_label(const char* name, double scale, bool bold) {
  auto* label = new QLabel;
  label->setObjectName(name);
  label->setTextFormat(Qt::PlainText);
  label->setTextInteractionFlags(Qt::TextSelectableByMouse);
  QFont font = label->font();
  font.setPointSizeF(font.pointSizeF() * scale);
  font.setBold(bold);
  label->setFont(font);
  return label;
}

}  // namespace

VerdictBanner::VerdictBanner()
    : title_(make_label("verdict", 2.2, true)),
      heading_(make_label("heading", 1.4, true)),
      text_(make_label("message", 1.05, false)) {
  text_->setWordWrap(true);
  auto* layout = new QGridLayout(this);
  layout->setHorizontalSpacing(28);
  layout->setVerticalSpacing(2);
  layout->addWidget(title_, 0, 0, 2, 1);
  layout->addWidget(heading_, 0, 1);
  layout->addWidget(text_, 1, 1);
  layout->setColumnStretch(1, 1);
}

void VerdictBanner::set(const QString& title, const QColor& colour, const QString& heading,
                        const QString& text) {
  QPalette colours = palette();
  colours.setColor(QPalette::WindowText, colour);
  title_->setPalette(colours);
  title_->setText(title);
  heading_->setText(heading);
  heading_->setVisible(!heading.isEmpty());
  text_->setText(text);
}

void VerdictBanner::show_message(const QString& title, const QString& text) {
  set(title, palette().color(QPalette::WindowText), "", text);
}

void VerdictBanner::show_report(const Report& report) {
  QStringList lines;
  if (report.beacon) lines << text_of(summary_of(*report.beacon));
  for (const std::string& note : report.notes) lines << text_of(note);
  const bool open = report.verdict != Verdict::pass && report.verdict != Verdict::fail;
  if (open)
    lines << tr(
        "Nothing failed, but some checks are still open. The Checks tab says what would settle them.");
  set(open ? tr("? Incomplete") : verdict_label(report.verdict),
      verdict_colour(open ? Verdict::inconclusive : report.verdict, palette()),
      report.beacon ? text_of(report.beacon->hex_id) : tr("No 406 MHz message was read"), lines.join('\n'));
}

CheckTable::CheckTable() : QTableWidget(0, 6) {
  setObjectName("checks");
  setHorizontalHeaderLabels(
      {tr("Verdict"), tr("Check"), tr("Value"), tr("Limit"), tr("Clause"), tr("Reason")});
  style_table(*this);
}

void CheckTable::show_checks(Checks checks) {
  std::ranges::stable_sort(checks, std::greater{}, &Check::verdict);
  std::vector<QStringList> rows;
  for (const Check& check : checks) {
    rows.push_back({verdict_label(check.verdict), text_of(check.limit.id),
                    check.value ? text_of(to_string(*check.value, check.limit.unit)) : "",
                    text_of(limit_text(check.limit)), text_of(check.limit.clause), text_of(check.reason)});
  }
  fill_table(*this, rows);
  for (int row = 0; row < rowCount(); ++row)
    item(row, 0)->setForeground(verdict_colour(checks[row].verdict, palette()));
}

}  // namespace bb::ui
