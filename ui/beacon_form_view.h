// The form that codes an emulated beacon.
#pragma once

#include <QCheckBox>
#include <QComboBox>
#include <QFormLayout>
#include <QLineEdit>

#include "app/emulator/beacon_form.h"

namespace bb::ui {

class PositionInput;

class BeaconFormView : public QWidget {
  Q_OBJECT

 public:
  BeaconFormView();

  void show_profile(const emulator::Profile& profile);
  emulator::BeaconForm form() const;

 Q_SIGNALS:
  /// By the user.
  void edited();

 private:
  void connect_controls();
  const emulator::Protocol* protocol() const;
  /// Those that suit the kind of beacon; this one is chosen if it is among them.
  void list_protocols(const emulator::Protocol* wanted);
  void choose_country(int country);
  /// Gives the identity a value of the sort that the protocol takes.
  void take_protocol();
  void enable_controls();

  QFormLayout* form_;
  QComboBox* kind_;
  QComboBox* protocol_;
  QComboBox* country_;
  QLineEdit* identity_;
  QCheckBox* is_test_;
  QWidget* signals_;
  QCheckBox* ais_;
  QCheckBox* homer_;
  QCheckBox* homer_243_;
  QCheckBox* gnss_;
  PositionInput* position_;
  std::optional<emulator::Protocol::Identity> sort_;
};

}  // namespace bb::ui
