// Page one of a report: all that a surveyor needs, and nothing of the computer that made it.
#include <glib.h>

#include <algorithm>

#include "app/language/translate.h"
#include "app/model/beacon_identity.h"
#include "app/output/results.h"
#include "app/record/certificate.h"
#include "app/report/parts.h"

namespace bb::report {
namespace {

using plots::Ink;

/// A user's text, on one line and short enough for the page. The annex has it whole.
std::string shortened(const std::string& text, long most = 120) {
  std::string kept = valid_utf8(text);
  if (g_utf8_strlen(kept.c_str(), -1) > most)
    kept = kept.substr(0, g_utf8_offset_to_pointer(kept.c_str(), most) - kept.c_str()) + "…";
  std::ranges::replace(kept, '\n', ' ');
  return kept;
}

Table side_by_side(const Lines& left, const Lines& right) {
  Table table{{}, {0.17, 0.37, 0.22, 0.24}};
  for (size_t row = 0; row < std::max(left.size(), right.size()); ++row) {
    std::vector<Text>& cells = table.rows.emplace_back().cells;
    for (const Lines* side : {&left, &right}) {
      const auto [label, text] = row < side->size() ? (*side)[row] : Lines::value_type();
      cells.insert(cells.end(), {{label, Ink::faint}, {text}});
    }
  }
  return table;
}

Lines identity_lines(const TestRecord& test) {
  const Report& report = *test.report;
  Lines lines = {{tr("Vessel"), shortened(test.paperwork.vessel)},
                 {tr("Beacon"), shortened(test.paperwork.beacon)}};
  if (const auto& beacon = report.beacon) {
    lines.insert(
        lines.end(),
        {{tr("Hex ID"), tr(phrase("{} (checksum {})", beacon->hex_id, checksum_of(beacon->hex_id)))},
         {tr("MMSI"), beacon->mmsi ? fmt::format("{:09}", *beacon->mmsi) : tr("not in the message")}});
    for (const Fact& fact : identity_facts(*beacon)) lines.emplace_back(tr(fact.label), tr(fact.text));
    lines.insert(lines.end(), {{tr("Country"), tr(country_text(beacon->country))},
                               {tr("Protocol"), tr(beacon->protocol)}});
  }
  if (report.ais_mmsi) lines.emplace_back(tr("AIS identity"), fmt::format("{:09}", *report.ais_mmsi));
  if (!report.station_id.empty())
    lines.emplace_back(tr("Station"), tr(craft::describe_station(report.station_id)));
  return lines;
}

Lines date_lines(const TestRecord& test) {
  const std::string number = certificate_number(test);
  Lines lines = {{tr("Number"), number.empty() ? tr("none: not in the history") : number},
                 {tr("Plan"), tr(plan_title(test.plan))},
                 {tr("Date of the test (UTC)"), day_text(day_of_test(test))}};
  if (!is_certified(test)) return lines;
  const std::optional<Day> due = next_test_due(test);
  lines.emplace_back(tr("Next test due"), due ? day_text(*due) : tr("none: it has not passed"));
  for (const auto& [id, label] :
       {std::pair{"battery", tr("Battery expires")}, {"release", tr("Release expires")}}) {
    const Paperwork::Entry entry = entry_of(test.paperwork, id);
    if (std::ranges::count(checklist_for(test), id, &ChecklistItem::id) == 0) continue;
    lines.emplace_back(label, entry.answer == Paperwork::Answer::not_applicable ? tr("Not applicable")
                              : entry.note.empty()                              ? tr("not stated")
                                                                                : shortened(entry.note, 30));
  }
  return lines;
}

Text answer_to(const ChecklistItem& item, const TestRecord& test) {
  if (item.band) {
    const Verdict verdict = verdict_on(*item.band, *test.report).value_or(Verdict::not_observed);
    return {plots::label_of(verdict), plots::ink_of(verdict)};
  }
  const bool is_yes = entry_of(test.paperwork, item.id).answer == Paperwork::Answer::yes;
  switch (verdict_on(item, test)) {
    case Verdict::pass:
      return {tr("✓ Yes"), Ink::good};
    case Verdict::fail:
      return {is_yes ? tr("✗ Expired") : tr("✗ No"), Ink::alarm};
    case Verdict::not_applicable:
      return {tr("– Not applicable"), Ink::faint};
    default:
      return {is_yes ? tr("☐ No date") : tr("☐ Not done"), Ink::doubt};
  }
}

Text note_on(const ChecklistItem& item, const TestRecord& test) {
  if (!item.band) return {shortened(entry_of(test.paperwork, item.id).note, 60)};
  const auto verdict = verdict_on(*item.band, *test.report);
  if (verdict != Verdict::pass && verdict != Verdict::fail) return {};
  return {tr("measured; see the annex"), Ink::faint};
}

Table checklist_table(const TestRecord& test) {
  Table table{{}, {0.17, 0.5, 0.33}};
  for (const ChecklistItem& item : checklist_for(test)) {
    table.rows.push_back({{answer_to(item, test), {tr(item.text)}, note_on(item, test)}});
  }
  return table;
}

/// Such as "406 MHz: Frequency, Power; AIS: Presence".
template <typename Wanted>
std::string titles_of(const Checks& checks, Wanted is_wanted) {
  std::map<std::optional<Band>, Phrases, std::greater<>> by_band;
  for (const Check& check : checks) {
    if (is_wanted(check)) by_band[check.limit.band].push_back(looked_up(check.limit.title));
  }
  Phrases parts;
  for (const auto& [band, titles] : by_band)
    parts.push_back(band ? phrase("{}: {}", info(*band).name, comma_list(titles)) : comma_list(titles));
  return tr(semicolon_list(parts));
}

Lines check_lines(const Checks& checks) {
  Lines lines = {
      {tr("Passed"), std::to_string(std::ranges::count(checks, Verdict::pass, &Check::verdict))},
      {tr("Failed"), titles_of(checks, [](const Check& check) { return check.verdict == Verdict::fail; })},
      {tr("Not settled"),
       titles_of(checks, [](const Check& check) { return check.is_open() && check.is_required; })}};
  std::erase_if(lines, [](const auto& line) { return line.second.empty(); });
  const std::string not_judged = titles_of(checks, std::mem_fn(&Check::is_not_judged));
  lines.emplace_back(tr("Not judged"), not_judged.empty() ? tr("none") : not_judged);
  return lines;
}

std::string radio_name(const std::string& radio) {
  if (radio.empty()) return tr("not stated by the recording");
  return radio == kImaginedRadio ? tr(kImaginedRadio) : shortened(radio);
}

Lines instrument_lines(const TestRecord& test) {
  Lines lines = {{tr("Instrument"), "BeaconBench " BEACONBENCH_VERSION}};
  for (const Timeline::Source& source : test.timeline.sources) {
    const hw::Provenance& known = source.provenance;
    const Lines::value_type line = {
        tr("Radio"), radio_name(known.radio) + "; " +
                         (known.calibrated.empty() ? tr("no stored calibration")
                                                   : tr("calibrated") + " " + shortened(known.calibrated))};
    if (std::ranges::count(lines, line) == 0 && lines.size() < 5) lines.push_back(line);
  }
  if (!test.timeline.sources.empty())
    lines[0].second = tr(semicolon_list(
        {verbatim(lines[0].second), phrase("clock within ± {:.3g} ppm", test.timeline.clock_uncertainty_ppm),
         test.options.is_cabled ? phrase("beacon on a cable") : Phrase()}));
  if (!test.paperwork.remarks.empty())
    lines.emplace_back(tr("Remarks"), shortened(test.paperwork.remarks, 400));
  return lines;
}

bool is_practice(const TestRecord& test) {
  // An exported test may name its radio only there.
  if (test.origin.find("driver=chamber") != std::string::npos) return true;
  return std::ranges::any_of(test.timeline.sources, [](const Timeline::Source& source) {
    const std::string& radio = source.provenance.radio;
    return radio.find("chamber-") != std::string::npos || radio == kImaginedRadio;
  });
}

/// By its plan, since an exported one keeps only its table.
bool is_worksheet(const TestRecord& test) {
  return std::ranges::count(worksheet_kinds(), test.plan, &WorksheetKind::name) > 0;
}

void add_verdict(const TestRecord& test, Blocks& page) {
  const Standing standing = standing_of(test);
  const Verdict verdict = standing.verdict;
  page.emplace_back(Text{plots::label_of(verdict, true),
                         plots::ink_of(verdict == Verdict::not_observed ? Verdict::inconclusive : verdict),
                         Text::Size::title});
  if (!standing.faulty.empty())
    page.emplace_back(
        Text{tr("✗ The technician found a fault: see the check list."), Ink::alarm, Text::Size::heading});
  if (!standing.undone.empty())
    page.emplace_back(Text{
        tr(plural("{} item of the check list is not done, so this is not a pass.",
                  "{} items of the check list are not done, so this is not a pass.", standing.undone.size())),
        Ink::doubt});
  if (is_practice(test))
    page.emplace_back(Text{tr("This is a practice with a virtual radio. It certifies no beacon."), Ink::alarm,
                           Text::Size::heading});
  if (test.report->beacon && test.report->beacon->test_protocol)
    page.emplace_back(Text{tr("This beacon is test-coded: rescue services do not act on its alerts."),
                           Ink::doubt, Text::Size::heading});
  page.emplace_back(Text{
      is_certified(test) ? tr("This verdict is on the radio checks and the check list together. What was not "
                              "heard is not passed. It is no type approval.")
      : is_worksheet(test)
          ? tr("This verdict is on what was entered in the worksheet. It is no type approval.")
          : tr("This verdict is on the radio checks alone. What was not heard is not passed. It "
               "is no annual test certificate, and no type approval."),
      Ink::faint});
}

}  // namespace

Blocks front_page_of(const TestRecord& test) {
  Blocks page;
  add_verdict(test, page);
  page.emplace_back(side_by_side(identity_lines(test), date_lines(test)));
  const bool has_answers = std::ranges::any_of(test.paperwork.entries, [](const auto& entry) {
    return entry.second.answer != Paperwork::Answer::open;
  });
  if (is_certified(test) || (is_of_epirb(test) && has_answers))
    page.insert(page.end(), {heading_of(tr("Annual test check list (after IMO MSC.1/Circ.1040)")),
                             checklist_table(test)});
  Lines lines = check_lines(test.report->checks);
  std::ranges::copy(instrument_lines(test), std::back_inserter(lines));
  // Whoever signs must see what was skipped or repeated.
  if (test.plan == campaign::kPlanName) lines.emplace_back(tr("Note"), tr(sentences(test.report->notes)));
  page.insert(page.end(),
              {heading_of(is_worksheet(test) ? tr("Checks") : tr("Radio checks")), facts_table(lines)});
  page.emplace_back(Figure{
      4.5,
      [name = shortened(test.paperwork.technician, 40),
       labels = std::array{tr("Technician"), tr("Signature")}](plots::Canvas& canvas, const plots::Box& box) {
        const double y = box.bottom() - 1.4 * canvas.em();
        canvas.text({box.x, y - 0.7 * canvas.em()}, name, plots::Align::left, Ink::text);
        for (const int side : {0, 1}) {
          const double x = box.x + 0.54 * side * box.width;
          canvas.line({{x, y}, {x + 0.46 * box.width, y}}, Ink::text, plots::Stroke::thin);
          canvas.text({x, y + 0.8 * canvas.em()}, labels[side], plots::Align::left, Ink::faint);
        }
      }});
  return page;
}

}  // namespace bb::report
