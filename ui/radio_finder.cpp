#include "ui/radio_finder.h"

#include "hw/calibration.h"
#include "ui/background.h"

namespace bb::ui {
namespace {

struct Findings {
  std::vector<RadioFinder::Radio> radios;
  QStringList cures;
};

bool has_outside_reference(const hw::UsbRadio& radio) {
  try {
    return hw::load_calibration(radio.serial).clocks.contains("external");
  } catch (const InputError&) {
    // The Radio page, and any test, name the cause.
    return false;
  }
}

Findings find_radios(const RadioFinder::Search& search, const std::vector<hw::PluggedRadio>& plugged) {
  Findings findings;
  std::map<std::string_view, int> explained;
  for (const hw::UsbRadio& radio : search()) {
    const bool is_usable =
        std::ranges::none_of(plugged,
                             [&](const hw::PluggedRadio& each) { return each.kind == radio.kind; }) ||
        std::ranges::any_of(plugged, [&](const hw::PluggedRadio& each) {
          return each.kind == radio.kind && each.is_permitted;
        });
    if (!is_usable) continue;
    ++explained[radio.kind];
    try {
      // One that cannot be used has no serial number, and opening it tells why.
      if (radio.serial.empty()) hw::open_radio(radio.args);
    } catch (const InputError& error) {
      findings.cures << finding_of(about(radio.kind, error.cause()));
      continue;
    }
    const QString name = (text_of(radio.kind) + " " + text_of(radio.serial).right(8)).trimmed();
    findings.radios.push_back({name, text_of(radio.args), radio.can_send});
    if (has_outside_reference(radio))
      findings.radios.push_back({RadioFinder::tr("%1, on its outside reference").arg(name),
                                 text_of(radio.args) + ",clock=external", radio.can_send});
  }
  for (const hw::PluggedRadio& radio : plugged) {
    if (!radio.is_permitted || --explained[radio.kind] < 0) findings.cures << finding_of(cure_for(radio));
  }
  findings.cures.removeDuplicates();
  return findings;
}

}  // namespace

void RadioFinder::watch(Search search, std::filesystem::path root) {
  search_ = std::move(search);
  root_ = std::move(root);
  connect(&timer_, &QTimer::timeout, this, &RadioFinder::poll, Qt::UniqueConnection);
  timer_.start(1000);
  look_again();
}

void RadioFinder::look_again() {
  plugged_.reset();
  poll();
}

void RadioFinder::poll() {
  if (!search_ || is_paused_ || is_looking_) return;
  const std::vector<hw::PluggedRadio> plugged = hw::survey_usb(root_);
  if (std::exchange(plugged_, plugged) == plugged) return;
  is_looking_ = true;
  const auto take = [this](Findings findings) {
    is_looking_ = false;
    radios_ = std::move(findings.radios);
    cures_ = std::move(findings.cures);
    Q_EMIT changed();
  };
  in_background(
      this, [search = search_, plugged] { return find_radios(search, plugged); }, take,
      [take](const QString& error) { take({{}, {error}}); });
}

}  // namespace bb::ui
