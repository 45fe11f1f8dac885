// The list from which a radio is chosen.
#pragma once

#include <QComboBox>

namespace bb::ui {

/// A list of radios to choose from. It looks on USB whenever it is opened, offers the virtual chamber, and
/// asks for the arguments of any other.
class RadioBox : public QComboBox {
  Q_OBJECT

 public:
  explicit RadioBox(bool for_sending);

  /// The chosen item's arguments, one for each radio; none if it is no radio.
  std::vector<std::string> devices() const;
  /// Adds it if it is new. Several radios are separated by semicolons.
  void choose(const QString& devices);
  void look();
  void allow_dialog(bool allows) { allows_dialog_ = allows; }

 protected:
  void showPopup() override;

 private:
  void add(const QString& name, const QString& devices);

  bool for_sending_;
  bool is_looking_ = false;
  bool allows_dialog_ = true;
};

}  // namespace bb::ui
