// The history as a register of beacons: whose each is, and what falls due for it.
#pragma once

#include "app/history/history.h"
#include "app/record/certificate.h"

namespace bb {

inline constexpr int kDueWithinDays = 90;

struct Due {
  Phrase what;
  Day day;
};

struct RegisteredBeacon {
  std::string identity;
  /// The latest that were given.
  std::string vessel;
  std::string description;
  /// Of its latest certificate, or of its latest test if it has none.
  int64_t last_id = 0;
  Day last_day;
  Verdict last_verdict = Verdict::not_observed;
  /// The earliest first. A beacon whose latest certificate did not pass is due from that day.
  std::vector<Due> dues;
};

/// By vessel, and those with none last. Throws InputError.
std::vector<RegisteredBeacon> register_of(const TestHistory& history);

/// What is overdue, or falls due within kDueWithinDays.
std::vector<Due> due_soon(const RegisteredBeacon& beacon, Day today);

/// Fills in what the technician has left empty from the same beacon's earlier tests: the vessel, the beacon's
/// description and the expiry dates, but never an answer. True if there was anything. Throws InputError.
bool fill_in_from(const TestHistory& history, TestRecord& test);

}  // namespace bb
