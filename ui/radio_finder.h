// Keeps the list of the radios that are plugged in.
#pragma once

#include <QObject>
#include <QStringList>
#include <QTimer>

#include "hw/radio/radio.h"
#include "hw/usb_survey.h"

namespace bb::ui {

/// It asks the drivers only when the kernel's list of devices has changed, since asking them opens each
/// radio.
class RadioFinder : public QObject {
  Q_OBJECT

 public:
  struct Radio {
    QString name;
    QString device;
    bool can_send = true;
  };
  using Search = std::function<std::vector<hw::UsbRadio>()>;

  /// Starts looking; nothing is found before this call. `root` is as for hw::survey_usb().
  void watch(Search search, std::filesystem::path root = "/");
  /// It must not look while a radio may be in use.
  void pause(bool is_paused) { is_paused_ = is_paused; }
  /// Asks the drivers, whether or not anything has changed.
  void look_again();
  /// A timer calls it.
  void poll();

  const std::vector<Radio>& radios() const { return radios_; }
  /// What to do about each radio that is plugged in and cannot be used.
  const QStringList& cures() const { return cures_; }

 Q_SIGNALS:
  void changed();

 private:
  Search search_;
  std::filesystem::path root_;
  std::optional<std::vector<hw::PluggedRadio>> plugged_;
  std::vector<Radio> radios_;
  QStringList cures_;
  bool is_paused_ = false;
  bool is_looking_ = false;
  QTimer timer_;
};

}  // namespace bb::ui
