// The controls that say where a position comes from.
#pragma once

#include <QComboBox>
#include <QFormLayout>

#include "blocks/base/position.h"
#include "ui/number_box.h"

namespace bb::ui {

class PathInput;
class PortBox;

class PositionInput : public QWidget {
  Q_OBJECT

 public:
  struct Value {
    /// One of these, or neither.
    std::optional<Position> position;
    QString nmea;
    bool is_port = false;
    int baud = 4800;
    double within_m = 0;
  };

  /// `without` names the choice of no position.
  PositionInput(const QString& without, bool has_uncertainty);

  Value value() const;
  void set_value(const Value& value);

 Q_SIGNALS:
  void changed();

 private:
  void show_rows();

  QFormLayout* form_;
  QComboBox* source_;
  NumberBox* latitude_;
  NumberBox* longitude_;
  NumberBox* within_;
  PortBox* port_;
  QComboBox* baud_;
  PathInput* log_;
  bool has_uncertainty_;
};

}  // namespace bb::ui
