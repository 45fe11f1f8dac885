#include "app/emulator/emulator.h"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "app/emulator/pulse_coder.h"
#include "blocks/ais/constants.h"
#include "hw/input_error.h"

namespace bb::emulator {
namespace {

/// Shows a tester that nothing more comes: longer than the time between cancellation messages.
constexpr double kQuietEndS = 12;

std::vector<Episode> episodes_of(const Scenario& scenario, bool can_cancel) {
  BeaconModel model(can_cancel);
  for (const Step& step : scenario.steps) {
    try {
      if (step.t_s >= scenario.duration_s.value_or(kNever))
        throw std::invalid_argument("the run has ended by then; give a longer --duration");
      model.apply(step.action, step.t_s);
    } catch (const std::invalid_argument& error) {
      throw InputError(fmt::format("{} at {} s", kActionNames[static_cast<size_t>(step.action)], step.t_s),
                       error.what());
    }
  }
  std::vector<Episode> episodes = model.episodes();
  Episode& last = episodes.back();
  last.end_s =
      scenario.duration_s.value_or(last.activity == Activity::active ? last.begin_s + kUsualRunS : kNever);
  return episodes;
}

/// AIS must agree with the position in a fixed message.
PositionProfile position_for(const Profile& profile, const BeaconMessage& identity) {
  PositionProfile position = profile.position;
  if (!position.start) position.start = identity.position;
  return position;
}

}  // namespace

Emulator::Emulator(Scenario scenario)
    : scenario_(std::move(scenario)),
      coder_(scenario_.profile),
      navigator_(make_navigator(position_for(scenario_.profile, coder_.identity()), scenario_.stop)),
      episodes_(episodes_of(scenario_, coder_.can_cancel())),
      scheduler_(scenario_.profile, coder_, *navigator_, episodes_, scenario_.start, scenario_.seed),
      bit_errors_(~scenario_.seed) {}

Navigation Emulator::navigation_at(double t_s) {
  const Episode& episode = scheduler_.episode();
  if (episode.activity == Activity::self_test) return {};
  if (episode.activity == Activity::active) return navigator_->at(t_s);
  if (!kept_ || kept_->first != episode.begin_s) {
    const Navigation now = navigator_->at(t_s);
    kept_ = {episode.begin_s, now};
  }
  return kept_->second;
}

Emission Emulator::burst(const Slot& slot) {
  const Profile& profile = scenario_.profile;
  const double t_s = slot.time.begin_s;
  const Navigation navigation = navigation_at(t_s);
  RawMessage message = coder_.code({scheduler_.episode(), slot.number, t_s, navigation,
                                    time_of_day_s(navigation.fix ? navigation.fix->t_s : 0)});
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

Emission Emulator::pulse(const Slot& slot) {
  const Profile& profile = scenario_.profile;
  const Navigation navigation = navigation_at(slot.time.begin_s);
  // A message beyond repair has no ID.
  std::string hex_id = coder_.identity().hex_id;
  hex_id.resize(15, '0');
  if (profile.misbehaviour.wrong_ais_id) hex_id[7] = hex_id[7] == '0' ? '1' : '0';
  const ais::Message message =
      code_pulse({scheduler_.episode().activity, slot.pulse, profile.ais.mmsi, hex_id, navigation,
                  time_of_day_s(slot.time.begin_s), time_of_day_s(navigation.fix ? navigation.fix->t_s : 0)});
  return {slot, ais::frequency_of(message.channel) + profile.ais.offset_hz, message};
}

std::optional<Emission> Emulator::test_signal() {
  const AisTest test = *scenario_.ais_test;
  const double t_s = sent_until_s_ ? *sent_until_s_ + 9 * ais::kSlotS : 0.1;
  const Interval time = {t_s, test.signal == 0 ? std::max(t_s + 0.1, end_s() - 0.1) : t_s + ais::kSlotS};
  if (time.end_s > end_s()) return std::nullopt;
  sent_until_s_ = time.end_s;
  return Emission{{Slot::Kind::pulse, time}, ais::frequency_of(test.channel), test};
}

std::optional<Emission> Emulator::next() {
  if (scenario_.ais_test) return test_signal();
  const std::optional<Slot> slot = scheduler_.next();
  if (!slot) return std::nullopt;
  sent_until_s_ = slot->time.end_s;
  if (slot->kind == Slot::Kind::burst) return burst(*slot);
  if (slot->kind == Slot::Kind::pulse) return pulse(*slot);
  return Emission{*slot, info(Band::homer).center_hz + scenario_.profile.homer.offset_hz, {}};
}

double Emulator::end_s() const {
  const Episode& last = episodes_.back();
  return last.end_s != kNever ? last.end_s : std::max(last.begin_s, sent_until_s_.value_or(0)) + kQuietEndS;
}

bool Emulator::is_ever_active() const {
  return std::ranges::count(episodes_, Activity::active, &Episode::activity) > 0;
}

std::vector<std::string> Emulator::warnings() const {
  std::vector<std::string> warnings = navigator_->warnings();
  for (const std::string& fault : identity().faults)
    warnings.push_back("the message is wrongly coded: " + fault);
  if (!identity().valid) warnings.emplace_back("the message's BCH code fails, so no receiver will read it");
  if (!sent_until_s_) {
    warnings.emplace_back(
        "the beacon sent nothing; a first-generation one waits 50 s after switch-on, and a GNSS self-test "
        "needs a fix within 5 minutes");
  }
  return warnings;
}

}  // namespace bb::emulator
