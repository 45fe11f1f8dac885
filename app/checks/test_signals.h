// Checks on the bare carriers and the test signals that a transmitter sends to be measured.
#pragma once

#include "app/checks/evidence.h"

namespace bb {

/// The strongest unit's, on AIS or in the small-craft bands.
Events ais_test_signals(const Evidence& evidence);
Events craft_test_signals(const Evidence& evidence);

/// Only the bare carriers among them, or only the modulated signals.
Events bare_carriers(Events signals);
Events modulated_signals(Events signals);

Check check_test_signal_present(const Events& signals);
/// Checks on a kind of signal that need not be sent: without one they hold back no plan.
void add_limits_if_sent(const Evidence& evidence, const Events& signals,
                        std::initializer_list<std::string_view> ids, Checks& checks);
/// `power_id` is the limit on the carrier's power, which stands in for a calibration.
Check check_out_of_band(const Evidence& evidence, const Events& signals, std::string_view id,
                        std::string_view power_id);

/// An EPIRB's or a SART's (EPIRB D.4.3 to D.4.5), and a Class B unit's (Class B 1.4).
void add_ais_carrier_checks(const Evidence& evidence, const Events& signals, Checks& checks);
void add_class_b_carrier_checks(const Evidence& evidence, const Events& signals, Checks& checks);
/// The bandwidth-time product, the modulation index and the bit rate.
void add_class_b_modulation(const Evidence& evidence, const Events& frames, Checks& checks);

}  // namespace bb
