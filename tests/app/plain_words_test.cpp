// Results in plain words.
#include <gmock/gmock.h>

#include "app/emulator/message_coder.h"
#include "app/emulator/presets.h"
#include "app/language/translate.h"
#include "app/model/describe.h"
#include "app/model/number_text.h"
#include "app/model/stored_text.h"
#include "app/output/meanings.h"
#include "app/output/results.h"
#include "hw/input_error.h"
#include "tests/app/english.h"
#include "tests/app/jargon.h"
#include "tests/support/files.h"

namespace bb::test {
namespace {

TEST(PlainWords, EveryCheckHasAMeaningAndAFailureHasAdvice) {
  for (const Limit& limit : all_limits()) {
    EXPECT_FALSE(meaning_of(limit).empty()) << limit.id;
    const Phrase advice = advice_on(found(limit, Verdict::fail));
    EXPECT_FALSE(advice.empty());
    EXPECT_EQ(jargon_in(tr(sentences({title_of(limit), meaning_of(limit), advice, shown_limit(limit)}))), "");
  }
  EXPECT_EQ(jargon_in("state it with --clock-uncertainty-ppm"), "--clock-uncertainty-");
  EXPECT_EQ(jargon_in("fgb.phase_pos_rad fails"), "fgb.phase_pos_rad");
}

TEST(PlainWords, AStoredFindingLosesItsCommandInTheWindowAlone) {
  const std::string text =
      "The radio's level is not calibrated; give --full-scale-dbm, or run `beaconbench calibrate`.";
  EXPECT_EQ(english(from_english(text)), text);
  EXPECT_EQ(jargon_in(tr(from_english("Before. " + text))), "");
  EXPECT_EQ(settings_in(from_english(text)), std::vector{setting::kFullScale});
}

TEST(PlainWords, AFrequencyCountsFromItsChannelAndRoundingWidensTheUncertainty) {
  const auto shown = [](unsigned traits, double channel_hz, Measurement value) {
    const Check check = judge(limit_for("fgb.frequency_hz", traits).about(channel_hz), value);
    return english(shown_value(check)) + " | " + english(shown_limit(check.limit));
  };
  EXPECT_EQ(shown(0, 406.037e6, {406037140.26, 0.004}), "+140 ± 1 Hz from 406.037 MHz | -5 kHz to +5 kHz");
  EXPECT_EQ(shown(kChannel028, 406.028e6, {406026800, 860}),
            "-1.20 ± 0.86 kHz from 406.028 MHz | -5 kHz to +2 kHz");
  EXPECT_EQ(to_string(Measurement{406031140.26, 0.004}, "Hz"), "406.031140 ± 0.000001 MHz");
  EXPECT_EQ(to_string(Measurement{1.4, 0.9}, "dB", 1), "1 ± 2 dB");
  // Near its limit, a value keeps the digits that show on which side it lies.
  EXPECT_EQ(english(shown_value(judge(limit_for("fgb.bit_rate_hz"), {404.0004, 0.0001}))),
            "404.00040 ± 0.00010 Hz");
}

TEST(PlainWords, ProblemsComeFirstAndTheRestByTheirSignal) {
  const auto check = [](const char* id, Verdict verdict) { return found(limit_for(id), verdict); };
  std::string order;
  for (const ResultGroup& group : grouped(
           {check("ais.present", Verdict::pass), check("fgb.power_dbm", Verdict::not_observed).not_required(),
            check("fgb.message", Verdict::inconclusive), check("homer.present", Verdict::fail)})) {
    order += english(group.heading).substr(0, 3) + ":";
    for (const Check& each : group.checks) order += std::string(each.limit.id) + " ";
  }
  EXPECT_EQ(order, "Nee:homer.present fgb.message 406:fgb.power_dbm AIS:ais.present ");
}

TEST(Japanese, FieldsCountriesAndInputErrorsAreTranslated) {
  const InLanguage japanese(to_language("ja"));
  for (const emulator::Preset& preset : emulator::presets()) {
    EXPECT_EQ(english_in(tr(preset.title())), "");
    const emulator::Profile profile = emulator::parse_profile(std::string(preset.text), "");
    if (!profile.is_epirb()) continue;
    for (const FieldView& field : fields_of(emulator::MessageCoder(profile).identity()))
      EXPECT_EQ(english_in(tr(field.label) + " " + tr(meaning_of(field))), "") << field.key;
  }
  for (int country = 200; country < 800; ++country) EXPECT_EQ(english_in(tr(country_text(country))), "");
  try {
    read_hex("1C7G");
    ADD_FAILURE();
  } catch (const std::invalid_argument& error) {
    EXPECT_EQ(english_in(tr(phrase_of(error))), "");
    EXPECT_STREQ(error.what(), "'G' after 3 digits is not hexadecimal");
  }
}

}  // namespace
}  // namespace bb::test
