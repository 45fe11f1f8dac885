#include "ui/verdict_panel.h"

#include <QChar>
#include <QColor>
#include <QGridLayout>
#include <QModelIndex>
#include <QPainter>
#include <QPointF>
#include <QRectF>
#include <QStringList>
#include <QStyleOptionViewItem>
#include <QStyledItemDelegate>

#include "app/model/beacon_identity.h"
#include "app/model/describe.h"
#include "app/model/number_text.h"

namespace bb::ui {
namespace {

constexpr int kBarColumn = 3;

/// The allowed range is the band between the posts, the dot is the value, and its whiskers the uncertainty.
class BarDelegate : public QStyledItemDelegate {
 public:
  explicit BarDelegate(CheckTable* table) : QStyledItemDelegate(table), table_(table) {}

  void paint(QPainter* painter, const QStyleOptionViewItem& option, const QModelIndex& index) const override {
    QStyledItemDelegate::paint(painter, option, index);
    const Check& check = table_->checks().at(index.row());
    const Limit& limit = check.limit;
    if (!check.value || !std::isfinite(check.value->value) ||
        (std::isinf(limit.low) && std::isinf(limit.high)))
      return;
    // A limit with one side takes its scale from the value.
    const double bound = std::isinf(limit.low) ? limit.high : limit.low;
    const double size = std::isinf(limit.high - limit.low)
                            ? std::max({std::abs(bound), 1.3 * std::abs(check.value->value - bound),
                                        check.value->uncertainty, 1e-12})
                            : limit.high - limit.low;
    const double low = std::isinf(limit.low) ? bound - size : bound;
    const QRectF box = QRectF(option.rect).adjusted(8, 0, -8, 0);
    const auto x_of = [&](double value) {
      return box.x() + box.width() * std::clamp(0.2 + 0.6 * (value - low) / size, 0.0, 1.0);
    };
    const double y = box.center().y();
    painter->save();
    painter->fillRect(QRectF(box.x(), y - 0.5, box.width(), 1), colour_of(plots::Ink::grid));
    painter->fillRect(QRectF(QPointF(x_of(limit.low), y - 4), QPointF(x_of(limit.high), y + 4)),
                      colour_of(plots::Ink::grid));
    for (const double post : {limit.low, limit.high}) {
      if (std::isfinite(post))
        painter->fillRect(QRectF(x_of(post) - 1, y - 7, 2, 14), colour_of(plots::Ink::faint));
    }
    const QColor colour = colour_of(plots::ink_of(check));
    painter->fillRect(
        QRectF(QPointF(x_of(check.value->low()), y - 1), QPointF(x_of(check.value->high()), y + 1)), colour);
    painter->setRenderHint(QPainter::Antialiasing);
    painter->setPen(Qt::NoPen);
    painter->setBrush(colour);
    painter->drawEllipse(QPointF(x_of(check.value->value), y), 3.5, 3.5);
    painter->restore();
  }

 private:
  const CheckTable* table_;
};

}  // namespace

VerdictBanner::VerdictBanner()
    : title_(new Label("verdict", 2.8, true)),
      heading_(new Label("heading", 1.7, true)),
      text_(new Label("message", 1.1)) {
  heading_->setWordWrap(true);
  text_->setWordWrap(true);
  auto* layout = new QGridLayout(this);
  layout->setHorizontalSpacing(32);
  layout->setVerticalSpacing(2);
  layout->addWidget(title_, 0, 0, 2, 1);
  layout->addWidget(heading_, 0, 1);
  layout->addWidget(text_, 1, 1);
  layout->setColumnStretch(1, 1);
}

void VerdictBanner::show_message(const QString& title, const QString& heading, const QString& text,
                                 plots::Ink ink) {
  title_->set(title, ink);
  heading_->set(heading);
  heading_->setVisible(!heading.isEmpty());
  text_->set(text);
}

void VerdictBanner::show_test(const TestRecord& test) {
  const Report& report = *test.report;
  QStringList facts;
  if (const auto& beacon = report.beacon) {
    facts << finding_of(country_text(beacon->country));
    facts << (beacon->mmsi ? tr("MMSI %1").arg(*beacon->mmsi, 9, 10, QChar('0')) : tr("no MMSI"));
    for (const Fact& fact : identity_facts(*beacon))
      facts << finding_of(phrase("{}: {}", fact.label, fact.text));
    facts << finding_of(phrase("{}: {}", phrase("Checksum"), checksum_of(beacon->hex_id)));
    facts << (beacon->position ? text_of(to_string(*beacon->position)) : tr("no position"))
          << finding_of(beacon->protocol);
  }
  if (report.ais_mmsi) facts << tr("AIS %1").arg(*report.ais_mmsi);
  if (!report.station_id.empty()) facts << finding_of(craft::describe_station(report.station_id));
  // The controls above may have been changed since.
  QStringList setting = {finding_of(plan_title(test.plan)), text_of(test.origin).right(60),
                         local_time(test.started)};
  if (!test.timeline.sources.empty())
    setting << tr("reference ± %1 ppm").arg(test.timeline.clock_uncertainty_ppm, 0, 'g', 3);
  QStringList outfit;
  for (const Fact& fact : outfit_facts(report)) outfit << finding_of(phrase("{}: {}", fact.label, fact.text));
  QStringList lines = {facts.join("  ·  "), outfit.join("  ·  "), setting.join("  ·  ")};
  for (const Phrase& note : std::span(report.notes).first(std::min<size_t>(3, report.notes.size())))
    lines << finding_of(note);
  if (report.verdict != Verdict::pass && report.verdict != Verdict::fail)
    lines << tr("Nothing failed, but some checks are still open. Each says below what would settle it.");
  lines.removeAll("");
  const Cell verdict = cell_of(report.verdict, true);
  show_message(
      verdict.text,
      !identity_of(report).empty() && (report.beacon || !is_of_epirb(test)) ? text_of(identity_of(report))
      : is_of_epirb(test) && plan_named(test.plan).judges_events() ? tr("No 406 MHz message was read")
                                                                   : finding_of(plan_title(test.plan)),
      lines.join('\n'), *verdict.ink);
}

CheckTable::CheckTable() : QTableWidget(0, 7) {
  setObjectName("checks");
  setHorizontalHeaderLabels({tr("Verdict"), tr("Check"), tr("Value ± 95 %"), tr("Between its limits"),
                             tr("Limit"), tr("Clause"), tr("Reason")});
  style_table(*this);
  setItemDelegateForColumn(kBarColumn, new BarDelegate(this));
}

void CheckTable::show_checks(Checks checks) {
  setRowCount(0);
  checks_ = worst_first(std::move(checks));
  Rows rows;
  for (const Check& check : checks_) {
    rows.push_back(
        {Cell{text_of(plots::label_of(check)), plots::ink_of(check)}, finding_of(title_of(check.limit)),
         check.value ? text_of(to_string(*check.value, check.limit.unit)) : "", QString(),
         finding_of(limit_text(check.limit)), label_of(check.limit.clause), finding_of(check.reason)});
  }
  fill_table(*this, rows);
  setColumnWidth(kBarColumn, 11 * fontMetrics().height());
}

}  // namespace bb::ui
