#pragma once

#include "app/checks/plans.h"
#include "app/cli/cli.h"
#include "app/language/translate.h"
#include "app/live/packet_test.h"
#include "app/live/watch.h"
#include "app/test_record.h"
#include "hw/recording.h"

// Each command gives its exit status, and throws InputError on bad input.
namespace bb::cli {

/// What the command line said.
struct Request {
  std::vector<std::string> inputs;
  hw::RecordingHints hints;
  ListenOptions listening;
  live::WatchOptions watching;
  live::PacketOptions packets;
  std::string plan;
  CheckOptions checking;
  Paperwork paperwork;
  std::vector<std::string> reports;
  Language language = Language::english;

  bool json = false;
  bool nmea = false;
  bool verbose = false;
  int generation = 1;
  std::string out_folder;

  /// With all that the other options say of the radios.
  live::WatchOptions watch_options(const std::string& for_plan) const;
};

/// Prints the verdict, saves the reports, and gives the exit status.
int conclude(const TestRecord& test, const Request& request, const Console& console);
/// Receives the request's sources by its plan, and judges them. `lost_radio` is set if one failed.
TestRecord run_test(const Request& request, const Console& console, bool& lost_radio);

int hex(const Request& request, const Console& console);
int aivdm(const Request& request, const Console& console);
int decode(const Request& request, const Console& console);
int check(const Request& request, const Console& console);
int demo(Request request, const Console& console);

}  // namespace bb::cli
