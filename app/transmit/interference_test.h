// Counts a Class B unit's packets while a second radio, or an outside generator, interferes.
#pragma once

#include "app/transmit/packet_counter.h"
#include "app/transmit/packet_test.h"

namespace bb::live {

/// Throws InputError if these options do not go together.
void check_interferer(const InterfererOptions& interferer, const Clearance& clearance);

/// One for each case that is asked for. Both radios go through an interlock. Throws InputError.
std::vector<InterferenceRun> test_interference(const PacketOptions& options, const Clearance& clearance,
                                               PacketCounter& counter, const Say& say, const Ask& ask,
                                               const std::stop_token& stop);

}  // namespace bb::live
