// Checks on what the beacon's AIS messages say, and when they come.
#pragma once

#include "app/checks/evidence.h"

namespace bb {

inline const Phrase kAisGapped = phrase("AIS was not heard throughout; record it without gaps.");

/// The beacon's pulses, in the bursts of eight that it sends once a minute.
std::vector<Events> ais_bursts(const Evidence& evidence);
/// Whether the time between two pulses is known well enough to tell how many were due in it.
bool can_count_pulses(const Event& from, const Event& to);

/// The eight-burst cycle of EPIRB D.2.7.1. A pulse left out for a 406 MHz burst is told from a missing one.
Check check_ais_sequence(const Evidence& evidence);
/// A slot of the cycle that was heard to be empty.
struct Absence {
  double t_s = 0;
  ais::Channel channel = ais::Channel::unknown;
  /// It made way for a 406 MHz burst.
  bool is_lawful = false;
};
std::vector<Absence> find_absences(const Evidence& evidence);

/// A SART's or a man-overboard device's one burst under test.
Check check_test_burst(const Evidence& evidence);

/// Each pulse against the 75-slot grid of its burst.
Check check_slot_timing(const Evidence& evidence);

Check check_ais_hex_id(const Evidence& evidence);
/// The AIS position against the 406 MHz one.
Check check_ais_position(const Evidence& evidence);
Check check_position_update(const Evidence& evidence);
/// How a report without a current fix is marked; nothing if there was no such report.
std::optional<Check> check_no_fix(const Evidence& evidence);

/// Each gives nothing if no such message was heard.
std::optional<Check> check_first_fix(const Evidence& evidence);
std::optional<Check> check_repeat_indicator(const Evidence& evidence);

/// A warning if `text` goes on after what is expected; empty if it does not.
Phrase suffix_warning(const std::string& text, size_t expected_size);

}  // namespace bb
