#include "app/cli/cli.h"

#include <CLI/CLI.hpp>
#include <fmt/core.h>

#include <mutex>

#include "app/cli/campaign_command.h"
#include "app/cli/commands.h"
#include "app/cli/emulate_command.h"
#include "app/cli/history_command.h"
#include "app/cli/radio_commands.h"
#include "app/cli/test_options.h"
#include "app/cli/worksheet_command.h"
#include "app/model/named.h"
#include "hw/input_error.h"

namespace bb::cli {
namespace {

constexpr const char* kFooter =
    "Exit status: 0 done or passed; 1 a check failed; 2 bad input or refused; 3 nothing failed but the plan "
    "is incomplete.";

void add_options(CLI::App& command, const Options& options) {
  for (const Option& option : options) {
    const auto take = [option](const std::string& text) {
      try {
        option.take(text);
      } catch (const std::invalid_argument& error) {
        throw InputError(option.name + " " + text, error.what());
      }
    };
    if (option.type.empty()) {
      command.add_flag_callback(option.name, [take] { take(""); }, option.help);
    } else if (option.repeats) {
      command
          .add_option_function<std::vector<std::string>>(
              option.name, [take](const auto& texts) { std::ranges::for_each(texts, take); }, option.help)
          ->type_name(option.type)
          ->allow_extra_args(false);
    } else {
      command.add_option_function<std::string>(option.name, take, option.help)->type_name(option.type);
    }
  }
}

void add_source_options(CLI::App& command, TestDescription& test) {
  command.add_option("SOURCE", test.recordings,
                     "SigMF, WAV or raw recordings, a folder of SigMF, or - for a pipe");
  add_options(command, {device_option(test.devices)});
  add_options(command, test_options(SettingRow::Group::source, test));
}

void add_judging_options(CLI::App& command, Request& request, bool may_send) {
  TestDescription& test = request.test;
  add_source_options(command, test);
  add_options(command, test_options(SettingRow::Group::beacon, test));
  if (may_send) add_options(command, test_options(SettingRow::Group::transmitter, test));
  add_options(command, report_options(request));
  add_options(command, paperwork_options(test.paperwork));
}

CLI::Option* add_plan_option(CLI::App& command, const char* name, const char* help, TestDescription& test,
                             bool (*is_offered)(const Plan&)) {
  return command
      .add_option_function<std::string>(
          name, [&test](const std::string& plan) { test.plan = &plan_named(plan); }, help)
      ->check(CLI::IsMember(plan_names(is_offered)));
}

bool is_of_self_test(const Plan& plan) { return plan.subject == Subject::self_test; }

/// The demo is an EPIRB's self-test.
bool suits_demo(const Plan& plan) {
  return plan.is_of_epirb() && plan.demo && plan.demo->action == emulator::Action::self_test;
}

int parse_and_run(std::vector<std::string> arguments, const Console& console) {
  Request request;
  TestDescription& test = request.test;
  CLI::App app("BeaconBench reads, judges and emulates EPIRBs on 406 MHz, AIS and 121.5 MHz.", "beaconbench");
  app.set_version_flag("--version", "BeaconBench " BEACONBENCH_VERSION);
  app.footer(kFooter)->require_subcommand(0, 1);
  const auto add_command = [&](const char* name, const char* help) {
    CLI::App* command = app.add_subcommand(name, help);
    command->add_flag("--json", request.json, "Print JSON, an object a line");
    return command;
  };
  app.add_flag("--json", request.json)->group("");

  CLI::App* hex_command = add_command("hex", "Explain a message or Hex ID");
  hex_command->add_option("HEX", request.inputs, "Messages or Hex IDs, or - to read one a line")->required();

  CLI::App* aivdm_command = add_command("aivdm", "Explain AIS sentences");
  aivdm_command->add_option("INPUT", request.inputs, "Files, sentences, or - to read them one a line")
      ->required();

  CLI::App* decode_command = add_command("decode", "List what is on the air");
  add_source_options(*decode_command, test);
  decode_command->add_flag("--nmea", request.nmea, "Print only AIS, as AIVDM sentences")->excludes("--json");
  add_plan_option(*decode_command, "--follow", "Hop one radio through the bands", test, is_of_self_test);
  decode_command->add_flag("-v,--verbose", request.verbose, "Print every measurement and field");

  CLI::App* check_command = add_command("check", "Judge a beacon");
  add_plan_option(*check_command, "--plan", "What to judge", test, nullptr)->required();
  add_judging_options(*check_command, request, true);
  check_command->add_flag("--save", request.saves, "Keep the test in the history");

  std::string stored_test;
  std::string search;
  CLI::App* history_command = add_command("history", "List the saved tests, or print one");
  history_command->add_option("NUMBER", stored_test,
                              "A test's number in the list, or an exported test's .json file");
  history_command->add_option("--search", search, "List only the tests with this in their Hex ID or vessel");
  add_options(*history_command, report_options(request));

  WorksheetRequest sheet;
  CLI::App* worksheet_command =
      add_command("worksheet", "Fill in a laboratory worksheet, which the history keeps");
  worksheet_command->add_option("KIND", sheet.kind, names_of(worksheet_kinds()))->required();
  add_options(*worksheet_command, worksheet_options(sheet));
  add_judging_options(*worksheet_command, request, false);

  CampaignRequest stages;
  CLI::App* campaign_command =
      add_command("campaign", "Run a whole sequence of tests over days, or list those that there are");
  campaign_command->add_option("NAME", stages.name, "One that ships with the program, or a .toml file");
  add_options(*campaign_command, campaign_options(stages));
  add_judging_options(*campaign_command, request, true);

  EmulateRequest emulation;
  CLI::App* emulate_command =
      add_command("emulate", "Behave as an EPIRB, a Class B station or a small craft's radio");
  add_options(*emulate_command, emulate_options(emulation));
  add_options(*emulate_command, radio_options(emulation.clearance.radios));

  live::RadioOptions radios;
  CLI::App* devices_command = add_command("devices", "List the radios on USB, and what each can do");
  add_options(*devices_command, {device_option(radios.devices)});

  CalibrateRequest calibration;
  CLI::App* calibrate_command =
      add_command("calibrate", "Measure and store a radio's clock error and level, or show them");
  calibrate_command->add_option("SOURCE", test.recordings,
                                "A recording, in place of a radio; nothing is stored from it");
  add_options(*calibrate_command, calibrate_options(calibration, test));

  CLI::App* demo_command =
      add_command("demo", "Make a test-coded beacon's self-test in software, and judge it");
  add_plan_option(*demo_command, "--plan", "What to judge", test, suits_demo);
  demo_command->add_option("--generation", request.generation, "1 or 2")->check(CLI::Range(1, 2));
  demo_command->add_option("--out", request.out_folder, "Write it as SigMF recordings instead")
      ->type_name("DIR");

  try {
    std::ranges::reverse(arguments);
    app.parse(arguments);
  } catch (const CLI::ParseError& error) {
    return app.exit(error, console.out, console.err) == 0 ? kDone : kBadInput;
  }
  if (hex_command->parsed()) return hex(request, console);
  if (aivdm_command->parsed()) return aivdm(request, console);
  if (worksheet_command->parsed()) return worksheet(sheet, request, console);
  if (campaign_command->parsed()) return run_campaign(stages, request, console);
  if (history_command->parsed()) return history(stored_test, search, request, console);
  if (decode_command->parsed()) return decode(request, console);
  if (check_command->parsed()) return check(request, console);
  if (emulate_command->parsed()) return emulate(emulation, request.json, console);
  if (devices_command->parsed()) return devices(radios.devices, request.json, console);
  if (calibrate_command->parsed()) return calibrate(calibration, request, console);
  if (demo_command->parsed()) return demo(request, console);
  console.err << app.help();
  return kBadInput;
}

}  // namespace

void Console::say(const std::string& text) const {
  static std::mutex mutex;
  const std::scoped_lock lock(mutex);
  err << text << '\n' << std::flush;
}

int run(std::vector<std::string> arguments, const Console& console) {
  try {
    const int status = parse_and_run(std::move(arguments), console);
    if (!console.out.flush()) throw InputError("standard output", "it cannot be written; is the disk full?");
    return status;
  } catch (const std::exception& error) {
    console.out.flush();
    console.err << "beaconbench: " << error.what() << '\n';
    return kBadInput;
  }
}

}  // namespace bb::cli
