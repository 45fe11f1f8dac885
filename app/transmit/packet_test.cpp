#include "app/transmit/packet_test.h"

#include <set>
#include <utility>

#include "app/transmit/duplex_link.h"
#include "blocks/ais/nmea.h"
#include "blocks/ais/test_traffic.h"
#include "hw/host_clock.h"
#include "hw/line_port.h"

namespace bb::live {
namespace {

using emulator::Emission;

/// A unit's port at 38,400 baud keeps up with this.
constexpr double kApartS = 3 * ais::kSlotS;
constexpr double kFirstS = 1;
constexpr size_t kPilots = 4;

/// The packets of the cases, one after another; a packet's number is its place.
class PacketSender : public emulator::Transceiver {
 public:
  struct Packet {
    const PacketCase* which;
    PacketCount PacketTally::* count;
    double level_dbm;
    size_t side;
  };

  PacketSender(std::vector<Packet> packets, double full_scale_dbm)
      : packets_(std::move(packets)), full_scale_dbm_(full_scale_dbm) {}

  static double time_s(size_t number) { return kFirstS + static_cast<double>(number) * kApartS; }

  void hear(const Event& /*frame*/) override {}
  bool has_finished() const override { return sent_ == packets_.size(); }

  std::vector<Emission> take_until(double t_s) override {
    std::vector<Emission> emissions;
    for (; !has_finished() && time_s(sent_) < t_s; ++sent_) {
      const Packet& packet = packets_[sent_];
      const PacketCase& which = *packet.which;
      const double amplitude = std::sqrt(from_db(packet.level_dbm - full_scale_dbm_));
      const double start_s = time_s(sent_);
      const double channel_hz = packet.side == 0 ? ais::kChannelAHz : ais::kChannelBHz;
      if (which.interferer_dbm && packet.count != &PacketTally::pilots) {
        emissions.push_back(
            {{emulator::Slot::Kind::pulse, {start_s - ais::kSlotS / 2, start_s + 1.5 * ais::kSlotS}},
             channel_hz + (sent_ / 4 % 2 == 0 ? 1 : -1) * which.interferer_offset_hz,
             emulator::Interferer{},
             amplitude * std::sqrt(from_db(*which.interferer_dbm - which.wanted_dbm))});
      }
      emissions.push_back(emulator::frame_at(start_s, channel_hz,
                                             ais::numbered_report(static_cast<int>(sent_), {}), amplitude));
    }
    return emissions;
  }

 private:
  std::vector<Packet> packets_;
  double full_scale_dbm_;
  size_t sent_ = 0;
};

void add_packets(const PacketCase& which, const PacketOptions& options,
                 std::vector<PacketSender::Packet>& packets) {
  const Measurement output = *options.output_dbm;
  // A strong signal is the harder the stronger it is.
  const double harder_db = (which.wanted_dbm > -90 ? 1 : -1) * output.uncertainty;
  const auto add_pilots = [&] {
    const double level_dbm = std::clamp(-60.0, output.value - kMostRoomDb, output.value - 6);
    for (size_t i = 0; i < kPilots; ++i) packets.push_back({&which, &PacketTally::pilots, level_dbm, i % 2});
  };
  add_pilots();
  for (size_t i = 0; std::cmp_less(i, 2 * options.packets); ++i)
    packets.insert(packets.end(), {{&which, &PacketTally::harder, which.wanted_dbm + harder_db, i % 2},
                                   {&which, &PacketTally::easier, which.wanted_dbm - harder_db, i % 2}});
  add_pilots();
}

std::set<int> read_numbers(hw::LinePort& port, const std::stop_token& stop) {
  std::set<int> numbers;
  ais::SentenceReader reader;
  for (std::vector<std::string> lines; !stop.stop_requested(); lines.clear()) {
    if (!port.read(0, lines)) hw::sleep_for(0.02);
    for (const std::string& line : lines) {
      try {
        const auto message = reader.push(line);
        if (const auto number = message ? ais::number_in(*message) : std::nullopt) numbers.insert(*number);
      } catch (const std::invalid_argument&) {
        // A damaged sentence is a lost packet.
        continue;
      }
    }
  }
  return numbers;
}

}  // namespace

PacketReadings test_receiver(const PacketOptions& options, const Clearance& clearance, const Say& say,
                             const std::stop_token& stop) {
  if (clearance.radios.devices.size() != 1 || options.port.empty() || !options.output_dbm)
    throw InputError(phrase("the test of a receiver"),
                     phrase("give one {}, its level with {}, and the unit's output with {}",
                            setting::kTransmitter, setting::kOutputLevel, setting::kUnitPort));
  PacketReadings readings{.output_dbm = *options.output_dbm, .noise_dbc = options.noise_dbc};
  std::vector<PacketSender::Packet> packets;

  for (const PacketCase& which : kPacketCases) {
    if (!options.cases.empty() && std::ranges::count(options.cases, which.name) == 0) continue;
    readings.tallies[std::string(which.name)] = {};
    if (which.can_be_sent_from(readings.output_dbm)) add_packets(which, options, packets);
  }
  const double end_s = PacketSender::time_s(packets.size());
  std::atomic<bool> was_disturbed = false;
  Interlock interlock(clearance, emulator::Profile{}, end_s, [&](const Mishap& mishap) {
    was_disturbed = true;
    say({describe(mishap)});
  });
  hw::LinePort port(options.port, options.baud);
  std::set<int> heard;
  std::jthread reader([&](const std::stop_token& done) { heard = read_numbers(port, done); });
  say({phrase("ON AIR for {:.0f} s with numbered packets.", end_s)});
  const double zero_s = hw::host_s();
  interlock.start(zero_s);
  PacketSender sender(packets, options.output_dbm->value);
  DuplexLink().run(sender, interlock, zero_s, end_s, nullptr, stop);
  // The unit takes a moment to pass the last ones on.
  hw::sleep_for(1);
  reader = {};
  if (port.has_failed()) throw InputError(options.port, phrase("it was closed or unplugged during the test"));
  for (size_t number = 0; number < packets.size() &&
                          (!stop.stop_requested() || PacketSender::time_s(number + 1) < interlock.cut_s());
       ++number) {
    const PacketSender::Packet& packet = packets[number];
    PacketCount& count = readings.tallies.find(packet.which->name)->second[packet.side].*packet.count;
    ++count.sent;
    count.heard += heard.contains(static_cast<int>(number)) ? 1 : 0;
  }
  for (auto& [name, sides] : readings.tallies) {
    for (PacketTally& tally : sides) tally.was_disturbed = was_disturbed;
  }
  readings.radio = interlock.radio().label();
  return readings;
}

}  // namespace bb::live
