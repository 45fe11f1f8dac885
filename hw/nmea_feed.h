// Stands in for a ship's GNSS receiver at a beacon's navigation input (IEC 61162-1; EPIRB B.2).
#pragma once

#include <atomic>
#include <string>
#include <thread>

#include "hw/utc.h"

namespace bb::hw {

/// A GGA, a GNS and an RMC sentence of a receiver at rest.
std::string position_sentences(double latitude_deg, double longitude_deg, UtcTime time);

/// Writes those once a second to a serial port at 4800 baud, or to the end of a file, until it is destroyed.
class NmeaFeed {
 public:
  /// Throws InputError.
  NmeaFeed(const std::string& path, double latitude_deg, double longitude_deg);
  NmeaFeed(const NmeaFeed&) = delete;
  NmeaFeed& operator=(const NmeaFeed&) = delete;
  ~NmeaFeed();

  bool has_failed() const { return has_failed_; }

 private:
  int descriptor_;
  std::atomic<bool> has_failed_ = false;
  std::jthread thread_;
};

}  // namespace bb::hw
