// The commands that read and judge. Each gives its exit status, and throws InputError on bad input.
#pragma once

#include "app/bench/test_run.h"
#include "app/cli/cli.h"
#include "app/language/translate.h"
#include "app/record/workshop.h"

namespace bb::cli {

/// What the command line said.
struct Request {
  /// Of `hex` and `aivdm`.
  std::vector<std::string> inputs;
  TestDescription test;
  bool saves = false;
  std::vector<std::string> reports;
  Language language = kEnglish;
  std::optional<Paper> paper;

  bool json = false;
  bool nmea = false;
  bool verbose = false;
  int generation = 1;
  std::string out_folder;
};

/// Prints the verdict, saves the reports, and gives the exit status.
int conclude(const TestRecord& test, const Request& request, const Console& console);
/// Shows its progress and its warnings. Ctrl-C ends a test on radios, and keeps what they heard.
TestOutcome run_aloud(const TestDescription& test, const Console& console,
                      const EventHandler& on_event = nullptr);

int hex(const Request& request, const Console& console);
int aivdm(const Request& request, const Console& console);
int decode(const Request& request, const Console& console);
int check(Request request, const Console& console);
int demo(Request request, const Console& console);

}  // namespace bb::cli
