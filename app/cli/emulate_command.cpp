#include "app/cli/emulate_command.h"

#include <ostream>

#include "app/emulator/faults.h"
#include "app/emulator/presets.h"
#include "app/output/emulation.h"
#include "hw/input_error.h"

namespace bb::cli {

using namespace emulator;

int emulate(const EmulateRequest& request, bool json, const Console& console) {
  if (request.list_faults) {
    for (const Fault& fault : faults()) console.out << (json ? to_json(fault) + '\n' : to_text(fault));
  }
  if (request.list_presets) {
    for (const Preset& preset : presets()) console.out << (json ? to_json(preset) + '\n' : to_text(preset));
  }
  if (request.print_profile) {
    if (request.preset.empty()) throw InputError("--print-profile", "say which with --preset NAME");
    console.out << preset_named(request.preset).text;
  }
  if (request.list_faults || request.list_presets || request.print_profile) return kDone;

  Emulator emulator(scenario_of(request));
  Tally tally;
  if (request.schedule) {
    while (const auto emission = emulator.next()) {
      tally.add(*emission);
      console.out << (json ? to_json(*emission) + '\n' : to_text(*emission));
    }
    if (!json) console.out << '\n' << to_text(emulator, tally);
    if (!request.recording.folder.empty())
      console.warn("--schedule makes no samples, so nothing was written");
  } else {
    if (request.recording.folder.empty())
      throw InputError("emulate", "give --out DIR, or --schedule to see the plan");
    record(emulator, request.recording, [&](const Emission& emission) { tally.add(emission); });
    console.out << (json ? to_json(emulator, tally) + '\n'
                         : to_text(emulator, tally) + "Wrote 406, ais and homer to " +
                               request.recording.folder.string() +
                               ". Their clock is exact, so check them with --clock-uncertainty-ppm 0.\n");
  }
  for (const std::string& warning : emulator.warnings()) console.warn(warning);
  return kDone;
}

}  // namespace bb::cli
