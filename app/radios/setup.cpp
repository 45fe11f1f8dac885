#include "app/radios/setup.h"

#include <algorithm>
#include <cmath>

#include "app/model/parse.h"
#include "hw/host_clock.h"
#include "hw/radio/device_args.h"

namespace bb::live {

void add_gains(std::string text, RadioOptions& radios) {
  std::string band;
  if (text.find(':') != std::string::npos) {
    std::tie(band, text) = to_pair(text, ':', "");
    if (band != kLBand) band = info(to_band(band)).file_name;
  }
  for (const std::string& item : split(text, ',')) {
    const auto [stage, value] =
        item.find('=') == std::string::npos ? std::pair{std::string(), item} : to_pair(item, '=', "");
    radios.gains[band][stage] = to_number(value, -100, 200);
  }
}

hw::Gains gains_for(const RadioOptions& options, const hw::RadioInfo& info, hw::Direction direction,
                    const std::string& band) {
  hw::Gains gains =
      hw::choose_gains(info, direction, options.gains.contains("") ? options.gains.at("") : hw::Gains{});
  return options.gains.contains(band) ? hw::choose_gains(info, direction, options.gains.at(band), gains)
                                      : gains;
}

std::vector<std::unique_ptr<hw::Radio>> open_radios(const std::vector<std::string>& devices,
                                                    hw::Direction direction) {
  std::vector<std::unique_ptr<hw::Radio>> radios;
  radios.reserve(devices.size());
  for (const std::string& device : devices) radios.push_back(hw::open_radio(device, direction));
  return radios;
}

std::vector<std::vector<Band>> share_bands(const std::vector<std::string>& devices, std::vector<Band> order) {
  std::vector<std::vector<Band>> shares(devices.size());
  std::vector<size_t> free;
  for (size_t i = 0; i < devices.size(); ++i) {
    const std::string name = hw::parse_device_args(devices[i]).band;
    const auto named = std::ranges::find(order, name, [](Band band) { return info(band).file_name; });
    if (name.empty()) {
      free.push_back(i);
    } else if (named == order.end()) {
      throw InputError(given(setting::kDevice, devices[i]),
                       phrase("another radio has that band, or it is not needed here"));
    } else {
      shares[i] = {*named};
      order.erase(named);
    }
  }
  if (free.size() > order.size())
    throw InputError(setting::kDevice, phrase("give at most one radio for each band"));
  for (size_t i = 0; i < order.size() && !free.empty(); ++i)
    shares[free[std::min(i, free.size() - 1)]].push_back(order[i]);
  return shares;
}

Reference reference_of(const hw::RadioInfo& info, const hw::Calibration& calibration) {
  constexpr double kGpsdoPpm = 0.05;
  if (info.reference == "gpsdo") return {1, kGpsdoPpm, std::nullopt};
  const auto found = calibration.clocks.find(info.reference);
  // Nothing is known of an outside reference until it has been stated.
  if (found == calibration.clocks.end())
    return {1, info.reference == "internal" ? info.model.clock_ppm : hw::Model{}.clock_ppm, std::nullopt};
  const hw::Calibration::Clock& clock = found->second;
  const double years = std::abs(hw::seconds_between(clock.date, hw::utc_at(hw::host_s()))) / (365.25 * 86400);
  return {1 + 1e-6 * clock.error_ppm,
          clock.uncertainty_ppm + (info.reference == "internal" ? info.model.wander_ppm * (1 + years) : 0),
          clock.date};
}

Framing::Framing(double radio_rate_hz)
    : factor(static_cast<int>(radio_rate_hz / 249.9e3)), shift(factor >= 8 ? 2 : 1) {
  if (factor < 4)
    throw InputError(setting::kRate,
                     phrase("the radio gave {} S/s, and needs at least 1M to keep its DC spike off the band",
                            radio_rate_hz));
}

}  // namespace bb::live
