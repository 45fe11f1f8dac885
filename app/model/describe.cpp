#include "app/model/describe.h"

#include <fmt/format.h>

#include "app/model/beacon_identity.h"
#include "blocks/ais/nmea.h"
#include "blocks/coding/countries.h"
#include "blocks/fgb/codec.h"
#include "blocks/messages/ais_layout.h"
#include "blocks/sgb/codec.h"

namespace bb {
namespace {

Phrase mmsi_text(int mmsi) { return phrase("MMSI {:09}", mmsi); }

Phrase test_signal_text(int number) {
  return number == 0 ? phrase("a bare carrier") : phrase("test signal {}", number);
}

Phrase summary_of(const ais::Message& message) {
  if (message.test_signal) return test_signal_text(*message.test_signal);
  if (!message.valid) return phrase("not readable: the CRC fails");
  const ais::Fields fields(message.bits);
  const bool is_plain = message.type == 1 || message.type == 14;
  Phrases parts = {looked_up(ais::station_name(ais::station_of(message.mmsi))),
                   comma_list({phrase("message {}", message.type),
                               is_plain ? Phrase() : looked_up(ais::name_of_type(message.type))})};
  for (const char* key : {"text", "name", "call_sign"}) {
    if (const auto words = fields.text(key)) parts.push_back(verbatim('"' + *words + '"'));
  }
  if (const auto status = fields.number("status")) parts.push_back(phrase("status {}", *status));
  if (fields.number("latitude") || fields.number("coarse_latitude"))
    parts.push_back(position_text(fields.position()));
  return semicolon_list(parts);
}

Phrase summary_of(const craft::Call& call) {
  if (call.test_signal)
    return *call.test_signal == 0 ? test_signal_text(0) : phrase("a test signal of ones and zeros");
  if (!call.valid)
    return call.packet.empty() ? phrase("a carrier with no readable call")
                               : phrase("not readable: a character is lost, or the ECC fails");
  const craft::Content content = craft::decode(call.packet);
  return semicolon_list(
      {phrase("call {:04}, {}", content.type, looked_up(craft::describe_type(content.type))),
       content.is_emergency()
           ? position_text(content.position)
           : plural("{} character to {}", "{} characters to {}", content.data.size(), content.addressee)});
}

Phrases coding_parts(const BeaconMessage& message) {
  return {country_text(message.country), message.protocol,
          message.self_test == true ? phrase("self-test") : Phrase(),
          message.cancellation ? phrase("cancellation") : Phrase(),
          message.mmsi ? mmsi_text(*message.mmsi) : Phrase()};
}

void add_remarks(const Phrase& label, const Phrases& remarks, Facts& facts) {
  for (const Phrase& remark : remarks) facts.push_back({label, remark, Fact::Kind::remark});
}

}  // namespace

Phrase country_text(int country) {
  const std::string_view name = country_name(country);
  return phrase("{} ({})", name.empty() ? phrase("unallocated country") : looked_up(name), country);
}

Phrase kind_text(const BeaconMessage& message) {
  if (message.kind == BeaconKind::elt_dt) return verbatim("ELT(DT)");
  if (message.kind == BeaconKind::system) return phrase("system beacon");
  switch (message.device) {
    case Device::epirb:
      return verbatim("EPIRB");
    case Device::elt:
      return verbatim("ELT");
    case Device::plb:
      return verbatim("PLB");
    case Device::ship_security:
      return phrase("ship security beacon");
    default:
      return phrase("not stated by the message");
  }
}

Phrase position_text(const std::optional<Position>& position) {
  return position ? verbatim(to_string(*position)) : phrase("no position");
}

Phrase sound_of(const Event& stretch) {
  const auto low = stretch.measurement(Quantity::sweep_low_hz);
  const auto high = stretch.measurement(Quantity::sweep_high_hz);
  if (!stretch.homer()->sweeps()) return looked_up(stretch.homer()->description());
  const Phrase sense = stretch.homer()->sweeps_up ? phrase("swept up") : phrase("swept down");
  return low && high ? phrase("{} between about {:.0f} and {:.0f} Hz", sense,
                              10 * std::round(low->value / 10), 10 * std::round(high->value / 10))
                     : sense;
}

std::vector<FieldView> fields_of(const BeaconMessage& message) {
  return message.generation == Generation::first ? fgb::explain(message) : sgb::explain(message);
}

std::vector<FieldView> fields_of(const Event& event) {
  if (event.beacon() != nullptr) return fields_of(*event.beacon());
  if (event.call() != nullptr) return craft::explain(*event.call());
  return event.ais() != nullptr ? ais::explain(*event.ais()) : std::vector<FieldView>{};
}

Phrase meaning_of(const FieldView& field) {
  // Text from the air is never translated.
  if (const auto* text = std::get_if<std::string>(&field.value))
    return text->empty() ? phrase("none") : verbatim(*text);
  if (field.key == "country") return country_text(static_cast<int>(std::get<int64_t>(field.value)));
  const size_t colon = field.meaning.find(": ");
  return colon != std::string::npos && std::isdigit(static_cast<unsigned char>(field.meaning[0])) != 0
             ? phrase("{}: {}", field.meaning.substr(0, colon), looked_up(field.meaning.substr(colon + 2)))
             : looked_up(field.meaning);
}

std::string message_hex(const BeaconMessage& message) {
  if (message.id_digits != 0) return "";
  if (message.generation == Generation::first) return message.bits.hex();
  Bits bits;
  bits.append(message.self_test == true ? 2 : 0, 2);
  bits.append(message.bits);
  return bits.hex();
}

Facts identity_facts(const BeaconMessage& message) {
  const BeaconIdentity identity = identity_in(message);
  Facts facts;
  for (const auto& [label, text] : {std::pair{phrase("Call sign"), identity.call_sign},
                                    {phrase("Aircraft"), identity.aircraft_registration},
                                    {phrase("24-bit address"), identity.aircraft_address},
                                    {phrase("Operator"), identity.aircraft_operator},
                                    {phrase("Type approval certificate"), identity.certificate},
                                    {phrase("Serial number"), identity.serial_number}}) {
    if (!text.empty()) facts.push_back({label, verbatim(text)});
  }
  return facts;
}

Facts facts_of(const BeaconMessage& message) {
  Facts facts = {{phrase("Hex ID"), message.valid ? verbatim(message.hex_id) : phrase("not readable")}};
  if (message.valid) {
    facts.insert(facts.end(),
                 {{phrase("Checksum"), verbatim(checksum_of(message.hex_id))},
                  {phrase("Country"), country_text(message.country)},
                  {phrase("Protocol"), message.protocol},
                  {phrase("Coding"), message.test_protocol ? phrase("test") : phrase("operational")}});
    if (message.mmsi) facts.push_back({phrase("MMSI"), verbatim(fmt::format("{:09}", *message.mmsi))});
    std::ranges::copy(identity_facts(message), std::back_inserter(facts));
    if (message.id_digits == 0)
      facts.push_back(
          {phrase("Position"), message.position ? position_text(message.position) : phrase("none")});
  }
  if (message.self_test)
    facts.push_back({phrase("Mode"), *message.self_test     ? phrase("self-test")
                                     : message.cancellation ? phrase("cancellation")
                                                            : phrase("normal")});
  if (message.id_digits == 0)
    facts.push_back({phrase("Message"), verbatim(message_hex(message)), Fact::Kind::message});
  Phrases corrected;
  for (const int number : message.corrected_bits) corrected.push_back(phrase("bit {}", number));
  if (!corrected.empty()) facts.push_back({phrase("Corrected"), comma_list(corrected)});
  add_remarks(phrase("Fault"), message.faults, facts);
  add_remarks(phrase("Note"), message.notes, facts);
  return facts;
}

Facts facts_of(const Event& event) {
  Facts facts =
      event.beacon() != nullptr ? facts_of(*event.beacon()) : Facts{{phrase("Content"), summary_of(event)}};
  if (event.ais() != nullptr && !event.ais()->test_signal)
    facts.push_back({phrase("Payload"), verbatim(ais::payload_of(event.ais()->bits))});
  if (const craft::Call* call = event.call(); call != nullptr && call->valid) {
    facts.push_back({phrase("Station"), craft::describe_station(identity_of(event))});
    facts.push_back({phrase("ECC"), call->ecc_covers_eos ? phrase("covers EOS") : phrase("leaves EOS out")});
    if (call->repaired > 0)
      add_remarks(phrase("Note"), {phrase("characters repaired from their other copy: {}", call->repaired)},
                  facts);
    add_remarks(phrase("Fault"), craft::faults_in(call->packet), facts);
    add_remarks(phrase("Fault"), call->frame_faults, facts);
  }
  if (event.cn0_dbhz)
    facts.push_back({phrase("Signal"), phrase("about {:.0f} dB-Hz", *event.cn0_dbhz), Fact::Kind::signal});
  add_remarks(phrase("Note"), event.notes, facts);
  return facts;
}

Phrase signal_name(const Event& event) {
  if (const Glimpse* glimpse = event.glimpse())
    return glimpse->band != Band::ais            ? looked_up(info(glimpse->band).name)
           : glimpse->channel == ais::Channel::a ? phrase("AIS 1")
                                                 : phrase("AIS 2");
  const auto frequency_hz = event.measurement(Quantity::frequency_hz);
  const bool is_elsewhere = frequency_hz && band_near(frequency_hz->value) != event.band();
  switch (event.type()) {
    case EventType::fgb:
      return is_elsewhere ? phrase("1st gen. burst") : phrase("406 MHz, 1st gen.");
    case EventType::sgb:
      return is_elsewhere ? phrase("2nd gen. burst") : phrase("406 MHz, 2nd gen.");
    case EventType::homer:
      // A recording with no centre shows the band only by the sweep.
      if (is_elsewhere || (!frequency_hz && !event.valid() && event.measurement(Quantity::offset_hz)))
        return event.valid() ? phrase("homer") : phrase("carrier");
      return looked_up(info(event.band()).name);
    case EventType::small_craft:
      return phrase("small craft");
    case EventType::unknown:
      return phrase("unknown");
    default:
      return event.ais()->channel == ais::Channel::a   ? phrase("AIS 1")
             : event.ais()->channel == ais::Channel::b ? phrase("AIS 2")
                                                       : phrase("AIS");
  }
}

std::string identity_of(const Event& event) {
  if (event.beacon() != nullptr) return event.beacon()->hex_id;
  if (event.call() != nullptr && event.valid()) return craft::decode(event.call()->packet).station_id;
  return event.ais() != nullptr && event.valid() ? fmt::format("{:09}", event.ais()->mmsi) : "";
}

Phrase coding_of(const BeaconMessage& message) {
  return message.valid ? semicolon_list(coding_parts(message)) : summary_of(message);
}

Phrase summary_of(const BeaconMessage& message) {
  if (!message.valid) return phrase("not readable: the BCH code fails");
  Phrases parts = coding_parts(message);
  parts.push_back(position_text(message.position));
  if (!message.doubtful_bits.empty())
    parts.push_back(phrase("bits in doubt: {}", message.doubtful_bits.size()));
  if (!message.corrected_bits.empty())
    parts.push_back(phrase("bits corrected: {}", message.corrected_bits.size()));
  return semicolon_list(parts);
}

Phrase summary_of(const Event& event) {
  if (event.beacon() != nullptr) return summary_of(*event.beacon());
  if (event.ais() != nullptr) return summary_of(*event.ais());
  if (event.call() != nullptr) return summary_of(*event.call());
  if (event.glimpse() != nullptr) return phrase("seen but not read");
  if (event.homer() == nullptr) return phrase("energy that did not decode");
  const auto rate = event.measurement(Quantity::sweep_rate_hz);
  return comma_list(
      {sound_of(event), rate && event.valid() ? phrase("{:.1f} times a second", rate->value) : Phrase()});
}

}  // namespace bb
