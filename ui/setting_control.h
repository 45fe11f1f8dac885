// Makes the control that suits a setting's kind of value.
#pragma once

#include <QWidget>
#include <functional>

#include "app/bench/controls.h"
#include "ui/radio_finder.h"

namespace bb::ui {

struct SettingControl {
  QWidget* widget = nullptr;
  /// Its value as the option takes it, once for each time that the option would be given.
  std::function<QStringList()> texts;
  /// Takes it back to what holds when nothing is set.
  std::function<void()> clear;
};

/// The object name of a setting's control.
QString control_name(Setting setting);

SettingControl make_control(const Control& control, const RadioFinder& radios);

}  // namespace bb::ui
