// Makes one self-test of what a radio heard while it went from band to band, in one self-test or two.
#pragma once

#include "app/checks/evidence.h"

namespace bb {

/// No self-test's parts lie further apart than this.
inline constexpr double kSelfTestS = 15;

/// A radio asks for another self-test only after this much silence.
inline constexpr double kSelfTestsApartS = 3;

/// A receiver reports every piece of a plain carrier that is this strong.
inline constexpr double kSurePieceDbhz = 63;

/// All that was heard on a homer's band. A carrier that the radio's peeks at 406 MHz cut into pieces is one
/// again, and an edge that fell within a peek is placed there.
Events carriers_on(Band band, Evidence& evidence);

/// Of a band that was heard in two self-tests, keeps the better hearing. `is_kept` are those that must stay
/// all the same.
void keep_better_hearing(Evidence& evidence, bool (*is_kept)(const Event&, const Events&));

/// Whether nothing of the beacon's can have gone unnoticed on the band in that time.
bool was_watched(const Evidence& evidence, Band band, Interval time);

/// The times about its bursts in which the band was watched, but for the burst itself.
std::vector<Interval> watched_about_bursts(const Evidence& evidence, Band band);

/// When a transmission began, against the burst of its own self-test; nothing if that is in doubt.
std::optional<double> time_from_burst_s(const Evidence& evidence, const Event& event);

}  // namespace bb
