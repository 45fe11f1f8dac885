#pragma once

#include <stop_token>

#include "hw/nmea.h"

namespace bb::hw {

inline constexpr const char* kBaudRateAdvice = "give 4800, 9600, 19200, 38400, 57600 or 115200";
bool is_baud_rate(int baud);

/// Whether the path names a serial port or a named pipe, not a log.
bool is_port(const std::string& path);
/// Its time is the real time since it was opened, and it waits for that until stopped. Throws InputError.
std::unique_ptr<NmeaInput> open_nmea_port(const std::string& path, int baud, const std::stop_token& stop);
}  // namespace bb::hw
