// The limits are written out here from the standards, and not taken from the product's tables.
#include "app/emulator/scheduler.h"

#include <gmock/gmock.h>

#include <cmath>

#include "blocks/dsp/statistics.h"
#include "tests/app/emulated.h"

namespace bb::test {
namespace {

using namespace emulator;

/// Follows a schedule slot by slot, and throws at the first broken rule.
class Referee {
 public:
  explicit Referee(const Profile& profile)
      : profile_(profile), second_(profile.generation == Generation::second) {}

  void take(const Slot& slot) {
    now_s_ = slot.time.begin_s;
    need(now_s_ > busy_until_s_, "two signals overlap");
    busy_until_s_ = slot.time.end_s;
    if (slot.kind == Slot::Kind::burst) return take_burst(slot);
    need(bursts_ > 0, "a locating signal comes before the first burst");
    need(!second_ || now_s_ >= 30, "a second-generation locating signal comes within 30 s");
    if (slot.kind == Slot::Kind::pulse) return take_pulse(slot);
    if (slot.kind == Slot::Kind::sweep) return take_sweep(slot);
    if (!morse_from_s_) morse_from_s_ = now_s_;
  }

  void finish() const {
    need(now_s_ - burst_s_ < 126 && now_s_ - pulse_s_ < 54 && now_s_ - swept_until_s_ < 3,
         "a signal has stopped");
    need(swept_s_ >= (now_s_ - homer_from_s_ - 2 * bursts_ - 0.05 * pulses_ - morse_s_) / 2,
         "the homer's duty is too low");
  }

  int avoided() const { return avoided_; }

 private:
  void need(bool holds, const char* fault) const {
    if (!holds) throw std::runtime_error(std::string(fault) + " at " + std::to_string(now_s_));
  }

  // T.001 2.2.1; T.018 2.2.1
  void take_burst(const Slot& slot) {
    const double period_s = now_s_ - burst_s_;
    const Interval allowed = bursts_ == 0   ? second_ ? Interval{0, 8} : Interval{47.5, 120}
                               : !second_ ? Interval{47.5, 52.5}
                             : bursts_ < 6  ? Interval{4.8, 5}
                             : bursts_ < 65 ? Interval{25, 35}
                                            : Interval{115, 125};
    need(period_s >= allowed.begin_s && period_s <= allowed.end_s, "the period is out of range");
    if (bursts_ >= (second_ ? 6 : 1)) sample_s_.push_back(period_s);
    if (sample_s_.size() == (!second_ ? 17U : bursts_ < 65 ? 59U : 50U)) {
      const auto [least_s, greatest_s] = std::ranges::minmax(sample_s_);
      need(deviation(sample_s_) > (second_ ? 2.5 : 0.5), "the period is too steady");
      need(!second_ || (least_s <= allowed.begin_s + 0.2 && greatest_s >= allowed.end_s - 0.2),
           "an extreme is missed");
      sample_s_.clear();
    }
    if (slot.avoidance) ++avoided_;
    if (slot.avoidance && !slot.avoidance->shift_s) excused_s_ = slot.avoidance->pulse_s;
    burst_s_ = now_s_;
    ++bursts_;
    in_gap_ = Slot::Kind::burst;
  }

  // EPIRB D.2.7.1
  void take_pulse(const Slot& slot) {
    need(std::abs(std::remainder(now_s_, 60.0 / 2250)) < 1e-6, "a pulse is off its slot");
    if (pulses_ == 0) {
      need(now_s_ < (second_ ? 60 : 300) && slot.pulse.timeout == 7 && slot.pulse.place < 2,
           "AIS starts wrongly");
    } else {
      const bool same_burst = slot.pulse.timeout == last_.timeout;
      const int steps = slot.pulse.place - last_.place;
      const int slots = 75 * steps + (same_burst ? 0 : last_.timeout == 0 ? last_.increment : 2250);
      need(std::abs(now_s_ - pulse_s_ - slots * 60.0 / 2250) < 1e-6, "a pulse is not in the slot announced");
      need(same_burst || slot.pulse.timeout == (last_.timeout + 7) % 8, "the time-out does not count down");
      need(slot.pulse.timeout != 0 || (slot.pulse.increment >= 2025 && slot.pulse.increment <= 2475),
           "the increment is out of range");
      const int left_out = steps - 1 + (same_burst ? 0 : 8);
      need(left_out == 0 || (excused_s_ > pulse_s_ && excused_s_ < now_s_), "a pulse is missing");
      in_burst_ = same_burst ? in_burst_ : need_seven();
    }
    ++in_burst_;
    ++pulses_;
    pulse_s_ = now_s_;
    last_ = slot.pulse;
    if (in_gap_ != Slot::Kind::burst) in_gap_ = Slot::Kind::pulse;
  }

