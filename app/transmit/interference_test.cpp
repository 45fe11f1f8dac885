#include "app/transmit/interference_test.h"

#include "app/transmit/by_products.h"
#include "hw/host_clock.h"

namespace bb::live {
namespace {

/// How well a generator's level is taken to be known at the unit.
constexpr double kGeneratorDoubtDb = 1;

class InterferenceTest {
 public:
  InterferenceTest(const PacketOptions& options, const Clearance& clearance, PacketCounter& counter,
                   const Say& say, const Ask& ask, const std::stop_token& stop)
      : options_(options),
        interferer_(options.interferer),
        clearance_(clearance),
        counter_(counter),
        say_(say),
        ask_(ask),
        stop_(stop),
        // The ratio of the two levels is what counts, so the wanted one bears both uncertainties.
        doubt_db_(options.output_dbm->uncertainty +
                  (interferer_.output_dbm ? interferer_.output_dbm->uncertainty : kGeneratorDoubtDb)) {}

  InterferenceRun run(const InterferenceCase& which) {
    InterferenceRun readings{.name = std::string(which.name),
                             .is_required = interferer_.is_given() || !options_.cases.empty()};
    const std::vector<InterferencePoint> points = which.points(interferer_.responses);
    readings.obstacle = obstacle_to(points);
    if (!readings.obstacle.empty()) return readings;
    readings.tallies.reserve(points.size());
    for (const InterferencePoint& point : points) readings.tallies.push_back({point});
    send_pilots(readings.pilots);
    for (size_t step = 0; step < points.size() && !has_ended(); ++step)
      measure(phrase("{}, step {} of {}.", looked_up(which.limit().title), step + 1, points.size()),
              readings.tallies[step]);
    send_pilots(readings.pilots);
    if (is_unanswered_ && !stop_.stop_requested())
      readings.obstacle =
          phrase("Nobody confirmed a step for the generator; run the test where you can answer.");
    return readings;
  }

 private:
  bool has_ended() const { return is_unanswered_ || stop_.stop_requested(); }

  Phrase obstacle_to(const std::vector<InterferencePoint>& points) const {
    if (!interferer_.is_given())
      return phrase("It needs a strong second signal; give {} or {}.", setting::kInterferer,
                    setting::kGenerator);
    if (points.empty())
      return phrase("The frequencies depend on the unit's design; give {} or {} from its manual.",
                    setting::kUnitIf, setting::kResponses);
    const auto lacks = [](Setting level, Measurement given, double weakest_dbm, double strongest_dbm) {
      const double least_dbm = strongest_dbm + 3 + given.uncertainty;
      const double most_dbm = weakest_dbm + kMostRoomDb;
      return given.value >= least_dbm && given.value <= most_dbm
                 ? Phrase()
                 : phrase("It needs an attenuator that makes {} {:.0f} to {:.0f}.", level,
                          std::ceil(least_dbm), most_dbm);
    };
    const auto [weakest, strongest] = std::ranges::minmax(points, {}, &InterferencePoint::level_dbm);
    const double own_dbm = strongest.carrier_offset_hz != 0 ? strongest.level_dbm : kInterferedDbm;
    return sentences({lacks(setting::kOutputLevel, {options_.output_dbm->value, doubt_db_}, own_dbm, own_dbm),
                      interferer_.is_generator ? Phrase()
                                               : lacks(setting::kInterfererLevel, *interferer_.output_dbm,
                                                       weakest.level_dbm, strongest.level_dbm)});
  }

  bool confirm(const Phrase& step) {
    is_unanswered_ = !ask_ || !ask_(step, stop_);
    return !is_unanswered_;
  }

  Interlock open(const Clearance& clearance, size_t packets) const {
    return {clearance, emulator::Profile{}, PacketCounter::time_s(packets),
            [this](const Mishap& mishap) { say_({describe(mishap)}); }};
  }

  /// With no interferer, so that a unit that it blocks altogether is told from one that is not being read.
  void send_pilots(PacketCount& pilots) {
    if (has_ended() || (interferer_.is_generator && !confirm(phrase("Switch the generator's output off."))))
      return;
    std::vector<Packet> packets(8, {&pilots, pilot_level_dbm(options_.output_dbm->value), 0});
    for (size_t i = 0; i < packets.size(); ++i) packets[i].side = i % 2;
    Interlock interlock = open(clearance_, packets.size());
    counter_.send(packets, interlock, hw::host_s(), stop_);
  }

