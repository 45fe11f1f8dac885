// Latitude and longitude, with distances, courses and areas.
#pragma once

#include <string>

namespace bb {

inline constexpr double kLightMetresPerSecond = 299792458;
inline constexpr double kMetresPerKnotSecond = 1852.0 / 3600;

struct Position {
  double latitude_deg = 0;
  double longitude_deg = 0;

  bool on_earth() const;
  bool operator==(const Position&) const = default;
};

/// Great-circle distance on a sphere of the Earth's mean radius.
double distance_m(Position a, Position b);
/// From 0 to 360.
double degrees_east(double from_deg, double to_deg);
/// The area may lie across 180 degrees.
bool is_in_area(Position position, Position north_east, Position south_west);
/// Along a rhumb line, which ends at a pole.
Position sailed(Position from, double course_deg, double metres);
/// Such as "42.65444 N, 2.95222 E".
std::string to_string(Position position);

}  // namespace bb
