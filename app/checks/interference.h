// Checks on a Class B unit's receiver beside a strong signal ("Class B" 1.2 (3) e, f and g).
#pragma once

#include "app/checks/judge.h"
#include "app/model/readings.h"

namespace bb {

/// The wanted signal's level in all three.
inline constexpr double kInterferedDbm = -101;

/// What the operator knows of where the unit may respond.
struct ResponseHints {
  std::optional<double> first_if_hz;
  std::vector<double> stated_hz;
};

std::vector<InterferencePoint> response_points(const ResponseHints& hints);
std::vector<InterferencePoint> intermodulation_points(const ResponseHints& hints);
std::vector<InterferencePoint> blocking_points(const ResponseHints& hints);

struct InterferenceCase {
  /// After "packet_error." it is the check's id.
  std::string_view name;
  std::vector<InterferencePoint> (*points)(const ResponseHints&);

  const Limit& limit() const { return limit_for("packet_error." + std::string(name)); }
};

inline constexpr InterferenceCase kInterferenceCases[] = {{"spurious_response", response_points},
                                                          {"intermodulation", intermodulation_points},
                                                          {"blocking", blocking_points}};

/// One check for each of its runs. The worst point decides.
void add_interference_checks(const PacketReadings& readings, Checks& checks);

/// Of these cases and of those in packet_errors.h.
bool is_packet_case(std::string_view name);
std::string packet_case_names();

}  // namespace bb
