// Words for messages and events, shared by the terminal and the window.
#pragma once

#include "blocks/coding/field.h"
#include "blocks/stream/event.h"

namespace bb {

std::vector<FieldView> fields_of(const BeaconMessage& message);
std::vector<FieldView> fields_of(const Event& event);
/// Its meaning, in words that can be translated.
Phrase meaning_of(const FieldView& field);
/// The digits of the interface's `message` key; empty for a Hex ID alone.
std::string message_hex(const BeaconMessage& message);

/// One of the lines above a message's fields.
struct Fact {
  enum class Kind { content, message, signal, remark };

  Phrase label;
  Phrase text;
  Kind kind = Kind::content;
};
using Facts = std::vector<Fact>;
Facts facts_of(const BeaconMessage& message);
Facts facts_of(const Event& event);
/// Of those, the ship's, the aircraft's and the maker's numbers, other than the MMSI.
Facts identity_facts(const BeaconMessage& message);

/// Such as "406 MHz, 1st gen." or "AIS 1".
Phrase signal_name(const Event& event);
/// The Hex ID or MMSI, where there is one.
std::string identity_of(const Event& event);
/// One line on what an event holds.
Phrase summary_of(const Event& event);
Phrase summary_of(const BeaconMessage& message);

/// The same without the position, for a beacon that has not been switched on.
Phrase coding_of(const BeaconMessage& message);
/// What a homer's carrier bears, without the sweep's rate.
Phrase sound_of(const Event& stretch);
Phrase country_text(int country);
Phrase kind_text(const BeaconMessage& message);
Phrase position_text(const std::optional<Position>& position);

}  // namespace bb
