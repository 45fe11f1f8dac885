// Checks on a Class B unit's receiver ("Class B" 1.2 (3)).
#pragma once

#include <array>

#include "app/checks/judge.h"
#include "app/model/readings.h"

namespace bb {

/// The strongest signal lies at most this far below full scale, so that even 8 bits shape it.
inline constexpr double kMostRoomDb = 30;

struct PacketCase {
  /// After "packet_error." it is the check's id.
  std::string_view name;
  double wanted_dbm;
  /// A carrier with 400 Hz at 3 kHz of deviation.
  std::optional<double> interferer_dbm;
  double interferer_offset_hz = 0;

  const Limit& limit() const { return limit_for("packet_error." + std::string(name)); }
  /// The least and the greatest full scale, in dBm at the unit, from which it can be sent.
  std::pair<double, double> outputs_dbm(double uncertainty_db) const;
  bool can_be_sent_from(Measurement output_dbm) const;
};

inline constexpr PacketCase kPacketCases[] = {{"sensitivity", -107},
                                              {"high", -77},
                                              {"highest", -7},
                                              {"co_channel", -101, -111},
                                              {"adjacent", -101, -31, 25e3}};

/// Wilson's 95 % interval for the part that is lost.
Measurement lost_part(PacketCount count);

/// By the part that was lost, if the pilots show that the unit's output was read.
Check judge_tally(const Limit& limit, const PacketTally& tally);
/// `noise_dbc` is what the transmitter spills into the next channel.
Check judge_packets(const PacketCase& which, const PacketTally& tally, double noise_dbc);
/// The worse of AIS 1 and AIS 2, since each has a receiver of its own.
Check judge_channels(const PacketCase& which, std::array<PacketTally, 2> tallies, double noise_dbc);

/// One check for each case that was asked for.
void add_packet_checks(const PacketReadings& readings, Checks& checks);

}  // namespace bb
