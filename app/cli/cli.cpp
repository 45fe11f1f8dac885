#include "app/cli/cli.h"

#include <CLI/CLI.hpp>
#include <fmt/core.h>

#include "app/cli/commands.h"
#include "app/hex_input.h"
#include "hw/input_error.h"
#include "hw/sample_format.h"
#include "hw/text.h"

namespace bb::cli {
namespace {

constexpr const char* kFooter =
    "Exit status: 0 done or passed; 1 a check failed; 2 bad input; 3 nothing failed but the plan is "
    "incomplete.";

CLI::Option* add_text_option(CLI::App& command, const std::string& name, const std::string& type,
                             const std::string& help, const std::function<void(const std::string&)>& take) {
  const auto take_or_explain = [=](const std::string& text) {
    try {
      take(text);
    } catch (const std::invalid_argument& error) {
      throw InputError(name + " " + text, error.what());
    }
  };
  return command.add_option_function<std::string>(name, take_or_explain, help)->type_name(type);
}

double to_hertz(const std::string& text) {
  const auto hertz = hw::parse_hertz(text);
  if (!hertz || *hertz < 0) throw std::invalid_argument("give hertz, such as 406.04M, 2e6 or 48000");
  return *hertz;
}

double to_number(const std::string& text, double least, double most) {
  char* end = nullptr;
  const double number = std::strtod(text.c_str(), &end);
  if (text.empty() || *end != '\0' || !(number >= least && number <= most))
    throw std::invalid_argument(fmt::format("give a number from {} to {}", least, most));
  return number;
}

/// BAND=DBM or BAND=DBM:UNCERTAINTY, separated by commas.
std::map<Band, Measurement> to_full_scales(const std::string& text) {
  static const std::map<std::string, Band> bands = {
      {"406", Band::satellite}, {"ais", Band::ais}, {"homer", Band::homer}};
  std::map<Band, Measurement> scales;
  for (const std::string& item : CLI::detail::split(text, ',')) {
    const std::vector<std::string> sides = CLI::detail::split(item, '=');
    if (sides.size() != 2 || !bands.contains(sides[0]))
      throw std::invalid_argument("give BAND=DBM[:UNCERTAINTY], the band being 406, ais or homer");
    const std::vector<std::string> numbers = CLI::detail::split(sides[1], ':');
    scales[bands.at(sides[0])] = {to_number(numbers.front(), -200, 200),
                                  numbers.size() > 1 ? to_number(numbers[1], 0, 50) : 1};
  }
  return scales;
}

void add_source_options(CLI::App& command, Request& request) {
  command
      .add_option("SOURCE", request.inputs,
                  "SigMF, WAV or raw recordings, a folder of SigMF, or - for a pipe")
      ->required();
  add_text_option(command, "--rate", "HZ", "Sample rate, such as 2.048M",
                  [&](auto& text) { request.hints.rate_hz = to_hertz(text); });
  add_text_option(command, "--center", "HZ", "Centre frequency, such as 406.04M",
                  [&](auto& text) { request.hints.center_hz = to_hertz(text); });
  add_text_option(command, "--format", "NAME",
                  "cu8, cs8, cs16 or cf32; audio for a discriminator's output; iq for a WAV of I and Q",
                  [&](auto& text) {
                    const std::string name = hw::lower_case(text);
                    if (name != "audio" && name != "iq" && !hw::parse_sample_format(name))
                      throw std::invalid_argument("give cu8, cs8, cs16, cf32, audio or iq");
                    request.hints.format = name;
                  });
  command.add_flag("--swap-iq", request.listening.swap_iq, "Swap I and Q");
  add_text_option(command, "--clock-uncertainty-ppm", "PPM",
                  "How far the radio's reference may be off (default: 20)",
                  [&](auto& text) { request.listening.clock_uncertainty_ppm = to_number(text, 0, 1000); });
  add_text_option(command, "--full-scale-dbm", "BAND=DBM[:DB],...",
                  "The beacon power that gives 0 dBFS, such as 406=43:0.5,ais=36,homer=23",
                  [&](auto& text) { request.listening.full_scale_dbm = to_full_scales(text); });
}

CLI::Option* add_plan_option(CLI::App& command, Request& request) {
  return command.add_option("--plan", request.plan, "What to judge")->check(CLI::IsMember(plan_names()));
}

void add_check_options(CLI::App& command, CheckOptions& options) {
  add_text_option(command, "--expect-id", "HEX",
                  "The Hex ID on the label; it also picks one beacon out of several", [&](auto& text) {
                    options.expected_id = hex_digits(text);
                    if (options.expected_id.size() != 15 && options.expected_id.size() != 23)
                      throw std::invalid_argument("a Hex ID has 15 or 23 digits");
                  });
  command.add_flag("--new", options.is_new, "Judge the frequency as for a new beacon, not one in service");
  add_text_option(command, "--channel", "HZ",
                  "The first-generation channel on the label (default: the nearest)", [&](auto& text) {
                    options.channel_hz = to_hertz(text);
                    if (!(*options.channel_hz >= 406e6 && *options.channel_hz <= 406.1e6))
                      throw std::invalid_argument("give a channel such as 406.031M");
                  });
  add_text_option(command, "--switch-on", "S", "When the beacon was switched on, in seconds from the start",
                  [&](auto& text) { options.switch_on_s = to_number(text, -1e6, 1e6); });
  add_text_option(command, "--cancelled-at", "S", "When its cancellation was triggered",
                  [&](auto& text) { options.cancelled_s = to_number(text, -1e6, 1e6); });
  add_text_option(command, "--clock-stability-ppb", "PPB",
                  "How far the reference may wander during the test (default: by its uncertainty)",
                  [&](auto& text) { options.clock_stability_ppb = to_number(text, 0, 1e6); });
}

int parse_and_run(std::vector<std::string> arguments, const Console& console) {
  Request request;
  CLI::App app("BeaconBench reads and judges EPIRBs on 406 MHz, AIS and 121.5 MHz.", "beaconbench");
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

  CLI::App* decode_command = add_command("decode", "List what is on the air");
  add_source_options(*decode_command, request);
  decode_command->add_flag("--nmea", request.nmea, "Print only AIS, as AIVDM sentences")->excludes("--json");
  decode_command->add_flag("-v,--verbose", request.verbose, "Print every measurement and field");

  CLI::App* check_command = add_command("check", "Judge a beacon");
  add_plan_option(*check_command, request)->required();
  add_source_options(*check_command, request);
  add_check_options(*check_command, request.checking);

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
  if (decode_command->parsed()) return decode(request, console);
  if (check_command->parsed()) return check(request, console);
  if (demo_command->parsed()) return demo(request, console);
  console.err << app.help();
  return kBadInput;
}

}  // namespace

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
