// The register of beacons, on the History page.
#pragma once

#include <QTableWidget>
#include <QWidget>

#include "app/history/register.h"

namespace bb::ui {

class ChartView;
class Label;

/// The beacons by vessel, or what falls due; and the chosen beacon's frequency and power over the years.
class RegisterView : public QWidget {
  Q_OBJECT

 public:
  RegisterView();

  /// Reads the history again.
  void load();
  /// The text may be any part of an identity or of a vessel's name.
  void filter(const QString& text, bool only_due);
  /// Of the chosen beacon's last test; 0 if none is chosen.
  int64_t chosen_test() const;

 Q_SIGNALS:
  void choice_changed();
  void activated();

 private:
  void list();
  void show_years();

  QTableWidget* table_;
  Label* caption_;
  ChartView* years_;
  std::vector<RegisteredBeacon> beacons_;
  /// Each row's place among them.
  std::vector<size_t> listed_;
  QString text_;
  bool only_due_ = false;
  int loads_ = 0;
  int choices_ = 0;
};

}  // namespace bb::ui
