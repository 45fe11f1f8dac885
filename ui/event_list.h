#pragma once

#include <QTableView>

#include "app/timeline.h"

namespace bb::ui {

/// Every event, a row each.
class EventList : public QTableView {
  Q_OBJECT

 public:
  EventList();

  /// The timeline must outlive the next call.
  void show_timeline(const Timeline& timeline);

 Q_SIGNALS:
  void event_chosen(int index);

 private:
  class Model;
  Model* model_;
};

}  // namespace bb::ui
