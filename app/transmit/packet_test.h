// Sends the packets by which a Class B unit's receiver is tested.
#pragma once

#include "app/checks/interference.h"
#include "app/checks/packet_errors.h"
#include "app/radios/ask.h"
#include "app/transmit/interlock.h"

namespace bb::live {

/// Where the strong signal of the spurious response, intermodulation and blocking cases comes from.
struct InterfererOptions {
  /// A second radio, and the level at the unit when it is at full scale.
  RadioOptions radio;
  std::optional<Measurement> output_dbm;
  /// The operator sets an outside generator instead, step by step.
  bool is_generator = false;
  /// What either spills into the wanted channel.
  double noise_dbc = -55;
  ResponseHints responses;

  bool is_given() const { return is_generator || !radio.devices.empty(); }
};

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
  InterfererOptions interferer;

  bool asks_for(std::string_view name) const { return cases.empty() || std::ranges::count(cases, name) > 0; }
};

/// Sends numbered packets through the interlock, and counts them in the unit's output. Throws InputError.
PacketReadings test_receiver(const PacketOptions& options, const Clearance& clearance, const Say& say,
                             const Ask& ask, const std::stop_token& stop);

}  // namespace bb::live
