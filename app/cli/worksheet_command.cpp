#include "app/cli/worksheet_command.h"

#include <fmt/core.h>

#include "app/cli/test_options.h"
#include "app/history/history.h"
#include "hw/text.h"

namespace bb::cli {
namespace {

void read_readings(const std::string& text, Worksheet& sheet) {
  const std::vector<std::string> items = split(text, ',');
  const WorksheetKind& kind = worksheet_kind(sheet.kind);
  std::vector<std::string> keys;
  for (const FormLine& line : kind.lines) {
    if (line.kind == FormLine::Kind::two_levels) keys.push_back(line.key);
  }
  if (std::ssize(items) > (kind.radiated ? kind.rows : std::ssize(keys)))
    throw InputError("--readings", "this worksheet has no room for so many");
  try {
    for (int place = 0; place < std::ssize(items); ++place) {
      const std::string item = hw::trimmed(items[place]);
      if (!item.empty() && kind.radiated) sheet.readings_dbm[place] = to_number(item, -200, 100);
      if (!item.empty() && !kind.radiated) enter(sheet, keys[place], item);
    }
  } catch (const std::invalid_argument& error) {
    throw InputError("--readings " + text, error.what());
  }
}

}  // namespace

Options worksheet_options(WorksheetRequest& request) {
  const auto site_option = [&](const char* name, const char* type, const char* help,
                               double Worksheet::* member, double least, double most) {
    return Option{name, type, help, [=, &request](auto& text) {
                    request.changes.emplace_back([=, value = to_number(text, least, most)](Worksheet& sheet) {
                      if (worksheet_kind(sheet.kind).is_form())
                        throw InputError(name, "this worksheet takes its values with --set");
                      sheet.*member = value;
                    });
                  }};
  };
  return {{"--resume", "NUMBER", "Go on with this worksheet of the history",
           [&](auto& text) { request.resumed = to_test_number(text); }},
          {"--scenario", "1..26", "Time and score this scenario from the source",
           [&](auto& text) { request.scenario = to_integer(text, 1, 26); }},
          {"--indicator", "yes|no", "Whether the beacon's GNSS indicator worked",
           [&](auto& text) {
             if (text != "yes" && text != "no") throw std::invalid_argument("give yes or no");
             request.changes.emplace_back(
                 [works = text == "yes"](Worksheet& sheet) { sheet.indicator_works = works; });
           }},
          {"--readings", "DBM,...", "At the analyser, from 0 degrees on; an empty one is left as it is",
           [&](auto& text) { request.changes.emplace_back(std::bind_front(read_readings, text)); }},
          {"--set", "KEY=VALUE", "Fill in a line, by the key that the empty worksheet shows",
           [&](auto& text) {
             request.changes.emplace_back([text, entry = to_pair(text, '=', "KEY=VALUE")](Worksheet& sheet) {
               try {
                 enter(sheet, entry.first, entry.second);
               } catch (const std::invalid_argument& error) {
                 throw InputError("--set " + text, error.what());
               }
             });
           },
           true},
          site_option("--distance-m", "M", "To the search antenna (default: 10)", &Worksheet::distance_m, 1,
                      1000),
          site_option("--elevation-deg", "DEG", "Of the search antenna (default: 10)",
                      &Worksheet::elevation_deg, 5, 20),
          site_option("--antenna-gain-db", "DB", "Of the search antenna (default: 0)",
                      &Worksheet::antenna_gain_db, -50, 50),
          site_option("--cable-loss-db", "DB", "With any attenuator (default: 0)", &Worksheet::cable_loss_db,
                      -50, 200),
          site_option("--uncertainty-db", "DB", "Of the whole set-up, at 95 % (default: 1.5)",
                      &Worksheet::uncertainty_db, 0, 20)};
}

int worksheet(const WorksheetRequest& wanted, Request request, const Console& console) {
  const std::string kind(worksheet_kind(wanted.kind).name);
  const bool has_source = !request.test.recordings.empty() || !request.test.devices.empty();
  if (wanted.scenario.has_value() != has_source || (has_source && !worksheet_kind(kind).has_scenarios()))
    throw InputError("--scenario", "it goes with gnss-scenarios, and with recordings or --device");
  // Looking at an empty one stores nothing.
  std::optional<TestHistory> history;
  if (wanted.scenario || !wanted.changes.empty() || wanted.resumed)
    history.emplace(TestHistory::usual_path());
  TestRecord test = wanted.resumed ? history->load(*wanted.resumed)
                                   : TestRecord{.started = std::chrono::system_clock::now(),
                                                .origin = "A worksheet",
                                                .plan = kind,
                                                .worksheet = Worksheet{kind}};
  if (test.plan != kind)
    throw InputError("--resume", fmt::format("number {} is of the plan {}", test.id, test.plan));
  for (const auto& change : wanted.changes) change(*test.worksheet);
  add_paperwork(request.test.paperwork, test.paperwork);
  if (wanted.scenario) {
    if (test.worksheet->runs.contains(*wanted.scenario))
      throw InputError("--scenario", "it has been run, and is not repeated (EPIRB B.4.4)");
    request.test.plan = &scenario_plan();
    const TestRecord run = run_aloud(request.test, console).test;
    take_run(*test.worksheet, *wanted.scenario, run.timeline, run.options);
  }
  test.report = judge(test);
  if (history) {
    history->store(test, 0);
    history->store_paperwork(test.id, test.paperwork);
    console.say(fmt::format("It is in the history; go on with it by --resume {}.", test.id));
  }
  return conclude(test, request, console);
}

}  // namespace bb::cli
