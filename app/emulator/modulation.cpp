#include "app/emulator/modulation.h"

#include "app/emulator/morse.h"
#include "blocks/ais/modulator.h"
#include "blocks/dsc/modem.h"

namespace bb::emulator {
namespace {

/// On the run's own time, whose 0 s is the start of a slot.
Waveform gated(GatedCarrier gate, Interval time) {
  constexpr double kEdgeS = 40e-6;
  return {time.begin_s, time.end_s, [gate, rise = std::sqrt(from_db(gate.step_db)) - 1](double t_s) {
            const double in_slot_s = std::remainder(t_s, ais::kSlotS);
            const double inside_s = std::min(in_slot_s - gate.from_s, gate.to_s - in_slot_s);
            return Complex(1 + rise * raised_cosine(1 + inside_s / kEdgeS));
          }};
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
  } else if (const auto* interferer = std::get_if<Interferer>(&emission.message)) {
    const PowerEnvelope envelope(time.length_s(), 1e-3, 1e-3);
    const double index = interferer->is_plain ? 0 : 3000.0 / 400;
    on_air.waveform = {envelope.begin_s(), envelope.end_s(), [envelope, index](double t_s) {
                         return envelope.amplitude(t_s) * phasor(index * std::sin(kTwoPi * 400 * t_s));
                       }};
  } else if (const auto* gate = std::get_if<GatedCarrier>(&emission.message)) {
    on_air.placement.t_s = 0;
    on_air.waveform = gated(*gate, time);
  } else if (const auto* keyed = std::get_if<DscBurst>(&emission.message)) {
    on_air.waveform = dsc::modulate(keyed->bits);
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
    if (emission.slot.kind == Slot::Kind::carrier) modulation.factor = 0;
    // On the run's own time, so that sweep and carrier resume as if unbroken.
    on_air.placement.t_s = 0;
    on_air.waveform = homer::modulate(time.begin_s, time.end_s, modulation);
  }
  return on_air;
}

}  // namespace bb::emulator
