#include "app/output/text.h"

#include <fmt/format.h>

#include <algorithm>
#include <sstream>
#include <utility>

#include "app/model/describe.h"
#include "app/model/number_text.h"
#include "app/output/meanings.h"
#include "app/output/results.h"

namespace bb {
namespace {

constexpr size_t kWidth = 110;

std::string wrapped(const std::string& text, size_t indent) {
  std::string result;
  std::string line;
  std::istringstream words(text);
  for (std::string word; words >> word;) {
    if (!line.empty() && indent + line.size() + word.size() >= kWidth)
      result += std::string(indent, ' ') + std::exchange(line, "") + '\n';
    line += (line.empty() ? "" : " ") + word;
  }
  return line.empty() ? result : result + std::string(indent, ' ') + line + '\n';
}

void add_facts(const Facts& facts, std::string& text) {
  for (const Fact& fact : facts)
    fmt::format_to(std::back_inserter(text), "{:<15} {}\n", english(fact.label), english(fact.text));
}

void add_fields(const std::vector<FieldView>& fields, std::string_view indent, std::string& text) {
  const auto pad = [&](std::string_view cell, size_t width) {
    text.append(cell).append(std::max(width, cell.size() + 1) - cell.size(), ' ');
  };
  const auto add_row = [&](std::string_view range, std::string_view label, std::string_view bits,
                           std::string_view meaning) {
    text += indent;
    pad(range, 9);
    pad(label, 36);
    pad(bits, 28);
    text.append(meaning) += '\n';
  };
  if (!fields.empty()) add_row("Bits", "Field", "Value", "Meaning");
  for (const FieldView& field : fields) {
    add_row(std::to_string(field.first) + (field.first == field.last ? "" : "-" + std::to_string(field.last)),
            field.label, field.bits, field.meaning);
  }
}

std::string heading(Verdict verdict) {
  std::string text(name_of(verdict));
  for (char& letter : text) letter = letter == '_' ? ' ' : static_cast<char>(std::toupper(letter));
  return text;
}

/// Checks that are open for the same reason share one line of it.
void add_checks(const Checks& checks, const std::string& title, std::string& text) {
  Checks group;
  std::ranges::copy_if(checks, std::back_inserter(group), [&](const Check& check) {
    return (check.is_not_judged() ? "NOT JUDGED" : heading(check.verdict)) == title;
  });
  if (group.empty()) return;
  text += fmt::format("\n{} ({})\n", title, group.size());
  for (size_t i = 0; i < group.size(); ++i) {
    const Check& check = group[i];
    text += fmt::format("  {:<42} {:<33} {:<26} {}\n", english(title_of(check.limit)),
                        check.value ? english(shown_value(check)) : "-", english(shown_limit(check.limit)),
                        check.limit.clause);
    const bool has_failed = check.verdict == Verdict::fail;
    const bool repeats = !has_failed && i + 1 < group.size() && group[i + 1].reason == check.reason;
    if (!repeats)
      text +=
          wrapped(english(has_failed ? sentences({meaning_of(check.limit), check.reason, advice_on(check)})
                                     : check.reason),
                  6);
  }
}

}  // namespace

std::string to_text(const BeaconMessage& message) {
  std::string text;
  add_facts(facts_of(message), text);
  text += '\n';
  add_fields(fields_of(message), "", text);
  return text;
}

std::string to_text(const Event& event, bool verbose) {
  const auto frequency = event.measurement(Quantity::frequency_hz);
  std::string text =
      fmt::format("{:10.4f} s {:8.3f} s  {:<17}  ", event.t_s, event.duration_s, english(signal_name(event)));
  if (frequency) text += to_string(*frequency, "Hz") + "  ";
  if (const std::string identity = identity_of(event); !identity.empty()) text += identity + "  ";
  text += english(summary_of(event)) + '\n';
  for (const Fact& fact : facts_of(event)) {
    if (fact.kind != Fact::Kind::content && (verbose || fact.kind != Fact::Kind::signal))
      text += fmt::format("{:25}{}: {}\n", "", english(fact.label), english(fact.text));
  }
  if (!verbose) return text;
  for (const auto& [quantity, measurement] : event.measurements)
    text +=
        fmt::format("{:25}{:<32} {}\n", "", info(quantity).name, to_string(measurement, info(quantity).unit));
  add_fields(fields_of(event), "    ", text);
  return text + '\n';
}

std::string to_text(const ais::Message& message) {
  const Event event{.content = message};
  std::string text = identity_of(event) + "  " + english(summary_of(event)) + '\n';
  add_fields(fields_of(event), "", text);
  return text;
}

std::string to_text(const WorksheetTable& cells) {
  std::vector<std::vector<std::string>> table;
  for (const Phrases& row : cells) table.push_back(english(row));
  std::string text;
  std::vector<size_t> widths(table[0].size());
  for (const auto& row : table) {
    for (size_t column = 0; column < row.size(); ++column)
      widths[column] = std::max(widths[column], row[column].size());
  }
  for (const auto& row : table) {
    for (size_t column = 0; column < row.size(); ++column)
      text += fmt::format("{:<{}}  ", row[column], widths[column]);
    text.erase(text.find_last_not_of(' ') + 1) += '\n';
  }
  return text + '\n';
}

std::string to_text(const TestRecord& test) {
  std::string text;
  if (test.worksheet) {
    const WorksheetKind& kind = worksheet_kind(test.worksheet->kind);
    text = english(kind.title) + '\n' + wrapped(english(kind.guide), 0) + '\n';
  }
  if (test.campaign) text = test.campaign->title + "\n\n";
  WorksheetTable table = table_of(test);
  if (test.worksheet && worksheet_kind(test.worksheet->kind).is_form()) {
    const std::vector<FormLine>& lines = worksheet_kind(test.worksheet->kind).lines;
    for (size_t row = 0; row < table.size(); ++row)
      table[row].insert(table[row].begin(), verbatim(row == 0 ? "Key" : lines[row - 1].key));
  }
  if (!table.empty()) text += to_text(table);
  return text + to_text(*test.report);
}

std::string to_text(const Report& report) {
  std::string text;
  Facts facts = {{phrase("Plan"), verbatim(report.plan)}};
  if (report.beacon) {
    std::ranges::copy_if(facts_of(*report.beacon), std::back_inserter(facts),
                         [](const Fact& fact) { return fact.kind != Fact::Kind::remark; });
  }
  std::ranges::copy(outfit_facts(report), std::back_inserter(facts));
  if (report.ais_mmsi) facts.push_back({phrase("AIS identity"), verbatim(*report.ais_mmsi)});
  if (!report.station_id.empty())
    facts.push_back({phrase("Station"), craft::describe_station(report.station_id)});
  add_facts(facts, text);
  Checks by_signal;
  for (const ResultGroup& group : grouped(report.checks))
    std::ranges::copy(group.checks, std::back_inserter(by_signal));
  for (const char* title : {"FAIL", "INCONCLUSIVE", "NOT OBSERVED", "NOT JUDGED", "PASS", "NOT APPLICABLE"})
    add_checks(by_signal, title, text);
  text += '\n';
  for (const std::string& note : english(report.notes)) text += wrapped("Note: " + note, 0);
  const bool open = report.verdict != Verdict::pass && report.verdict != Verdict::fail;
  return text +
         fmt::format(
             "Verdict: {}\n",
             open ? "INCOMPLETE. Nothing failed, but some checks above are inconclusive or were not observed."
                  : heading(report.verdict));
}

}  // namespace bb
