// The search for a unit's emissions, through a radio that distorts, aliases and has spurs of its own.
#include "app/receive/sweep_meter.h"
#include "app/receive/unit_sweep.h"
#include "tests/app/verdict_tally.h"
#include "tests/support/bench.h"

namespace bb::test {
namespace emissions {

constexpr double kRateHz = 4e6;

struct Line {
  double frequency_hz;
  double dbm;
};

struct Unit {
  const char* plan = "class-b-spurious";
  /// The first is its carrier, if it sends one.
  std::vector<Line> lines = {{161.975e6, 33}};
  double full_scale_dbm = 39;
  /// The radio's second harmonic of a carrier at half of full scale.
  double distortion_dbc = -200;
  /// The operator does what is asked between the sweeps.
  bool obeys = true;
  bool is_calibrated = true;
  CheckOptions options;
  std::vector<std::pair<double, double>> reach = {{150e6, 175e6}, {320e6, 328e6}};

  Report judge() const;
};

class SweptUnit : public hw::Source {
 public:
  SweptUnit(Unit unit, const EmissionSearch& search) : unit_(std::move(unit)), search_(search) {
    info_ = {.rate_hz = kRateHz};
    if (unit_.is_calibrated)
      info_.provenance.full_scale[std::string(bb::info(search.band()).file_name)] = {unit_.full_scale_dbm,
                                                                                     0.5};
    tour_ = live::sweep_unit(search, {.receiver = hw::Side{unit_.reach}}, kRateHz,
                             [this](const live::Notice&) { was_asked_ = true; });
  }

  hw::Block read(std::span<Sample> buffer) override {
    // Waiting for an operator who does nothing takes no longer than this test can spare.
    const auto stop = tour_->next(t_s_ += was_asked_ && !has_changed_ ? 30 : 0.01);
    if (!stop) return {};
    has_changed_ = was_asked_ && unit_.obeys;
    Signal signal = {noise_.samples, kRateHz, t_s_};
    for (const Line& line : lines_heard()) {
      const double offset_hz = line.frequency_hz - stop->center_hz;
      const double amplitude = std::sqrt(from_db(line.dbm));
      if (std::abs(offset_hz) < kRateHz / 2) {
        add_line(offset_hz, amplitude, signal);
        add_line(-offset_hz, 0.03 * amplitude, signal);
      } else if (std::abs(offset_hz) < 1.5 * kRateHz) {
        add_line(offset_hz, 0.02 * amplitude, signal);
      }
      // What a square-wave mixer hears at three times its LO.
      if (const double third_hz = 3 * stop->center_hz - line.frequency_hz; std::abs(third_hz) < kRateHz / 2)
        add_line(third_hz, amplitude / 3, signal);
    }
    std::ranges::copy(signal.samples, buffer.begin());
    EXPECT_TRUE(tour_->hear(signal));
    return {signal.samples.size(), hw::Capture{t_s_, stop->center_hz}};
  }

 private:
  static void add_line(double offset_hz, double amplitude, Signal& signal) {
    const Complex step = phasor(kTwoPi * offset_hz / kRateHz);
    Complex value = amplitude;
    for (Sample& sample : signal.samples) sample += Sample(value *= step);
  }

  /// In dBFS.
  std::vector<Line> lines_heard() const {
    const bool is_receiver = search_.part == EmissionSearch::Part::receiver;
    std::vector<Line> lines = is_receiver && has_changed_ ? std::vector<Line>() : unit_.lines;
    for (Line& line : lines) line.dbm -= unit_.full_scale_dbm + (has_changed_ ? 10 : 0);
    if (!is_receiver && !lines.empty())
      lines.push_back({2 * lines[0].frequency_hz, 2 * lines[0].dbm + 6 + unit_.distortion_dbc});
    // The radio's own, at a multiple of its reference.
    lines.push_back({168e6, -72});
    return lines;
  }

