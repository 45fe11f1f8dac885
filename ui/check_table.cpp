#include "ui/check_table.h"

#include <QPainter>
#include <QStyledItemDelegate>

#include "app/output/results.h"
#include "ui/style.h"
#include "ui/tables.h"

namespace bb::ui {
namespace {

enum CheckColumn {
  kVerdictColumn,
  kTitleColumn,
  kValueColumn,
  kBarColumn,
  kLimitColumn,
  kClauseColumn,
  kReasonColumn
};

/// The allowed range is the band between the posts, the dot is the value, and its whiskers the uncertainty.
class BarDelegate : public QStyledItemDelegate {
 public:
  explicit BarDelegate(CheckTable* table) : QStyledItemDelegate(table), table_(table) {}

  void paint(QPainter* painter, const QStyleOptionViewItem& option, const QModelIndex& index) const override {
    QStyledItemDelegate::paint(painter, option, index);
    if (table_->check_at(index.row()) == nullptr) return;
    const Check& check = *table_->check_at(index.row());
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

CheckTable::CheckTable() : QTableWidget(0, kReasonColumn + 1) {
  setObjectName("checks");
  setAccessibleName(tr("Checks"));
  setHorizontalHeaderLabels({tr("Verdict"), tr("Check"), tr("Value ± 95 %"), tr("Between its limits"),
                             tr("Limit"), tr("Clause"), tr("Reason")});
  style_table(*this);
  setAlternatingRowColors(false);
  setItemDelegateForColumn(kBarColumn, new BarDelegate(this));
}

const Check* CheckTable::check_at(int row) const {
  return row >= 0 && row < std::ssize(rows_) && rows_[row] ? &*rows_[row] : nullptr;
}

void CheckTable::show_checks(const Checks& checks) {
  clearSpans();
  setRowCount(0);
  rows_.clear();
  Rows rows;
  for (const ResultGroup& group : grouped(checks)) {
    rows_.emplace_back();
    rows.push_back({Cell(finding_of(group.heading), plots::Ink::text)});
    for (const Check& check : group.checks) {
      rows_.emplace_back(check);
      rows.push_back({Cell{text_of(plots::label_of(check)), plots::ink_of(check)},
                      finding_of(is_problem(check) ? title_of(check.limit) : looked_up(check.limit.title)),
                      finding_of(shown_value(check)), QString(), finding_of(shown_limit(check.limit)),
                      label_of(check.limit.clause), finding_of(check.reason)});
    }
  }
  fill_table(*this, rows);
  for (int row = 0; row < rowCount(); ++row) {
    if (const Check* check = check_at(row)) {
      item(row, kTitleColumn)->setToolTip(text_of(check->limit.id));
      continue;
    }
    setSpan(row, 0, 1, columnCount());
    item(row, 0)->setFlags(Qt::ItemIsEnabled);
    item(row, 0)->setBackground(QColor(128, 140, 155, 50));
  }
  fit_columns();
}

void CheckTable::resizeEvent(QResizeEvent* event) {
  QTableWidget::resizeEvent(event);
  fit_columns();
}

void CheckTable::fit_columns() {
  const int em = fontMetrics().height();
  // With the scroll bar's width, so that its coming and going moves nothing.
  const double room = 1.0 * width() / em - 1.5;
  const double share = std::min(1.0, room / 48);
  // Each column's width, and the room from which it shows.
  constexpr std::pair<double, double> kEms[] = {{8.7, 0}, {15, 0},  {14.3, 0}, {9, 57},
                                                {10, 0},  {10, 67}, {10, 80}};
  double spare = room;
  for (const auto& [wide, from] : kEms) spare -= room < from ? 0 : wide;
  for (int column = 0; column < columnCount(); ++column) {
    setColumnHidden(column, room < kEms[column].second);
    setColumnWidth(column, static_cast<int>((column == kVerdictColumn              ? 1
                                             : column == kLimitColumn && share < 1 ? 0.5
                                                                                   : share) *
                                            kEms[column].first * em));
  }
  // A title that is cut short is the worst loss, so spare room goes there first.
  setColumnWidth(kTitleColumn,
                 columnWidth(kTitleColumn) + static_cast<int>(std::clamp(spare, 0.0, 6.0) * em));
}

}  // namespace bb::ui
