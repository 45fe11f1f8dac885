#include "ui/position_input.h"

#include <QSignalBlocker>

#include "app/model/true_position.h"
#include "ui/path_input.h"
#include "ui/port_box.h"
#include "ui/style.h"

namespace bb::ui {
namespace {

enum PositionSource { kNoPosition, kTyped, kPort, kLog };

}  // namespace

PositionInput::PositionInput(const QString& without, bool has_uncertainty)
    : form_(new QFormLayout(this)),
      source_(named<QComboBox>("position-source")),
      latitude_(named<NumberBox>("latitude", NumberRange{-90, 90, "°", 6, 35})),
      longitude_(named<NumberBox>("longitude", NumberRange{-180, 180, "°", 6, 139.5})),
      within_(new NumberBox({0, 1e5, "m", 0, TruePosition().uncertainty_m})),
      port_(named<PortBox>("position-port")),
      baud_(new QComboBox),
      log_(new PathInput(tr("NMEA log"), false)),
      has_uncertainty_(has_uncertainty) {
  source_->addItems(
      {without, tr("A place that I type"), tr("A GNSS receiver on a serial port"), tr("An NMEA log")});
  source_->setAccessibleName(tr("Position"));
  for (const Control::Choice& rate : baud_rates()) baud_->addItem(text_of(rate.value));
  form_->setContentsMargins(0, 0, 0, 0);
  form_->addRow(source_);
  add_row(*form_, tr("Latitude, north is +"), latitude_);
  add_row(*form_, tr("Longitude, east is +"), longitude_);
  add_row(*form_, tr("Known to within"), within_);
  add_row(*form_, tr("Serial port"), port_);
  add_row(*form_, tr("Baud rate"), baud_);
  add_row(*form_, tr("NMEA log"), log_);
  setFocusProxy(source_);
  show_rows();
  connect(source_, &QComboBox::currentIndexChanged, this, &PositionInput::show_rows);
  for (QComboBox* box : std::initializer_list<QComboBox*>{source_, port_, baud_})
    connect(box, &QComboBox::currentTextChanged, this, &PositionInput::changed);
  for (NumberBox* box : {latitude_, longitude_})
    connect(box, &NumberBox::valueChanged, this, &PositionInput::changed);
  connect(&log_->field(), &QLineEdit::textChanged, this, &PositionInput::changed);
}

void PositionInput::show_rows() {
  const int source = source_->currentIndex();
  for (const auto& [field, shows] :
       std::initializer_list<std::pair<QWidget*, bool>>{{latitude_, source == kTyped},
                                                        {longitude_, source == kTyped},
                                                        {within_, source == kTyped && has_uncertainty_},
                                                        {port_, source == kPort},
                                                        {baud_, source == kPort},
                                                        {log_, source == kLog}})
    form_->setRowVisible(field, shows);
}

PositionInput::Value PositionInput::value() const {
  const int source = source_->currentIndex();
  return {
      source == kTyped ? std::optional(Position{*latitude_->number(), *longitude_->number()}) : std::nullopt,
      (source == kPort  ? port_->currentText()
       : source == kLog ? log_->field().text()
                        : "")
          .trimmed(),
      source == kPort, baud_->currentText().toInt(), *within_->number()};
}

void PositionInput::set_value(const Value& value) {
  const QSignalBlocker quiet(this);
  source_->setCurrentIndex(value.position         ? kTyped
                           : value.nmea.isEmpty() ? kNoPosition
                           : value.is_port        ? kPort
                                                  : kLog);
  if (value.position) {
    latitude_->set_number(value.position->latitude_deg);
    longitude_->set_number(value.position->longitude_deg);
  }
  value.is_port ? port_->setEditText(value.nmea) : log_->field().setText(value.nmea);
  baud_->setCurrentText(QString::number(value.baud));
}

}  // namespace bb::ui
