// The list from which a serial port is chosen.
#pragma once

#include <QComboBox>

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

}  // namespace bb::ui