  Unit unit_;
  EmissionSearch search_;
  Signal noise_ = record({}, {"", 0, kRateHz, 0.0125, from_db(-90) / 1e5});
  std::unique_ptr<live::TuningSchedule> tour_;
  double t_s_ = 0;
  bool was_asked_ = false;
  bool has_changed_ = false;
};

Report Unit::judge() const {
  const EmissionSearch search = search_of(plan_named(plan), options).value();
  Sources sources;
  sources.push_back(std::make_unique<SweptUnit>(*this, search));
  return run_plan(plan_named(plan), measure_sweep(sources, {}, search), options);
}

constexpr Line kCarrier = {161.975e6, 33};
constexpr std::string_view kSpurious = "emissions.class_b_spurious";

TEST(UnitEmissions, TheRadiosOwnHarmonicFailsNothingAndTheUnitsDoes) {
  VerdictTally tally;
  const auto verdict = [&](const Unit& unit, const CheckIds& failing = {}) {
    return check_in(tally.expect(failing, unit.judge()), kSpurious);
  };
  EXPECT_EQ(verdict({.reach = {{52e6, 56e6}, {150e6, 175e6}}}).verdict, Verdict::pass);
  // It lies 3 dB over the limit, and 7 dB under it once the step has been taken into account.
  EXPECT_EQ(verdict({.distortion_dbc = -56}).verdict, Verdict::pass);
  EXPECT_EQ(verdict({.distortion_dbc = -30}).verdict, Verdict::inconclusive);
  const Check harmonic = verdict({.lines = {kCarrier, {323.95e6, -15}}}, {kSpurious});
  EXPECT_NEAR(harmonic.value->value, -15, 0.7);
  EXPECT_NEAR(harmonic.figures.at(0).second, 323.95e6, 0.1e6);
  // Without the step, nothing tells the two apart.
  EXPECT_EQ(verdict({.lines = {kCarrier, {323.95e6, -15}}, .obeys = false}).verdict, Verdict::inconclusive);
  verdict({.lines = {kCarrier, {162.075e6, -18}}, .is_calibrated = false}, {kSpurious});
  tally.expect_both_verdicts_of({kSpurious});
}

TEST(UnitEmissions, WhatTheRadioDoesNotReachIsSaidToBeUnheardOrTypedIn) {
  VerdictTally tally;
  Unit unit;
  const Report open = unit.judge();
  EXPECT_EQ(open.verdict, Verdict::not_observed);
  EXPECT_THAT(english(check_in(open, "emissions.unheard").reason),
              testing::AllOf(testing::HasSubstr("0.009 to 1"), testing::HasSubstr("to 1621.6")));
  unit.options.analyser_dbm = {-40, 1.5};
  tally.expect_pass(unit.judge());
  unit.options.analyser_dbm = {-20, 1.5};
  tally.expect({"emissions.unheard"}, unit.judge());
  tally.expect_both_verdicts_of({"emissions.unheard"});
}

TEST(UnitEmissions, ASmallCraftsLimitDependsOnItsBand) {
  VerdictTally tally;
  const auto craft = [](double channel_hz, double power_dbm, double harmonic_dbm) {
    return Unit{.plan = "small-craft-spurious",
                .lines = {{channel_hz, power_dbm}, {2 * channel_hz, harmonic_dbm}},
                .full_scale_dbm = power_dbm + 6,
                .options = {.channel_hz = channel_hz, .analyser_dbm = Measurement{-50, 1}},
                .reach = {{2 * channel_hz - 4e6, 2 * channel_hz + 4e6}}}
        .judge();
  };
  tally.expect_pass(craft(27.524e6, 30, -18));
  const Report clean = Unit{
      .plan = "small-craft-spurious",
      .lines = {{27.524e6, 30}},
      .full_scale_dbm = 36,
      .reach = {
          {23e6, 32e6}}}.judge();
  EXPECT_EQ(check_in(clean, "emissions.small_craft_spurious").verdict, Verdict::pass);
  tally.expect({"emissions.small_craft_spurious"}, craft(27.524e6, 30, -7));
  tally.expect({"emissions.small_craft_spurious"}, craft(39.2e6, 37, -18));
  tally.expect_pass(craft(39.2e6, 37, -30));
  // On 27 MHz the spurious domain begins at 15 kHz.
  tally.expect({"emissions.small_craft_spurious"}, Unit{.plan = "small-craft-spurious",
                                                        .lines = {{27.524e6, 30}, {27.554e6, 5}},
                                                        .full_scale_dbm = 36,
                                                        .reach = {{23e6, 32e6}}}
                                                       .judge());
}

TEST(UnitEmissions, AReceiversLeakFailsOnlyIfItGoesWithTheUnit) {
  VerdictTally tally;
  const auto receiver = [](const char* plan, Line leak, bool obeys = true, double full_scale_dbm = -20) {
    return Unit{.plan = plan,
                .lines = {leak},
                .full_scale_dbm = full_scale_dbm,
                .obeys = obeys,
                .options = {.analyser_dbm = Measurement{-70, 1}},
                .reach = {{36e6, 41e6}, {138e6, 143e6}, {1122e6, 1127e6}}}
        .judge();
  };
  const char* const class_b = "class-b-receiver-emissions";
  tally.expect_pass(receiver(class_b, {140.575e6, -62}));
  tally.expect({"emissions.class_b_receiver"}, receiver(class_b, {140.575e6, -52}));
  tally.expect_pass(receiver(class_b, {1124.6e6, -56}));
  tally.expect({"emissions.class_b_receiver_high"}, receiver(class_b, {1124.6e6, -36}));
  EXPECT_EQ(receiver(class_b, {140.575e6, -52}, false).verdict, Verdict::inconclusive);
  // Through a transmitter's attenuator, the radio's noise hides the limit.
  EXPECT_EQ(receiver(class_b, {140.575e6, -62}, true, 39).verdict, Verdict::inconclusive);
  tally.expect_pass(receiver("small-craft-receiver-emissions", {38.219e6, -60}));
  tally.expect({"emissions.small_craft_receiver"},
               receiver("small-craft-receiver-emissions", {38.219e6, -48}));
  tally.expect_both_verdicts_of(
      {"emissions.class_b_receiver", "emissions.class_b_receiver_high", "emissions.small_craft_receiver"});
}

}  // namespace emissions
}  // namespace bb::test
