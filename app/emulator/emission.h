// One transmission of the emulator: its time, its frequency and its message.
#pragma once

#include "app/emulator/slot.h"
#include "app/model/hex_input.h"
#include "blocks/messages/small_craft_call.h"

namespace bb::emulator {

/// What a transmitter sends to be measured (EPIRB D.4.4).
struct AisTest {
  /// 1, 2 or 3; 0 for a plain carrier.
  int signal = 0;
  ais::Channel channel = ais::Channel::a;
};

/// What disturbs a receiver under test: 400 Hz at 3 kHz of deviation ("Class B" attachment 2).
struct Interferer {
  /// A bare carrier instead.
  bool is_plain = false;
};

/// A piece of a steady carrier, which steps up for a part of every AIS slot. Pieces that touch join without a
/// seam.
struct GatedCarrier {
  double step_db = 0;
  /// From the nearest start of a slot.
  double from_s = 0;
  double to_s = 0;
};

/// All that is keyed on channel 70, from the first dot. It goes by the radio that has AIS.
struct DscBurst {
  Bits bits;
};

/// A slot with what is sent in it.
struct Emission {
  Slot slot;
  /// With any offset and drift.
  double frequency_hz = 0;
  /// Nothing for the homer.
  std::variant<std::monostate, RawMessage, ais::Message, AisTest, Interferer, craft::Call, GatedCarrier,
               DscBurst>
      message;
  /// Of full scale.
  double amplitude = 0.5;

  Band band() const {
    if (slot.kind == Slot::Kind::call) return band_near(frequency_hz).value_or(Band::craft_27);
    return slot.kind == Slot::Kind::burst   ? Band::satellite
           : slot.kind == Slot::Kind::pulse ? Band::ais
                                            : slot.band;
  }
};

/// An AIS message whose training sequence begins 8 bits after `t_s`.
inline Emission frame_at(double t_s, double frequency_hz, const Bits& bits, double amplitude = 0.5) {
  ais::Message message = ais::decode(bits);
  for (const ais::Channel channel : {ais::Channel::a, ais::Channel::b}) {
    if (std::abs(frequency_hz - ais::frequency_of(channel)) < 10e3) message.channel = channel;
  }
  return {{Slot::Kind::pulse, {t_s, t_s + ais::kSlotS}}, frequency_hz, std::move(message), amplitude};
}

}  // namespace bb::emulator
