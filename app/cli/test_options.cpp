#include "app/cli/test_options.h"

#include <fmt/format.h>

#include <algorithm>

#include "app/model/named.h"
#include "app/report/save.h"
#include "hw/text.h"

namespace bb::cli {
namespace {

void answer_item(const std::string& text, Paperwork& paperwork) {
  using enum Paperwork::Answer;
  static const std::map<std::string, Paperwork::Answer> answers = {
      {"yes", yes}, {"no", no}, {"na", not_applicable}};
  const auto [id, rest] = to_pair(text, '=', "ID=yes, no or na");
  const auto [answer, note] =
      rest.find(':') == std::string::npos ? std::pair{rest, std::string()} : to_pair(rest, ':', "");
  std::vector<std::string_view> ids;
  for (const ChecklistItem& item : checklist()) {
    if (!item.band) ids.push_back(item.id);
  }
  if (std::ranges::count(ids, id) == 0 || !answers.contains(answer))
    throw std::invalid_argument(fmt::format("give yes, no or na for one of {}", fmt::join(ids, ", ")));
  paperwork.entries[id] = {answers.at(answer), note};
}

}  // namespace

Options test_options(SettingRow::Group group, TestDescription& test) {
  Options options;
  for (const SettingRow& row : setting_rows()) {
    if (row.group == group)
      options.push_back({std::string(row.setting.option), std::string(row.form), english(row.help),
                         [&](const std::string& text) { row.take(text, test); },
                         row.has(SettingRow::kRepeats)});
  }
  return options;
}

Options report_options(Request& request) {
  std::string codes;
  for (const Language each : languages()) codes += (codes.empty() ? "" : "|") + std::string(each.code);
  return {{"--report", "FILE", "Also save a report: .html, .pdf, .csv, events.csv or .json",
           [&](auto& text) {
             report::check_destination(text);
             request.reports.push_back(text);
           },
           true},
          {"--language", codes, "Of the HTML and PDF reports",
           [&](auto& text) { request.language = to_language(text); }},
          {"--paper", "a4|letter", "Of a PDF report (default: the workshop's, or A4)", [&](auto& text) {
             const std::string name = hw::lower_case(text);
             if (name != name_of(Paper::a4) && name != name_of(Paper::letter))
               throw std::invalid_argument("give a4 or letter");
             request.paper = enumerator_named<Paper>(name);
           }}};
}

void add_paperwork(const Paperwork& given, Paperwork& kept) {
  for (const auto part :
       {&Paperwork::vessel, &Paperwork::beacon, &Paperwork::technician, &Paperwork::remarks}) {
    if (!(given.*part).empty()) kept.*part = given.*part;
  }
  for (const auto& [id, entry] : given.entries) kept.entries[id] = entry;
}

Options paperwork_options(Paperwork& paperwork) {
  return {
      {"--vessel", "TEXT", "For the report", [&](auto& text) { paperwork.vessel = text; }},
      {"--beacon", "TEXT", "Its make, model and serial number", [&](auto& text) { paperwork.beacon = text; }},
      {"--technician", "TEXT", "Who tested it", [&](auto& text) { paperwork.technician = text; }},
      {"--remarks", "TEXT", "Anything else", [&](auto& text) { paperwork.remarks = text; }},
      {"--item", "ID=yes|no|na[:NOTE]", "An answer in the annual check list, such as battery=yes:2031-05",
       [&](auto& text) { answer_item(text, paperwork); }, true}};
}

}  // namespace bb::cli
