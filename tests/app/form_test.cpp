// The worksheets that are lists of lines.
#include <fmt/core.h>

#include "app/worksheets/worksheet.h"
#include "tests/app/verdict_tally.h"

namespace bb::test {
namespace forms {

using Entries = std::map<std::string, std::string>;

/// Every question is answered with yes, unless the entries say otherwise.
Worksheet filled(const std::string& kind, const Entries& good, const Entries& changes = {}) {
  Worksheet sheet{kind};
  for (const FormLine& line : worksheet_kind(kind).lines) {
    if (line.kind == FormLine::Kind::answer) enter(sheet, line.key, "Yes");
  }
  for (const Entries& entries : {good, changes}) {
    for (const auto& [key, text] : entries) enter(sheet, key, text);
  }
  return sheet;
}

/// What an analyser 10 m away reads in each direction, by an independent figure for the free-space loss.
Entries pattern(const std::string& kind, double frequency_mhz,
                const std::function<double(int elevation_deg, int azimuth_deg)>& eirp_dbm) {
  Entries entries;
  for (const FormLine& line : worksheet_kind(kind).lines) {
    if (line.kind != FormLine::Kind::two_levels) continue;
    const double level_dbm =
        eirp_dbm(std::stoi(line.key.substr(1)), std::stoi(line.key.substr(line.key.find('a') + 1))) -
        (20 * std::log10(10 * frequency_mhz) - 27.55);
    entries[line.key] = fmt::format("{0:.2f} / {0:.2f}", level_dbm - 3.01);
  }
  return entries;
}

TEST(Forms, EachCheckPassesWhenAllIsWellAndFailsAloneWhenItIsNot) {
  const std::map<std::string, Entries> good = {{"open-short", {{"before_dbm", "37"}, {"after_dbm", "36.8"}}},
                                               {"gnss-chamber",
                                                {{"gnss_shielding", "40"},
                                                 {"406_shielding", "90"},
                                                 {"vhf_shielding", "60"},
                                                 {"reflection", "25"},
                                                 {"sent_dbm", "0"},
                                                 {"received_dbm", "-42"},
                                                 {"reference_gain_db", "12"},
                                                 {"line_gain_db", "-1"},
                                                 {"polarisation_db", "-3"},
                                                 {"port_gain_db", "60"},
                                                 {"amplifier_db", "-10"}}},
                                               {"external-gnss", {}},
                                               {"epirb-checks", {{"activation_s", "6"}, {"drying_s", "30"}}},
                                               {"class-b-checks", {}},
                                               {"small-craft-receiver",
                                                {{"channel_mhz", "27.524"},
                                                 {"calls_sent", "400"},
                                                 {"calls_read", "400"},
                                                 {"sinad", "24"},
                                                 {"pass_band", "6000"},
                                                 {"spurious_response", "45"},
                                                 {"adjacent", "55"},
                                                 {"adjacent_speech", "55"}}},
                                               {"coast-station", {{"scan_s", "0.25"}}}};
  const std::vector<std::tuple<std::string, Entries, CheckIds>> faults = {
      {"gnss-chamber",
       {{"gnss_shielding", "33"}, {"406_shielding", "78"}},
       {"chamber.gnss_shielding", "chamber.406_shielding"}},
      {"gnss-chamber",
       {{"vhf_shielding", "48"}, {"reflection", "18"}},
       {"chamber.vhf_shielding", "chamber.reflection"}},
      {"epirb-checks",
       {{"activation_s", "17"}, {"drying_s", "75"}},
       {"epirb.activation_s", "epirb.drying_s"}},
      {"small-craft-receiver",
       {{"calls_read", "390"}, {"sinad", "18"}},
       {"craft_receiver.lost_calls", "craft_receiver.sinad"}},
      {"small-craft-receiver", {{"channel_mhz", "158.57"}}, {"craft_receiver.pass_band"}},
      {"small-craft-receiver", {{"channel_mhz", "39.2"}}, {"craft_receiver.spurious_response"}},
      {"small-craft-receiver",
       {{"adjacent", "47"}, {"adjacent_speech", "47"}},
       {"craft_receiver.adjacent", "craft_receiver.adjacent_speech"}},
      {"coast-station", {{"scan_s", "0.4"}}, {"coast.scan_s"}}};
  VerdictTally tally;
  for (const auto& [kind, entries] : good) {
    EXPECT_EQ(judge(Worksheet{kind}).verdict, Verdict::not_observed) << kind;
    for (const Check& check : tally.expect_pass(judge(filled(kind, entries))).checks) {
      const std::string key(check.limit.id.substr(check.limit.id.find('.') + 1));
      if (!check.limit.rule.empty())
        tally.expect({check.limit.id}, judge(filled(kind, entries, {{key, "no"}})));
    }
  }
  for (const auto& [kind, changes, failing] : faults)
    tally.expect(failing, judge(filled(kind, good.at(kind), changes)));
  tally.expect_pass(judge(filled("coast-station", {{"scan_s", "na"}})));
  // These limits are our own, and so only hold back a pass.
  tally.expect_doubt("antenna.power_change",
                     judge(filled("open-short", good.at("open-short"), {{"after_dbm", "35"}})));
  tally.expect_doubt("chamber.level_error",
                     judge(filled("gnss-chamber", good.at("gnss-chamber"), {{"polarisation_db", "+3"}})));

  const auto gains = [](const std::string& kind, double frequency_mhz,
                        const std::function<double(int, int)>& gain_dbi, const Entries& changes = {}) {
    Entries entries = pattern(kind, frequency_mhz, [&](int elevation_deg, int azimuth_deg) {
      return 37 + gain_dbi(elevation_deg, azimuth_deg);
    });
    if (kind.starts_with("antenna")) entries["power_dbm"] = "37";
    return judge(filled(kind, entries, changes));
  };
  const auto even = [](int, int) { return 0.5; };
  tally.expect_pass(gains("antenna-406", 406.05, even));
  // Six of the sixty may lie outside, but not twelve.
  tally.expect_pass(gains("antenna-406", 406.05,
                          [](int up, int about) { return up < 50       ? 0
                                                         : about < 180 ? -3.6
                                                                       : -1.4; },
                          {{"uncertainty_db", "0.3"}}));
  tally.expect({"antenna.gain_share"},
               gains("antenna-406", 406.05, [](int up, int) { return up == 50 ? -5 : 0; }));
  tally.expect({"antenna.azimuth_spread", "antenna.polarisation"},
               gains("antenna-406", 406.05, [](int, int about) { return about == 90 ? 2.2 : -1.2; },
                     {{"polarisation", "no"}}));
  tally.expect_pass(gains("antenna-121", 121.5, [](int, int about) { return about == 0 ? -30 : -10; }));
  tally.expect({"antenna.homer_spread", "antenna.vertical"},
               gains("antenna-121", 121.5, [](int, int about) { return about < 60 ? -17 : -10; },
                     {{"vertical", "no"}}));
  // A whip has a null overhead, which the 65 % allow for.
  tally.expect_pass(gains("eirp-second-generation", 406.05, [](int up, int) { return up > 60 ? -15 : 0; }));
  tally.expect({"antenna.eirp_share"},
               gains("eirp-second-generation", 406.05, [](int up, int) { return up > 50 ? -15 : 0; }));
  tally.expect({"antenna.low_eirp_share"},
               gains("eirp-second-generation", 406.05, [](int up, int) { return up == 10 ? 10 : 0; }));
  for (const char* group :
       {"antenna.", "chamber.", "navigation.", "epirb.", "unit.", "craft_receiver.", "coast."})
    tally.expect_both_verdicts_of(limit_ids(group));
}

TEST(Forms, RefuseWhatIsNoEntryAndKeepWhatWasThere) {
  Worksheet sheet = filled("epirb-checks", {{"activation_s", "６"}, {"drying_s", "30"}});
  for (const auto& [key, text] : Entries{{"activation_s", "soon"}, {"certificate", "na"}, {"colour", "yes"}})
    EXPECT_THROW(enter(sheet, key, text), std::invalid_argument) << key;
  EXPECT_EQ(judge(sheet).verdict, Verdict::pass);
  enter(sheet, "certificate", " ");
  EXPECT_EQ(judge(sheet).verdict, Verdict::not_observed);
}

}  // namespace forms
}  // namespace bb::test
