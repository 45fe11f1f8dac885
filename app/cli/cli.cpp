#include "app/cli/cli.h"

#include <CLI/CLI.hpp>
#include <fmt/core.h>

#include <mutex>

#include "app/checks/spurious.h"
#include "app/cli/commands.h"
#include "app/cli/emulate_command.h"
#include "app/cli/radio_commands.h"
#include "app/cli/source_options.h"
#include "app/cli/worksheet_command.h"
#include "app/model/named.h"
#include "hw/input_error.h"

namespace bb::cli {
namespace {

constexpr const char* kFooter =
    "Exit status: 0 done or passed; 1 a check failed; 2 bad input or refused; 3 nothing failed but the plan "
    "is "
    "incomplete.";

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

void add_source_options(CLI::App& command, Request& request) {
  command.add_option("SOURCE", request.inputs,
                     "SigMF, WAV or raw recordings, a folder of SigMF, or - for a pipe");
  add_options(command, radio_options(request.watching.radios));
  add_options(command, source_options(request));
}

CLI::Option* add_plan_option(CLI::App& command, Request& request) {
  std::vector<std::string> names = plan_names();
  names.insert(names.end(), {kSweepPlan, kPacketPlan});
  if (command.get_name() == "demo") names = {"quick", "self-test"};

  return command.add_option("--plan", request.plan, "What to judge")->check(CLI::IsMember(names));
}

int parse_and_run(std::vector<std::string> arguments, const Console& console) {
  Request request;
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
  add_source_options(*decode_command, request);
  decode_command->add_flag("--nmea", request.nmea, "Print only AIS, as AIVDM sentences")->excludes("--json");
  decode_command->add_option("--follow", request.watching.plan, "Hop one radio through the bands")
      ->check(CLI::IsMember({"self-test", "gnss-self-test"}));
  decode_command->add_flag("-v,--verbose", request.verbose, "Print every measurement and field");

  CLI::App* check_command = add_command("check", "Judge a beacon");
  add_plan_option(*check_command, request)->required();
  add_source_options(*check_command, request);
  add_options(*check_command, check_options(request.checking));
  add_options(*check_command, transmitter_options(request));
  add_options(*check_command, report_options(request));

  WorksheetRequest sheet;
  CLI::App* worksheet_command =
      add_command("worksheet", "Fill in a laboratory worksheet, which the history keeps");
  worksheet_command->add_option("KIND", sheet.kind, names_of(worksheet_kinds()))->required();
  add_options(*worksheet_command, worksheet_options(sheet));
  add_source_options(*worksheet_command, request);
  add_options(*worksheet_command, check_options(request.checking));
  add_options(*worksheet_command, report_options(request));

  EmulateRequest emulation;
  CLI::App* emulate_command =
      add_command("emulate", "Behave as an EPIRB, a Class B station or a small craft's radio");
  add_options(*emulate_command, emulate_options(emulation));
  add_options(*emulate_command, radio_options(emulation.clearance.radios));

  CLI::App* devices_command = add_command("devices", "List the radios on USB, and what each can do");
  add_options(*devices_command, {radio_options(request.watching.radios).front()});

  live::Standard standard;
  CLI::App* calibrate_command =
      add_command("calibrate", "Measure and store a radio's clock error and level, or show them");
  add_options(*calibrate_command, radio_options(request.watching.radios));
  add_options(*calibrate_command, calibrate_options(standard));

  CLI::App* demo_command =
      add_command("demo", "Make a test-coded beacon's self-test in software, and judge it");
  request.plan = "quick";
  add_plan_option(*demo_command, request);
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
  if (decode_command->parsed()) return decode(request, console);
  if (check_command->parsed()) return check(request, console);
  if (emulate_command->parsed()) return emulate(emulation, request.json, console);
  if (devices_command->parsed()) return devices(request.watching.radios.devices, request.json, console);
  if (calibrate_command->parsed()) return calibrate(request.watching.radios, standard, request.json, console);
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
