#include "ui/radio_box.h"

#include <QInputDialog>

#include "hw/radio/radio.h"
#include "ui/background.h"

namespace bb::ui {
namespace {

constexpr int kDevicesRole = Qt::UserRole + 1;
const QString kAsk = "?";

}  // namespace

RadioBox::RadioBox(bool for_sending) : for_sending_(for_sending) {
  setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
  setMinimumContentsLength(24);
  add(tr("Virtual USRP B200 (no hardware)"), "type=soapy,driver=chamber,model=b200");
  add(tr("Virtual HackRF (no hardware)"), "driver=chamber,model=hackrf");
  add(tr("Another radio, or several…"), kAsk);
  connect(this, &QComboBox::activated, this, [this](int index) {
    if (itemData(index, kDevicesRole) != kAsk) return;
    if (!allows_dialog_) return setCurrentIndex(0);
    const QString text =
        QInputDialog::getText(this, tr("Radios"),
                              tr("Arguments such as type=x300,addr=ADDRESS or "
                                 "driver=hackrf,clock=external.\nPut a semicolon between radios."));
    text.trimmed().isEmpty() ? setCurrentIndex(0) : choose(text);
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
  std::vector<std::string> all;
  for (const QString& each : currentData(kDevicesRole).toString().split(';', Qt::SkipEmptyParts))
    all.push_back(each.trimmed().toStdString());
  return all;
}

void RadioBox::look() {
  if (std::exchange(is_looking_, true)) return;
  in_background(
      this, hw::find_usb_radios,
      [this](const std::vector<hw::UsbRadio>& found) {
        is_looking_ = false;
        for (const hw::UsbRadio& radio : found) {
          if (for_sending_ && !radio.can_send) continue;
          const QString text = text_of(radio.args);
          add(text_of(radio.kind) + " " + text_of(radio.serial).right(8), text);
          // A transmitter is never chosen for the user.
          if (!for_sending_ && isEnabled() && currentIndex() == 0) choose(text);
        }
      },
      [this](const QString&) { is_looking_ = false; });
}

void RadioBox::showPopup() {
  look();
  QComboBox::showPopup();
}

}  // namespace bb::ui
