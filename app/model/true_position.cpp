#include "app/model/true_position.h"

#include <filesystem>

#include "app/model/parse.h"
#include "blocks/dsp/statistics.h"
#include "hw/bad_value.h"
#include "hw/nmea_port.h"
#include "hw/text.h"

namespace bb {
namespace {

/// What a plain receiver is good to, at 95 %, for each unit of HDOP.
constexpr double kRangeErrorM = 8;
constexpr double kPortListeningS = 3.5;

TruePosition average_fixes(hw::NmeaInput& input, double until_s) {
  std::vector<Position> fixes;
  std::vector<double> hdops;
  while (const auto epoch = input.next_until(until_s)) {
    if (!epoch->fix) continue;
    fixes.push_back({epoch->fix->latitude_deg, epoch->fix->longitude_deg});
    hdops.push_back(epoch->fix->hdop.value_or(2));
  }
  if (fixes.empty()) throw BadValue(phrase("it gives no fix"));
  // As steps from the first, so that fixes on both sides of 180° agree.
  Position middle = fixes[0];
  const auto count = static_cast<double>(fixes.size());
  for (const Position& fix : fixes) {
    middle.latitude_deg += (fix.latitude_deg - fixes[0].latitude_deg) / count;
    middle.longitude_deg += std::remainder(fix.longitude_deg - fixes[0].longitude_deg, 360) / count;
  }
  middle.longitude_deg = std::remainder(middle.longitude_deg, 360);
  std::vector<double> scatter_m;
  scatter_m.reserve(fixes.size());
  for (const Position& fix : fixes) scatter_m.push_back(distance_m(fix, middle));
  return {middle, std::max(kRangeErrorM * median(hdops), quantile(scatter_m, 0.95))};
}

}  // namespace

TruePosition to_true_position(const std::string& text) {
  const size_t colon = text.rfind(':');
  if (hw::is_port(text) || (colon != std::string::npos && hw::is_port(text.substr(0, colon)))) {
    const bool has_baud = !hw::is_port(text);
    return average_fixes(*hw::open_nmea_port(has_baud ? text.substr(0, colon) : text,
                                             has_baud ? to_baud(text.substr(colon + 1)) : 4800, {}),
                         kPortListeningS);
  }
  if (std::error_code ignored; std::filesystem::exists(text, ignored))
    return average_fixes(*hw::open_nmea_log(text), 1e9);
  const std::vector<std::string> parts = split(text, ',');
  if (parts.size() < 2 || parts.size() > 3)
    throw BadValue(
        phrase("give LAT,LON in degrees, such as 35.3,139.7; or an NMEA log or a serial port that exists"));
  TruePosition place{
      {to_number(hw::trimmed(parts[0]), -90, 90), to_number(hw::trimmed(parts[1]), -180, 180)}};
  if (parts.size() == 3) place.uncertainty_m = to_number(hw::trimmed(parts[2]), 0, 1e5);
  return place;
}

}  // namespace bb
