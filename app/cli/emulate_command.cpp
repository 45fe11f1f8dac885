#include "app/cli/emulate_command.h"

#include <fmt/core.h>

#include <fstream>

#include "app/bench/broadcast.h"
#include "app/bench/interrupt.h"
#include "app/emulator/faults.h"
#include "app/emulator/presets.h"
#include "app/output/emulation.h"
#include "blocks/ais/nmea.h"
#include "hw/input_error.h"

namespace bb::cli {

using namespace emulator;

namespace {

int send_live(const EmulateRequest& request, bool json, const Console& console) {
  if (!request.recording.folder.empty()) throw InputError("--out", "give either this or --device");
  if (request.start) throw InputError("--start", "a radio sends at the real time");
  live::Clearance clearance = request.clearance;
  clearance.radios.rate_hz = request.recording.rate_hz;
  const Interrupt interrupt;
  Tally tally;
  std::mutex mutex;
  ais::SentenceWriter writer;
  std::ofstream nmea;
  if (!request.nmea_out.empty()) nmea.open(request.nmea_out, std::ios::app | std::ios::binary);
  if (!nmea) throw InputError("--nmea-out " + request.nmea_out, "it cannot be written");
  const live::BroadcastHandlers handlers = {
      [&](const Phrases& shortcomings, hw::UtcTime) {
        for (const Phrase& text : shortcomings) console.warn(text);
        console.say("ON AIR. Ctrl-C stops it.");
      },
      [&](const Emission& emission) {
        const std::scoped_lock lock(mutex);
        tally.add(emission);
        if (!json) console.out << to_text(emission) << std::flush;
      },
      [&](const live::Mishap& mishap) {
        console.warn(describe(mishap));
        const std::scoped_lock lock(mutex);
        ++(mishap.kind == hw::Radio::Mishap::late        ? tally.late
           : mishap.kind == hw::Radio::Mishap::underflow ? tally.split
                                                         : tally.wrong_band);
      },
      [&](double t_s) {
        console.warn(fmt::format("what was due from {:.3f} s on was cut short or not sent", t_s));
      },
      [&](const Event& frame) {
        for (const std::string& sentence : writer.of(*frame.ais())) nmea << sentence << "\r\n" << std::flush;
      }};
  const auto beacon = live::broadcast(scenario_of(request), clearance, handlers, interrupt.token());
  console.say(interrupt.token().stop_requested() ? "Stopped. The transmitter is off."
                                                 : "The transmitter is off.");
  console.out << (json ? to_json(*beacon, tally) + '\n' : to_text(*beacon, tally));
  if (!request.nmea_out.empty() && !nmea)
    console.warn(request.nmea_out + ": not all that was heard could be written");
  if (beacon->scenario().profile.class_b) return kDone;
  for (const auto& warning : beacon->warnings()) console.warn(warning);
  return kDone;
}

}  // namespace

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

  const live::RadioOptions& radios = request.clearance.radios;
  if (!radios.devices.empty() && !request.schedule) return send_live(request, json, console);
  if (radios.devices.empty() && (radios.center_hz || !radios.gains.empty()))
    throw InputError("--training-frequency and --gain", "they are for a radio, given with --device");
  Emulator emulator(scenario_of(request));
  Tally tally;
  if (request.schedule) {
    while (const auto emission = emulator.next()) {
      tally.add(*emission);
      console.out << (json ? to_json(*emission) + '\n' : to_text(*emission));
    }
    tally.duration_s = emulator.end_s();
    if (!json) console.out << '\n' << to_text(emulator, tally);
    if (!request.recording.folder.empty())
      console.warn("--schedule makes no samples, so nothing was written");
  } else {
    if (request.recording.folder.empty())
      throw InputError("emulate",
                       "give --out DIR, --device ARGS with --shielded, or --schedule to see the plan");
    record(emulator, request.recording, [&](const Emission& emission) { tally.add(emission); });
    tally.duration_s = emulator.end_s();
    console.out << (json ? to_json(emulator, tally) + '\n'
                         : to_text(emulator, tally) + "Wrote the recordings to " +
                               request.recording.folder.string() +
                               ". Their clock is exact, so check them with --clock-uncertainty-ppm 0.\n");
  }
  for (const auto& warning : emulator.warnings()) console.warn(warning);
  return kDone;
}

}  // namespace bb::cli
