// Positions from a GNSS receiver on a serial port.
#pragma once

#include <stop_token>

#include "hw/line_port.h"
#include "hw/nmea.h"

namespace bb::hw {

/// Its time is the real time since it was opened, and it waits for that until stopped. Throws InputError.
std::unique_ptr<NmeaInput> open_nmea_port(const std::string& path, int baud, const std::stop_token& stop);

}  // namespace bb::hw
