#include "ui/radio_box.h"

#include <QInputDialog>

#include "ui/style.h"

namespace bb::ui {
namespace {

constexpr int kDevicesRole = Qt::UserRole + 1;
const QString kAsk = "?";

}  // namespace

RadioBox::RadioBox(const RadioFinder& finder, Use use) {
  setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
  setMinimumContentsLength(12);
  add(tr("Virtual USRP B200 (no hardware)"), "type=soapy,driver=chamber,model=b200");
  add(tr("Virtual HackRF (no hardware)"), "driver=chamber,model=hackrf");
  add(tr("Another radio, or several…"), kAsk);
  connect(this, &QComboBox::activated, this, [this](int index) {
    if (itemData(index, kDevicesRole) != kAsk) return;
    const QString text = ask_for_radios(this);
    text.isEmpty() ? setCurrentIndex(0) : choose(text);
  });
  connect(&finder, &RadioFinder::changed, this, [this, &finder, use] {
    for (const RadioFinder::Radio& radio : finder.radios()) {
      if (use == kForSending && !radio.can_send) continue;
      const bool is_new = findData(radio.device, kDevicesRole) < 0;
      add(radio.name, radio.device);
      // A transmitter is never chosen for the user.
      if (is_new && use == kForListening && isEnabled() && currentIndex() == 0) choose(radio.device);
    }
  });
}

void RadioBox::add(const QString& name, const QString& devices) {
  if (findData(devices, kDevicesRole) >= 0) return;
  const int place = findData(kAsk, kDevicesRole) < 0 ? count() : findData(kAsk, kDevicesRole);
  insertItem(place, name);
  setItemData(place, devices, kDevicesRole);
}

void RadioBox::choose(const QString& devices) {
  add(devices, devices);
  setCurrentIndex(findData(devices, kDevicesRole));
}

std::vector<std::string> RadioBox::devices() const {
  const QString chosen = currentData(kDevicesRole).toString();
  return devices_in(chosen == kAsk ? "" : chosen);
}

QString ask_for_radios(QWidget* parent) {
  if (!may_open_dialog()) return {};
  return QInputDialog::getText(parent, RadioBox::tr("Radios"),
                               RadioBox::tr("Arguments such as type=x300,addr=ADDRESS or "
                                            "driver=hackrf,clock=external.\nPut a semicolon between radios."))
      .trimmed();
}

std::vector<std::string> devices_in(const QString& devices) {
  std::vector<std::string> all;
  for (const QString& each : devices.split(';', Qt::SkipEmptyParts))
    all.push_back(each.trimmed().toStdString());
  return all;
}

}  // namespace bb::ui
