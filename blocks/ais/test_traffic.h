// The stations that a test puts on the air. No country has the digits 200, so none is a real one.
#pragma once

#include "blocks/messages/ais_message.h"

namespace bb::ais {

inline constexpr int kTestBaseMmsi = 2000406;
inline constexpr int kTestVesselMmsi = 200000406;
inline constexpr int kTestTrafficMmsi = 200000407;
/// The one text that the test base station sends in messages 12 and 14.
inline constexpr const char* kTestText = "BEACONBENCH TEST";

constexpr bool is_test_station(int mmsi) { return mmsi / 1000000 == 200 || mmsi / 10000 == 200; }
constexpr bool is_test_beacon(int mmsi) { return mmsi / 10000 == 97400; }

/// A message 1 that counts in its course and speed, so that any unit passes it on.
inline Bits numbered_report(int number, Position position) {
  const int laps = number / 3600;
  return encode_position_report(kTestTrafficMmsi, {0, position, laps / 10.0, number % 3600 / 10.0});
}

inline std::optional<int> number_in(const Message& message) {
  if (message.mmsi != kTestTrafficMmsi || !message.report) return std::nullopt;
  const Fields fields(message.bits);
  return 3600 * *fields.number("speed") + *fields.number("course");
}

}  // namespace bb::ais
