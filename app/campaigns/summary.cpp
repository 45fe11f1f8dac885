#include "app/campaigns/summary.h"

#include <algorithm>
#include <cstring>

#include "blocks/base/translatable.h"

namespace bb::campaign {
namespace {

/// A unit that has been on for this much longer than was asked need no longer work.
constexpr double kOverdueS = 3600;

double hours_into(const Attempt& attempt, const Run& run) {
  return hw::seconds_between(attempt.began, run.started) / 3600;
}

/// When a test of the battery's life has asked all that it may of the unit. The stages that follow it share
/// that.
std::optional<hw::UtcTime> end_of_life(const Campaign& campaign, size_t place) {
  while (place > 0 && campaign.stages[place].follows) --place;
  const Stage& stage = campaign.stages[place];
  if (!stage.most_gap_h || stage.attempts.empty()) return std::nullopt;
  return hw::later(stage.attempts.back().began, 3600 * stage.at_h.back() + kOverdueS);
}

/// Of an attempt's runs, all that bears on the verdict.
Checks counted_checks(const Campaign& campaign, size_t place, const Attempt& attempt) {
  const Stage& stage = campaign.stages[place];
  const std::optional<hw::UtcTime> end = end_of_life(campaign, place);
  Checks checks;
  for (const Run& run : attempt.runs) {
    if (!run.report || (stage.judged_from_h > 0 && hours_into(attempt, run) < stage.judged_from_h - 1e-3))
      continue;
    for (Check check : run.report->checks) {
      if (!run.is_whole && check.verdict != Verdict::fail) continue;
      if (end && run.started > *end && check.verdict == Verdict::fail)
        check.in_doubt(phrase("The test came long after it was due, when the unit need no longer work."));
      check.is_required = check.is_required || std::ranges::count(stage.must_judge, check.limit.id) > 0;
      check.t_s.reset();
      check.figures = {{"test", static_cast<double>(run.test)}};
      checks.push_back(std::move(check));
    }
  }
  return checks;
}

/// Why its tests do not cover the time that they should; empty if they do.
Phrase lapse_in(const Stage& stage) {
  const Attempt& attempt = stage.attempts.back();
  double before_h = 0;
  int slot = static_cast<int>(std::ranges::lower_bound(stage.at_h, stage.judged_from_h) - stage.at_h.begin());
  for (const Run& run : attempt.runs) {
    if (!run.is_whole) continue;
    const double gap_h = hours_into(attempt, run) - before_h;
    before_h += gap_h;
    if (stage.most_gap_h && gap_h > *stage.most_gap_h)
      return phrase("No test was made in the {:.1f} hours before {}, where at most {} may pass.", gap_h,
                    hw::format_minute_with_zone(run.started), *stage.most_gap_h);
    if (!stage.most_gap_h && run.slot > slot)
      return phrase("The test that was due at {} was missed.", hw::format_minute_with_zone(stage.due(slot)));
    slot = std::max(slot, run.slot + 1);
  }
  return {};
}

std::string unit_of(const Attempt& attempt) {
  const auto run = std::ranges::find_if(
      attempt.runs, [](const Run& it) { return it.report && !identity_of(*it.report).empty(); });
  return run == attempt.runs.end() ? "" : identity_of(*run->report);
}

bool has_failed(const Campaign& campaign, size_t place, const Attempt& attempt) {
  return verdict_of(counted_checks(campaign, place, attempt)) == Verdict::fail;
}

/// What the verdict does not show of how the stage went.
Phrase story_of(const Campaign& campaign, size_t place) {
  const Stage& stage = campaign.stages[place];
  Phrases told;
  const auto quote = [&](const std::string& note) {
    if (!note.empty()) told.push_back(phrase("The operator noted: “{}”.", note));
  };
  for (const Attempt& attempt : stage.attempts) {
    if (&attempt != &stage.attempts.back()) {
      told.push_back(
          has_failed(campaign, place, attempt)
              ? phrase("An earlier attempt, begun at {}, failed.", hw::format_minute_with_zone(attempt.began))
              : phrase("An earlier attempt was begun at {}.", hw::format_minute_with_zone(attempt.began)));
      if (const std::string unit = unit_of(attempt); !unit.empty() && unit != unit_of(stage.attempts.back()))
        told.push_back(phrase("It heard {}.", unit));
    }
    for (const Run& run : attempt.runs) {
      if (!run.is_whole && run.test != 0) told.push_back(phrase("Test {} was cut short.", run.test));
    }
    quote(attempt.note);
  }
  std::ranges::for_each(stage.notes, quote);
  return sentences(told);
}

Check check_stage(const Campaign& campaign, size_t place) {
  const Stage& stage = campaign.stages[place];
  Limit limit = limit_for("campaign.stage");
  limit.title = limit.rule = interned(stage.title);
  limit.clause = interned(stage.clause);
  Check check = not_observed(limit, {});
  check.figures = {{"stage", static_cast<double>(place + 1)}};
  if (stage.is_skipped && stage.is_optional) check.verdict = Verdict::not_applicable;
  if (!stage.attempts.empty()) {
    const Checks checks = counted_checks(campaign, place, stage.attempts.back());
    const Phrase lapse = lapse_in(stage);
    const bool is_whole = stage.slots_done() + 1 == std::ssize(stage.at_h) && lapse.empty() &&
                          (stage.plan.empty() || !checks.empty());
    check.verdict = std::max(verdict_of(checks), is_whole ? Verdict::pass : Verdict::not_observed);
    check.because(lapse);
  }
  if (!stage.is_done())
    check.because(stage.attempts.empty() ? phrase("It has not been run.") : phrase("It has not ended."));
  if (stage.is_skipped) check.because(phrase("It was skipped."));
  return check.because(story_of(campaign, place));
}

Check check_order(const Campaign& campaign) {
  const Limit& limit = limit_for("campaign.order");
  // When the last stage that keeps its place had its last test; and the same within a movable group.
  std::optional<hw::UtcTime> fixed;
  std::optional<hw::UtcTime> in_group;
  for (size_t place = 0; place < campaign.stages.size(); ++place) {
    const Stage& stage = campaign.stages[place];
    const bool is_tied =
        place > 0 &&
        (stage.follows || (!stage.clause.empty() && stage.clause == campaign.stages[place - 1].clause));
    if (!is_tied) in_group.reset();
    if (stage.attempts.empty()) continue;
    // A stage may be repeated later on, but no attempt may have come before its turn.
    const std::optional<hw::UtcTime> turn = stage.is_movable ? in_group : fixed;
    for (const Attempt& attempt : stage.attempts) {
      if (turn > (attempt.runs.empty() || stage.plan.empty() ? attempt.began : attempt.runs.front().started))
        return found(limit, Verdict::inconclusive,
                     phrase("Stage {} was run before one that comes earlier.", place + 1));
    }
    const Attempt& first = stage.attempts.front();
    in_group = first.runs.empty() ? first.began : first.runs.back().started;
    if (!stage.is_movable) fixed = in_group;
  }
  return std::ranges::all_of(campaign.stages, [](const Stage& stage) { return stage.attempts.empty(); })
             ? not_observed(limit, phrase("It has not been run.")).not_required()
             : found(limit, Verdict::pass);
}

/// It also gives the report the unit's identity.
std::optional<Check> check_one_unit(const Campaign& campaign, Report& report) {
  const Limit& limit = limit_for("campaign.identity");
  int heard = 0;
  for (const Stage& stage : campaign.stages) {
    if (stage.attempts.empty() || stage.is_other_sample) continue;
    for (const Run& run : stage.attempts.back().runs) {
      if (!run.report || identity_of(*run.report).empty()) continue;
      const Report& own = *run.report;
      // One test may hear a beacon's bursts, and another only its AIS.
      const bool differs =
          (own.beacon && report.beacon && own.beacon->hex_id != report.beacon->hex_id) ||
          (own.ais_mmsi && report.ais_mmsi && own.ais_mmsi != report.ais_mmsi) ||
          (!own.station_id.empty() && !report.station_id.empty() && own.station_id != report.station_id);
      if (differs)
        return found(limit, Verdict::fail,
                     phrase("Stage {} heard {}, and not the unit of the stages before it.",
                            &stage - campaign.stages.data() + 1, identity_of(own)));
      if (!report.beacon) std::tie(report.beacon, report.outfit) = std::tie(own.beacon, own.outfit);
      if (!report.ais_mmsi) report.ais_mmsi = own.ais_mmsi;
      if (report.station_id.empty()) report.station_id = own.station_id;
      ++heard;
    }
  }
  return heard > 1 ? std::optional(found(limit, Verdict::pass)) : std::nullopt;
}

Checks worst_of_each_limit(const Campaign& campaign) {
  std::map<std::string_view, Checks> by_id;
  for (const Stage& stage : campaign.stages) {
    if (stage.attempts.empty()) continue;
    const auto number = &stage - campaign.stages.data() + 1;
    for (Check& check : counted_checks(campaign, number - 1, stage.attempts.back())) {
      check.reason = sentences({phrase("The worst is in stage {}, test {}.", number,
                                       static_cast<int64_t>(check.figures[0].second)),
                                check.reason});
      check.figures.emplace_back("stage", static_cast<double>(number));
      by_id[check.limit.id].push_back(std::move(check));
    }
  }
  Checks checks;
  for (auto& [id, findings] : by_id) {
    // What one plan need not settle, another may have.
    const auto is_settled = [](const Check& check) {
      return !check.is_not_judged() && check.verdict != Verdict::not_applicable;
    };
    if (std::ranges::any_of(findings, is_settled)) std::erase_if(findings, std::not_fn(is_settled));
    checks.push_back(worst(findings));
  }
  return checks;
}

Phrase verdict_text(const Stage& stage, Verdict verdict) {
  if (verdict == Verdict::fail) return phrase("Fail");
  if (stage.is_skipped) return phrase("Skipped");
  if (!stage.is_done()) return stage.attempts.empty() ? Phrase() : phrase("Begun");
  return verdict == Verdict::pass ? phrase("Pass") : phrase("Incomplete");
}

Phrase runs_text(const Stage& stage) {
  if (stage.attempts.empty()) return {};
  Phrases numbers;
  for (const Run& run : stage.attempts.back().runs) {
    if (run.test != 0) numbers.push_back(verbatim(run.test));
  }
  const std::string began = hw::format_minute_with_zone(stage.attempts.back().began);
  return numbers.empty()       ? verbatim(began)
         : numbers.size() <= 3 ? phrase("{}, test {}", began, comma_list(numbers))
                               : phrase("{}, {} tests between {} and {}", began, numbers.size(),
                                        numbers.front(), numbers.back());
}

}  // namespace

Report judge(const Campaign& campaign) {
  Report report{.plan = std::string(kPlanName), .checks = worst_of_each_limit(campaign)};
  for (size_t i = 0; i < campaign.stages.size(); ++i) report.checks.push_back(check_stage(campaign, i));
  report.checks.push_back(check_order(campaign));
  add_if_any(check_one_unit(campaign, report), report.checks);
  std::ranges::stable_sort(report.checks, [](const Check& a, const Check& b) {
    return strverscmp(std::string(a.limit.clause).c_str(), std::string(b.limit.clause).c_str()) < 0;
  });
  for (size_t place = 0; place < campaign.stages.size(); ++place) {
    const Stage& stage = campaign.stages[place];
    if (stage.is_skipped) report.notes.push_back(phrase("Stage {} was skipped.", place + 1));
    if (stage.attempts.size() < 2) continue;
    report.notes.push_back(
        std::any_of(stage.attempts.begin(), stage.attempts.end() - 1,
                    std::bind_front(has_failed, std::cref(campaign), place))
            ? phrase("Stage {} failed and was repeated. Its last attempt counts.", place + 1)
            : phrase("Stage {} was repeated. Its last attempt counts.", place + 1));
  }
  report.notes.push_back(
      phrase("The conditions are those that the campaign asks for. The operator vouches for them, and they "
             "were not measured."));
  report.verdict = verdict_of(report.checks);
  return report;
}

WorksheetTable table_of(const Campaign& campaign) {
  WorksheetTable table = {
      {phrase("Stage"), phrase("What"), phrase("Conditions"), phrase("Begun"), phrase("Verdict")}};
  for (const Stage& stage : campaign.stages) {
    const size_t number = table.size();
    table.push_back({verbatim(number), looked_up(stage.title), conditions_of(stage), runs_text(stage),
                     verdict_text(stage, check_stage(campaign, number - 1).verdict)});
  }
  return table;
}

Phrase conditions_of(const Stage& stage) {
  return comma_list({stage.temperature_c ? phrase("{:+} °C", *stage.temperature_c) : Phrase(),
                     stage.humidity_percent ? phrase("humidity {} %", *stage.humidity_percent) : Phrase(),
                     stage.supply_percent ? phrase("supply {:+} %", *stage.supply_percent) : Phrase()});
}

Phrase instructions_for(const Stage& stage) {
  const Phrase conditions = conditions_of(stage);
  const double last_h = stage.at_h.back();
  return sentences({looked_up(stage.action),
                    conditions.empty() ? Phrase() : phrase("The conditions are {}.", conditions),
                    last_h == 0  ? Phrase()
                    : last_h < 2 ? phrase("It then needs nobody for {:.0f} minutes.", 60 * last_h)
                                 : phrase("It then needs nobody for {:.0f} hours.", last_h),
                    stage.is_optional ? phrase("Skip it if it does not apply to this unit.") : Phrase()});
}

}  // namespace bb::campaign
