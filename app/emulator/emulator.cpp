#include "app/emulator/emulator.h"

#include <fmt/core.h>

#include <algorithm>

#include "app/emulator/message_coder.h"
#include "hw/bad_value.h"
#include "hw/input_error.h"

namespace bb::emulator {
namespace {

/// Shows a tester that nothing more comes: longer than the time between cancellation messages.
constexpr double kQuietEndS = 12;

std::vector<Episode> episodes_of(const Scenario& scenario) {
  BeaconModel model(scenario.profile.is_epirb() && !scenario.ais_test &&
                    MessageCoder(scenario.profile).can_cancel());
  for (const Step& step : scenario.steps) {
    try {
      if (step.t_s >= scenario.duration_s.value_or(kNever))
        throw BadValue(phrase("the run has ended by then; give a longer duration"));
      model.apply(step.action, step.t_s);
    } catch (const std::invalid_argument& error) {
      throw InputError(fmt::format("{} at {} s", kActionNames[static_cast<size_t>(step.action)], step.t_s),
                       phrase_of(error));
    }
  }
  std::vector<Episode> episodes = model.episodes();
  Episode& last = episodes.back();
  last.end_s = scenario.duration_s.value_or(
      last.activity == Activity::active &&
              (!scenario.profile.small_craft || scenario.profile.small_craft->repeat_s)
          ? last.begin_s + kUsualRunS
          : kNever);
  return episodes;
}

class AisTestSender : public Sender {
 public:
  AisTestSender(AisTest test, double end_s) : test_(test), end_s_(end_s) {}

  std::optional<Emission> next() override {
    const Interval time = {next_s_,
                           test_.signal == 0 ? std::max(next_s_ + 0.1, end_s_ - 0.1) : next_s_ + ais::kSlotS};
    if (time.end_s > end_s_) return std::nullopt;
    next_s_ = time.end_s + 9 * ais::kSlotS;
    return Emission{{Slot::Kind::pulse, time}, ais::frequency_of(test_.channel), test_};
  }
  std::string identity() const override { return ""; }

 private:
  AisTest test_;
  double end_s_;
  double next_s_ = 0.1;
};

}  // namespace

Emulator::Emulator(Scenario scenario) : scenario_(std::move(scenario)), episodes_(episodes_of(scenario_)) {
  sender_ = scenario_.ais_test              ? std::make_unique<AisTestSender>(*scenario_.ais_test, end_s())
            : scenario_.profile.class_b     ? make_class_b(scenario_, episodes_)
            : scenario_.profile.small_craft ? make_small_craft(scenario_, episodes_)
                                            : make_epirb(scenario_, episodes_);
}

std::optional<Emission> Emulator::next() {
  std::optional<Emission> emission = sender_->next();
  if (emission) sent_until_s_ = emission->slot.time.end_s;
  return emission;
}

double Emulator::end_s() const {
  const Episode& last = episodes_.back();
  return last.end_s != kNever ? last.end_s : std::max(last.begin_s, sent_until_s_.value_or(0)) + kQuietEndS;
}

bool Emulator::is_ever_active() const {
  return std::ranges::count(episodes_, Activity::active, &Episode::activity) > 0;
}

std::vector<std::string> Emulator::warnings() const {
  std::vector<std::string> warnings = sender_->warnings();
  if (!sent_until_s_) {
    warnings.emplace_back(
        scenario_.profile.is_epirb()
            ? "the beacon sent nothing; a first-generation one waits 50 s after switch-on, "
              "and a GNSS self-test needs a fix within 5 minutes"
            : "it sent nothing; a Class B station needs to be active, with a position and its "
              "minute of listening, and a call needs time to end");
  }
  return warnings;
}

}  // namespace bb::emulator
