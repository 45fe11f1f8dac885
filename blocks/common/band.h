#pragma once

#include <array>
#include <string_view>

namespace bb {

/// In the order of a self-test, which is that of frequency.
enum class Band { homer, ais, satellite };

inline constexpr std::array kBands = {Band::homer, Band::ais, Band::satellite};

struct BandInfo {
  std::string_view name;
  /// Of its recording, and on the command line.
  std::string_view file_name;
  double center_hz;
  /// Signals are looked for this far from the centre: the band itself, and a reference 20 ppm off.
  double search_hz;
};

constexpr BandInfo info(Band band) {
  constexpr std::array<BandInfo, 3> kInfo = {{{"121.5 MHz", "homer", 121.5e6, 12.5e3},
                                              {"AIS", "ais", 162e6, 29e3},
                                              {"406 MHz", "406", 406.05e6, 58.5e3}}};
  return kInfo[static_cast<size_t>(band)];
}

}  // namespace bb
