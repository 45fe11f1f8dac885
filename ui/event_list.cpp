#include "ui/event_list.h"

#include <QScrollBar>

#include "app/model/describe.h"
#include "app/plots/lanes.h"
#include "ui/style.h"
#include "ui/tables.h"

namespace bb::ui {

class EventList::Model : public QAbstractTableModel {
 public:
  Model(const std::vector<Event>& events, QObject* parent) : QAbstractTableModel(parent), events_(events) {}

  void replace() {
    beginResetModel();
    rows_ = static_cast<int>(events_.size());
    endResetModel();
  }

  void extend() {
    beginInsertRows({}, rows_, static_cast<int>(events_.size()) - 1);
    rows_ = static_cast<int>(events_.size());
    endInsertRows();
  }

  int rowCount(const QModelIndex& /*parent*/) const override { return rows_; }
  int columnCount(const QModelIndex& /*parent*/) const override { return 4; }

  QVariant headerData(int section, Qt::Orientation orientation, int role) const override {
    if (role != Qt::DisplayRole || orientation != Qt::Horizontal) return {};
    return QStringList{EventList::tr("Time (s)"), EventList::tr("Signal"), EventList::tr("Identity"),
                       EventList::tr("Content")}[section];
  }

  QVariant data(const QModelIndex& index, int role) const override {
    if (index.row() >= std::ssize(events_)) return {};
    const Event& event = events_[index.row()];
    if (role == Qt::DecorationRole && index.column() == 1)
      return colour_of(plots::mark_of(event).is_valid ? plots::ink_of(event.band()) : plots::Ink::faint);
    if (role != Qt::DisplayRole) return {};
    switch (index.column()) {
      case 0:
        return QString::number(event.t_s, 'f', 4);
      case 1:
        return finding_of(signal_name(event));
      case 2:
        return text_of(identity_of(event));
      default:
        return finding_of(summary_of(event));
    }
  }

 private:
  const std::vector<Event>& events_;
  int rows_ = 0;
};

EventList::EventList(const std::vector<Event>& events) : model_(new Model(events, this)) {
  setModel(model_);
  style_table(*this);
  setIconSize({10, 10});
  setAccessibleName(tr("Events"));
  int column = 0;
  for (const char* widest : {"00000.0000", "00406 MHz, 2nd gen.", "000000000000000"})
    setColumnWidth(column++, fontMetrics().horizontalAdvance(widest) + 14);
  connect(selectionModel(), &QItemSelectionModel::currentRowChanged, this,
          [this](const QModelIndex& current) {
            if (current.isValid()) Q_EMIT event_chosen(current.row());
          });
}

void EventList::replace() { model_->replace(); }

void EventList::extend() {
  const bool is_at_end = verticalScrollBar()->value() == verticalScrollBar()->maximum();
  model_->extend();
  if (is_at_end) scrollToBottom();
}

}  // namespace bb::ui
