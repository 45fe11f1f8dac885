// Checks on a Class B unit's receiver ("Class B" 1.2 (3)).
#pragma once

#include <array>

#include "app/checks/judge.h"

namespace bb {

inline constexpr const char* kPacketPlan = "packet-error";

struct PacketCase {
  /// After "packet_error." it is the check's id.
  std::string_view name;
  double wanted_dbm;
  /// A carrier with 400 Hz at 3 kHz of deviation.
  std::optional<double> interferer_dbm;
  double interferer_offset_hz = 0;

  const Limit& limit() const { return limit_for("packet_error." + std::string(name)); }
};

inline constexpr PacketCase kPacketCases[] = {{"sensitivity", -107},
                                              {"high", -77},
                                              {"highest", -7},
                                              {"co_channel", -101, -111},
                                              {"adjacent", -101, -31, 25e3}};

struct PacketCount {
  int sent = 0;
  int heard = 0;
};

/// The level is not known exactly, so packets go at both ends of its uncertainty.
struct PacketTally {
  PacketCount harder;
  PacketCount easier;
  /// Plain packets at an easy level, before and after, which show that the unit's output is being read.
  PacketCount pilots;
  /// The radio sent something late or split.
  bool was_disturbed = false;
};

/// `noise_dbc` is what the transmitter spills into the next channel.
Check judge_packets(const PacketCase& which, const PacketTally& tally, double noise_dbc);
/// The worse of AIS 1 and AIS 2, since each has a receiver of its own.
Check judge_channels(const PacketCase& which, std::array<PacketTally, 2> tallies, double noise_dbc);

}  // namespace bb
