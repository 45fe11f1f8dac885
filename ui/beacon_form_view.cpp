#include "ui/beacon_form_view.h"

#include <QRegularExpressionValidator>

#include "app/model/describe.h"
#include "blocks/coding/countries.h"
#include "hw/line_port.h"
#include "ui/position_input.h"
#include "ui/style.h"

namespace bb::ui {

using emulator::Protocol;

BeaconFormView::BeaconFormView()
    : form_(new QFormLayout(this)),
      kind_(named<QComboBox>("kind")),
      protocol_(named<QComboBox>("protocol")),
      country_(named<QComboBox>("country")),
      identity_(named<QLineEdit>("coded-identity")),
      is_test_(named<QCheckBox>("test-coded", tr("Test-coded"))),
      signals_(new QWidget),
      ais_(named<QCheckBox>("sends-ais", "AIS")),
      homer_(named<QCheckBox>("sends-homer", "121.5 MHz")),
      homer_243_(named<QCheckBox>("sends-243", "243 MHz")),
      gnss_(named<QCheckBox>("has-receiver", "GNSS")),
      position_(new PositionInput(tr("No fix"), false)) {
  for (const auto& [name, device] :
       {std::pair{"EPIRB", Device::epirb}, {"PLB", Device::plb}, {"ELT", Device::elt}})
    kind_->addItem(name, static_cast<int>(device));
  for (int country = 200; country < 800; ++country) {
    if (!country_name(country).empty()) country_->addItem(finding_of(country_text(country)), country);
  }
  country_->model()->sort(0);
  for (QComboBox* box : {protocol_, country_})
    box->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
  identity_->setValidator(new QRegularExpressionValidator(QRegularExpression("[0-9A-Za-z]{0,9}"), this));
  auto* kind = new QHBoxLayout;
  kind->addWidget(kind_, 1);
  kind->addWidget(is_test_);
  kind_->setAccessibleName(tr("Kind"));
  auto* row = new QHBoxLayout(signals_);
  row->setContentsMargins(0, 0, 0, 0);
  for (QCheckBox* box : {homer_, homer_243_, ais_, gnss_}) row->addWidget(box);
  form_->addRow(tr("Kind"), kind);
  add_row(*form_, tr("Protocol"), protocol_);
  add_row(*form_, tr("Country"), country_);
  add_row(*form_, tr("Serial number"), identity_);
  form_->addRow(signals_);
  add_row(*form_, tr("Position"), position_);
  connect_controls();
}

void BeaconFormView::connect_controls() {
  connect(kind_, &QComboBox::activated, this, [this] {
    list_protocols(protocol());
    take_protocol();
  });
  connect(protocol_, &QComboBox::activated, this, &BeaconFormView::take_protocol);
  // An MMSI opens with its country's digits.
  connect(country_, &QComboBox::activated, this, [this] {
    if (sort_ == Protocol::Identity::mmsi && !identity_->text().isEmpty())
      identity_->setText(country_->currentData().toString() + identity_->text().mid(3));
    Q_EMIT edited();
  });
  connect(identity_, &QLineEdit::textEdited, this, [this](const QString& text) {
    if (sort_ == Protocol::Identity::mmsi && text.size() >= 3 && !country_name(text.left(3).toInt()).empty())
      choose_country(text.left(3).toInt());
    Q_EMIT edited();
  });
  for (QCheckBox* box : {is_test_, ais_, homer_, homer_243_, gnss_}) {
    connect(box, &QCheckBox::clicked, this, [this] {
      enable_controls();
      Q_EMIT edited();
    });
  }
  connect(position_, &PositionInput::changed, this, &BeaconFormView::edited);
}

const Protocol* BeaconFormView::protocol() const {
  const QVariant place = protocol_->currentData();
  return place.isValid() ? &emulator::protocols()[place.toInt()] : nullptr;
}

void BeaconFormView::list_protocols(const Protocol* wanted) {
  protocol_->clear();
  for (const Protocol& each : emulator::protocols()) {
    if (each.device != Device::unstated && static_cast<int>(each.device) != kind_->currentData().toInt())
      continue;
    protocol_->addItem(label_of(each.title), static_cast<int>(&each - emulator::protocols().data()));
    if (&each == wanted) protocol_->setCurrentIndex(protocol_->count() - 1);
  }
}

void BeaconFormView::choose_country(int country) {
  if (country_->findData(country) < 0) country_->addItem(finding_of(country_text(country)), country);
  country_->setCurrentIndex(country_->findData(country));
}

void BeaconFormView::take_protocol() {
  if (const Protocol* chosen = protocol()) {
    const bool suits = sort_ == chosen->identity && !identity_->text().isEmpty() &&
                       (sort_ != Protocol::Identity::number || identity_->text().toInt() <= chosen->most);
    if (!suits)
      identity_->setText(chosen->identity == Protocol::Identity::number ? "406"
                         : chosen->identity == Protocol::Identity::mmsi
                             ? country_->currentData().toString() + "000406"
                             : "TEST");
    // The choice that only the text can describe cannot be gone back to.
    if (!protocol_->itemData(0).isValid()) protocol_->removeItem(0);
    // The first generation's tick only showed what its protocol is, and was not the user's choice.
    if (!is_test_->isEnabled()) is_test_->setChecked(true);
  }
  enable_controls();
  Q_EMIT edited();
}

void BeaconFormView::enable_controls() {
  const Protocol* chosen = protocol();
  sort_ = chosen != nullptr ? std::optional(chosen->identity) : std::nullopt;
  const QString caption = sort_ == Protocol::Identity::mmsi        ? tr("MMSI")
                          : sort_ == Protocol::Identity::call_sign ? tr("Call sign")
                                                                   : tr("Serial number");
  qobject_cast<QLabel*>(form_->labelForField(identity_))->setText(caption);
  identity_->setAccessibleName(caption);
  for (QWidget* control : std::initializer_list<QWidget*>{kind_, country_, identity_})
    control->setEnabled(chosen != nullptr);
  is_test_->setEnabled(chosen != nullptr && chosen->generation == Generation::second);
  if (chosen != nullptr && chosen->generation == Generation::first)
    is_test_->setChecked(chosen->device == Device::unstated);
  homer_243_->setEnabled(homer_->isChecked());
  position_->setEnabled(gnss_->isChecked());
}

void BeaconFormView::show_profile(const emulator::Profile& profile) {
  const emulator::BeaconForm given = emulator::form_of(profile);
  const emulator::BeaconCoding& coding = given.coding;
  kind_->setCurrentIndex(std::max(0, kind_->findData(static_cast<int>(coding.device))));
  list_protocols(coding.protocol);
  if (coding.protocol == nullptr) {
    protocol_->insertItem(0, tr("As the text has it"));
    protocol_->setCurrentIndex(0);
  }
  for (int row = 0; row + 1 < form_->rowCount(); ++row) form_->setRowVisible(row, profile.is_epirb());
  if (profile.is_epirb()) choose_country(coding.country);
  identity_->setText(text_of(coding.identity));
  for (const auto& [box, is_on] : {std::pair{is_test_, coding.is_test},
                                   {ais_, given.has_ais},
                                   {homer_, given.has_homer},
                                   {homer_243_, given.has_243},
                                   {gnss_, given.has_gnss}})
    box->setChecked(is_on);
  position_->set_value({given.position, text_of(given.nmea), hw::is_port(given.nmea), given.baud});
  enable_controls();
}

emulator::BeaconForm BeaconFormView::form() const {
  const PositionInput::Value place = position_->value();
  return {{protocol(), static_cast<Device>(kind_->currentData().toInt()), country_->currentData().toInt(),
           identity_->text().toUpper().toStdString(), is_test_->isChecked()},
          ais_->isChecked(),
          homer_->isChecked(),
          homer_243_->isChecked(),
          gnss_->isChecked(),
          place.position,
          place.nmea.toStdString(),
          place.baud};
}

}  // namespace bb::ui
