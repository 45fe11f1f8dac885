#include "app/report/document.h"

#include <fmt/core.h>

#include <algorithm>

#include "app/language/translate.h"
#include "app/model/describe.h"
#include "app/model/number_text.h"
#include "app/plots/event_charts.h"
#include "app/plots/lanes.h"

namespace bb::report {
namespace {

using plots::Ink;
/// Each has a label and a text.
using Lines = std::vector<std::pair<std::string, std::string>>;

void add_heading(Document& document, const std::string& text) {
  document.blocks.emplace_back(Text{text, Ink::text, Text::Size::heading});
}

void add_facts(Document& document, const Lines& facts) {
  Table table{{}, {0.25, 0.75}};
  for (const auto& [label, value] : facts) table.rows.push_back({{{label, Ink::faint}, {value}}});
  document.blocks.emplace_back(std::move(table));
}

Text cell_of(Verdict verdict) { return {plots::label_of(verdict), plots::ink_of(verdict)}; }

std::string minute_of(hw::UtcTime time) {
  return hw::format_utc(time).substr(0, 16).replace(10, 1, " ") + " UTC";
}

Lines beacon_facts(const TestRecord& test) {
  Lines facts = {{tr("Vessel"), test.paperwork.vessel}, {tr("Beacon"), test.paperwork.beacon}};
  for (const Fact& fact : test.report->beacon ? facts_of(*test.report->beacon) : Facts{})
    facts.emplace_back(tr(fact.label), tr(fact.text));

  for (const Fact& fact : outfit_facts(*test.report)) facts.emplace_back(tr(fact.label), tr(fact.text));
  if (test.report->ais_mmsi) facts.emplace_back(tr("AIS identity"), std::to_string(*test.report->ais_mmsi));
  if (!test.report->station_id.empty())
    facts.emplace_back(tr("Station"), tr(craft::describe_station(test.report->station_id)));
  if (!test.options.expected_id.empty())
    facts.emplace_back(tr("Hex ID on the label"), test.options.expected_id);
  if (test.options.expected_mmsi)
    facts.emplace_back(tr("MMSI on the label"), fmt::format("{:09}", *test.options.expected_mmsi));
  if (!test.options.expected_call_sign.empty())
    facts.emplace_back(tr("Call sign on the label"), test.options.expected_call_sign);
  if (const auto& truth = test.options.true_position)
    facts.emplace_back(tr("True position"),
                       fmt::format("{} ± {:.0f} m", to_string(truth->position), truth->uncertainty_m));
  return facts;
}

Lines test_facts(const TestRecord& test) {
  Lines facts = {{tr("Technician"), test.paperwork.technician},
                 {tr("Date"), minute_of(test.started)},
                 {tr("Plan"), tr(plan_title(test.report->plan))},
                 {tr("Source"), test.worksheet ? tr(test.origin) : test.origin}};
  if (test.timeline.start) facts.emplace_back(tr("Signals from"), minute_of(*test.timeline.start));
  for (const Timeline::Source& source : test.timeline.sources) {
    const hw::Provenance& known = source.provenance;
    const std::pair<std::string, std::string> fact = {
        tr("Radio"), (known.radio.empty() ? tr("not stated by the recording") : known.radio) + "; " +
                         (known.calibrated.empty() ? tr("no stored calibration")
                                                   : tr("calibrated") + " " + known.calibrated)};
    if (facts.back() != fact) facts.push_back(fact);
  }
  if (!test.timeline.sources.empty())
    facts.emplace_back(tr("Reference"), fmt::format("± {:.3g} ppm", test.timeline.clock_uncertainty_ppm));
  if (!test.paperwork.remarks.empty()) facts.emplace_back(tr("Remarks"), test.paperwork.remarks);
  for (const Phrase& note : test.report->notes) facts.emplace_back(tr("Note"), tr(note));
  return facts;
}

bool may_be_epirb(const Report& report) {
  return !report.beacon || report.beacon->device == Device::epirb ||
         report.beacon->device == Device::unstated;
}

Table checklist_table(const TestRecord& test) {
  using enum Paperwork::Answer;
  const std::map<Paperwork::Answer, Text> answers = {{open, {tr("☐ Not done"), Ink::faint}},
                                                     {yes, {tr("✓ Yes"), Ink::good}},
                                                     {no, {tr("✗ No"), Ink::alarm}},
                                                     {not_applicable, {tr("– Not applicable"), Ink::faint}}};
  Table table{{tr("Answer"), tr("Item"), tr("Note")}, {0.17, 0.5, 0.33}};
  for (const ChecklistItem& item : checklist()) {
    const auto entry = test.paperwork.entries.find(item.id);
    const Paperwork::Entry given = entry == test.paperwork.entries.end() ? Paperwork::Entry{} : entry->second;
    if (item.is_for_float_free && !may_be_epirb(*test.report) && given.answer == open) continue;
    const Text answer = item.band
                            ? cell_of(verdict_on(*item.band, *test.report).value_or(Verdict::not_observed))
                            : answers.at(given.answer);
    table.rows.push_back(
        {{answer, {tr(item.text)}, {item.band ? tr("the worst of its results") : given.note}}});
  }
  return table;
}

Table worksheet_table(const WorksheetTable& rows) {
  const size_t columns = rows[0].size();
  Table table{{},
              columns == 3   ? std::vector{0.2, 0.3, 0.5}
              : columns == 5 ? std::vector{0.09, 0.35, 0.17, 0.24, 0.15}
                             : std::vector(columns, 1.0 / static_cast<double>(columns))};
  for (const Phrase& text : rows[0]) table.head.push_back(tr(text));
  for (const Phrases& row : std::span(rows).subspan(1)) {
    Table::Row& added = table.rows.emplace_back();
    for (const Phrase& text : row) added.cells.push_back({tr(text)});
  }
  return table;
}

Table results_table(const Checks& checks) {
  Table table{{tr("Verdict"), tr("Check"), tr("Value ± 95 %"), tr("Limit"), tr("Clause")},
              {0.135, 0.26, 0.225, 0.21, 0.17}};
  for (const Check& check : worst_first(checks)) {
    table.rows.push_back({{{plots::label_of(check), plots::ink_of(check)},
                           {tr(title_of(check.limit))},
                           {check.value ? to_string(*check.value, check.limit.unit) : ""},
                           {tr(limit_text(check.limit))},
                           {tr(check.limit.clause)}},
                          tr(check.reason)});
  }
  return table;
}

void add_charts(Document& document, const std::string& heading, const std::vector<plots::Chart>& charts) {
  if (!charts.empty()) add_heading(document, heading);
  for (size_t first = 0; first < charts.size(); first += 2) {
    const std::vector<plots::Chart> row(
        charts.begin() + static_cast<long>(first),
        charts.begin() + static_cast<long>(std::min(first + 2, charts.size())));
    document.blocks.emplace_back(
        Figure{13, [row](plots::Canvas& canvas, const plots::Box& box) {
                 for (size_t i = 0; i < row.size(); ++i)
                   draw(row[i], canvas,
                        {box.x + static_cast<double>(i) * box.width / 2, box.y, box.width / 2, box.height});
               }});
  }
}

void add_plots(Document& document, const TestRecord& test) {
  const Timeline& timeline = test.timeline;
  const Plan* plan = find_plan(test.plan);
  if (plan == nullptr || timeline.coverage.records().empty()) return;
  const CheckOptions options = options_of(test);
  const auto picture =
      std::make_shared<plots::Picture>(plots::picture_of(timeline, plots::overlay_of(timeline, options)));
  const auto add_lanes = [&](const std::string& heading, Interval view) {
    add_heading(document, heading);
    document.blocks.emplace_back(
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
      add_charts(document, tr(signal_name(**shown)) + ", " + plots::time_text((*shown)->t_s, 1e-3),
                 plots::charts_of(**shown));
  }
  if (test.report->beacon)
    add_charts(document, tr("Trends"), plots::trends_of(timeline, test.report->beacon->hex_id));
}

}  // namespace

Document document_of(const TestRecord& test) {
  const Report& report = test.report.value();
  const std::string identity = identity_of(report);
  const WorksheetTable worksheet = table_of(test);

  Document document{(!worksheet.empty()                          ? tr(plan_title(test.plan))
                     : is_of_epirb(test) && may_be_epirb(report) ? tr("EPIRB test report")
                                                                 : tr("Test report")) +
                    (identity.empty() ? "" : ", " + identity)};
  document.blocks.emplace_back(Text{document.title, Ink::text, Text::Size::title});
  document.blocks.emplace_back(
      Text{plots::label_of(report.verdict, true),
           plots::ink_of(report.verdict == Verdict::not_observed ? Verdict::inconclusive : report.verdict),
           Text::Size::title});
  std::string counts;
  const Checks sorted = worst_first(report.checks);
  for (auto first = sorted.begin(); first != sorted.end();) {
    const std::string label = plots::label_of(*first);
    const auto end = std::find_if(first, sorted.end(),
                                  [&](const Check& check) { return plots::label_of(check) != label; });
    counts += fmt::format("{}: {}    ", label, end - first);
    first = end;
  }
  document.blocks.emplace_back(Text{counts});
  document.blocks.emplace_back(Text{tr("This verdict is on the radio checks alone. What was not heard is not "
                                       "passed. It is no type approval."),
                                    Ink::faint});
  if (report.beacon && report.beacon->test_protocol)
    document.blocks.emplace_back(
        Text{tr("This beacon is test-coded: rescue services do not act on its alerts."), Ink::doubt,
             Text::Size::heading});
  if (std::ranges::any_of(test.paperwork.entries,
                          [](const auto& entry) { return entry.second.answer == Paperwork::Answer::no; }))
    document.blocks.emplace_back(
        Text{tr("✗ The technician found a fault: see the check list."), Ink::alarm, Text::Size::heading});
  add_heading(document, tr("Vessel and beacon"));
  add_facts(document, beacon_facts(test));
  add_heading(document, tr("Test"));
  add_facts(document, test_facts(test));
  if (is_of_epirb(test)) {
    add_heading(document, tr("Annual test check list (after IMO MSC.1/Circ.1040)"));
    document.blocks.emplace_back(checklist_table(test));
  }
  if (!worksheet.empty()) {
    add_heading(document, tr("Worksheet"));
    document.blocks.emplace_back(worksheet_table(worksheet));
  }
  add_facts(document, {{tr("Signature"), "\n"}});
  add_heading(document, tr("Results"));
  document.blocks.emplace_back(results_table(report.checks));
  add_plots(document, test);
  document.blocks.emplace_back(Text{"BeaconBench " BEACONBENCH_VERSION, Ink::faint});
  return document;
}

}  // namespace bb::report
