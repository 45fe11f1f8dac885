// Leads through each way of calibrating a radio.
#pragma once

#include <QComboBox>
#include <QFormLayout>
#include <QPushButton>

#include "app/bench/field_calibration.h"
#include "ui/bench.h"

namespace bb::ui {

class Label;
class NumberBox;

class CalibrationPanel : public QWidget {
  Q_OBJECT

 public:
  explicit CalibrationPanel(Bench& bench);

  /// Nothing while there is none that could be opened.
  void set_radio(std::optional<hw::RadioInfo> radio);

 Q_SIGNALS:
  void stored();
  /// From the calibration's own threads.
  void prompted(const QString& text);

 private:
  enum Way { kShips, kComputer, kKnownBeacon, kGenerator, kOutsideReference };
  /// It runs on a thread of its own, and gives what was found.
  using Work = std::function<Phrase(const live::Say&, const std::stop_token&)>;

  void build_fields();
  NumberBox* add_field(Way way, const char* name, const QString& caption, NumberBox* box);
  void show_way();
  /// Throws InputError.
  Work prepare() const;
  Work prepare_generator(const std::string& device) const;
  void start();

  Bench& bench_;
  std::optional<hw::RadioInfo> radio_;
  QComboBox* ways_;
  Label* guide_;
  QFormLayout* form_;
  std::vector<std::pair<Way, QWidget*>> fields_;
  NumberBox* ships_minutes_ = nullptr;
  NumberBox* computer_minutes_ = nullptr;
  std::map<Band, NumberBox*> beacon_dbm_;
  NumberBox* beacon_within_db_ = nullptr;
  NumberBox* carrier_ = nullptr;
  NumberBox* carrier_ppm_ = nullptr;
  NumberBox* level_dbm_ = nullptr;
  NumberBox* level_within_db_ = nullptr;
  NumberBox* attenuator_db_ = nullptr;
  NumberBox* attenuator_within_db_ = nullptr;
  NumberBox* reference_ppm_ = nullptr;
  QPushButton* start_;
  Label* outcome_;
};

}  // namespace bb::ui
