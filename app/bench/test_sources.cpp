#include "app/bench/test_sources.h"

#include "app/bench/attentive_source.h"
#include "app/receive/live_reception.h"

namespace bb {
namespace {

/// Before any receiver is opened, so that a refusal comes first.
live::BaseStationRun arm_base_station(const TestDescription& test, live::ReceptionOptions& options,
                                      const live::Say& say) {
  if (test.plan == nullptr || test.plan->sending != Plan::Sending::commands_if_given ||
      test.devices.size() > 1)
    throw InputError(setting::kTransmitter,
                     phrase("it goes with a Class B plan, and with one receiving radio at most"));
  live::BaseStationRun run{.setup = test.base_station};
  const emulator::BaseScript script = run.setup.script = test.plan->script;
  run.setup.mmsi = test.checking.expected_mmsi;
  run.setup.output_dbm = test.packets.output_dbm;
  run.setup.reads_port = script == emulator::BaseScript::dialogue && !test.packets.port.empty();
  check_setup(run.setup);
  // A slow unit may take its minute of listening and three more to show itself.
  options.duration_s =
      test.duration_s.value_or(script == emulator::BaseScript::commands
                                   ? std::max(250.0, test.base_station.observe_s) + emulator::kCommandsS + 10
                                   : test.plan->listening.duration_s);
  run.interlock =
      std::make_unique<live::Interlock>(test.transmitter, emulator::Profile{}, *options.duration_s,
                                        [say](const live::Mishap& mishap) { say({describe(mishap)}); });
  if (run.setup.reads_port) run.port = std::make_unique<live::UnitPort>(test.packets.port, test.packets.baud);
  if (script == emulator::BaseScript::dialogue) options.steering = run.link->listening_hz();
  return run;
}

std::unique_ptr<hw::NmeaFeed> open_feed(const TestDescription& test) {
  if (test.feed_port.empty()) return nullptr;
  const std::optional<TruePosition>& truth = test.checking.true_position;
  if (!truth)
    throw InputError(setting::kFeed, phrase("say which position to send, with {}", setting::kTruePosition));
  return std::make_unique<hw::NmeaFeed>(test.feed_port, truth->position.latitude_deg,
                                        truth->position.longitude_deg);
}

TestSources open_radios(const TestDescription& test, const live::Say& say, const std::stop_token& stop,
                        const live::Repeats& repeats, const live::Ask& ask) {
  live::ReceptionOptions options{.radios = test.receiving_radios(),
                                 .plan = test.plan != nullptr ? test.plan->listening : survey_listening(),
                                 .duration_s = test.duration_s,
                                 .merges = test.merges,
                                 .folder = test.record_folder,
                                 .stop = stop,
                                 .fitted = test.checking.fitted,
                                 .repeats = repeats,
                                 .may_split_vhf = test.plan == nullptr};
  if (test.plan != nullptr) options.plan.search = search_of(*test.plan, test.checking);
  // A small craft's band is wider than what a radio keeps.
  if (const double channel_hz = test.checking.channel_hz.value_or(0);
      is_craft(options.plan.bands.front()) && !options.plan.sweeps && !options.radios.center_hz &&
      is_on_craft_band(channel_hz))
    options.radios.center_hz = channel_hz - 20e3;
  std::unique_ptr<hw::NmeaFeed> feed = open_feed(test);
  std::optional<live::BaseStationRun> base_station;
  if (test.has_transmitter()) base_station = arm_base_station(test, options, say);
  live::LiveReception reception(options, say);
  TestSources opened{reception.take_sources(), reception.period()};
  std::unique_ptr<hw::Source>& first = opened.sources[0];
  if (base_station) {
    say({phrase("ON AIR as a base station, once the unit has been heard.")});
    if (test.plan->script != emulator::BaseScript::commands) opened.dialogue = base_station->log;
    first = with_base_station(std::move(first), opened.period, std::move(*base_station), stop);
  }
  if (test.plan != nullptr && test.plan->asks_for_change && !test.changed_s) {
    opened.dialogue = std::make_shared<DialogueLog>();
    first = asking_for_change(std::move(first), opened.period, {test.checking.expected_mmsi, say, ask},
                              opened.dialogue);
  }
  if (options.plan.ends_at != nullptr)
    first = until_enough(std::move(first), opened.period, options.plan.ends_at);
  opened.feed = std::move(feed);
  if (test.plan != nullptr && !test.plan->prompt.empty()) say({looked_up(test.plan->prompt)});
  return opened;
}

}  // namespace

TestSources open_sources(const TestDescription& test, const live::Say& say, const std::stop_token& stop,
                         const live::Repeats& repeats, const live::Ask& ask) {
  if (test.simulated) return {test.simulated(stop)};
  if (test.devices.empty() == test.recordings.empty())
    throw InputError("SOURCE", "give either recordings or --device ARGS");
  if (test.recordings.empty()) return open_radios(test, say, stop, repeats, ask);
  for (const auto& [is_given, which] : {std::pair{test.duration_s.has_value(), setting::kDuration},
                                        {test.merges, setting::kMerge},
                                        {!test.record_folder.empty(), setting::kRecord},
                                        {!test.gains.empty(), setting::kGain},
                                        {!test.feed_port.empty(), setting::kFeed},
                                        {test.has_transmitter(), setting::kTransmitter}}) {
    if (is_given) throw InputError(which, phrase("it is for a radio, given with {}", setting::kDevice));
  }
  return {hw::open_recordings(test.recordings, test.hints)};
}

}  // namespace bb
