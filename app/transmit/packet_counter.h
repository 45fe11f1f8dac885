// Sends numbered packets to a Class B unit, and counts them in its output.
#pragma once

#include "app/model/readings.h"
#include "app/transmit/interlock.h"
#include "app/transmit/unit_port.h"

namespace bb::live {

struct Packet {
  /// A second signal from the same radio, for the length of the packet.
  struct Beside {
    double offset_hz;
    double level_dbm;
    bool is_plain = false;
  };

  /// Where it is counted.
  PacketCount* count;
  double level_dbm;
  /// 0 for AIS 1, and 1 for AIS 2.
  size_t side;
  std::optional<Beside> beside;
};

/// Of the plain, strong packets that show that the unit's output is being read.
double pilot_level_dbm(double full_scale_dbm);

class PacketCounter {
 public:
  /// Throws InputError.
  PacketCounter(const std::string& port, int baud, double full_scale_dbm)
      : port_(port, baud), full_scale_dbm_(full_scale_dbm) {}

  /// When the packet at this place is sent, and so how long that many take.
  static double time_s(size_t place);

  /// Starts the interlock at this host time, and runs it to its end. Throws InputError.
  void send(const std::vector<Packet>& packets, Interlock& interlock, double zero_s,
            const std::stop_token& stop);

 private:
  UnitPort port_;
  double full_scale_dbm_;
  /// No number is used twice, so a late sentence is never taken for a later packet.
  int next_number_ = 0;
};

}  // namespace bb::live
