// Checks that each signal was sent.
#pragma once

#include "app/checks/evidence.h"

namespace bb {

/// When a signal is due.
enum class Occasion {
  /// Whichever the beacon's transmissions show it to be in.
  either,
  self_test,
  active,
};

/// The time in which a band's part of the self-test must have fallen, judging by the other parts.
Interval self_test_window(const Evidence& evidence, Band band);

/// Passes if the beacon was heard on the band. Fails only if it was not, while the whole band was heard
/// for long enough and held nothing unread.
Check check_presence(const Evidence& evidence, Band band, Occasion occasion);

}  // namespace bb
