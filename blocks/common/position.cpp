#include "blocks/common/position.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace bb {

bool Position::on_earth() const { return std::abs(latitude_deg) <= 90 && std::abs(longitude_deg) <= 180; }

double distance_m(Position a, Position b) {
  constexpr double kEarthRadiusM = 6371000;
  constexpr double kRadPerDeg = std::numbers::pi / 180;
  const double north = std::sin((b.latitude_deg - a.latitude_deg) * kRadPerDeg / 2);
  const double east = std::sin((b.longitude_deg - a.longitude_deg) * kRadPerDeg / 2);
  const double shrink = std::cos(a.latitude_deg * kRadPerDeg) * std::cos(b.latitude_deg * kRadPerDeg);
  return 2 * kEarthRadiusM * std::asin(std::min(1.0, std::sqrt(north * north + shrink * east * east)));
}

std::string to_string(Position position) {
  return fmt::format("{:.5f} {}, {:.5f} {}", std::abs(position.latitude_deg),
                     position.latitude_deg < 0 ? 'S' : 'N', std::abs(position.longitude_deg),
                     position.longitude_deg < 0 ? 'W' : 'E');
}

}  // namespace bb
