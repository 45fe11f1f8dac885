#include "app/transmit/packet_test.h"

#include <utility>

#include "app/transmit/interference_test.h"
#include "hw/host_clock.h"

namespace bb::live {
namespace {

void add_packets(const PacketCase& which, const PacketOptions& options, std::array<PacketTally, 2>& tallies,
                 std::vector<Packet>& packets) {
  constexpr size_t kPilots = 4;
  const Measurement output = *options.output_dbm;
  // A strong signal is the harder the stronger it is.
  const double harder_db = (which.wanted_dbm > -90 ? 1 : -1) * output.uncertainty;
  const auto add_pilots = [&] {
    for (size_t i = 0; i < kPilots; ++i)
      packets.push_back({&tallies[i % 2].pilots, pilot_level_dbm(output.value), i % 2});
  };
  const auto add = [&](PacketCount& count, double shift_db, size_t i) {
    Packet& packet = packets.emplace_back(Packet{&count, which.wanted_dbm + shift_db, i % 2});
    if (which.interferer_dbm)
      packet.beside = Packet::Beside{(i / 2 % 2 == 0 ? 1 : -1) * which.interferer_offset_hz,
                                     *which.interferer_dbm + shift_db};
  };
  add_pilots();
  for (size_t i = 0; std::cmp_less(i, 2 * options.packets); ++i) {
    add(tallies[i % 2].harder, harder_db, i);
    add(tallies[i % 2].easier, -harder_db, i);
  }
  add_pilots();
}

}  // namespace

PacketReadings test_receiver(const PacketOptions& options, const Clearance& clearance, const Say& say,
                             const Ask& ask, const std::stop_token& stop) {
  if (clearance.radios.devices.size() != 1 || options.port.empty() || !options.output_dbm)
    throw InputError(phrase("the test of a receiver"),
                     phrase("give one {}, its level with {}, and the unit's output with {}",
                            setting::kTransmitter, setting::kOutputLevel, setting::kUnitPort));
  check_interferer(options.interferer, clearance);
  PacketReadings readings{.output_dbm = *options.output_dbm,
                          .noise_dbc = options.noise_dbc,
                          .interferer_noise_dbc = options.interferer.noise_dbc};
  std::vector<Packet> packets;
  for (const PacketCase& which : kPacketCases) {
    if (!options.asks_for(which.name)) continue;
    std::array<PacketTally, 2>& tallies = readings.tallies[std::string(which.name)];
    if (which.can_be_sent_from(readings.output_dbm)) add_packets(which, options, tallies, packets);
  }
  const double end_s = PacketCounter::time_s(packets.size());
  std::optional<Interlock> interlock(std::in_place, clearance, emulator::Profile{}, end_s,
                                     [&](const Mishap& mishap) { say({describe(mishap)}); });
  readings.radio = interlock->radio().label();
  PacketCounter counter(options.port, options.baud, options.output_dbm->value);
  if (!packets.empty()) {
    say({phrase("ON AIR for {:.0f} s with numbered packets.", end_s)});
    counter.send(packets, *interlock, hw::host_s(), stop);
  }
  for (auto& [name, sides] : readings.tallies) {
    for (PacketTally& tally : sides) tally.was_disturbed = interlock->had_mishap();
  }
  interlock.reset();
  readings.interference = test_interference(options, clearance, counter, say, ask, stop);
  return readings;
}

}  // namespace bb::live
