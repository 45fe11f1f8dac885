#include "app/cli/history_command.h"

#include <fmt/core.h>

#include "app/cli/option.h"
#include "app/history/history.h"
#include "app/output/json_writer.h"
#include "app/output/text.h"
#include "app/report/exported_test.h"
#include "hw/text.h"

namespace bb::cli {
namespace {

std::string json_line(const TestHistory::Entry& entry) {
  JsonWriter json;
  json.open('{');
  json.member("history_id", entry.id);
  json.member("date", hw::format_utc(entry.started));
  json.member("plan", entry.plan);
  json.member_if(entry.verdict.has_value(), "verdict",
                 name_of(entry.verdict.value_or(Verdict::not_observed)));
  // An MMSI or a station ID is shorter.
  json.member_if(entry.identity.size() >= 15, "hex_id", entry.identity);
  json.member_if(!entry.identity.empty(), "identity", entry.identity);
  json.member("vessel", entry.vessel);
  json.close('}');
  return json.take();
}

/// A user's text must not start a line of its own, or steer the terminal.
std::string on_one_line(std::string text) {
  std::ranges::replace_if(text, [](unsigned char c) { return c < ' ' || c == 0x7F; }, ' ');
  return text;
}

int list(const std::string& search, const Request& request, const Console& console) {
  if (!request.reports.empty())
    throw InputError("--report", "give the number of the test; `beaconbench history` lists them");
  std::vector<TestHistory::Entry> entries;
  // Looking makes no file.
  if (std::filesystem::exists(TestHistory::usual_path()))
    entries = TestHistory(TestHistory::usual_path()).search(search);
  std::ranges::reverse(entries);
  const auto line = [](const auto&... cells) {
    return hw::trimmed(fmt::format("{:<6}  {:<16}  {:<14}  {:<12}  {:<23}  {}", cells...));
  };
  if (entries.empty()) {
    console.say("beaconbench: no test was found; `check --save` and the window keep them");
  } else if (!request.json) {
    console.out << line("Number", "Date (UTC)", "Plan", "Verdict", "Identity", "Vessel") << '\n';
  }
  for (const TestHistory::Entry& entry : entries) {
    console.out << (request.json ? json_line(entry)
                                 : line(entry.id, hw::format_minute(entry.started), entry.plan,
                                        entry.verdict ? name_of(*entry.verdict) : "unfinished",
                                        entry.identity, on_one_line(entry.vessel)))
                << '\n';
  }
  return kDone;
}

TestRecord load(const std::string& test) {
  if (hw::lower_case(test).ends_with(".json")) return report::load_export(test);
  int64_t id = 0;
  try {
    id = to_test_number(test);
  } catch (const std::invalid_argument&) {
    throw InputError(test,
                     "give a number that `beaconbench history` lists, or an exported test's .json file");
  }
  const std::filesystem::path path = TestHistory::usual_path();
  if (!std::filesystem::exists(path))
    throw InputError(path.string(), fmt::format("there is no history yet, and so no test number {}", id));
  return TestHistory(path).load(id);
}

}  // namespace

int history(const std::string& test, const std::string& search, const Request& request,
            const Console& console) {
  if (test.empty()) return list(search, request, console);
  if (!search.empty()) throw InputError("--search", "give either this or a number");
  const TestRecord record = load(test);
  const Paperwork& paperwork = record.paperwork;
  for (const auto& [label, text] : {std::pair{"Date", hw::format_minute_with_zone(record.started)},
                                    {"Vessel", paperwork.vessel},
                                    {"Beacon", paperwork.beacon},
                                    {"Technician", paperwork.technician},
                                    {"Remarks", paperwork.remarks},
                                    {"Source", record.origin}}) {
    if (!request.json && !text.empty()) console.out << fmt::format("{:<15} {}\n", label, on_one_line(text));
  }
  conclude(record, request, console);
  return kDone;
}

}  // namespace bb::cli
