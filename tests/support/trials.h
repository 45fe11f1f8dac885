// A transmission with random true values, in and out of tolerance, measured by its receiver.
#pragma once

#include <map>

#include "blocks/stream/event.h"
#include "tests/support/printers.h"

namespace bb::test {

struct Trial {
  /// Nothing unless exactly one valid event came, with the message that was sent.
  std::optional<Event> event;
  /// Valid events with any other message.
  int wrong = 0;
  std::map<Quantity, double> truth;
};

/// `nominal` keeps the modulation within tolerance, for measuring sensitivity.
Trial run_trial(EventType type, double cn0_dbhz, uint64_t seed, bool nominal = false);

/// The accuracy asked of each measurement at 95 dB-Hz; 0 where only the uncertainty is checked.
std::vector<std::pair<Quantity, double>> accuracy_targets(EventType type);

/// How one measurement fared over many trials.
struct Score {
  std::vector<double> errors;
  std::vector<double> uncertainties;
  int held = 0;
};
std::map<Quantity, Score> score_trials(EventType type, double cn0_dbhz, int trials);

}  // namespace bb::test
