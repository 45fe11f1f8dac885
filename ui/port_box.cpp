#include "ui/port_box.h"

#include <QDir>
#include <QLineEdit>
#include <QSignalBlocker>

namespace bb::ui {

PortBox::PortBox() {
  setEditable(true);
  setInsertPolicy(NoInsert);
  lineEdit()->setPlaceholderText(QObject::tr("Choose a serial port"));
  list_ports();
}

void PortBox::list_ports() {
  const QString typed = currentText();
  const QSignalBlocker quiet(this);
  clear();
  for (const QFileInfo& port :
       QDir("/dev").entryInfoList({"ttyUSB*", "ttyACM*", "ttyAMA*", "ttyS[0-3]"}, QDir::System, QDir::Name))
    addItem(port.filePath());
  setCurrentIndex(findText(typed));
  setEditText(typed);
}

void PortBox::showPopup() {
  list_ports();
  QComboBox::showPopup();
}

}  // namespace bb::ui
