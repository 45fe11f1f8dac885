#include "ui/radio_page.h"

#include "app/model/number_text.h"
#include "app/record/certificate.h"
#include "hw/host_clock.h"
#include "ui/background.h"
#include "ui/calibration_panel.h"
#include "ui/radio_box.h"
#include "ui/tables.h"

namespace bb::ui {
namespace {

std::vector<Cell> calibration_row(const QString& what, const std::string& value, hw::UtcTime date) {
  const auto days =
      std::max(0L, static_cast<long>(hw::seconds_between(date, hw::utc_at(hw::host_s())) / 86400));
  const QString age = finding_of(days == 0 ? phrase("today") : plural("{} day", "{} days", days));
  return {what, text_of(value), text_of(day_text(day_at(date))),
          days > 365 ? Cell("⚠ " + age, plots::Ink::doubt) : Cell(age)};
}

Rows calibration_rows(const hw::Calibration& calibration) {
  const Cell never(RadioPage::tr("not calibrated"), plots::Ink::faint);
  Rows rows;
  if (!calibration.clocks.contains("internal")) rows.push_back({RadioPage::tr("Clock"), never});
  for (const auto& [reference, clock] : calibration.clocks)
    rows.push_back(
        calibration_row(reference == "internal" ? RadioPage::tr("Clock") : RadioPage::tr("Outside reference"),
                        to_string(Measurement{clock.error_ppm, clock.uncertainty_ppm}, "ppm"), clock.date));
  const auto caption = [](std::string_view band) { return RadioPage::tr("Level, %1").arg(text_of(band)); };
  for (const Band band : kBands) {
    if (std::ranges::count(calibration.powers, info(band).file_name, &hw::Calibration::Power::band) == 0)
      rows.push_back({caption(info(band).name), never});
  }
  for (const hw::Calibration::Power& power : calibration.powers) {
    const auto* band =
        std::ranges::find(kAllBands, power.band, [](Band each) { return info(each).file_name; });
    const hw::Level level = power.at_beacon();
    rows.push_back(calibration_row(caption(band != kAllBands.end() ? info(*band).name : "1.5 GHz"),
                                   to_string(Measurement{level.dbm, level.uncertainty_db}, "dBm"),
                                   power.date));
  }
  return rows;
}

}  // namespace

RadioPage::RadioPage(Bench& bench)
    : bench_(bench),
      radios_(named<RadioBox>("radio", bench.radios(), RadioBox::kForListening)),
      summary_(paragraph("")),
      table_(make_table("calibrations", tr("Calibration"),
                        {tr("Calibration"), tr("Value ± 95 %"), tr("Date"), tr("Age")})),
      panel_(new CalibrationPanel(bench)) {
  summary_->setObjectName("radio-summary");
  radios_->insertItem(0, tr("No radio is chosen"));
  radios_->setCurrentIndex(0);
  auto* row = new QHBoxLayout;
  add_labelled(*row, tr("&Radio"), radios_, 1);
  auto* left = new QVBoxLayout;
  left->addLayout(row);
  left->addWidget(summary_);
  left->addWidget(table_, 1);
  left->addWidget(paragraph(tr("An annual test passes without calibration. A calibrated clock lets the "
                               "frequency be judged too, and a "
                               "calibrated level the power. Calibrate again every year."),
                            plots::Ink::faint));
  auto* layout = new QHBoxLayout(this);
  layout->setSpacing(fontMetrics().height());
  left->setSpacing(6);
  layout->addLayout(left, 1);
  layout->addWidget(panel_, 1);
  connect(radios_, &QComboBox::currentIndexChanged, this, &RadioPage::read_radio);
  connect(&bench.radios(), &RadioFinder::changed, this, &RadioPage::read_radio);
  connect(panel_, &CalibrationPanel::stored, this, [this] {
    read_radio();
    bench_.radios().look_again();
  });
  connect(&bench, &Bench::state_changed, this, [this] { radios_->setEnabled(!bench_.has_lent_radios()); });
}

void RadioPage::choose(const QString& devices) {
  if (!bench_.has_lent_radios()) radios_->choose(devices);
}

void RadioPage::showEvent(QShowEvent* /*event*/) { read_radio(); }

void RadioPage::read_radio() {
  if (!isVisible() || is_reading_ || bench_.has_lent_radios()) return;
  const std::vector<std::string> devices = radios_->devices();
  panel_->set_radio({});
  fill_table(*table_, Rows{});
  const QStringList& cures = bench_.radios().cures();
  if (devices.size() != 1)
    return cures.isEmpty() ? summary_->set(tr("Plug in one radio, or choose it from the list."))
                           : summary_->set("⚠ " + cures.join("\n⚠ "), plots::Ink::doubt);
  if (!bench_.is_free() || bench_.is_armed())
    return summary_->set(tr("Stop the test that is running first."));
  summary_->set(tr("Reading…"));
  is_reading_ = true;
  // True if the choice is still the one that was read.
  const auto is_current = [this, devices] {
    is_reading_ = false;
    if (radios_->devices() != devices) read_radio();
    return radios_->devices() == devices;
  };
  in_background(
      this,
      [device = devices[0]] {
        hw::RadioInfo radio = hw::open_radio(device)->info();
        radio.args = device;
        return std::pair(radio, hw::load_calibration(radio.serial));
      },
      [this, is_current](const std::pair<hw::RadioInfo, hw::Calibration>& read) {
        if (!is_current()) return;
        const auto& [radio, calibration] = read;
        const double clock_ppm = live::reference_of(radio, calibration).uncertainty_ppm;
        summary_->set(finding_of(
            phrase("{}. Its clock now counts as within ± {:.3g} ppm, which is ± {:.2g} kHz at 406 MHz.",
                   radio.label(), clock_ppm, 0.406 * clock_ppm)));
        fill_table(*table_, calibration_rows(calibration));
        panel_->set_radio(radio);
      },
      [this, is_current](const QString& error) {
        if (is_current()) summary_->warn(error);
      });
}

}  // namespace bb::ui
