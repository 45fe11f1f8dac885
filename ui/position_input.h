// The controls that say where a position comes from, and those for a file and a serial port.
#pragma once

#include <QComboBox>
#include <QFormLayout>
#include <QLineEdit>

#include "blocks/base/position.h"
#include "ui/number_box.h"

namespace bb::ui {

/// Lists the computer's serial ports, and takes any other that is typed.
class PortBox : public QComboBox {
 public:
  PortBox();

 protected:
  void showPopup() override;

 private:
  void list_ports();
};

/// A path, with a button that finds it.
class PathInput : public QWidget {
 public:
  PathInput(const QString& caption, bool is_folder);

  QLineEdit& field() const { return *field_; }

 private:
  QLineEdit* field_;
};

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
