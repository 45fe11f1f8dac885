#include "app/cli/commands.h"

#include <fmt/format.h>

#include <algorithm>
#include <iostream>

#include "app/checks/spurious.h"
#include "app/cli/inputs.h"
#include "app/cli/progress.h"
#include "app/demo.h"
#include "app/hex_input.h"
#include "app/output/json.h"
#include "app/output/text.h"
#include "app/report/save.h"
#include "blocks/ais/nmea.h"
#include "hw/input_error.h"
#include "hw/sigmf.h"
#include "hw/text.h"

namespace bb::cli {
namespace {

/// Answers one input, or puts an error in its place. False on an error.
bool answer_hex(const std::string& input, const std::string& place, const Request& request,
                const Console& console) {
  try {
    const BeaconMessage message = read_hex(input);
    console.out << (request.json ? to_json(message) : to_text(message)) << '\n';
    return true;
  } catch (const std::invalid_argument& error) {
    console.out << (request.json ? error_json(input, error.what())
                                 : "Error: " + std::string(error.what()) + '\n')
                << '\n';
    // Editors leave blank lines at a file's end.
    if (place.starts_with("line") && hw::trimmed(input).empty()) return true;
    console.err << "beaconbench: " << place << ": " << error.what() << '\n';
    return false;
  }
}

/// An ID typed in groups without quotes arrives as several short arguments.
std::vector<std::string> regrouped(const std::vector<std::string>& inputs) {
  if (std::ranges::any_of(inputs,
                          [](const std::string& input) { return input.size() >= 15 || input == "-"; }))
    return inputs;
  std::string joined;
  for (const std::string& input : inputs) joined += (joined.empty() ? "" : " ") + input;
  return {joined};
}

Timeline listen_aloud(const Sources& sources, const ListenOptions& options, const Console& console,
                      const std::function<void(const Event&)>& on_event) {
  Progress progress(console.err);
  const auto show_event = [&](const Event& event) {
    if (!on_event) return;
    progress.clear();
    on_event(event);
  };
  Timeline timeline = listen(sources, options, {show_event, [&](std::optional<double> fraction, double t_s) {
                                                  if (!sources[0]->info().is_live)
                                                    progress.show(fraction, t_s);
                                                }});
  progress.clear();
  for (const std::string& warning : timeline.warnings) console.warn(warning);
  return timeline;
}

int print(const Report& report, const Request& request, const Console& console) {
  console.out << (request.json ? to_json(report) + '\n' : to_text(report));
  return report.verdict == Verdict::pass ? kDone : report.verdict == Verdict::fail ? kFailed : kIncomplete;
}

}  // namespace

int hex(const Request& request, const Console& console) {
  bool all_read = true;
  for (const std::string& input : regrouped(request.inputs)) {
    if (input != "-") {
      all_read = answer_hex(input, "\"" + input + "\"", request, console) && all_read;
      continue;
    }
    hw::LineReader reader(console.in);
    for (long number = 1; const auto line = reader.next(); ++number) {
      all_read = answer_hex(*line, "line " + std::to_string(number), request, console) && all_read;
      // A program that waits for each answer gets it; a file is answered in bulk.
      if (console.in.rdbuf()->in_avail() <= 1) console.out.flush();
    }
  }
  return all_read ? kDone : kBadInput;
}

int decode(const Request& request, const Console& console) {
  ListenOptions options = request.listening;
  options.keep_events = false;
  long events = 0;
  int sequence = 0;
  const Inputs inputs(request, request.watching.plan, console);
  listen_aloud(inputs.sources(), options, console, [&](const Event& event) {
    ++events;
    if (!request.nmea) {
      console.out << (request.json ? to_json(event) + '\n' : to_text(event, request.verbose));
    } else if (event.ais() != nullptr && event.valid()) {
      const std::vector<std::string> sentences = ais::sentences_of(*event.ais(), sequence);
      if (sentences.size() > 1) sequence = (sequence + 1) % 10;
      for (const std::string& sentence : sentences) console.out << sentence << '\n';
    }
    console.out.flush();
  });
  if (events == 0)
    console.say(std::string("beaconbench: no signal was found; if one is there, check ") +
                (request.inputs.empty() ? "the band and --gain" : "--rate, --center and --format"));
  return inputs.lost_radio() ? kBadInput : kDone;
}

int check(const Request& request, const Console& console) {
  const Inputs inputs(request, request.plan, console);
  TestRecord test{.started = std::chrono::system_clock::now(),
                  .origin = fmt::to_string(fmt::join(
                      request.inputs.empty() ? request.watching.radios.devices : request.inputs, "; ")),
                  .plan = request.plan,
                  .options = request.checking,
                  .paperwork = request.paperwork};
  ListenOptions listening = request.listening;
  listening.keeps_traces = !request.reports.empty();
  const bool is_sweep = request.plan == kSweepPlan;
  test.timeline = is_sweep ? empty_timeline(inputs.sources(), listening)
                           : listen_aloud(inputs.sources(), listening, console, nullptr);
  test.report = is_sweep ? judge_spurious(inputs.sources(), listening) : judge(test);
  const int status = print(*test.report, request, console);
  for (const std::string& path : request.reports) report::save(test, path);
  return status != kFailed && inputs.lost_radio() ? kBadInput : status;
}

int demo(Request request, const Console& console) {
  const Sources sources = demo_sources(request.generation == 1 ? Generation::first : Generation::second);
  if (!request.out_folder.empty()) {
    for (const auto& source : sources) {
      const std::filesystem::path stem = std::filesystem::path(request.out_folder) / source->info().name;
      hw::copy(*source, *hw::create_sigmf(
                            stem, {.rate_hz = source->info().rate_hz,
                                   .start = *source->info().start,
                                   .description = "The self-test of BeaconBench's test-coded demo beacon"}));
      console.err << "Wrote " << stem.string() << ".sigmf-meta\n";
    }
    return kDone;
  }
  request.listening = demo_options();
  const Timeline timeline = listen_aloud(sources, request.listening, console, [&](const Event& event) {
    if (!request.json) console.out << to_text(event, false);
  });
  if (!request.json) console.out << '\n';
  return print(judge({.plan = request.plan, .timeline = timeline}), request, console);
}

}  // namespace bb::cli
