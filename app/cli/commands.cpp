#include "app/cli/commands.h"

#include <fmt/format.h>

#include <algorithm>
#include <iostream>
#include <sstream>

#include "app/bench/demo.h"
#include "app/bench/test_sources.h"
#include "app/cli/terminal.h"
#include "app/history/history.h"
#include "app/model/hex_input.h"
#include "app/output/json.h"
#include "app/output/text.h"
#include "app/report/save.h"
#include "blocks/ais/nmea.h"
#include "hw/bad_value.h"
#include "hw/input_error.h"
#include "hw/sigmf.h"
#include "hw/text.h"

namespace bb::cli {
namespace {

constexpr size_t kLongestTypedLine = 4096;

void refuse_cut_line(bool was_cut) {
  if (was_cut) throw BadValue(phrase("the line is longer than {} characters", kLongestTypedLine));
}

/// Answers one input, or puts an error in its place. False on an error.
bool answer_hex(const std::string& input, const std::string& place, const Request& request,
                const Console& console, bool was_cut = false) {
  try {
    refuse_cut_line(was_cut);
    const BeaconMessage message = read_hex(input);
    console.out << (request.json ? to_json(message) : to_text(message)) << '\n';
    return true;
  } catch (const std::invalid_argument& error) {
    console.out << (request.json ? error_json(input, error.what())
                                 : "Error: " + std::string(error.what()) + '\n')
                << '\n';
    // Editors leave blank lines at a file's end.
    if (place.starts_with("line") && !was_cut && hw::trimmed(input).empty()) return true;
    console.err << "beaconbench: " << place << ": " << error.what() << '\n';
    return false;
  }
}

/// An ID typed in groups without quotes arrives as several short arguments.
std::vector<std::string> regrouped(const std::vector<std::string>& inputs) {
  const auto is_whole = [](const std::string& input) {
    return hw::half_width(input).size() >= 15 || input == "-";
  };
  if (std::ranges::any_of(inputs, is_whole)) return inputs;
  std::string joined;
  for (const std::string& input : inputs) joined += (joined.empty() ? "" : " ") + input;
  return {joined};
}

}  // namespace

int hex(const Request& request, const Console& console) {
  bool all_read = true;
  for (const std::string& input : regrouped(request.inputs)) {
    if (input != "-") {
      all_read = answer_hex(input, "\"" + input + "\"", request, console) && all_read;
      continue;
    }
    hw::LineReader reader(console.in, kLongestTypedLine);
    for (long number = 1; const auto line = reader.next(); ++number) {
      all_read =
          answer_hex(*line, "line " + std::to_string(number), request, console, reader.was_cut()) && all_read;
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
    hw::LineReader lines(input == "-" ? console.in : text, kLongestTypedLine);
    ais::SentenceReader reader;
    for (long number = 1; const auto line = lines.next(); ++number) {
      try {
        refuse_cut_line(lines.was_cut());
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
  const TestDescription& test = request.test;
  if (test.plan != nullptr && !test.recordings.empty())
    throw InputError("--follow", "it is for a radio, given with --device");
  ListenOptions options = test.listening;
  options.keep_events = false;
  options.effort.only_reads = request.nmea && test.plan == nullptr;
  long events = 0;
  ais::SentenceWriter writer;
  Terminal terminal(test, console);
  const TestObserver observer = terminal.observer([&](const Event& event) {
    ++events;
    if (!request.nmea) {
      console.out << (request.json ? to_json(event) + '\n' : to_text(event, request.verbose));
    } else if (event.ais() != nullptr && event.valid()) {
      for (const std::string& sentence : writer.of(*event.ais())) console.out << sentence << '\n';
    }
    console.out.flush();
  });
  const TestSources opened = open_sources(test, observer.say, terminal.stop());
  terminal.finish(listen(opened.sources, options, observer.listening));
  if (events == 0)
    console.say(std::string("beaconbench: no signal was found; if one is there, check ") +
                (test.recordings.empty() ? "the band and --gain" : "--rate, --center and --format"));
  return opened.has_lost_radio() ? kBadInput : kDone;
}

TestOutcome run_aloud(const TestDescription& test, const Console& console, const EventHandler& on_event) {
  Terminal terminal(test, console);
  TestOutcome outcome = run_test(test, terminal.observer(on_event), terminal.stop());
  terminal.finish(outcome.test.timeline);
  return outcome;
}

int conclude(const TestRecord& test, const Request& request, const Console& console) {
  const Report& report = *test.report;
  console.out << (request.json ? to_json(test) + '\n' : to_text(test));
  const InLanguage scope(request.language);
  for (const std::string& path : request.reports) report::save(test, path, request.paper);

  return report.verdict == Verdict::pass ? kDone : report.verdict == Verdict::fail ? kFailed : kIncomplete;
}

int check(Request request, const Console& console) {
  request.test.returns_traces = !request.reports.empty();
  request.test.earlier_history = TestHistory::usual_path();
  if (request.saves) {
    request.test.history = TestHistory::usual_path();
    // Now, so that a long test is not lost to it.
    TestHistory(request.test.history).check_writable();
  }
  const TestOutcome outcome = run_aloud(request.test, console);
  if (!outcome.history_fault.empty()) {
    console.warn(not_in_history(outcome.history_fault));
  } else if (request.saves) {
    console.say(fmt::format("It is number {} in the history.", outcome.test.id));
  }
  const int status = conclude(outcome.test, request, console);
  return status != kFailed && (outcome.has_lost_radio || !outcome.history_fault.empty()) ? kBadInput : status;
}

int demo(Request request, const Console& console) {
  const Generation generation = request.generation == 1 ? Generation::first : Generation::second;
  if (!request.out_folder.empty()) {
    for (const auto& source : demo_sources(generation)) {
      const std::filesystem::path stem = std::filesystem::path(request.out_folder) / source->info().name;
      hw::copy(*source, *hw::create_sigmf(
                            stem, {.rate_hz = source->info().rate_hz,
                                   .start = *source->info().start,
                                   .description = "The self-test of BeaconBench's test-coded demo beacon"}));
      console.err << "Wrote " << stem.string() << ".sigmf-meta\n";
    }
    return kDone;
  }
  if (request.test.plan == nullptr) request.test.plan = &first_look_plan();
  request.test.listening = demo_options();
  request.test.simulated = [generation](const std::stop_token&) { return demo_sources(generation); };
  const TestOutcome outcome = run_aloud(request.test, console, [&](const Event& event) {
    if (!request.json) console.out << to_text(event, false);
  });
  if (!request.json) console.out << '\n';
  return conclude(outcome.test, request, console);
}

}  // namespace bb::cli
