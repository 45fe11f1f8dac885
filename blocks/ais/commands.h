// What a base station's messages ask of a Class B carrier-sense station (M.1371 Annex 7, 4.3.3; Annex 8).
#pragma once

#include <array>

#include "blocks/messages/ais_message.h"

namespace bb::ais {

/// Who is listening.
struct Vessel {
  int mmsi = 0;
  Position position;
  int ship_type = 0;
};

/// Message 15.
struct Request {
  int type = 0;
  /// In slots from the interrogation; 0 leaves the choice to the station.
  int offset = 0;
};
std::vector<Request> requests_in(const Message& message, int mmsi);

/// Message 20, on its own channel.
struct Reservation {
  int offset = 0;
  int length = 0;
  int increment = 0;
  double timeout_s = 0;

  /// The slot counts from that of the message.
  bool holds(long slot) const;
};
std::vector<Reservation> reservations_in(const Message& message);

/// Message 22.
struct Channels {
  /// 0 for a channel that is not known.
  std::array<double, 2> frequencies_hz = {kChannelAHz, kChannelBHz};
  /// 0 sends on both, 1 on the first and 2 on the second.
  int mode = 0;

  bool operator==(const Channels&) const = default;
};
std::optional<Channels> channels_in(const Message& message, const Vessel& vessel);
/// Whether a message 22 names stations, not an area. Only then does its mode outrank an assignment's.
bool is_addressed(const Message& message);
/// Whether every unit must reach this channel (3.2).
inline bool is_in_class_b_band(double frequency_hz) {
  return frequency_hz > 161.5e6 - 12.5e3 && frequency_hz < kChannelBHz + 12.5e3;
}

/// From this time of the UTC day until the next of the two half minutes in each quarter hour in which a unit
/// may lend a receiver to DSC (Table 45). Within one it is negative, and counts from its start.
double until_dsc_watch_s(double time_of_day_s);
inline constexpr double kDscWatchS = 30;

/// Message 23.
struct Assignment {
  int mode = 0;
  std::optional<double> interval_s;
  double quiet_s = 0;
};
/// `usual_s` is the autonomous interval, from which "next shorter" and "next longer" count.
std::optional<Assignment> assignment_in(const Message& message, const Vessel& vessel, double usual_s);

inline bool is_base_station(int mmsi) { return mmsi < 10000000; }
/// Whether a repeater sent it, and not the station that it names.
inline bool is_repeated(const Message& message) { return message.bits.get(7, 8) != 0; }

/// Whether carrier-sense stations time their slots by this message (4.3.1.1.1).
bool is_sync_source(const Message& message);
/// Messages 20 and 23 hold within this distance of their base station.
inline constexpr double kBaseReachM = 120 * 1852;

/// Of message 18 (3.5.2), and of message 24.
inline double report_interval_s(std::optional<double> speed_kn) { return speed_kn > 2 ? 30 : 180; }
inline constexpr double kStaticIntervalS = 360;
/// The time about a report's nominal one within which its slot is chosen (Table 41).
inline double selection_s(double interval_s) { return std::min(10.0, interval_s / 3); }

}  // namespace bb::ais
