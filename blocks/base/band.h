// The frequency bands that are received and emulated.
#pragma once

#include <array>
#include <optional>
#include <string_view>

namespace bb {

/// An EPIRB's come first, in the order of a self-test, which is that of frequency.
enum class Band { homer, ais, satellite, homer_243, craft_27, craft_40, craft_150 };

/// An EPIRB's.
inline constexpr std::array kBands = {Band::homer, Band::ais, Band::satellite};
inline constexpr std::array kAllBands = {Band::homer,    Band::ais,      Band::satellite, Band::homer_243,
                                         Band::craft_27, Band::craft_40, Band::craft_150};

/// The cheapest dongles are this far off, and so a beacon's signals are searched for as far.
inline constexpr double kWorstClockPpm = 100;

struct BandInfo {
  std::string_view name;
  /// Of its recording, and on the command line.
  std::string_view file_name;
  double center_hz;
  /// Signals are looked for this far from the centre: the band itself, and for a beacon's, a reference
  /// kWorstClockPpm off.
  double search_hz;
};

constexpr BandInfo info(Band band) {
  constexpr std::array<BandInfo, kAllBands.size()> kInfo = {{{"121.5 MHz", "homer", 121.5e6, 18.5e3},
                                                             {"AIS", "ais", 162e6, 42e3},
                                                             {"406 MHz", "406", 406.05e6, 72e3},
                                                             {"243 MHz", "243", 243e6, 37e3},
                                                             {"27 MHz", "27", 27.374e6, 620e3},
                                                             {"40 MHz", "40", 39.504e6, 430e3},
                                                             {"150 MHz", "150", 158.57e6, 650e3}}};
  return kInfo[static_cast<size_t>(band)];
}

constexpr bool is_homer(Band band) { return band == Band::homer || band == Band::homer_243; }
constexpr bool is_craft(Band band) { return band >= Band::craft_27; }

/// The band whose centre lies within 1 MHz of this frequency; for a small-craft band, whose edge does.
constexpr std::optional<Band> band_near(double frequency_hz) {
  for (const Band band : kAllBands) {
    const double reach_hz = 1e6 + (is_craft(band) ? info(band).search_hz : 0);
    if (frequency_hz > info(band).center_hz - reach_hz && frequency_hz < info(band).center_hz + reach_hz)
      return band;
  }
  return std::nullopt;
}

constexpr bool is_on_craft_band(double frequency_hz) {
  return is_craft(band_near(frequency_hz).value_or(Band::ais));
}

/// How far from a narrow emission's carrier the spurious domain begins (ITU Radio Regulations, Appendix 3).
inline double spurious_from_hz(Band band) { return band == Band::craft_27 ? 15e3 : 62.5e3; }

}  // namespace bb
