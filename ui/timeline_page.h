// The Timeline page.
#pragma once

#include <QTabWidget>
#include <QTableWidget>
#include <QWidget>

#include "ui/bench.h"

namespace bb::ui {

class ChartView;
class DetailPanel;
class EventList;
class TimelineView;

/// The lanes, over the lists of events and collisions and the detail of one event.
class TimelinePage : public QWidget {
  Q_OBJECT

 public:
  /// The demo's controls stand above the lanes, on which it shows.
  TimelinePage(const Bench& bench, QWidget* demo);

  /// Shows the transmission that is on the air then.
  void jump_to(double t_s);

 private:
  void list_collisions();
  void jump_to_collision(int row);
  void show_trends();
  /// The first burst, unless the user has chosen an event.
  void choose_first();

  const Bench& bench_;
  TimelineView* lanes_;
  EventList* events_;
  QTableWidget* collisions_;
  ChartView* trends_;
  DetailPanel* detail_;
  QTabWidget* lists_;
};

}  // namespace bb::ui
