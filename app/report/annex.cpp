// The annex of a report: the whole paperwork, every result, and the plots.
#include <algorithm>
#include <filesystem>

#include "app/language/translate.h"
#include "app/model/describe.h"
#include "app/output/meanings.h"
#include "app/output/results.h"
#include "app/plots/event_charts.h"
#include "app/plots/lanes.h"
#include "app/plots/position_chart.h"
#include "app/plots/stage_charts.h"
#include "app/record/certificate.h"
#include "app/report/parts.h"

namespace bb::report {
namespace {

/// A finding with its files named by their names alone: the workshop's folders are nobody else's business.
std::string without_folders(const Phrase& finding, const Timeline& timeline) {
  std::string text = tr(finding);
  for (const Timeline::Source& source : timeline.sources) {
    const size_t length = source.name.rfind('/') + 1;
    for (size_t at = 0;
         length > 1 && (at = text.find(source.name.substr(0, length), at)) != std::string::npos;)
      text.erase(at, length);
  }
  for (size_t at = 0; (at = text.find('/', at)) != std::string::npos; ++at) {
    const bool opens_word = at == 0 || std::string_view(" =(\"").find(text[at - 1]) != std::string_view::npos;
    const size_t last = text.rfind('/', text.find_first_of(" ,", at));
    if (opens_word && last > at) text.erase(at, last + 1 - at);
  }
  return text;
}

Lines beacon_facts(const TestRecord& test) {
  Lines facts = {{tr("Vessel"), test.paperwork.vessel}, {tr("Beacon"), test.paperwork.beacon}};
  for (const Fact& fact : test.report->beacon ? facts_of(*test.report->beacon) : Facts{})
    facts.emplace_back(tr(fact.label), tr(fact.text));
  for (const Fact& fact : outfit_facts(*test.report)) facts.emplace_back(tr(fact.label), tr(fact.text));
  const CheckOptions& stated = test.options;
  facts.insert(facts.end(), {{tr("Hex ID on the label"), stated.expected_id},
                             {tr("MMSI on the label"),
                              stated.expected_mmsi ? fmt::format("{:09}", *stated.expected_mmsi) : ""},
                             {tr("Call sign on the label"), stated.expected_call_sign}});
  if (const auto& truth = stated.true_position)
    facts.emplace_back(tr("True position"),
                       fmt::format("{} ± {:.0f} m", to_string(truth->position), truth->uncertainty_m));
  return facts;
}

Lines test_facts(const TestRecord& test) {
  Lines facts = {{tr("Technician"), test.paperwork.technician},
                 {tr("Date"), hw::format_minute_with_zone(test.started)}};
  if (test.timeline.start)
    facts.emplace_back(tr("Signals from"), hw::format_minute_with_zone(*test.timeline.start));
  Phrases sources;
  for (const Timeline::Source& source : test.timeline.sources)
    sources.push_back(verbatim(std::filesystem::path(source.name).filename().string()));
  facts.insert(facts.end(),
               {{tr("Source"), tr(comma_list(sources))}, {tr("Remarks"), test.paperwork.remarks}});
  for (const ChecklistItem& item : checklist()) {
    if (const std::string note = entry_of(test.paperwork, item.id).note; !note.empty())
      facts.emplace_back(tr("Check list"), tr(phrase("{}: {}", looked_up(item.text), note)));
  }
  for (const Phrase& note : test.report->notes)
    facts.emplace_back(tr("Note"), without_folders(note, test.timeline));
  return facts;
}

Table worksheet_table(const WorksheetTable& rows) {
  const size_t columns = rows[0].size();
  Table table{{},
              rows[0][0] == phrase("Line")
                  ? (columns == 3 ? std::vector{0.55, 0.17, 0.28} : std::vector{0.8, 0.2})
              : columns == 3 ? std::vector{0.2, 0.3, 0.5}
              : columns == 5 ? std::vector{0.09, 0.35, 0.17, 0.24, 0.15}
                             : std::vector(columns, 1.0 / static_cast<double>(columns))};
  for (const Phrase& text : rows[0]) table.head.push_back(tr(text));
  for (const Phrases& row : std::span(rows).subspan(1)) {
    Table::Row& added = table.rows.emplace_back();
    for (const Phrase& text : row) added.cells.push_back({tr(text)});
  }
  return table;
}

Table results_table(const Checks& checks, const Timeline& timeline) {
  Table table{{tr("Verdict"), tr("Check"), tr("Value ± 95 %"), tr("Limit"), tr("Clause")},
              {0.135, 0.26, 0.245, 0.19, 0.17}};
  for (const Check& check : checks) {
    const Phrase remark = is_problem(check)
                              ? sentences({meaning_of(check.limit), check.reason, advice_on(check)})
                              : check.reason;
    table.rows.push_back({{{plots::label_of(check), plots::ink_of(check)},
                           {tr(is_problem(check) ? title_of(check.limit) : looked_up(check.limit.title))},
                           {tr(shown_value(check))},
                           {tr(shown_limit(check.limit))},
                           {tr(check.limit.clause)}},
                          without_folders(remark, timeline)});
  }
  return table;
}

/// A campaign's checks come in that order.
void add_results_by_clause(Blocks& annex, const TestRecord& test) {
  Table table = results_table(test.report->checks, test.timeline);
  for (size_t row = 0; row < table.rows.size(); ++row) {
    const Limit& limit = test.report->checks[row].limit;
    // Nothing else says here which signal a check is about.
    if (limit.band) table.rows[row].cells[1].text = tr(title_of(limit));
  }
  annex.insert(annex.end(), {heading_of(tr("Results by clause")), std::move(table)});
}

void add_charts(Blocks& annex, const std::string& heading, const std::vector<plots::Chart>& charts) {
  if (!charts.empty()) annex.emplace_back(heading_of(heading));
  for (size_t first = 0; first < charts.size(); first += 2) {
    const std::vector<plots::Chart> row(
        charts.begin() + static_cast<long>(first),
        charts.begin() + static_cast<long>(std::min(first + 2, charts.size())));
    annex.emplace_back(
        Figure{charts.size() == 1 && row[0].is_square ? 22.0 : 13.0,
               [row](plots::Canvas& canvas, const plots::Box& box) {
                 for (size_t i = 0; i < row.size(); ++i)
                   draw(row[i], canvas,
                        {box.x + static_cast<double>(i) * box.width / 2, box.y, box.width / 2, box.height});
               }});
  }
}

void add_plots(Blocks& annex, const TestRecord& test) {
  const Timeline& timeline = test.timeline;
  const Plan* plan = find_plan(test.plan);
  if (plan == nullptr || timeline.coverage.records().empty()) return;
  const CheckOptions options = options_of(test);
  const auto picture =
      std::make_shared<plots::Picture>(plots::picture_of(timeline, plots::overlay_of(timeline, options)));
  const auto add_lanes = [&](const std::string& heading, Interval view) {
    annex.emplace_back(heading_of(heading));
    annex.emplace_back(
        Figure{12, [=](plots::Canvas& canvas, const plots::Box& box) { draw(*picture, view, canvas, box); }});
  };
  add_lanes(tr("Timeline"), picture->extent);
  if (const auto& all = picture->overlay.collisions; !all.empty())
    add_lanes(tr("The first collision"), {all[0].t_s - 1.2, all[0].t_s + 1.2});
  const Evidence evidence = evidence_for(*plan, timeline, options);
  for (const Band band : plan->listening.bands) {
    Events own = is_of_epirb(test) ? evidence.own(band) : Events{};
    for (const Event& event : timeline.events) {
      if (!is_of_epirb(test) && event.band() == band && identity_of(event) == identity_of(*test.report))
        own.push_back(&event);
    }
    const auto shown = std::ranges::find_if(
        own, [](const Event* event) { return event->valid() && !event->traces.empty(); });
    if (shown != own.end())
      add_charts(annex, tr(signal_name(**shown)) + ", " + plots::time_text((*shown)->t_s, 1e-3),
                 plots::charts_of(**shown));
  }
  if (test.report->beacon)
    add_charts(annex, tr("Trends"), plots::trends_of(timeline, test.report->beacon->hex_id));
}

}  // namespace

Blocks annex_of(const TestRecord& test) {
  Blocks annex = {Text{tr("Annex: measurements and plots"), plots::Ink::text, Text::Size::title}};
  for (auto [heading, facts] :
       {std::pair{tr("Vessel and beacon"), beacon_facts(test)}, {tr("Test"), test_facts(test)}}) {
    std::erase_if(facts, [](const auto& fact) { return fact.second.empty(); });
    if (!facts.empty()) annex.insert(annex.end(), {heading_of(heading), facts_table(facts)});
  }
  const bool is_campaign = test.plan == campaign::kPlanName;
  if (const WorksheetTable worksheet = table_of(test); !worksheet.empty())
    annex.insert(annex.end(),
                 {heading_of(is_campaign ? tr("Stages") : tr("Worksheet")), worksheet_table(worksheet)});
  if (is_campaign) {
    add_results_by_clause(annex, test);
    if (test.campaign)
      add_charts(annex, tr("From stage to stage"), plots::charts_across_stages(*test.campaign));
    return annex;
  }
  for (const ResultGroup& group : grouped(test.report->checks))
    annex.insert(annex.end(), {heading_of(tr(group.heading)), results_table(group.checks, test.timeline)});
  add_charts(annex, tr("Positions"), plots::position_charts(test));
  add_plots(annex, test);
  return annex;
}

}  // namespace bb::report
