#include "app/report/csv.h"

#include <fmt/format.h>

#include "app/model/describe.h"

namespace bb::report {
namespace {

/// Spreadsheets take UTF-8 for UTF-8 only with this before it.
constexpr const char* kByteOrderMark = "\xEF\xBB\xBF";

std::string cell(std::string_view text) {
  // A spreadsheet would run these as a formula, quoted or not, and would round a Hex ID of digits and an E.
  const size_t first = text.find_first_not_of(" \t\r\n");
  const bool is_formula = first != std::string_view::npos &&
                          (std::string_view("=+-@").find(text[first]) != std::string_view::npos ||
                           text[0] == '\t' || text[0] == '\r');
  const bool is_rounded =
      text.size() >= 15 && text.find_first_not_of("0123456789E") == std::string_view::npos;
  std::string quoted = is_formula || is_rounded ? "\"'" : "\"";
  for (const char character : text) quoted.append(character == '"' ? 2 : 1, character);
  return quoted + '"';
}

std::string number(std::optional<double> value) {
  return value && std::isfinite(*value) ? fmt::format("{}", *value) : "";
}

std::string numbers(const std::optional<Measurement>& value) {
  return value ? number(value->value) + ',' + number(value->uncertainty) : ",";
}

}  // namespace

std::string checks_csv(const TestRecord& test) {
  const Report& report = *test.report;
  std::string csv = std::string(kByteOrderMark) +
                    "date,vessel,technician,hex_id,plan,id,verdict,value,uncertainty,unit,limit_low,limit_"
                    "high,limit,clause,reason,required\r\n";
  for (const Check& check : report.checks) {
    const std::string cells[] = {cell(hw::format_utc(test.started)),
                                 cell(test.paperwork.vessel),
                                 cell(test.paperwork.technician),
                                 cell(identity_of(report)),
                                 cell(report.plan),
                                 cell(check.limit.id),
                                 cell(name_of(check.verdict)),
                                 numbers(check.value),
                                 cell(check.limit.unit),
                                 number(check.limit.low),
                                 number(check.limit.high),
                                 cell(english(limit_text(check.limit))),
                                 cell(check.limit.clause),
                                 cell(english(check.reason)),
                                 check.is_required ? "true" : "false"};
    csv += fmt::format("{}\r\n", fmt::join(cells, ","));
  }
  return csv;
}

std::string events_csv(const Timeline& timeline) {
  std::string csv = std::string(kByteOrderMark) +
                    "t,t_uncertainty_s,duration_s,type,valid,identity,frequency_hz,frequency_uncertainty_hz,"
                    "power_dbfs,power_uncertainty_db,text,content\r\n";
  for (const Event& event : timeline.events) {
    const std::string cells[] = {number(event.t_s),
                                 number(event.start_uncertainty_s),
                                 number(event.duration_s),
                                 cell(name_of(event.type())),
                                 event.valid() ? "true" : "false",
                                 cell(identity_of(event)),
                                 numbers(event.measurement(Quantity::frequency_hz)),
                                 numbers(event.measurement(Quantity::power_dbfs)),
                                 cell(event.ais() != nullptr ? event.ais()->text.value_or("") : ""),
                                 cell(english(summary_of(event)))};
    csv += fmt::format("{}\r\n", fmt::join(cells, ","));
  }
  return csv;
}

}  // namespace bb::report
