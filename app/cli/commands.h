// Each command gives its exit status, and throws InputError on bad input.
#pragma once

#include "app/cli/cli.h"
#include "app/language/translate.h"
#include "app/plans/plans.h"
#include "app/receive/live_reception.h"
#include "app/record/test_record.h"
#include "app/transmit/packet_test.h"
#include "hw/recording.h"

namespace bb::cli {

/// What the command line said.
struct Request {
  std::vector<std::string> inputs;
  hw::RecordingHints hints;
  ListenOptions listening;
  live::ReceptionOptions watching;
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
  live::ReceptionOptions watch_options(const std::string& for_plan) const;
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
