// Bare carriers and test signals, Class B's modulation, and the limits for extreme conditions.
#include "app/emulator/modulation.h"
#include "blocks/ais/hdlc.h"
#include "blocks/small_craft/modulator.h"
#include "tests/app/verdict_tally.h"
#include "tests/support/modelled_radio.h"
#include "tests/support/quirks.h"

namespace bb::test {
namespace test_mode {

struct Bench {
  const char* plan;
  Scene scene;
  CheckOptions options = {.clock_uncertainty_ppm = 0};
  double full_scale_dbm = 39;
  std::string_view model;
  double duration_s = 1.2;

  Timeline hear() const {
    const Band band = *band_near(scene[0].frequency_hz);
    const Listener listener = {"", band == Band::ais ? 162e6 : scene[0].frequency_hz - 11e3, 240e3,
                               duration_s, 0.25 / from_db(105)};
    Random random(5);
    const std::optional<ModelledRadio> radio =
        model.empty() ? std::nullopt : std::optional(ModelledRadio(model, random, 0, 0));
    Sources sources;
    sources.push_back(radio ? radio->source(scene, listener) : make_scene_source(scene, listener));
    return listen(sources, {0, false, {{band, {full_scale_dbm, 0.5}}}});
  }
  Report judge() const { return run_plan(plan_named(plan), hear(), options); }
};

constexpr Interval kKeyed = {0.13, 1.05};
CheckOptions at_extremes() { return {.clock_uncertainty_ppm = 0, .is_extreme = true}; }

Scene carrier_at(double frequency_hz) { return {tone_at(frequency_hz, kKeyed, 0.5)}; }

Scene with_spur(double frequency_hz, double offset_hz, double level_dbc) {
  return {tone_at(frequency_hz, kKeyed, 0.5),
          tone_at(frequency_hz + offset_hz, kKeyed, 0.5 * std::sqrt(from_db(level_dbc)))};
}

Scene frames(const std::vector<ais::Levels>& all, const ais::Modulation& modulation,
             double bit_rate_hz = 9600) {
  Scene scene;
  for (const ais::Levels& levels : all) {
    Waveform waveform = ais::modulate(levels, modulation);
    waveform.at = [=, at = waveform.at](double t_s) { return at(t_s * bit_rate_hz / 9600); };
    waveform.end_s += 1e-4;
    scene.push_back({waveform,
                     ais::kChannelAHz,
                     {.t_s = 0.1 + 0.2 * static_cast<double>(scene.size()), .offset_hz = 40}});
  }
  return scene;
}

const std::vector<ais::Levels> kSignals = {ais::test_signal_levels(1), ais::test_signal_levels(2),
                                           ais::test_signal_levels(3)};

TEST(BareCarrier, OnAisIsListedWithItsTimeItsFrequencyAndItsPower) {
  for (const std::string_view model : {"", "hackrf", "rtlsdr", "b200"}) {
    const Timeline heard = Bench{.scene = carrier_at(ais::kChannelBHz + 321.5), .model = model}.hear();
    ASSERT_EQ(heard.events.size(), 1U) << model;
    const Event& event = heard.events[0];
    EXPECT_EQ(event.test_signal(), 0);
    EXPECT_EQ(event.ais()->channel, ais::Channel::b);
    EXPECT_NEAR(event.t_s, kKeyed.begin_s, 3e-3);
    EXPECT_NEAR(event.end_s(), kKeyed.end_s, 3e-3);
    EXPECT_NEAR(event.measurement(Quantity::power_dbm)->value, 33, 0.5) << model;
    if (model.empty())
      EXPECT_NEAR(event.measurement(Quantity::frequency_hz)->value, ais::kChannelBHz + 321.5, 0.05);
  }
}

TEST(BareCarrier, ThatStaysOnIsReportedInPiecesAndOneAsWeakAsARadiosSpurIsNot) {
  const Timeline heard = Bench{.scene = {tone_at(ais::kChannelAHz, {-1, 20}, 0.5)}, .duration_s = 11}.hear();
  ASSERT_EQ(heard.events.size(), 3U);
  EXPECT_NEAR(heard.events[1].t_s, heard.events[0].end_s(), 0.01);
  const Report weak =
      Bench{"class-b-carrier", {tone_at(ais::kChannelAHz, {-1, 20}, 0.5 * std::sqrt(from_db(-50)))}}.judge();
  EXPECT_EQ(weak.verdict, Verdict::not_observed);
}

TEST(BareCarrier, OfAClassBUnitIsJudgedUnderEitherCondition) {
  VerdictTally tally;
  const double channel_hz = ais::kChannelAHz;
  EXPECT_EQ(check_in(tally.expect_pass(Bench{"class-b-carrier", carrier_at(channel_hz + 400)}.judge()),
                     "test_signal.present")
                .verdict,
            Verdict::pass);
  tally.expect({"class_b.frequency_hz"}, Bench{"class-b-carrier", carrier_at(channel_hz + 700)}.judge());
  tally.expect({"class_b.frequency_hz"}, Bench{"class-b", carrier_at(channel_hz + 700)}.judge());
  tally.expect_pass(Bench{"class-b-carrier", carrier_at(channel_hz + 700), at_extremes(), 36.7}.judge());
  tally.expect({"class_b.frequency_hz", "class_b.power_dbm"},
               Bench{"class-b-carrier", carrier_at(channel_hz - 1100), at_extremes(), 35}.judge());
  tally.expect(
      {"class_b.power_dbm"},
      Bench{.plan = "class-b-carrier", .scene = carrier_at(channel_hz), .full_scale_dbm = 36.7}.judge());
  tally.expect_pass(Bench{"class-b-carrier", with_spur(channel_hz, 30e3, -66)}.judge());
  tally.expect({"emissions.class_b_out_of_band"},
               Bench{"class-b-carrier", with_spur(channel_hz, 30e3, -42)}.judge());
  for (const std::string_view model : kModels)
    tally.expect({},
                 Bench{.plan = "class-b-carrier", .scene = carrier_at(channel_hz), .model = model}.judge());
  tally.expect_both_verdicts_of({"emissions.class_b_out_of_band"});
}

TEST(TestSignals, OfABeaconAreToldApartAndMeasured) {
  VerdictTally tally;
  const Bench good{"ais-carrier", frames(kSignals, {})};
  const Timeline heard = good.hear();
  ASSERT_EQ(heard.events.size(), 3U);
  for (int number = 1; number <= 3; ++number) EXPECT_EQ(heard.events[number - 1].test_signal(), number);
  tally.expect_pass(good.judge());
  const Scene deep = frames(kSignals, {.deviation_hz = 2750});
  tally.expect({"ais.deviation_hz", "ais.alternating_deviation_hz"}, Bench{"ais-carrier", deep}.judge());
  tally.expect_pass(Bench{"ais-carrier", deep, at_extremes()}.judge());
  tally.expect({"ais.frequency_hz"}, Bench{"sart", carrier_at(ais::kChannelAHz - 700)}.judge());
  tally.expect_pass(Bench{"ais-carrier", carrier_at(ais::kChannelAHz - 700), at_extremes()}.judge());
  // A modified sample may be weaker than the standard one.
  Bench weak{.plan = "ais-carrier", .scene = carrier_at(ais::kChannelAHz), .full_scale_dbm = 31};
  tally.expect({"ais.power_dbm"}, weak.judge());
  weak.options.power_difference_db = {4, 0.5};
  tally.expect_pass(weak.judge());
}

TEST(ClassBModulation, IsJudgedOnItsReportsThroughEachRadio) {
  VerdictTally tally;
  const Bits report = ais::encode({{"message_type", 18},
                                   {"mmsi", 431000123},
                                   {"carrier_sense", 1},
                                   {"access", 1},
                                   {"sync_state", 3},
                                   {"slot_count", 3}},
                                  168);
  const auto judge = [&](double bt, double deviation_hz, double bit_rate_hz, std::string_view model) {
    ais::Modulation modulation = ais::kCarrierSenseModulation;
    modulation.bt = bt;
    modulation.deviation_hz = deviation_hz;
    Scene scene = frames({ais::frame_levels(report)}, modulation, bit_rate_hz);
    Random random(8);
    if (!model.empty()) scene[0].waveform = with_quirks(scene[0].waveform, EventType::ais, random);
    Report own = Bench{.plan = "class-b", .scene = scene, .model = model, .duration_s = 0.3}.judge();
    std::erase_if(own.checks, [](const Check& check) {
      return check.limit.id != "class_b.bt" && check.limit.id != "class_b.modulation_index" &&
             check.limit.id != "class_b.bit_rate_hz";
    });
    return own;
  };
  for (const std::string_view model : {"", "hackrf", "rtlsdr", "b200"}) {
    const Report good = tally.expect({}, judge(0.4, 2400, 9600, model));
    EXPECT_EQ(ids_with(good, Verdict::pass).size(), 3U) << model << to_text(good);
    tally.expect({}, judge(0.3, 2200, 9600.3, model));
    EXPECT_NEAR(
        check_in(tally.expect({"class_b.bt"}, judge(0.6, 2400, 9600, model)), "class_b.bt").value->value, 0.6,
        0.03);
    tally.expect({"class_b.modulation_index"}, judge(0.4, 2750, 9600, model));
    EXPECT_NEAR(
        check_in(tally.expect({"class_b.bit_rate_hz"}, judge(0.4, 2400, 9620, model)), "class_b.bit_rate_hz")
            .value->value,
        9620, 0.5);
  }
}

TEST(BareCarrier, OfASmallCraftIsJudgedOnEachBand) {
  VerdictTally tally;
  const auto judge = [](Scene scene, double full_scale_dbm = 35.5, const char* plan = "small-craft-carrier") {
    return Bench{.plan = plan, .scene = std::move(scene), .full_scale_dbm = full_scale_dbm}.judge();
  };
  const Report good = tally.expect_pass(judge(carrier_at(27.524e6 + 30)));
  EXPECT_NEAR(check_in(good, "small_craft.frequency_hz").value->value, 27.524e6 + 30, 0.1);
  EXPECT_NEAR(check_in(good, "small_craft.power_dbm").value->value, 29.5, 0.1);
  tally.expect({"small_craft.frequency_hz"}, judge(carrier_at(27.524e6 + 70)));
  tally.expect({"small_craft.frequency_hz"}, judge(carrier_at(27.524e6 + 30), 35.5, "coast-station-carrier"));
  tally.expect_pass(judge(carrier_at(27.524e6 + 10), 35.5, "coast-station-carrier"));
  tally.expect({"small_craft.frequency_hz"}, judge(carrier_at(27.524e6 + 70), 35.5, "small-craft"));
  tally.expect({"small_craft.channel"}, judge(carrier_at(27.7e6)));
  tally.expect({"small_craft.power_dbm"}, judge(carrier_at(158.57e6), 39));
  tally.expect_pass(judge(with_spur(27.524e6, 12e3, -35)));
  tally.expect({"emissions.small_craft_out_of_band"}, judge(with_spur(158.57e6, 40e3, -35)));
  tally.expect_pass(judge(carrier_at(39.2e6), 42));
  tally.expect({"emissions.small_craft_out_of_band"}, judge(with_spur(39.2e6, -40e3, -42), 42));
  for (const auto& [depth, failing] :
       {std::pair{0.85, CheckIds{}}, {0.6, {"small_craft.modulation_factor"}}}) {
    const Report dots = tally.expect(
        failing,
        judge({{craft::modulate({}, {.depth = depth, .dots = 1000}), 27.524e6, {.t_s = 0.15}}}, 41.5));
    EXPECT_EQ(check_in(dots, "small_craft.occupied_bandwidth_hz").verdict, Verdict::pass);
  }
  tally.expect_both_verdicts_of({"emissions.small_craft_out_of_band"});
}

TEST(AisTestSignals, HaveTheirDeviationAndAreNoMessage) {
  // M.1371 Annex 9, 3
  for (const auto& [signal, deviation_hz] : {std::pair{1, 1740}, {2, 2400}, {3, 2400}}) {
    const Waveform waveform = emulator::modulate({{}, 0, emulator::AisTest{signal}}, {}).waveform;
    double peak_hz = 0;
    for (int step = 0; step < 1500; ++step) {
      const double t_s = 5e-3 + 1e-5 * step;
      peak_hz = std::max(peak_hz, std::arg(waveform.at(t_s + 1e-6) / waveform.at(t_s)) / kTwoPi * 1e6);
    }
    EXPECT_NEAR(peak_hz, deviation_hz, 0.1 * deviation_hz);
    const auto frame = ais::read_frame(ais::test_signal_levels(signal));
    EXPECT_FALSE(frame && frame->crc_ok);
  }
}

}  // namespace test_mode
}  // namespace bb::test
