#include "ui/calibration_panel.h"

#include "app/model/number_text.h"
#include "hw/host_clock.h"
#include "ui/background.h"
#include "ui/number_box.h"

namespace bb::ui {
namespace {

Phrase finding_in(const live::FieldCalibration& found) {
  Phrases parts;
  if (const auto error_ppm = found.error_ppm) {
    const std::string size =
        to_string(Measurement{std::abs(error_ppm->value), error_ppm->uncertainty}, "ppm");
    parts.push_back(error_ppm->value < 0 ? phrase("The clock runs {} slow.", size)
                                         : phrase("The clock runs {} fast.", size));
  }
  for (const auto& [band, level] : found.full_scale_dbm)
    parts.push_back(
        phrase("On {}, a beacon of {} fills the radio's input.", info(band).name, to_string(level, "dBm")));
  std::ranges::copy(found.notes, std::back_inserter(parts));
  return sentences(parts);
}

/// The error of a generator's calibration opens with the option that it is about.
void calibrate_by(const std::string& device, const live::Standard& standard) {
  try {
    live::calibrate({{device}}, standard);
  } catch (const InputError& error) {
    throw InputError(phrase("Radio"), error.cause());
  }
}

}  // namespace

CalibrationPanel::CalibrationPanel(Bench& bench)
    : bench_(bench),
      ways_(named<QComboBox>("calibration-way")),
      guide_(paragraph("")),
      form_(new QFormLayout),
      start_(emphasised(named<QPushButton>("calibrate", tr("▶ &Calibrate")))),
      outcome_(new Label("calibration-outcome", 1.1, true)) {
  ways_->addItems({tr("Clock, from passing ships"), tr("Clock, from this computer's time"),
                   tr("Level, from a known beacon"), tr("Clock and level, from a signal generator"),
                   tr("An outside 10 MHz reference")});
  outcome_->setWordWrap(true);
  auto* top = new QHBoxLayout;
  add_labelled(*top, tr("&Way"), ways_, 1);
  auto* sheet = new QWidget;
  auto* column = new QVBoxLayout(sheet);
  column->setContentsMargins(0, 0, 4, 0);
  column->addWidget(guide_);
  column->addLayout(form_);
  column->addStretch();
  auto* layout = new QVBoxLayout(this);
  layout->setContentsMargins(0, 0, 0, 0);
  layout->addLayout(top);
  layout->addWidget(scrolling(sheet), 1);
  layout->addWidget(outcome_);
  layout->addWidget(start_);
  build_fields();
  connect(ways_, &QComboBox::currentIndexChanged, this, [this] {
    outcome_->set("");
    show_way();
  });
  connect(&bench, &Bench::state_changed, this, &CalibrationPanel::show_way);
  connect(start_, &QPushButton::clicked, this, &CalibrationPanel::start);
  connect(this, &CalibrationPanel::prompted, this, [this](const QString& text) { outcome_->set(text); });
  show_way();
}

NumberBox* CalibrationPanel::add_field(Way way, const char* name, const QString& caption, NumberBox* box) {
  box->setObjectName(name);
  add_row(*form_, caption, box);
  fields_.emplace_back(way, box);
  return box;
}

void CalibrationPanel::build_fields() {
  const QString time = label_of(setting::kDuration.label);
  const QString skipped = tr("not calibrated");
  ships_minutes_ = add_field(kShips, "ships-minutes", time, new NumberBox({1, 60, "min", 0, kShipsS / 60}));
  computer_minutes_ =
      add_field(kComputer, "computer-minutes", time, new NumberBox({1, 600, "min", 0, kCountS / 60}));
  for (const auto& [band, name, usual_dbm] : {std::tuple{Band::satellite, "power-406", 37.0},
                                              {Band::homer, "power-homer", 17.0},
                                              {Band::ais, "power-ais", 30.0}})
    beacon_dbm_[band] = add_field(kKnownBeacon, name, tr("Its power on %1").arg(text_of(info(band).name)),
                                  new NumberBox({0, 50, "dBm", 1, usual_dbm}, tr("it sends none")));
  beacon_within_db_ = add_field(kKnownBeacon, "", tr("Known to within"), new NumberBox({0, 10, "dB", 1, 1}));
  carrier_ = add_field(kGenerator, "carrier", tr("The carrier's frequency"),
                       new NumberBox({20, 1700, "MHz", 6, 406.04, 1e6}));
  carrier_ppm_ = add_field(kGenerator, "carrier-ppm", tr("The generator's accuracy"),
                           new NumberBox({0, 100, "ppm", 3, 1}, skipped));
  level_dbm_ = add_field(kGenerator, "carrier-level", tr("Its level at the radio"),
                         new NumberBox({-120, -15, "dBm", 1, -30}, skipped));
  level_within_db_ = add_field(kGenerator, "", tr("Known to within"), new NumberBox({0, 10, "dB", 1, 1}));
  attenuator_db_ = add_field(kGenerator, "", tr("Attenuator to be used with beacons"),
                             new NumberBox({0, 200, "dB", 1, 60}));
  attenuator_within_db_ =
      add_field(kGenerator, "", tr("Known to within"), new NumberBox({0, 10, "dB", 1, 0.5}));
  reference_ppm_ = add_field(kOutsideReference, "reference-ppm", tr("The reference's accuracy"),
                             new NumberBox({0, 100, "ppm", 4, 0.05}, tr("not stated")));
}

void CalibrationPanel::set_radio(std::optional<hw::RadioInfo> radio) {
  if (radio && radio_ && radio->serial != radio_->serial) outcome_->set("");
  radio_ = std::move(radio);
  show_way();
}

void CalibrationPanel::show_way() {
  const QString guides[] = {
      tr("Ships keep exact time, and the radio's clock is measured against it.\n\n1. Let the radio warm up "
         "for ten minutes.\n"
         "2. Take the attenuator off, and connect an antenna that can hear at least two ships.\n3. Press "
         "Calibrate, and wait.\n"
         "4. Put the attenuator back before you test a beacon."),
      tr("The radio's clock is measured against this computer's, which must be set from the network. Ships "
         "give a better "
         "result in less time.\n\n1. Let the radio warm up for ten minutes. It needs no antenna.\n"
         "2. Press Calibrate, and leave the computer alone."),
      tr("Use a beacon whose power you know from its maker's or a laboratory's report. The result holds only "
         "for this "
         "coupling.\n\n1. Couple the beacon as you will couple those that you test.\n"
         "2. Enter its power on each band: 5 W is 37 dBm, 1 W is 30 dBm, and 50 mW is 17 dBm.\n"
         "3. Press Calibrate, and run its self-test when you are asked."),
      tr("1. Connect the generator straight to the radio, with a plain carrier of about -30 dBm.\n"
         "2. Enter its accuracy to calibrate the clock, its level to calibrate the level, or both.\n"
         "3. Press Calibrate. For the level, do so at 406.04, 121.5 and 162 MHz in turn."),
      tr("1. Connect the 10 MHz reference to the radio's clock input.\n2. Enter its accuracy, from its own "
         "certificate.\n"
         "3. Press Calibrate. The lists of radios then offer this one on its outside reference.")};
  guide_->set(guides[ways_->currentIndex()]);
  for (const auto& [way, field] : fields_) form_->setRowVisible(field, way == ways_->currentIndex());
  ways_->setEnabled(!bench_.has_lent_radios());
  start_->setEnabled(radio_ && bench_.is_free());
}

CalibrationPanel::Work CalibrationPanel::prepare_generator(const std::string& device) const {
  live::Standard standard{carrier_->number(),
                          carrier_ppm_->number(),
                          {},
                          {*attenuator_db_->number(), *attenuator_within_db_->number()}};
  if (const auto level_dbm = level_dbm_->number())
    standard.level_dbm = {*level_dbm, *level_within_db_->number()};
  if (!standard.carrier_ppm && !standard.level_dbm)
    throw InputError(phrase("Calibration"), phrase("enter the generator's accuracy, its level, or both"));
  return [=](const auto&, const auto&) {
    calibrate_by(device, standard);
    return Phrase();
  };
}

CalibrationPanel::Work CalibrationPanel::prepare() const {
  const auto refusal = [](const Phrase& cause) { return InputError(phrase("Calibration"), cause); };
  const int way = ways_->currentIndex();
  const std::string device = radio_->args;
  const bool finds_clock = way == kShips || way == kComputer || (way == kGenerator && carrier_ppm_->number());
  if (finds_clock && radio_->reference != "internal")
    throw refusal(
        phrase("this measures the radio's own clock; unplug the outside reference, and choose the radio "
               "without it"));
  if (way == kComputer && !hw::host_clock().error_s())
    throw refusal(
        phrase("this computer's clock is not set from the network; switch that on and let it settle, or use "
               "passing ships"));
  if (way == kGenerator) return prepare_generator(device);
  if (way == kOutsideReference) {
    if (!reference_ppm_->number()) throw refusal(phrase("enter the reference's accuracy"));
    return [outside = radio_->reference == "external" ? device : device + ",clock=external",
            ppm = reference_ppm_->number()](const auto&, const auto&) {
      calibrate_by(outside, {.reference_ppm = ppm});
      return Phrase();
    };
  }
  FieldStandard standard{way == kShips      ? Against::ais
                         : way == kComputer ? Against::computer
                                            : Against::beacon};
  TestDescription test{.devices = {device}};
  if (way == kKnownBeacon) {
    for (const auto& [band, box] : beacon_dbm_) {
      if (box->number()) standard.beacon_dbm[band] = {*box->number(), *beacon_within_db_->number()};
    }
    if (standard.beacon_dbm.empty())
      throw refusal(phrase("enter the beacon's power on each band that it sends on"));
  } else {
    test.duration_s = 60 * *(way == kShips ? ships_minutes_ : computer_minutes_)->number();
  }
  return [=](const live::Say& say, const std::stop_token& stop) {
    return finding_in(calibrate_in_field(standard, test, {say}, stop));
  };
}

void CalibrationPanel::start() {
  const auto fail = [this](const QString& error) {
    bench_.give_radios_back();
    outcome_->set("✗ " + error, plots::Ink::alarm);
  };
  const live::Say say = [this](const live::Notice& notice) {
    if (!notice.is_caution) Q_EMIT prompted(finding_of(notice.text));
  };
  try {
    const Work work = prepare();
    outcome_->set(tr("Wait: the radio is starting"));
    in_background(
        this, [work, say, stop = bench_.borrow_radios()] { return work(say, stop); },
        [this](const Phrase& finding) {
          bench_.give_radios_back();
          outcome_->set(finding_of(sentences({phrase("✓ The calibration is stored."), finding})),
                        plots::Ink::good);
          Q_EMIT stored();
        },
        fail);
  } catch (const InputError& error) {
    fail(finding_of(error));
  }
}

}  // namespace bb::ui
