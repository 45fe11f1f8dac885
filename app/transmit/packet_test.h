// Sends the packets by which a Class B unit's receiver is tested.
#pragma once

#include "app/checks/packet_errors.h"
#include "app/transmit/interlock.h"

namespace bb::live {

struct PacketOptions {
  /// Where the unit's AIVDM comes from.
  std::string port;
  int baud = 38400;
  /// The level at the unit's input when the transmitter is at full scale.
  std::optional<Measurement> output_dbm;
  /// On each channel, at each end of that level's uncertainty.
  int packets = 200;
  /// Empty for all.
  std::vector<std::string> cases;
  double noise_dbc = -55;
};

/// Sends numbered packets through the interlock, and counts them in the unit's output. Throws InputError.
PacketReadings test_receiver(const PacketOptions& options, const Clearance& clearance, const Say& say,
                             const std::stop_token& stop);

}  // namespace bb::live
