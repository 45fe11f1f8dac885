#include "app/transmit/packet_counter.h"

#include <set>

#include "app/checks/packet_errors.h"
#include "app/transmit/duplex_link.h"
#include "blocks/ais/test_traffic.h"
#include "hw/host_clock.h"

namespace bb::live {
namespace {

class PacketSender : public emulator::Transceiver {
 public:
  PacketSender(const std::vector<Packet>& packets, double full_scale_dbm, int first_number)
      : packets_(packets), full_scale_dbm_(full_scale_dbm), first_number_(first_number) {}

  void hear(const Event& /*frame*/) override {}
  bool has_finished() const override { return sent_ == packets_.size(); }

  std::vector<emulator::Emission> take_until(double t_s) override {
    std::vector<emulator::Emission> emissions;
    for (; !has_finished() && PacketCounter::time_s(sent_) < t_s; ++sent_) {
      const Packet& packet = packets_[sent_];
      const double start_s = PacketCounter::time_s(sent_);
      const double channel_hz = packet.side == 0 ? ais::kChannelAHz : ais::kChannelBHz;
      if (const auto& beside = packet.beside) {
        emissions.push_back(
            {{emulator::Slot::Kind::pulse, {start_s - ais::kSlotS / 2, start_s + 1.5 * ais::kSlotS}},
             channel_hz + beside->offset_hz,
             emulator::Interferer{beside->is_plain},
             amplitude_of(beside->level_dbm)});
      }
      emissions.push_back(emulator::frame_at(
          start_s, channel_hz, ais::numbered_report(first_number_ + static_cast<int>(sent_), {}),
          amplitude_of(packet.level_dbm)));
    }
    return emissions;
  }

 private:
  double amplitude_of(double level_dbm) const { return std::sqrt(from_db(level_dbm - full_scale_dbm_)); }

  const std::vector<Packet>& packets_;
  double full_scale_dbm_;
  int first_number_;
  size_t sent_ = 0;
};

}  // namespace

double pilot_level_dbm(double full_scale_dbm) {
  return std::clamp(-60.0, full_scale_dbm - kMostRoomDb, full_scale_dbm - 6);
}

double PacketCounter::time_s(size_t place) {
  // A unit's port at 38,400 baud keeps up with this.
  constexpr double kApartS = 3 * ais::kSlotS;
  return 1 + static_cast<double>(place) * kApartS;
}

void PacketCounter::send(const std::vector<Packet>& packets, Interlock& interlock, double zero_s,
                         const std::stop_token& stop) {
  interlock.start(zero_s);
  PacketSender sender(packets, full_scale_dbm_, next_number_);
  DuplexLink().run(sender, interlock, zero_s, time_s(packets.size()), nullptr, stop);
  // The unit takes a moment to pass the last ones on.
  hw::sleep_for(1);
  std::set<int> heard;
  for (const ais::Message& message : port_.take()) {
    if (const auto number = ais::number_in(message)) heard.insert(*number - next_number_);
  }
  for (size_t place = 0;
       place < packets.size() && (!stop.stop_requested() || time_s(place + 1) < interlock.cut_s()); ++place) {
    ++packets[place].count->sent;
    packets[place].count->heard += heard.contains(static_cast<int>(place)) ? 1 : 0;
  }
  // Speed and course hold no higher number.
  next_number_ = (next_number_ + static_cast<int>(packets.size())) % 3000000;
}

}  // namespace bb::live
