// An event: one transmission as it was heard, with its content and measurements.
#pragma once

#include <functional>
#include <optional>
#include <variant>

#include "blocks/base/band.h"
#include "blocks/base/measurement.h"
#include "blocks/dsp/trace.h"
#include "blocks/messages/ais_message.h"
#include "blocks/messages/beacon_message.h"
#include "blocks/messages/homer_stretch.h"
#include "blocks/messages/small_craft_call.h"

namespace bb {

enum class EventType { fgb, sgb, ais, homer, unknown, small_craft };

/// In JSON and in the history, and so never changed.
std::string_view name_of(EventType type);

/// A transmission that a hopping radio saw and did not read.
struct Glimpse {
  Band band = Band::satellite;
  ais::Channel channel = ais::Channel::unknown;
};

/// One transmission, as heard.
struct Event {
  /// Nothing for energy that did not decode.
  std::variant<std::monostate, BeaconMessage, ais::Message, homer::Stretch, craft::Call, Glimpse> content;
  /// The 90 % power point (fgb), the first chip (sgb), the slot's start (ais) or the stretch's (homer);
  /// the start of the modulation (small_craft).
  double t_s = 0;
  double duration_s = 0;
  /// How well the start and the end are known on the source's own clock.
  double start_uncertainty_s = 0;
  double end_uncertainty_s = 0;
  /// How far it may be off against another source: its capture's alignment, and the clock's drift since.
  double clock_error_s = 0;
  std::optional<double> cn0_dbhz;
  Measurements measurements;
  Phrases notes;
  /// Only if they were asked for.
  Traces traces;

  /// Which of the sources heard it.
  int source = 0;
  /// Which of that source's captures.
  int capture = 0;
  /// How well the start of that capture is known.
  double alignment_s = 0;
  bool from_audio = false;
  /// The spectrum was mirrored, as swapping I and Q does.
  bool iq_swapped = false;
  bool clipped = false;
  /// It was on the air when listening began, or still when listening ended.
  bool cut_at_start = false;
  bool cut_at_end = false;
  /// Made by a check from a glimpse: its edges were seen or inferred, and its content is borrowed. Never
  /// stored.
  bool is_stand_in = false;

  EventType type() const;
  Band band() const;
  bool valid() const;
  double end_s() const { return t_s + duration_s; }
  const BeaconMessage* beacon() const { return std::get_if<BeaconMessage>(&content); }
  const ais::Message* ais() const { return std::get_if<ais::Message>(&content); }
  const homer::Stretch* homer() const { return std::get_if<homer::Stretch>(&content); }
  const craft::Call* call() const { return std::get_if<craft::Call>(&content); }
  const Glimpse* glimpse() const { return std::get_if<Glimpse>(&content); }
  /// Of an AIS or a small-craft transmitter in its test mode; 0 for a bare carrier.
  std::optional<int> test_signal() const {
    return ais() != nullptr ? ais()->test_signal : call() != nullptr ? call()->test_signal : std::nullopt;
  }
  bool is_bare_ais_carrier() const { return ais() != nullptr && test_signal() == 0; }
  std::optional<Measurement> measurement(Quantity quantity) const;
};

using EventHandler = std::function<void(Event)>;

/// What their captures' starts add to the uncertainty of the time between two events.
inline double misalignment_s(const Event& a, const Event& b) {
  return a.source == b.source && a.capture == b.capture ? 0 : a.alignment_s + b.alignment_s;
}

/// Of an AIS frame's channel, which may be one that a base station has assigned; 0 if it is not known.
double channel_hz(const Event& frame);

/// Negative for the time between two events that do not overlap.
double overlap_s(const Event& a, const Event& b);

}  // namespace bb
