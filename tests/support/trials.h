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
/// A nominal signal in a stream that is no wider than it needs, which is several times quicker. The second
/// generation's meter has no say in what is valid, so a long run may skip it.
Trial run_narrow_trial(EventType type, double cn0_dbhz, uint64_t seed, bool skips_meter = false);

/// The same through a model's front end, whose flaws are drawn over 10 dB either way, at 70 to 100 dB-Hz. The
/// beacon has quirks, and in every third trial a hand moves. Every other radio has just been calibrated.
Trial run_radio_trial(EventType type, std::string_view model, uint64_t seed);

/// The accuracy asked of each measurement at 95 dB-Hz; 0 where only the uncertainty is checked.
std::vector<std::pair<Quantity, double>> accuracy_targets(EventType type);

/// How one measurement fared over many trials.
struct Score {
  std::vector<double> errors;
  std::vector<double> uncertainties;
  int held = 0;
  /// Trials that should have given it, and did not.
  int missed = 0;
};
std::map<Quantity, Score> score_trials(EventType type, double cn0_dbhz, int trials);
std::map<Quantity, Score> score_radio_trials(EventType type, std::string_view model, int trials);

}  // namespace bb::test
