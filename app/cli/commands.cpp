#include "app/cli/commands.h"

#include <fmt/format.h>

#include <algorithm>
#include <iostream>
#include <sstream>

#include "app/bench/demo.h"
#include "app/checks/spurious.h"
#include "app/cli/inputs.h"
#include "app/cli/progress.h"
#include "app/model/hex_input.h"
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

int aivdm(const Request& request, const Console& console) {
  bool all_read = true;
  for (const std::string& input : request.inputs) {
    const bool is_sentence = input.starts_with('!');
    std::istringstream text(input == "-"  ? ""
                            : is_sentence ? fmt::to_string(fmt::join(request.inputs, "\n"))
                                          : hw::read_text_file(input));
    hw::LineReader lines(input == "-" ? console.in : text);
    ais::SentenceReader reader;
    for (long number = 1; const auto line = lines.next(); ++number) {
      try {
        if (const auto message = reader.push(*line))
          console.out << (request.json ? to_json(*message) : to_text(*message)) << '\n';
      } catch (const std::invalid_argument& error) {
        if (request.json) console.out << error_json(*line, error.what()) << '\n';
        console.say(fmt::format("beaconbench: {}line {}: {}", is_sentence || input == "-" ? "" : input + ", ",
                                number, error.what()));
        all_read = false;
      }
    }
    if (is_sentence) break;
  }
  return all_read ? kDone : kBadInput;
}

int decode(const Request& request, const Console& console) {
  ListenOptions options = request.listening;
  options.keep_events = false;
  long events = 0;
  ais::SentenceWriter writer;
  const Inputs inputs(request, request.watching.plan, console);
  listen_aloud(inputs.sources(), options, console, [&](const Event& event) {
    ++events;
    if (!request.nmea) {
      console.out << (request.json ? to_json(event) + '\n' : to_text(event, request.verbose));
    } else if (event.ais() != nullptr && event.valid()) {
      for (const std::string& sentence : writer.of(*event.ais())) console.out << sentence << '\n';
    }
    console.out.flush();
  });
  if (events == 0)
    console.say(std::string("beaconbench: no signal was found; if one is there, check ") +
                (request.inputs.empty() ? "the band and --gain" : "--rate, --center and --format"));
  return inputs.lost_radio() ? kBadInput : kDone;
}

TestRecord run_test(const Request& request, const Console& console, bool& lost_radio) {
  const live::Clearance& transmitter = request.watching.transmitter;
  const bool is_packet_test = request.plan == kPacketPlan;
  TestRecord test{
      .started = std::chrono::system_clock::now(),
      .origin = fmt::to_string(fmt::join(is_packet_test           ? transmitter.radios.devices
                                         : request.inputs.empty() ? request.watching.radios.devices
                                                                  : request.inputs,
                                         "; ")),
      .plan = request.plan,
      .options = request.checking,
      .paperwork = request.paperwork};
  if (is_packet_test) {
    if (!request.inputs.empty() || !request.watching.radios.devices.empty())
      throw InputError("--plan packet-error", "it only sends; give the radio with --transmitter");
    const Interrupt interrupt;
    test.report = test_receiver(
        request.packets, transmitter, [&](const std::string& text) { console.say(text); }, interrupt.token());
    return test;
  }
  const Inputs inputs(request, request.plan, console);
  ListenOptions listening = request.listening;
  listening.keeps_traces = !request.reports.empty();
  const bool is_sweep = request.plan == kSweepPlan;
  test.timeline = is_sweep ? empty_timeline(inputs.sources(), listening)
                           : listen_aloud(inputs.sources(), listening, console, nullptr);
  test.report = is_sweep ? judge_spurious(inputs.sources(), listening) : judge(test);
  lost_radio = inputs.lost_radio();
  return test;
}

int conclude(const TestRecord& test, const Request& request, const Console& console) {
  const Report& report = *test.report;
  console.out << (request.json ? to_json(test) + '\n'
                               : (test.worksheet ? to_text(*test.worksheet) : "") + to_text(report));
  for (const std::string& path : request.reports) {
    const InLanguage scope(path.ends_with(".json") ? Language::english : request.language);
    report::save(test, path);
  }

  return report.verdict == Verdict::pass ? kDone : report.verdict == Verdict::fail ? kFailed : kIncomplete;
}

int check(const Request& request, const Console& console) {
  bool lost_radio = false;
  const int status = conclude(run_test(request, console, lost_radio), request, console);
  return status != kFailed && lost_radio ? kBadInput : status;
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
  TestRecord test{.plan = request.plan, .timeline = timeline};
  test.report = judge(test);
  return conclude(test, request, console);
}

}  // namespace bb::cli
