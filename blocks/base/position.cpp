#include "blocks/base/position.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace bb {

namespace {

constexpr double kEarthRadiusM = 6371000;
constexpr double kRadPerDeg = std::numbers::pi / 180;

}  // namespace

bool Position::on_earth() const { return std::abs(latitude_deg) <= 90 && std::abs(longitude_deg) <= 180; }

double distance_m(Position a, Position b) {
  const double north = std::sin((b.latitude_deg - a.latitude_deg) * kRadPerDeg / 2);
  const double east = std::sin((b.longitude_deg - a.longitude_deg) * kRadPerDeg / 2);
  const double shrink = std::cos(a.latitude_deg * kRadPerDeg) * std::cos(b.latitude_deg * kRadPerDeg);
  return 2 * kEarthRadiusM * std::asin(std::min(1.0, std::sqrt(north * north + shrink * east * east)));
}

double degrees_east(double from_deg, double to_deg) { return std::fmod(to_deg - from_deg + 720, 360); }

bool is_in_area(Position position, Position north_east, Position south_west) {
  const double west_deg = south_west.longitude_deg;
  return position.latitude_deg >= south_west.latitude_deg &&
         position.latitude_deg <= north_east.latitude_deg &&
         degrees_east(west_deg, position.longitude_deg) <= degrees_east(west_deg, north_east.longitude_deg);
}

Position sailed(Position from, double course_deg, double metres) {
  if (metres == 0) return from;
  const double arc_rad = metres / kEarthRadiusM;
  const double from_rad = from.latitude_deg * kRadPerDeg;
  const double north_rad = arc_rad * std::cos(course_deg * kRadPerDeg);
  if (std::abs(from_rad + north_rad) >= std::numbers::pi / 2)
    return {std::copysign(90, from_rad + north_rad), from.longitude_deg};
  // The mean scale of Mercator's chart along the way.
  const double scale =
      std::abs(north_rad) < 1e-9
          ? 1 / std::cos(from_rad)
          : (std::asinh(std::tan(from_rad + north_rad)) - std::asinh(std::tan(from_rad))) / north_rad;
  const double east_rad = arc_rad * std::sin(course_deg * kRadPerDeg) * scale;
  return {from.latitude_deg + north_rad / kRadPerDeg,
          std::remainder(from.longitude_deg + east_rad / kRadPerDeg, 360)};
}

std::string to_string(Position position) {
  return fmt::format("{:.5f} {}, {:.5f} {}", std::abs(position.latitude_deg),
                     position.latitude_deg < 0 ? 'S' : 'N', std::abs(position.longitude_deg),
                     position.longitude_deg < 0 ? 'W' : 'E');
}

}  // namespace bb
