// The list from which a radio is chosen.
#pragma once

#include <QComboBox>

#include "ui/radio_finder.h"

namespace bb::ui {

/// The radios on USB and those of the virtual chamber. It asks for the arguments of any other.
class RadioBox : public QComboBox {
  Q_OBJECT

 public:
  enum Use { kForListening, kForSending };

  RadioBox(const RadioFinder& finder, Use use);

  /// The chosen item's arguments, one for each radio; none if it is no radio.
  std::vector<std::string> devices() const;
  /// Adds it if it is new. Several radios are separated by semicolons.
  void choose(const QString& devices);

 private:
  void add(const QString& name, const QString& devices);
};

/// For a radio that is not on USB, or several. Empty if the user gave none.
QString ask_for_radios(QWidget* parent);
std::vector<std::string> devices_in(const QString& devices);

}  // namespace bb::ui
