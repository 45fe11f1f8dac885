// The homer's mask to its end, and masks by peak hold.
#include "tests/app/twins.h"
#include "tests/app/verdict_tally.h"
#include "tests/support/modelled_radio.h"

namespace bb::test {
namespace masks {

struct HomerBench {
  Scene others;
  double rate_hz = 1.25e6;
  double center_hz = 121.497e6;
  std::optional<Rules> rules;
  std::string_view model;
  const char* plan = "homer-mask";

  Report judge() const {
    Scene scene = others;
    scene.push_back({homer::modulate(0, 1.3, {}), 121.5e6, {.t_s = 0.2, .offset_hz = 700}});
    const Listener listener = {"", center_hz, rate_hz, 1.6, 0.25 / from_db(100)};
    Random random(3);
    const std::optional<ModelledRadio> radio =
        model.empty() ? std::nullopt : std::optional(ModelledRadio(model, random, 0, 5));
    Sources sources;
    sources.push_back(radio ? radio->source(scene, listener) : make_scene_source(scene, listener));
    return run_plan(plan_named(plan),
                    listen(sources, {.full_scale_dbm = {{Band::homer, {23, 0.5}}},
                                     .effort = {.holds_peaks = rules == Rules::radio_tests}}),
                    {.rules = rules});
  }
  Check mask() const { return check_in(judge(), "homer.mask_margin_db"); }
};

/// The homer's mean power is about 5 dB below its peak of 0.5.
Transmission spur(double offset_hz, Interval time, double level_dbc) {
  return tone_at(121.5e6 + offset_hz, time, 0.5 * std::sqrt(from_db(level_dbc - 5)));
}

TEST(HomerMask, RunsTo500KilohertzOnEitherSide) {
  VerdictTally tally;
  tally.expect_pass(HomerBench{}.judge());
  tally.expect_pass(HomerBench{{spur(480e3, {0.2, 1.5}, -40), spur(540e3, {0.2, 1.5}, -20)}}.judge());
  for (const double offset_hz : {-480e3, 130e3})
    tally.expect({"homer.mask_margin_db"}, HomerBench{{spur(offset_hz, {0.2, 1.5}, -29)}}.judge());
  // The band lies off the centre of a faster stream, and the radio's DC spike within the mask.
  EXPECT_EQ((HomerBench{{spur(-300e3, {0.2, 1.5}, -29)}, 4e6, 121.7e6}.mask().verdict), Verdict::fail);
  tally.expect({}, HomerBench{{}, 4e6, 121.7e6, {}, "hackrf"}.judge());
  tally.expect_both_verdicts_of({"homer.mask_margin_db"});
}

TEST(HomerMask, PassesThroughEachRadio) {
  for (const std::string_view model : kModels)
    EXPECT_EQ((HomerBench{.model = model}.mask().verdict), Verdict::pass) << model;
}

TEST(HomerMask, IsNotPassedOnANarrowerRecordingButFailsOnWhatThatHolds) {
  const Report narrow = HomerBench{.rate_hz = 240e3, .plan = "homer"}.judge();
  EXPECT_TRUE(check_in(narrow, "homer.mask_margin_db").is_not_judged()) << to_text(narrow);
  EXPECT_EQ(HomerBench{.rate_hz = 1e6}.judge().verdict, Verdict::not_observed);
  EXPECT_EQ((HomerBench{{spur(300e3, {0.2, 1.5}, -29)}, 1e6}.mask().verdict), Verdict::fail);
}

TEST(HomerMask, AnotherStationFailsNothing) {
  for (const Interval time : {Interval{-1, 2}, {0.9, 2}})
    EXPECT_NE(HomerBench{{spur(400e3, time, -20)}}.mask().verdict, Verdict::fail) << time.begin_s;
}

TEST(PeakHold, ABriefSpurBesideTheHomerFailsUnderTheRadioTestsAlone) {
  const Scene brief = {spur(80e3, {0.7, 0.73}, -25)};
  EXPECT_EQ((HomerBench{.rules = Rules::radio_tests}.mask().verdict), Verdict::pass);
  EXPECT_EQ((HomerBench{.others = brief, .rules = Rules::radio_tests}.mask().verdict), Verdict::fail);
  EXPECT_EQ((HomerBench{.others = brief, .rules = Rules::epirb}.mask().verdict), Verdict::pass);
  // They sweep no further than 121.4 to 121.6 MHz, but all of that.
  EXPECT_EQ(
      (HomerBench{.others = {spur(150e3, {0.7, 0.73}, -25)}, .rules = Rules::radio_tests}.mask().verdict),
      Verdict::pass);
  EXPECT_EQ((HomerBench{.rate_hz = 160e3, .rules = Rules::radio_tests}.mask().verdict),
            Verdict::not_observed);
  for (const std::string_view model : kModels)
    EXPECT_NE((HomerBench{.rules = Rules::radio_tests, .model = model}.mask().verdict), Verdict::fail)
        << model;
}

TEST(PeakHold, ABriefSpurBesideABurstFailsButAClickDoesNot) {
  const auto verdict = [](Rules rules, double length_s, double level_dbc) {
    TestBeacon beacon = old_epirb();
    beacon.options.rules = rules;
    const double t_s = beacon.bursts[0].t_s + 0.3;
    beacon.others = {tone_at(406.07e6, {t_s, t_s + length_s}, 0.5 * std::sqrt(from_db(level_dbc)))};
    return check_in(beacon.judge(), "fgb.mask_margin_db").verdict;
  };
  EXPECT_EQ(verdict(Rules::radio_tests, 0.03, -50), Verdict::pass);
  EXPECT_EQ(verdict(Rules::radio_tests, 0.03, -30), Verdict::fail);
  EXPECT_EQ(verdict(Rules::cospas_sarsat, 0.03, -33), Verdict::pass);
  EXPECT_EQ(verdict(Rules::radio_tests, 0.002, -16), Verdict::inconclusive);
}

}  // namespace masks
}  // namespace bb::test
