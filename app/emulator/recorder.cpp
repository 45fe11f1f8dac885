#include "app/emulator/recorder.h"

#include <fmt/core.h>

#include "app/emulator/modulation.h"
#include "blocks/stream/channel_plan.h"
#include "flowgraph/transmit.h"
#include "hw/sigmf.h"
#include "hw/text.h"

namespace bb::emulator {
namespace {

constexpr double kWideRateHz = 240e3;
constexpr double kNarrowRateHz = 48e3;
constexpr std::string_view kMadeBy = "BeaconBench's emulation of";

Track track_for(BandCenter home, const Emulator& emulator, const RecordOptions& options) {
  const Band band = home.band;
  // Off the centre, where a radio's DC spike would be.
  if (is_craft(band)) return {home.center_hz - 12e3, options.rate_hz.value_or(kLeastRateHz), 0.25};
  const Profile& profile = emulator.scenario().profile;
  Track track{info(band).center_hz, options.rate_hz.value_or(kWideRateHz), 0.05};
  if (is_homer(band)) {
    // Off the centre, where a receiver takes out a radio's DC spike.
    track.center_hz += profile.homer.offset_hz < -3000 ? 6000 : -6000;
    if (!options.rate_hz && emulator.is_ever_active() && emulator.end_s() > 60) track.rate_hz = kNarrowRateHz;
  }
  if (band == Band::ais) {
    // For AIS-catcher: at 240 kS/s it hears each pulse on both channels, and its default model misses pulses
    // at some places in its blocks of 512 / 48000 s. Captures of whole blocks keep them all at one good
    // place.
    track.rate_hz = options.rate_hz.value_or(288e3);
    track.margin_s = (12 * 512 / 48e3 - ais::kSlotS) / 2;
  }
  if (band == Band::satellite) {
    // A tester takes its noise from before the burst.
    track.margin_s = 0.25;
    const double carrier_hz = profile.burst.channel_hz + profile.burst.offset_hz;
    if (profile.generation == Generation::first &&
        std::abs(carrier_hz - track.center_hz) + 10e3 > kFlatPart * track.rate_hz)
      track.center_hz = carrier_hz + 10e3;
  }
  return track;
}

/// An earlier run's recording would be taken for part of this one. Anyone else's is left alone.
void remove_earlier(const std::filesystem::path& stem) {
  const std::string meta = stem.string() + ".sigmf-meta";
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(meta, ignored) ||
      hw::read_text_file(meta).find(kMadeBy) == std::string::npos)
    return;
  for (const char* ending : {".sigmf-meta", ".sigmf-data"})
    std::filesystem::remove(stem.string() + ending, ignored);
}

}  // namespace

void record(Emulator& emulator, const RecordOptions& options,
            const std::function<void(const Emission&)>& on_emission) {
  const Scenario& scenario = emulator.scenario();
  const std::string description = fmt::format("{} {}, seed {}", kMadeBy, emulator.identity(), scenario.seed);
  std::vector<Output> outputs;
  for (const BandCenter home : scenario.profile.centers()) {
    const Track track = track_for(home, emulator, options);
    outputs.push_back(
        {track, hw::create_sigmf(options.folder / info(home.band).file_name,
                                 {track.rate_hz, options.format, scenario.start, description, true})});
  }
  const auto next = [&]() -> std::optional<Transmission> {
    const std::optional<Emission> emission = emulator.next();
    if (!emission) return std::nullopt;
    if (on_emission) on_emission(*emission);
    return modulate(*emission, scenario.profile);
  };
  transmit({next, [&] { return emulator.end_s(); }}, outputs);
  if (!scenario.profile.homer.is_also_on_243)
    remove_earlier(options.folder / info(Band::homer_243).file_name);
}

}  // namespace bb::emulator