  std::vector<Packet> packets_for(InterferenceTally& reading) const {
    const InterferencePoint& point = reading.point;
    // Two strong signals from one radio would make the very product that is looked for.
    const auto carrier = point.carrier_offset_hz != 0
                             ? std::optional(Packet::Beside{point.carrier_offset_hz, point.level_dbm, true})
                             : std::nullopt;
    std::vector<Packet> packets;
    for (int i = 0; i < options_.packets; ++i)
      packets.insert(packets.end(),
                     {{&reading.tally.harder, kInterferedDbm - doubt_db_, point.side, carrier},
                      {&reading.tally.easier, kInterferedDbm + doubt_db_, point.side, carrier}});
    return packets;
  }

  void measure(const Phrase& heading, InterferenceTally& reading) {
    const InterferencePoint& point = reading.point;
    // Nor is the operator led to a distress frequency.
    reading.obstacle = objection_to_interferer(point.frequency_hz);
    if (!reading.obstacle.empty()) return;
    const std::vector<Packet> packets = packets_for(reading);
    const double end_s = PacketCounter::time_s(packets.size());
    const Phrase on_air = sentences({heading, phrase("ON AIR for {:.0f} s with numbered packets.", end_s)});
    if (interferer_.is_generator) {
      if (!confirm(sentences({heading, generator_step(point)}))) return;
      Interlock wanted = open(clearance_, packets.size());
      say_({on_air});
      counter_.send(packets, wanted, hw::host_s(), stop_);
      reading.tally.was_disturbed = wanted.had_mishap();
      return;
    }
    Interlock second = open({clearance_.is_shielded, interferer_.radio}, packets.size());
    reading.obstacle = second.obstacle_to(point.frequency_hz);
    if (!reading.obstacle.empty()) return;
    Interlock wanted = open(clearance_, packets.size());
    const std::stop_callback on_stop(stop_, [&] { second.stop(); });
    say_({on_air});
    const double zero_s = hw::host_s();
    second.start(zero_s);
    second.send({{emulator::Slot::Kind::pulse, {PacketCounter::time_s(0) - 0.2, end_s + 0.1}},
                 point.frequency_hz,
                 emulator::Interferer{point.is_plain},
                 std::sqrt(from_db(point.level_dbm - interferer_.output_dbm->value))});
    counter_.send(packets, wanted, zero_s, stop_);
    second.finish();
    reading.tally.was_disturbed = wanted.had_mishap();
    reading.had_gap = second.had_mishap();
  }

  static Phrase generator_step(const InterferencePoint& point) {
    return phrase("Set the generator to {:.4f} MHz, {}, and to {:.0f} dBm at the unit. Switch its output on.",
                  point.frequency_hz / 1e6,
                  point.is_plain ? phrase("unmodulated") : phrase("FM with 400 Hz at 3 kHz of deviation"),
                  point.level_dbm);
  }

  const PacketOptions& options_;
  const InterfererOptions& interferer_;
  const Clearance& clearance_;
  PacketCounter& counter_;
  const Say& say_;
  const Ask& ask_;
  const std::stop_token& stop_;
  double doubt_db_;
  bool is_unanswered_ = false;
};

}  // namespace

void check_interferer(const InterfererOptions& interferer, const Clearance& clearance) {
  const bool has_radio = !interferer.radio.devices.empty();
  if (has_radio && interferer.is_generator)
    throw InputError(setting::kInterferer, phrase("give either this or {}", setting::kGenerator));
  if (has_radio != interferer.output_dbm.has_value())
    throw InputError(setting::kInterferer,
                     phrase("give both this and its level, {}", setting::kInterfererLevel));
  if (has_radio && interferer.radio.devices == clearance.radios.devices)
    throw InputError(setting::kInterferer, phrase("it must be another radio than {}", setting::kTransmitter));
}

std::vector<InterferenceRun> test_interference(const PacketOptions& options, const Clearance& clearance,
                                               PacketCounter& counter, const Say& say, const Ask& ask,
                                               const std::stop_token& stop) {
  InterferenceTest test(options, clearance, counter, say, ask, stop);
  std::vector<InterferenceRun> runs;
  for (const InterferenceCase& which : kInterferenceCases) {
    if (options.asks_for(which.name)) runs.push_back(test.run(which));
  }
  return runs;
}

}  // namespace bb::live
