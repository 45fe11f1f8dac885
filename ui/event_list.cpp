#include "ui/event_list.h"

#include "app/output/describe.h"
#include "ui/style.h"

namespace bb::ui {

class EventList::Model : public QAbstractTableModel {
 public:
  using QAbstractTableModel::QAbstractTableModel;

  void set(std::span<const Event> events) {
    beginResetModel();
    events_ = events;
    endResetModel();
  }

  int rowCount(const QModelIndex& /*parent*/) const override { return static_cast<int>(events_.size()); }
  int columnCount(const QModelIndex& /*parent*/) const override { return 4; }

  QVariant headerData(int section, Qt::Orientation orientation, int role) const override {
    if (role != Qt::DisplayRole || orientation != Qt::Horizontal) return {};
    return QStringList{EventList::tr("Time (s)"), EventList::tr("Signal"), EventList::tr("Identity"),
                       EventList::tr("Content")}[section];
  }

  QVariant data(const QModelIndex& index, int role) const override {
    const Event& event = events_[index.row()];
    if (role == Qt::DecorationRole && index.column() == 1)
      return event.valid() ? band_colour(event.band()) : QColor(Qt::gray);
    if (role != Qt::DisplayRole) return {};
    switch (index.column()) {
      case 0:
        return QString::number(event.t_s, 'f', 4);
      case 1:
        return text_of(signal_name(event));
      case 2:
        return text_of(identity_of(event));
      default:
        return text_of(summary_of(event));
    }
  }

 private:
  std::span<const Event> events_;
};

EventList::EventList() : model_(new Model(this)) {
  setModel(model_);
  style_table(*this);
  setIconSize({10, 10});
  setAccessibleName(tr("Events"));
  connect(selectionModel(), &QItemSelectionModel::currentRowChanged, this,
          [this](const QModelIndex& current) {
            if (current.isValid()) Q_EMIT event_chosen(current.row());
          });
}

void EventList::show_timeline(const Timeline& timeline) {
  model_->set(timeline.events);
  for (int column = 0; column < 3; ++column) {
    resizeColumnToContents(column);
    setColumnWidth(column, columnWidth(column) + 8);
  }
}

}  // namespace bb::ui
