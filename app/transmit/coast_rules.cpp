#include "app/transmit/coast_rules.h"

#include "blocks/ais/commands.h"
#include "blocks/ais/test_traffic.h"
#include "blocks/dsc/channel_command.h"

namespace bb::live {
namespace {

/// So no command can put AIS on channel 16 or 70.
Phrase objection_to_channels(std::initializer_list<std::optional<int>> numbers) {
  for (const std::optional<int> number : numbers) {
    if (number && !ais::is_in_class_b_band(ais::frequency_of_number(*number).value_or(0)))
      return phrase("channel {} is outside 161.500 to 162.025 MHz", *number);
  }
  return {};
}

/// A text with a test in its words, from no country's station, raises no alert on a bridge that hears it.
bool is_test_text(const ais::Message& message, std::optional<int> unit_mmsi) {
  // Nothing can follow the text, where a display might still show it.
  const int size = message.type == 12 ? 168 : 136;
  return message.mmsi == ais::kTestBaseMmsi && message.text == ais::kTestText &&
         message.bits.size() == size &&
         (message.type == 14 || (unit_mmsi && ais::Fields(message.bits).number("mmsi_1") == unit_mmsi));
}

}  // namespace

Phrase objection_to_content(const ais::Message& message, std::optional<int> unit_mmsi) {
  if ((message.text && !is_test_text(message, unit_mmsi)) ||
      (message.report && message.report->status == ais::kStatusActive))
    return phrase(
        "a test vessel or base station sends no distress status, and no safety text but the one test text, "
        "to all or to the unit under test");
  if (message.type != 8 && message.type != 22) return {};
  const ais::Fields fields(message.bits);
  if (message.type == 22)
    return objection_to_channels({fields.number("channel_a"), fields.number("channel_b")});
  // Other area codes have texts and warnings.
  return fields.number("dac") == 0 ? Phrase()
                                   : phrase("a binary message must have the area code for tests, 0");
}

Phrase objection_to_dsc(const Bits& bits, std::optional<int> unit_mmsi) {
  // A receiver that missed the start, or that looks for phasing all the time, would read a call from there.
  if (dsc::phasings_in(bits).size() > 1) return phrase("the DSC call holds a second phasing sequence");
  const std::vector<dsc::Reading> readings = dsc::read_calls(bits);
  const auto command = readings.empty() ? std::nullopt : dsc::channel_command_in(readings[0].symbols);
  // Bit for bit, so that no receiver can read another call from a second copy, or from what follows the end.
  if (!command || dsc::frame_bits(dsc::encode(*command)) != bits)
    return phrase("the only DSC call that may be sent is a flawless one for AIS channel management");
  if (command->from_mmsi != ais::kTestBaseMmsi || (command->to_mmsi && command->to_mmsi != unit_mmsi))
    return phrase("a DSC call must be from the test base station, and to an area or to the unit under test");
  return objection_to_channels({command->primary, command->secondary});
}

}  // namespace bb::live
