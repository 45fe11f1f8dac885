#include "tests/support/interleave_trial.h"

#include <algorithm>

#include "app/checks/evidence.h"
#include "blocks/ais/modulator.h"
#include "blocks/fgb/codec.h"
#include "blocks/fgb/modulator.h"
#include "blocks/homer/modulator.h"
#include "blocks/messages/ais_constants.h"
#include "blocks/sgb/codec.h"
#include "blocks/sgb/modulator.h"
#include "flowgraph/transmit.h"
#include "hw/sigmf.h"
#include "tests/support/ships.h"

namespace bb::test {
namespace {

constexpr Position kBerth = {35.3, 139.7};
/// Of a frame of 168 bits, from the start of its slot.
constexpr Interval kPulseOnS = {0.0006, 0.024};

class BeaconMaker {
 public:
  BeaconMaker(Generation generation, Overlap fault, Random& random)
      : is_first_(generation == Generation::first), fault_(fault), random_(random) {}

  ActiveBeacon make(int bursts) && {
    for (double t_s = random_.between(1, 3); std::ssize(bursts_) < bursts;
         t_s += is_first_ ? random_.between(47.6, 52.4) : random_.between(25.1, 34.9))
      bursts_.push_back({t_s, t_s + (is_first_ ? 0.52 : 1)});
    beacon_.duration_s = bursts_.back().end_s + 4;
    const double first_s = first_pulse_s();
    add_bursts();
    add_pulses(first_s);
    add_homer();
    for (Transmission& report : reports_of(honest_ships(3, random_), beacon_.duration_s, random_)) {
      report.placement.amplitude = random_.between(0.002, 0.02);
      beacon_.scene.push_back(std::move(report));
    }
    return std::move(beacon_);
  }

 private:
  double amplitude() { return random_.between(0.15, 0.5); }

  void note_overlaps(Interval time, const std::vector<Interval>& others) {
    for (const Interval& other : others) {
      const Interval both = {std::max(time.begin_s, other.begin_s), std::min(time.end_s, other.end_s)};
      if (both.length_s() > 0) beacon_.overlaps.push_back(both);
    }
  }

  void add_bursts() {
    const Bits bits =
        is_first_ ? fgb::encode(
                        {{{"country", 431}, {"protocol_code", 14}, {"data", random_.below(1 << 20)}}, kBerth})
                  : sgb::encode({{{"country", 431},
                                  {"test_protocol", 1},
                                  {"tac", 9999},
                                  {"serial", random_.below(9999)},
                                  {"position_age_minutes", 0}},
                                 kBerth});
    beacon_.hex_id = (is_first_ ? fgb::decode(bits) : sgb::decode(bits, false)).hex_id;
    const Waveform waveform =
        is_first_ ? fgb::modulate(bits) : sgb::modulate(bits, {.pulse = sgb::PulseShape::root_raised_cosine});
    const double frequency_hz =
        is_first_ ? random_.one_of({406.031e6, 406.037e6, 406.04e6}) : sgb::kCarrierHz;
    Placement placement = {.offset_hz = random_.between(-500, 500), .amplitude = amplitude()};
    for (const Interval& burst : bursts_) {
      placement.t_s = burst.begin_s;
      beacon_.scene.push_back({waveform, frequency_hz, placement});
    }
  }

  /// In one of UTC's slots, as the ships are. The last burst moves a little to meet its pulse.
  double first_pulse_s() {
    const auto in_slot = [](double t_s) { return t_s - std::remainder(t_s, ais::kSlotS); };
    Interval& last = bursts_.back();
    if (fault_ != Overlap::pulse_in_burst) return in_slot(bursts_[0].end_s + random_.between(4, 12));
    const double hit_s =
        random_.between(last.begin_s + 0.0101 - kPulseOnS.end_s, last.end_s - 0.0101 - kPulseOnS.begin_s);
    last = {last.begin_s + in_slot(hit_s) - hit_s, last.end_s + in_slot(hit_s) - hit_s};
    double t_s = in_slot(hit_s) - 2 * static_cast<double>(random_.below(8));
    while (t_s > 60) t_s -= 60;
    return t_s;
  }

  void add_pulses(double first_s) {
    const auto first_timeout = static_cast<int>(random_.below(8));
    Placement placement = {.offset_hz = random_.between(-300, 300), .amplitude = amplitude()};
    for (int number = 0;; ++number) {
      const int minute = number / 8;
      const int place = number % 8;
      placement.t_s = first_s + 60 * minute + 2 * place;
      const Interval time = {placement.t_s + kPulseOnS.begin_s, placement.t_s + kPulseOnS.end_s};
      if (time.end_s > beacon_.duration_s - 0.1) return;
      const auto is_near = [&](const Interval& burst) {
        return time.end_s > burst.begin_s - 0.1 && time.begin_s < burst.end_s + 0.1;
      };
      const bool collides = fault_ == Overlap::pulse_in_burst && is_near(bursts_.back());
      if (!collides && std::ranges::any_of(bursts_, is_near)) continue;
      note_overlaps(time, bursts_);
      pulses_.push_back(time);
      beacon_.scene.push_back(
          {ais::modulate(ais::frame_levels(frame((first_timeout + 7 * minute) % 8, place, minute))),
           place % 2 == 0 ? ais::kChannelAHz : ais::kChannelBHz, placement});
    }
  }

