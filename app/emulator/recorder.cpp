#include "app/emulator/recorder.h"

#include <fmt/core.h>

#include "app/emulator/morse.h"
#include "blocks/ais/modulator.h"
#include "blocks/common/channel_plan.h"
#include "flowgraph/transmit.h"
#include "hw/sigmf.h"

namespace bb::emulator {
namespace {

constexpr double kWideRateHz = 240e3;
constexpr double kNarrowRateHz = 48e3;

Track track_for(Home home, const Emulator& emulator, const RecordOptions& options) {
  const Band band = home.band;
  // Off the centre, where a radio's DC spike would be.
  if (is_craft(band)) return {home.center_hz - 12e3, options.rate_hz.value_or(kLeastRateHz), 0.25};
  const Profile& profile = emulator.scenario().profile;
  Track track{info(band).center_hz, options.rate_hz.value_or(kWideRateHz), 0.05};
  if (band == Band::homer) {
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

}  // namespace

Transmission modulate(const Emission& emission, const Profile& profile) {
  const Interval& time = emission.slot.time;
  Transmission on_air{.frequency_hz = emission.frequency_hz,
                      .placement = {.t_s = time.begin_s, .amplitude = emission.amplitude}};
  if (const auto* burst = std::get_if<RawMessage>(&emission.message)) {
    sgb::Modulation second = profile.burst.second;
    second.self_test = burst->self_test;
    on_air.waveform = burst->generation == Generation::first ? fgb::modulate(burst->bits, profile.burst.first)
                                                             : sgb::modulate(burst->bits, second);
    on_air.placement.drift_hz_per_s = profile.misbehaviour.drift_hz_per_s;
  } else if (const auto* pulse = std::get_if<ais::Message>(&emission.message)) {
    on_air.waveform = ais::modulate(ais::frame_levels(pulse->bits),
                                    profile.class_b ? ais::kCarrierSenseModulation : ais::Modulation{});
    on_air.waveform.end_s = std::max(on_air.waveform.end_s, on_air.waveform.begin_s + ais::kSlotS);
  } else if (const auto* call = std::get_if<craft::Call>(&emission.message)) {
    on_air.waveform = craft::modulate(craft::frame_bits(call->packet, call->ecc_covers_eos),
                                      profile.small_craft.value().modulation);
  } else if (std::holds_alternative<Interferer>(emission.message)) {
    const PowerEnvelope envelope(time.length_s(), 1e-3, 1e-3);
    on_air.waveform = {envelope.begin_s(), envelope.end_s(), [envelope](double t_s) {
                         return envelope.amplitude(t_s) * phasor(3000.0 / 400 * std::sin(kTwoPi * 400 * t_s));
                       }};
  } else if (const auto* test = std::get_if<AisTest>(&emission.message)) {
    const PowerEnvelope envelope(time.length_s(), 0.2e-3, 0.2e-3);
    on_air.waveform = test->signal != 0
                          ? ais::modulate(ais::test_signal_levels(test->signal))
                          : Waveform{envelope.begin_s(), envelope.end_s(),
                                     [envelope](double t_s) { return Complex(envelope.amplitude(t_s)); }};
  } else {
    homer::Modulation modulation = profile.homer.modulation;
    if (emission.slot.kind == Slot::Kind::morse)
      modulation.sweep_start_hz = modulation.sweep_end_hz = kMorseToneHz;
    // On the run's own time, so that sweep and carrier resume as if unbroken.
    on_air.placement.t_s = 0;
    on_air.waveform = homer::modulate(time.begin_s, time.end_s, modulation);
  }
  return on_air;
}

void record(Emulator& emulator, const RecordOptions& options,
            const std::function<void(const Emission&)>& on_emission) {
  const Scenario& scenario = emulator.scenario();
  const std::string description =
      fmt::format("BeaconBench's emulation of {}, seed {}", emulator.identity(), scenario.seed);
  std::vector<Output> outputs;
  for (const Home home : scenario.profile.homes()) {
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
}

}  // namespace bb::emulator
