// The list of a test's events.
#pragma once

#include <QTableView>

#include "app/model/timeline.h"

namespace bb::ui {

/// Every event, a row each.
class EventList : public QTableView {
  Q_OBJECT

 public:
  /// The events must outlive it.
  explicit EventList(const std::vector<Event>& events);

  /// Call one of these after each change to the events.
  void replace();
  void extend();

 Q_SIGNALS:
  void event_chosen(int index);

 private:
  class Model;
  Model* model_;
};

}  // namespace bb::ui
