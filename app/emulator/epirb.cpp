#include <numeric>

#include "app/emulator/pulse_coder.h"
#include "app/emulator/scheduler.h"
#include "app/emulator/sender.h"

namespace bb::emulator {
namespace {

/// AIS must agree with the position in a fixed message.
PositionProfile position_for(const Profile& profile, const BeaconMessage& identity) {
  if (!profile.position.is_fitted) return {};
  PositionProfile position = profile.position;
  if (!position.start) position.start = identity.position;
  return position;
}

class Epirb : public Sender {
 public:
  Epirb(const Scenario& scenario, const std::vector<Episode>& episodes)
      : scenario_(scenario),
        coder_(scenario_.profile),
        navigator_(make_navigator(position_for(scenario_.profile, coder_.identity()), scenario_.stop)),
        scheduler_(scenario_.profile, coder_, *navigator_, episodes, scenario_.start, scenario_.seed),
        bit_errors_(~scenario_.seed) {}

  std::optional<Emission> next() override {
    const std::optional<Slot> slot = scheduler_.next();
    if (!slot) return std::nullopt;
    if (slot->kind == Slot::Kind::burst) return burst(*slot);
    if (slot->kind == Slot::Kind::pulse) return pulse(*slot);
    // 243 MHz is the second harmonic.
    return Emission{
        *slot,
        info(slot->band).center_hz + (slot->band == Band::homer ? 1 : 2) * scenario_.profile.homer.offset_hz,
        {}};
  }

  std::string identity() const override { return coder_.identity().hex_id; }

  std::vector<std::string> warnings() const override {
    std::vector<std::string> warnings = navigator_->warnings();
    for (const std::string& fault : english(coder_.identity().faults))
      warnings.push_back("the message is wrongly coded: " + fault);
    if (!coder_.identity().valid)
      warnings.emplace_back("the message's BCH code fails, so no receiver will read it");
    return warnings;
  }

 private:
  double time_of_day_s(double t_s) const { return hw::time_of_day_s(hw::later(scenario_.start, t_s)); }

  Navigation navigation_at(double t_s, double hold_s = Navigator::kUsualHoldS) {
    const Episode& episode = scheduler_.episode();
    if (episode.activity == Activity::self_test) return {};
    if (episode.activity == Activity::active) return navigator_->at(t_s, hold_s);
    if (!kept_ || kept_->first != episode.begin_s) {
      const Navigation now = navigator_->at(t_s, hold_s);
      kept_ = {episode.begin_s, now};
    }
    return kept_->second;
  }

  Navigation navigation_for_burst(double t_s) {
    const bool is_elt_dt = coder_.identity().kind == BeaconKind::elt_dt;
    // T.018 4.5.5.2 and 4.5.5.3
    if (scenario_.profile.generation == Generation::second)
      return navigation_at(t_s, is_elt_dt ? 24 * 3600 : kNever);
    const Navigation now = navigation_at(t_s);
    if (is_elt_dt || !scenario_.profile.position.nmea.empty()) return now;
    // T.001 4.5.5.4: its own receiver is asked no more often than every 4 minutes and 25 seconds.
    const bool is_due =
        !now.fix || !coded_.fix || coded_s_ < scheduler_.episode().begin_s || t_s >= coded_s_ + 265;
    if (is_due) std::tie(coded_s_, coded_) = std::pair(t_s, now);
    return coded_;
  }

  Emission burst(const Slot& slot) {
    const Profile& profile = scenario_.profile;
    const double t_s = slot.time.begin_s;
    const Navigation navigation = navigation_for_burst(t_s);
    RawMessage message =
        coder_.code({scheduler_.episode(), slot.number, t_s, navigation,
                     time_of_day_s(navigation.fix ? navigation.fix->t_s : 0), slot.names_operator});
    const bool first = profile.generation == Generation::first;
    if (profile.misbehaviour.wrong_bits > 0) {
      std::vector<int> numbers(first ? fgb::kFirstFieldEnd - fgb::kSyncBits : sgb::kMessageBits);
      std::iota(numbers.begin(), numbers.end(), first ? fgb::kSyncBits + 1 : 1);
      bit_errors_.shuffle(numbers);
      for (const int number : std::span(numbers).first(profile.misbehaviour.wrong_bits))
        message.bits.flip(number);
    }
    // The first generation's stability is judged from burst to burst, and the second's within one.
    const double carrier_hz = first ? profile.burst.channel_hz + profile.misbehaviour.drift_hz_per_s *
                                                                     (t_s - scheduler_.episode().begin_s)
                                    : sgb::kCarrierHz;
    return {slot, carrier_hz + profile.burst.offset_hz, message};
  }

  Emission pulse(const Slot& slot) {
    const Profile& profile = scenario_.profile;
    const Navigation navigation = navigation_at(slot.time.begin_s);
    // A message beyond repair has no ID.
    std::string hex_id = coder_.identity().hex_id;
    hex_id.resize(15, '0');
    if (profile.misbehaviour.wrong_ais_id) hex_id[7] = hex_id[7] == '0' ? '1' : '0';
    const ais::Message message = code_pulse({scheduler_.episode().activity, slot.pulse, profile.ais.mmsi,
                                             hex_id, navigation, time_of_day_s(slot.time.begin_s),
                                             time_of_day_s(navigation.fix ? navigation.fix->t_s : 0)});
    return {slot, ais::frequency_of(message.channel) + profile.ais.offset_hz, message};
  }

  const Scenario& scenario_;
  MessageCoder coder_;
  std::unique_ptr<Navigator> navigator_;
  Scheduler scheduler_;
  Random bit_errors_;
  /// What a GNSS self-test or a cancellation began with, and keeps to.
  std::optional<std::pair<double, Navigation>> kept_;
  /// What the first generation's message holds, and since when.
  Navigation coded_;
  double coded_s_ = 0;
};

}  // namespace

std::unique_ptr<Sender> make_epirb(const Scenario& scenario, const std::vector<Episode>& episodes) {
  return std::make_unique<Epirb>(scenario, episodes);
}

}  // namespace bb::emulator
