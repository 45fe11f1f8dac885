// A limit: what one check requires, and of whom.
#pragma once

#include <limits>
#include <span>
#include <string>

#include "blocks/base/band.h"
#include "blocks/base/phrase.h"
#include "blocks/base/quantity.h"

namespace bb {

/// What a limit may depend on. They combine as bits.
enum Trait : unsigned {
  kNew = 1U << 0U,
  kEltDt = 1U << 1U,
  kRls = 1U << 2U,
  kSecondGeneration = 1U << 3U,
  kNotEpirb = 1U << 4U,
  kShortMessage = 1U << 5U,
  kChannel025 = 1U << 6U,
  kChannel028 = 1U << 7U,
  /// An AIS-SART or a man-overboard device.
  kLocator = 1U << 8U,
  kOn243 = 1U << 9U,
  kOn40 = 1U << 10U,
  kOn150 = 1U << 11U,
  kCoastStation = 1U << 12U,
  kFastCall = 1U << 13U,
  kHighSpace = 1U << 14U,
  /// It is known that Japan's rules for EPIRBs with AIS do not hold.
  kFreeOfEpirbRules = 1U << 15U,
  kUserLocation = 1U << 16U,
  kStatedAntenna = 1U << 17U,
  kExtreme = 1U << 18U,
  kRadioTests = 1U << 19U,
};

constexpr unsigned traits_of_band(std::optional<Band> band) {
  return band == Band::homer_243   ? kOn243
         : band == Band::craft_40  ? kOn40
         : band == Band::craft_150 ? kOn150
                                   : 0U;
}

/// Under which rules a limit holds.
enum class Scope { any, both_japanese, epirb };

inline constexpr double kNoBound = std::numeric_limits<double>::infinity();

struct Limit {
  std::string_view id;
  /// Of the signal that it is about; nothing if it is about several, or about none of a beacon's.
  std::optional<Band> band;
  std::string_view title;
  double low = -kNoBound;
  double high = kNoBound;
  std::string_view unit;
  std::string_view clause;
  /// The row holds for a beacon with all of these traits.
  unsigned traits = 0;
  /// What is required, where bounds do not say it.
  std::string_view rule;
  /// What each transmission is measured by, if it is judged by itself.
  std::optional<Quantity> quantity;
  /// The channel that its bounds count from, where there is only one.
  double nominal_hz = 0;
  Scope scope = Scope::any;

  Limit on(double frequency_hz) const;
  Limit only(Scope where) const;

  /// For a row whose bounds count from a channel or a computed value.
  Limit about(double nominal) const;
};

std::span<const Limit> all_limits();
/// The first row with this id that holds for these traits. Throws std::logic_error if there is none.
const Limit& limit_for(std::string_view id, unsigned traits = 0);
/// Gives a stored limit the band and the title of today's row with its id.
void label_from_table(Limit& limit);

/// The channel that a limit on a frequency lies about; nothing if it is another limit, or of several
/// channels.
std::optional<double> channel_of(const Limit& limit);

/// With its band.
Phrase title_of(const Limit& limit);
Phrase limit_text(const Limit& limit);

}  // namespace bb