  int need_seven() const {
    need(in_burst_ >= 7, "two pulses of one burst are left out");
    return 0;
  }

  // EPIRB 2.5
  void take_sweep(const Slot& slot) {
    if (swept_s_ == 0) {
      need(now_s_ < 300, "the homer starts late");
      homer_from_s_ = now_s_;
    } else {
      // A pulse may fall in one of the homer's own rests.
      if (in_gap_ == Slot::Kind::pulse && now_s_ - swept_until_s_ > 0.05 && profile_.homer.duty < 1)
        in_gap_.reset();
      const double morse_s = morse_from_s_ ? now_s_ - *morse_from_s_ : 0;
      need(in_gap_ != Slot::Kind::burst || profile_.homer.morse.empty() || morse_s > 0,
           "no Morse follows a burst");
      need(now_s_ - swept_until_s_ <= (in_gap_ == Slot::Kind::burst   ? 2 + morse_s
                                       : in_gap_ == Slot::Kind::pulse ? 0.05
                                                                      : 1.125) +
                                          1e-6,
           "the homer is off too long");
      need(in_gap_.has_value() || !run_from_s_ || swept_until_s_ - *run_from_s_ >= 1.125 - 1e-6,
           "the homer is on too briefly");
      if (in_gap_ != Slot::Kind::pulse) run_from_s_ = now_s_;
      morse_s_ += morse_s;
    }
    swept_s_ += slot.time.length_s();
    swept_until_s_ = slot.time.end_s;
    in_gap_.reset();
    morse_from_s_.reset();
  }

  const Profile& profile_;
  bool second_;
  double now_s_ = 0, busy_until_s_ = 0, burst_s_ = 0, pulse_s_ = 0, excused_s_ = 0;
  double homer_from_s_ = 0, swept_until_s_ = 0, swept_s_ = 0, morse_s_ = 0;
  int bursts_ = 0, pulses_ = 0, in_burst_ = 0, avoided_ = 0;
  PulsePlace last_;
  std::vector<double> sample_s_;
  /// What the homer has made way for since it last swept.
  std::optional<Slot::Kind> in_gap_;
  std::optional<double> morse_from_s_, run_from_s_;
};

int referee(const Profile& profile, uint64_t seed, double duration_s) {
  const MessageCoder coder(profile);
  const auto navigator = make_navigator({});
  Scheduler scheduler(profile, coder, *navigator, {{Activity::active, 0, duration_s}}, hw::kSimulationStart,
                      seed);
  Referee rules(profile);
  while (const auto slot = scheduler.next()) rules.take(*slot);
  rules.finish();
  return rules.avoided();
}

TEST(Scheduler, AThousandSeedsOf48HoursBreakNoRule) {
  const Profile presets[] = {preset_scenario("fgb-epirb").profile, preset_scenario("sgb-epirb").profile};
  for (uint64_t seed = 0; seed < 1000; ++seed) {
    Random random(seed);
    Profile profile = presets[seed % 2];
    profile.ais.yielding = random.coin() ? Yielding::shift : Yielding::omit;
    profile.homer.duty = std::clamp(random.between(0.3, 1.2), 0.5, 1.0);
    profile.homer.morse = random.below(4) == 0 ? "P" : "";
    ASSERT_NO_THROW(ASSERT_GT(referee(profile, seed, 48 * 3600), 20)) << "seed " << seed;
  }
}

TEST(Scheduler, TheRefereeCatchesEachTimingFault) {
  for (const Misbehaviour& fault : {Misbehaviour{.steady_period = true},
                                    {.collides = true},
                                    {.missing_pulses = 1},
                                    {.homer_gap_s = 1.2}}) {
    Profile profile = preset_scenario("fgb-epirb").profile;
    profile.misbehaviour = fault;
    EXPECT_THROW(referee(profile, 1, 3600), std::runtime_error);
  }
}

TEST(Scheduler, TheSeedAloneChoosesTheTimes) {
  const auto tenth_burst_s = [](uint64_t seed) {
    Scenario scenario = preset_scenario("fgb-epirb");
    scenario.seed = seed;
    return Sent(scenario).bursts.at(9).first;
  };
  EXPECT_EQ(tenth_burst_s(5), tenth_burst_s(5));
  EXPECT_NE(tenth_burst_s(5), tenth_burst_s(6));
}

}  // namespace
}  // namespace bb::test