  Bits frame(int timeout, int place, int minute) const {
    if ((place == 4 || place == 5) && timeout % 4 == 3)
      return ais::encode_safety_text(kActiveBeaconsMmsi,
                                     timeout == 7 ? "EPIRB ACTIVE" : "O" + beacon_.hex_id.substr(0, 15));
    const int sub_message = timeout == 0       ? 2250
                            : timeout == 1     ? 12 << 9
                            : timeout % 2 == 0 ? 100 + 75 * place
                                               : 0;
    return ais::encode_position_report(
        kActiveBeaconsMmsi, {14, kBerth, 1.0, 90.0, minute, ais::CommState{0, timeout, sub_message}});
  }

  void add_homer() {
    const homer::Modulation modulation = random_lawful_homer(random_);
    const Placement placement = {.offset_hz = random_.between(-3000, 3000), .amplitude = amplitude()};
    const auto guard_s = [&](Overlap kind, double least_s, double most_s, double deepest_s) {
      return fault_ == kind ? -random_.between(0.01, deepest_s) : random_.between(least_s, most_s);
    };
    std::vector<Interval> gaps;
    const auto add_gaps = [&](const std::vector<Interval>& times, double before_s, double after_s) {
      for (const Interval& time : times) gaps.push_back({time.begin_s - before_s, time.end_s + after_s});
    };
    const double before_burst_s = guard_s(Overlap::homer_at_burst_start, 0.02, 0.4, 0.04);
    add_gaps(bursts_, before_burst_s, guard_s(Overlap::homer_at_burst_end, 0.02, 0.4, 0.04));
    const double before_pulse_s = guard_s(Overlap::homer_at_pulse_start, 0.003, 0.01, 0.02);
    add_gaps(pulses_, before_pulse_s, guard_s(Overlap::homer_at_pulse_end, 0.003, 0.01, 0.02));
    gaps.push_back({beacon_.duration_s, beacon_.duration_s});
    std::ranges::sort(gaps, {}, &Interval::begin_s);
    double from_s = 0;
    for (const Interval& gap : gaps) {
      if (gap.begin_s > from_s + 0.15) {
        beacon_.scene.push_back(
            {homer::modulate(from_s, gap.begin_s, modulation), info(Band::homer).center_hz, placement});
        for (const auto* others : {&bursts_, &pulses_}) note_overlaps({from_s, gap.begin_s}, *others);
      }
      from_s = std::max(from_s, gap.end_s);
    }
  }

  bool is_first_;
  Overlap fault_;
  Random& random_;
  std::vector<Interval> bursts_;
  std::vector<Interval> pulses_;
  ActiveBeacon beacon_;
};

}  // namespace

ActiveBeacon active_beacon(Generation generation, Overlap fault, int bursts, Random& random) {
  return BeaconMaker(generation, fault, random).make(bursts);
}

void write_for_chamber(const Scene& scene, double duration_s, const std::string& folder) {
  Scene sorted = scene;
  std::ranges::sort(sorted, {}, &Transmission::begin_s);
  std::vector<Output> outputs;
  for (const Band band : kBands) {
    const Track track = {info(band).center_hz, band == Band::homer ? 48e3 : 240e3, 0.01};
    outputs.push_back(
        {track, hw::create_sigmf(std::filesystem::path(folder) / info(band).file_name,
                                 {track.rate_hz, hw::kInt16Samples, hw::kSimulationStart, "", true})});
  }
  size_t given = 0;
  const auto next = [&] { return given < sorted.size() ? std::optional(sorted[given++]) : std::nullopt; };
  transmit({next, [&] { return duration_s; }}, outputs);
}

OverlapScore score(const ActiveBeacon& beacon, const std::vector<Collision>& reported,
                   const Coverage& coverage) {
  const auto is_at = [&](const Collision& collision, const Interval& overlap) {
    return collision.duration_s.low() > 0 && std::abs(collision.t_s - overlap.begin_s) < 0.06;
  };
  OverlapScore total;
  const std::vector<Interval> swept = coverage.glimpsed(frequencies_of(Band::homer));
  for (const Interval& overlap : beacon.overlaps) {
    const bool is_found =
        std::ranges::any_of(reported, [&](const Collision& each) { return is_at(each, overlap); });
    const bool is_swept = any_holds(swept, {overlap.begin_s - 0.006, overlap.end_s + 0.006});
    total.found += is_found ? 1 : 0;
    total.swept += is_swept ? 1 : 0;
    total.swept_and_found += is_swept && is_found ? 1 : 0;
    const bool is_listed = std::ranges::any_of(
        reported, [&](const Collision& each) { return std::abs(each.t_s - overlap.begin_s) < 0.06; });
    total.swept_and_doubted += is_swept && is_listed && !is_found ? 1 : 0;
  }
  for (const Collision& collision : reported) {
    const bool is_real =
        std::ranges::any_of(beacon.overlaps, [&](const Interval& each) { return is_at(collision, each); });
    total.invented += collision.duration_s.low() > 0 && !is_real ? 1 : 0;
  }
  return total;
}

homer::Modulation random_lawful_homer(Random& random) {
  homer::Modulation modulation = {.sweep_start_hz = random.between(1300, 1590),
                                  .sweep_end_hz = random.between(310, 550),
                                  .sweep_rate_hz = random.between(2.1, 3.9),
                                  .duty = random.between(0.36, 0.52),
                                  .factor = random.between(0.87, 0.97)};
  if (random.coin()) std::swap(modulation.sweep_start_hz, modulation.sweep_end_hz);
  return modulation;
}

}  // namespace bb::test
