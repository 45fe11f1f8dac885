#pragma once

#include <string>

namespace bb {

struct Position {
  double latitude_deg = 0;
  double longitude_deg = 0;

  bool on_earth() const;
  bool operator==(const Position&) const = default;
};

/// Great-circle distance on a sphere of the Earth's mean radius.
double distance_m(Position a, Position b);
/// Such as "42.65444 N, 2.95222 E".
std::string to_string(Position position);

}  // namespace bb
