// The worksheet of the GNSS scenarios (EPIRB Annex B).
#include <fmt/core.h>

#include <algorithm>

#include "app/model/number_text.h"
#include "app/worksheets/parts.h"
#include "hw/input_error.h"

namespace bb {
namespace {

constexpr Limit kTime = {.high = 13 * 60};
constexpr Limit kError = {.high = 650};
/// The operator starts the clock by hand.
constexpr double kSwitchOnS = 2;

// EPIRB Table B.1
struct Scenario {
  int roll_deg;
  int rate_deg_per_s;
  Position position = {};
  std::string_view damage = "";
  bool is_weak = false;
  int year = 2016;
};
constexpr Position kNorth = {80, 0};
constexpr Scenario kScenarios[] = {{15, 5},
                                   {15, 15},
                                   {30, 60, kNorth},
                                   {60, 5},
                                   {60, 15},
                                   {60, 60},
                                   {15, 50, kNorth},
                                   {30, 5, kNorth},
                                   {30, 15, kNorth},
                                   {60, 5, kNorth},
                                   {60, 15, kNorth},
                                   {60, 60, kNorth},
                                   {15, 5, {}, N_("ephemeris")},
                                   {15, 5, {}, N_("ephemeris")},
                                   {15, 5, {}, N_("almanac")},
                                   {15, 5, {}, N_("time")},
                                   {15, 5, {}, N_("ephemeris and almanac")},
                                   {15, 5, {}, N_("ephemeris and time")},
                                   {15, 5, {}, N_("almanac and time")},
                                   {0, 0, {}, "", true},
                                   {15, 5, {}, "", true},
                                   {0, 0, {}, N_("ephemeris"), true},
                                   {15, 5, {}, N_("ephemeris"), true},
                                   {15, 5, {-44, 174}},
                                   {15, 5, {47, -8}, "", false, 2019},
                                   {15, 5, {}, "", true, 2019}};
constexpr int kCount = std::size(kScenarios);

/// EPIRB B.4.5, whose 1000 for a degree of latitude is a slip. Both positions are exact numbers.
Measurement error_m(int scenario, Position sent) {
  const Position truth = kScenarios[scenario - 1].position;
  return {std::hypot(111000 * (truth.latitude_deg - sent.latitude_deg),
                     111320 * std::remainder(truth.longitude_deg - sent.longitude_deg, 360) *
                         std::cos(truth.latitude_deg * kPi / 180)),
          0.5};
}

/// The part that passes, from those that surely do to those that may.
Check judge_rate(std::string_view id, const std::vector<Verdict>& verdicts, int open) {
  const Limit& limit = limit_for(id);
  const auto sure = static_cast<double>(std::ranges::count(verdicts, Verdict::pass));
  const auto failed = static_cast<double>(std::ranges::count(verdicts, Verdict::fail));
  const double all = static_cast<double>(verdicts.size()) + open;
  if (all == 0) return not_observed(limit, phrase("No scenario gave a position."));
  const Check check = judge(limit, Measurement::between(sure / all, (all - failed) / all))
                          .because(phrase("{} of {} passed.", sure, verdicts.size()));
  return open == 0 || check.verdict == Verdict::fail
             ? check
             : not_observed(limit, plural("{} of the {} scenarios is still to be run.",
                                          "{} of the {} scenarios are still to be run.", open, kCount));
}

}  // namespace

WorksheetTable gnss_table(const Worksheet& sheet) {
  WorksheetTable table = {{phrase("Scenario"), phrase("Simulator"), phrase("Time to a position"),
                           phrase("Position sent"), phrase("Error")}};
  for (int number = 1; number <= kCount; ++number) {
    const Scenario& scenario = kScenarios[number - 1];
    const Position at = scenario.position;
    Phrases& row = table.emplace_back(5);
    row[0] = verbatim(number);
    row[1] = comma_list(
        {phrase("{}{} {}{}, {}, ±{}° at {}°/s", std::abs(at.latitude_deg), at.latitude_deg < 0 ? "S" : "N",
                std::abs(at.longitude_deg), at.longitude_deg < 0 ? "W" : "E", scenario.year,
                scenario.roll_deg, scenario.rate_deg_per_s),
         scenario.is_weak ? phrase("5 dB weak") : Phrase(),
         scenario.damage.empty() ? Phrase() : phrase("damaged {}", looked_up(scenario.damage))});
    const auto run = sheet.runs.find(number);
    if (run == sheet.runs.end()) continue;
    row[2] =
        run->second.time_s ? verbatim(to_string(*run->second.time_s, "s")) : phrase("none in 13 minutes");
    if (!run->second.position) continue;
    row[3] = verbatim(to_string(*run->second.position));
    row[4] = verbatim(to_string(error_m(number, *run->second.position), "m"));
  }
  return table;
}

Checks gnss_checks(const Worksheet& sheet) {
  std::vector<Verdict> times;
  std::vector<Verdict> errors;
  for (const auto& [number, run] : sheet.runs) {
    if (number < 1 || number > kCount) continue;
    times.push_back(run.time_s ? judge(kTime, *run.time_s).verdict : Verdict::fail);
    if (run.position) errors.push_back(judge(kError, error_m(number, *run.position)).verdict);
  }
  const int open = kCount - static_cast<int>(times.size());
  const Limit& indicator = limit_for("gnss.indicator");
  return {judge_rate("gnss.first_fix", times, open), judge_rate("gnss.accuracy", errors, open),
          sheet.indicator_works
              ? found(indicator, *sheet.indicator_works ? Verdict::pass : Verdict::fail,
                      phrase("As the technician saw it."))
              : not_observed(indicator, phrase("Watch the beacon's GNSS indicator, and answer with {}.",
                                               setting::kIndicator))};
}

void take_run(Worksheet& sheet, int scenario, const Timeline& timeline, const CheckOptions& options) {
  const auto refusal = [&](const Phrase& cause) {
    return InputError(phrase("scenario {}", scenario), cause);
  };
  if (scenario < 1 || scenario > kCount) throw refusal(phrase("give 1 to {}", kCount));
  if (!options.switch_on_s)
    throw refusal(phrase("say when the beacon was switched on, with {}", setting::kSwitchOn));
  const double on_s = *options.switch_on_s;
  CheckOptions own = options;
  if (sheet.beacon) own.expected_id = sheet.beacon->hex_id;
  Evidence evidence = gather_evidence(timeline, own, false);
  std::erase_if(evidence.bursts,
                [&](const Event* burst) { return burst->t_s < on_s || burst->beacon()->self_test == true; });
  if (evidence.bursts.empty()) throw refusal(phrase("no burst of an active beacon was read after switch-on"));
  if (!evidence.beacon()->hex_id.starts_with(own.expected_id) ||
      (own.expected_id.empty() && !evidence.other_ids.empty()))
    throw refusal(phrase("the beacon that was heard, {}, is not known to be this worksheet's",
                         evidence.beacon()->hex_id));
  const auto first = std::ranges::find_if(
      evidence.bursts, [](const Event* burst) { return burst->beacon()->position.has_value(); });
  Worksheet::Run run;
  if (first != evidence.bursts.end() && (*first)->t_s - on_s < kTime.high + kSwitchOnS)
    run = {Measurement{(*first)->t_s - on_s, kSwitchOnS}, (*first)->beacon()->position};
  // Only the first position counts, so none may have been missed. No beacon sends in its first second.
  const Interval time = {on_s + 1, run.time_s ? (*first)->t_s : on_s + kTime.high + kSwitchOnS};
  if (!evidence.heard(Band::satellite, time))
    throw refusal(phrase("406 MHz was not heard throughout, from switch-on to a position or for 13 minutes"));
  const bool has_bad_field = std::ranges::any_of(evidence.bursts, [&](const Event* burst) {
    return burst->t_s <= time.end_s && burst->beacon()->second_field == SecondField::bad;
  });
  if (has_bad_field || any_within(evidence.unread_bursts, time))
    throw refusal(phrase("a burst could not be read whole, and may have held the first position"));
  sheet.runs[scenario] = run;
  sheet.beacon = *evidence.beacon();
}

}  // namespace bb
