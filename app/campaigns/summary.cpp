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

std::string minute_text(hw::UtcTime time) {
  return hw::format_utc(time).substr(0, 16).replace(10, 1, " ") + " UTC";
}

/// Of an attempt's runs, all that bears on the verdict.
Checks counted_checks(const Stage& stage, const Attempt& attempt) {
  Checks checks;
  for (const Run& run : attempt.runs) {
    if (!run.report || hours_into(attempt, run) < stage.judged_from_h - 1e-3) continue;
    const bool is_overdue =
        stage.at_h.size() > 1 && hours_into(attempt, run) > stage.at_h.back() + kOverdueS / 3600;
    for (Check check : run.report->checks) {
      if (!run.is_whole && check.verdict != Verdict::fail) continue;
      if (is_overdue && check.verdict == Verdict::fail) {
        check.verdict = Verdict::inconclusive;
        check.because(phrase("The test came long after it was due, when the unit need no longer work."));
      }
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
                    minute_text(run.started), *stage.most_gap_h);
    if (!stage.most_gap_h && run.slot > slot)
      return phrase("The test that was due at {} was missed.", minute_text(stage.due(slot)));
    slot = std::max(slot, run.slot + 1);
  }
  return {};
}

Check check_stage(const Stage& stage, size_t number) {
  Limit limit = limit_for("campaign.stage");
  limit.rule = interned(stage.title);
  limit.clause = interned(stage.clause);
  Check check = not_observed(limit, {});
  check.figures = {{"stage", static_cast<double>(number)}};
  if (stage.is_skipped && stage.is_optional) check.verdict = Verdict::not_applicable;
  if (!stage.attempts.empty()) {
    const Checks checks = counted_checks(stage, stage.attempts.back());
    const Phrase lapse = lapse_in(stage);
    const bool is_whole = stage.slots_done() + 1 == std::ssize(stage.at_h) && lapse.empty() &&
                          (stage.plan.empty() || !checks.empty());
    check.verdict = std::max(verdict_of(checks), is_whole ? Verdict::pass : Verdict::not_observed);
    check.because(lapse);
  }
  if (!stage.is_done())
    check.because(stage.attempts.empty() ? phrase("It has not been run.") : phrase("It has not ended."));
  if (stage.is_skipped) check.because(phrase("It was skipped."));
  for (const Attempt& attempt : stage.attempts) {
    if (&attempt != &stage.attempts.back()) {
      check.because(verdict_of(counted_checks(stage, attempt)) == Verdict::fail
                        ? phrase("An earlier attempt, begun at {}, failed.", minute_text(attempt.began))
                        : phrase("An earlier attempt was begun at {}.", minute_text(attempt.began)));
    }
    if (!attempt.note.empty()) check.because(phrase("The operator noted: {}", attempt.note));
  }
  return check;
}

Check check_order(const Campaign& campaign) {
  const Limit& limit = limit_for("campaign.order");
  std::optional<hw::UtcTime> latest;
  for (const Stage& stage : campaign.stages) {
    if (stage.attempts.empty() || stage.is_movable) continue;
    // A stage may be repeated later on, but its first attempt must have come in its turn.
    if (latest > stage.attempts.front().began)
      return found(
          limit, Verdict::inconclusive,
          phrase("Stage {} was run before one that comes earlier.", &stage - campaign.stages.data() + 1));
    latest = stage.attempts.front().began;
  }
  return latest ? found(limit, Verdict::pass)
                : not_observed(limit, phrase("It has not been run.")).not_required();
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
    for (Check& check : counted_checks(stage, stage.attempts.back())) {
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
  const std::string began = minute_text(stage.attempts.back().began);
  return numbers.empty() ? verbatim(began)
         : numbers.size() <= 3
             ? phrase("{}, test {}", began, comma_list(numbers))
             : phrase("{}, {} tests from {} to {}", began, numbers.size(), numbers.front(), numbers.back());
}

}  // namespace

Report judge(const Campaign& campaign) {
  Report report{.plan = std::string(kPlanName), .checks = worst_of_each_limit(campaign)};
  for (size_t i = 0; i < campaign.stages.size(); ++i)
    report.checks.push_back(check_stage(campaign.stages[i], i + 1));
  report.checks.push_back(check_order(campaign));
  add_if_any(check_one_unit(campaign, report), report.checks);
  std::ranges::stable_sort(report.checks, [](const Check& a, const Check& b) {
    return strverscmp(std::string(a.limit.clause).c_str(), std::string(b.limit.clause).c_str()) < 0;
  });
  if (std::ranges::any_of(campaign.stages, [](const Stage& stage) { return stage.attempts.size() > 1; }))
    report.notes.push_back(
        phrase("A stage was repeated, and its last attempt counts. Its line tells of the earlier ones."));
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
                     verdict_text(stage, check_stage(stage, number).verdict)});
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
