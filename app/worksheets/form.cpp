#include "app/worksheets/form.h"

#include <fmt/core.h>

#include <algorithm>

#include "app/model/parse.h"
#include "app/worksheets/parts.h"
#include "blocks/dsp/signal.h"
#include "hw/bad_value.h"
#include "hw/text.h"

namespace bb {
namespace {

std::string key_of(std::string_view id) { return std::string(id.substr(id.find('.') + 1)); }

const FormLine* find_line(const Worksheet& sheet, std::string_view key) {
  const std::vector<FormLine>& lines = worksheet_kind(sheet.kind).lines;
  const auto line = std::ranges::find(lines, key, &FormLine::key);
  return line == lines.end() ? nullptr : &*line;
}

std::string as_stored(const FormLine& line, const std::string& typed) {
  if (line.kind == FormLine::Kind::text) return typed;
  std::string text = hw::lower_case(hw::half_width(typed));
  if (line.may_not_apply && text == "na") return text;
  if (line.kind == FormLine::Kind::answer) {
    if (text != "yes" && text != "no")
      throw std::invalid_argument(line.may_not_apply ? "give yes, no or na" : "give yes or no");
    return text;
  }
  const auto number = [&](const std::string& part) {
    return fmt::format("{}", to_number(hw::trimmed(part), line.least, line.most));
  };
  const size_t slash = line.kind == FormLine::Kind::two_levels ? text.find('/') : std::string::npos;
  return slash == std::string::npos ? number(text)
                                    : number(text.substr(0, slash)) + "/" + number(text.substr(slash + 1));
}

Phrase shown_entry(const Worksheet& sheet, const FormLine& line) {
  const auto entry = sheet.entries.find(line.key);
  if (entry == sheet.entries.end()) return line.usual ? verbatim(*line.usual) : Phrase();
  const std::string& text = entry->second;
  return text == "yes"  ? phrase("yes")
         : text == "no" ? phrase("no")
         : text == "na" ? phrase("not applicable")
                        : verbatim(text);
}

}  // namespace

FormLine line_for(std::string_view id, double least, double most) {
  const Limit& limit = limit_for(id);
  if (!limit.rule.empty()) return {key_of(id), looked_up(limit.title), FormLine::Kind::answer};
  return {key_of(id), phrase("{}, {}", looked_up(limit.title), limit.unit), FormLine::Kind::number, least,
          most};
}

FormLine optional_line(FormLine line) {
  line.may_not_apply = true;
  return line;
}

FormLine uncertainty_line() {
  return {
      "uncertainty_db",          phrase("Uncertainty of a level, at 95 %, dB"), FormLine::Kind::number, 0, 20,
      Worksheet().uncertainty_db};
}

void enter(Worksheet& sheet, const std::string& key, const std::string& text) {
  const FormLine* line = find_line(sheet, key);
  if (line == nullptr) throw BadValue(phrase("this worksheet has no such line"));
  if (hw::trimmed(text).empty()) {
    sheet.entries.erase(key);
  } else {
    sheet.entries[key] = as_stored(*line, hw::trimmed(text));
  }
}

WorksheetTable form_table(const Worksheet& sheet) {
  const WorksheetKind& kind = worksheet_kind(sheet.kind);
  WorksheetTable table = {{phrase("Line"), phrase("Entry")}};
  if (kind.result != nullptr) table[0].push_back(phrase("Result"));
  for (const FormLine& line : kind.lines) {
    table.push_back({line.label, shown_entry(sheet, line)});
    if (kind.result != nullptr) table.back().push_back(kind.result(sheet, line));
  }
  return table;
}

Check not_filled_in(const Limit& limit) {
  return not_observed(limit, phrase("Not all of its lines have been filled in."));
}

std::string_view Form::text(std::string_view key) const {
  const auto entry = sheet_.entries.find(key);
  return entry == sheet_.entries.end() ? std::string_view() : entry->second;
}

std::optional<double> Form::number(std::string_view key) const {
  const std::string_view typed = text(key);
  if (typed == "na") return std::nullopt;
  return typed.empty() ? find_line(sheet_, key)->usual : to_number(std::string(typed), -kNoBound, kNoBound);
}

std::optional<double> Form::level_dbm(std::string_view key) const {
  if (text(key).empty()) return std::nullopt;
  double power = 0;
  for (const std::string& part : split(std::string(text(key)), '/'))
    power += from_db(to_number(part, -kNoBound, kNoBound));
  return to_db(power);
}

Check Form::check(std::string_view id, double uncertainty, unsigned traits) const {
  const Limit& limit = limit_for(id, traits);
  const std::string_view typed = text(key_of(id));
  if (typed.empty()) return not_filled_in(limit);
  if (typed == "na") return found(limit, Verdict::not_applicable, phrase("As the technician saw it."));
  if (!limit.rule.empty())
    return found(limit, typed == "yes" ? Verdict::pass : Verdict::fail, phrase("As the technician saw it."));
  return judge(limit, {number(key_of(id)).value(), uncertainty}).because(phrase("It was typed in."));
}

Checks Form::answers(std::string_view group) const {
  Checks checks;
  for (const FormLine& line : worksheet_kind(sheet_.kind).lines) {
    if (line.kind == FormLine::Kind::answer) checks.push_back(check(std::string(group) + line.key));
  }
  return checks;
}

}  // namespace bb
