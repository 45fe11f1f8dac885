#include "app/model/describe.h"

#include <fmt/format.h>

#include "blocks/ais/nmea.h"
#include "blocks/coding/countries.h"
#include "blocks/fgb/codec.h"
#include "blocks/messages/ais_layout.h"
#include "blocks/sgb/codec.h"

namespace bb {
namespace {

std::string country_text(int country) {
  const std::string_view name = country_name(country);
  return fmt::format("{} ({})", name.empty() ? "unallocated country" : name, country);
}

std::string summary_of(const ais::Message& message) {
  if (!message.valid) return "not readable: the CRC fails";
  const std::string_view station = ais::station_name(ais::station_of(message.mmsi));
  std::string text = fmt::format("{}{}message {}", station, station.empty() ? "" : "; ", message.type);
  const ais::Fields fields(message.bits);
  if (message.type != 1 && message.type != 14) text += fmt::format(", {}", ais::name_of_type(message.type));
  for (const char* key : {"text", "name", "call_sign"}) {
    if (const auto words = fields.text(key)) text += fmt::format("; \"{}\"", *words);
  }
  if (const auto status = fields.number("status")) text += fmt::format("; status {}", *status);
  if (fields.number("latitude"))
    text += "; " + (fields.position() ? to_string(*fields.position()) : "no position");
  return text;
}

std::string summary_of(const craft::Call& call) {
  if (!call.valid)
    return call.packet.empty() ? "a carrier with no readable call"
                               : "not readable: a character is lost, or the ECC fails";
  const craft::Content content = craft::decode(call.packet);
  const std::string text = fmt::format("call {:04}, {}", content.type, craft::describe_type(content.type));
  if (!content.is_emergency())
    return fmt::format("{}; {} characters to {}", text, content.data.size(), content.addressee);
  return text + "; " + (content.position ? to_string(*content.position) : "no position");
}

std::string summary_of(const homer::Stretch& stretch, const Event& event) {
  const auto low = event.measurement("sweep_low_hz");
  const auto high = event.measurement("sweep_high_hz");
  if (!stretch.sweeps()) return std::string(stretch.description());
  std::string text = stretch.sweeps_up ? "swept up" : "swept down";
  if (low && high)
    text += fmt::format(" between about {:.0f} and {:.0f} Hz", 10 * std::round(low->value / 10),
                        10 * std::round(high->value / 10));
  if (const auto rate = event.measurement("sweep_rate_hz"))
    text += fmt::format(", {:.1f} times a second", rate->value);
  return text;
}

}  // namespace

std::vector<FieldView> fields_of(const BeaconMessage& message) {
  return message.generation == Generation::first ? fgb::explain(message) : sgb::explain(message);
}

std::vector<FieldView> fields_of(const Event& event) {
  if (event.beacon() != nullptr) return fields_of(*event.beacon());
  if (event.call() != nullptr) return craft::explain(*event.call());
  return event.ais() != nullptr ? ais::explain(*event.ais()) : std::vector<FieldView>{};
}

std::string message_hex(const BeaconMessage& message) {
  if (message.id_digits != 0) return "";
  if (message.generation == Generation::first) return message.bits.hex();
  Bits bits;
  bits.append(message.self_test == true ? 2 : 0, 2);
  bits.append(message.bits);
  return bits.hex();
}

Facts facts_of(const BeaconMessage& message) {
  Facts facts;
  if (message.valid) {
    facts = {{"Hex ID", message.hex_id},
             {"Country", country_text(message.country)},
             {"Protocol", message.protocol},
             {"Coding", message.test_protocol ? "test" : "operational"}};
    if (message.mmsi) facts.emplace_back("MMSI", fmt::format("{:09}", *message.mmsi));
    if (message.id_digits == 0)
      facts.emplace_back("Position", message.position ? to_string(*message.position) : "none");
  } else {
    facts = {{"Hex ID", "not readable"}};
  }
  if (message.self_test)
    facts.emplace_back("Mode", *message.self_test     ? "self-test"
                               : message.cancellation ? "cancellation"
                                                      : "normal");
  if (message.id_digits == 0) facts.emplace_back("Message", message_hex(message));
  if (!message.corrected_bits.empty())
    facts.emplace_back("Corrected", fmt::format("bit {}", fmt::join(message.corrected_bits, ", bit ")));
  for (const std::string& fault : message.faults) facts.emplace_back("Fault", fault);
  for (const std::string& note : message.notes) facts.emplace_back("Note", note);
  return facts;
}

Facts facts_of(const Event& event) {
  Facts facts = event.beacon() != nullptr ? facts_of(*event.beacon()) : Facts{{"Content", summary_of(event)}};
  if (event.ais() != nullptr) facts.emplace_back("Payload", ais::payload_of(event.ais()->bits));
  if (const craft::Call* call = event.call(); call != nullptr && call->valid) {
    facts.emplace_back("Station", craft::describe_station(identity_of(event)));
    facts.emplace_back("ECC", call->ecc_covers_eos ? "covers EOS" : "leaves EOS out");
    if (call->repaired > 0)
      facts.emplace_back("Note",
                         fmt::format("characters repaired from their other copy: {}", call->repaired));
    for (const auto& faults : {craft::faults_in(call->packet), call->frame_faults}) {
      for (const std::string& fault : faults) facts.emplace_back("Fault", fault);
    }
  }
  if (event.cn0_dbhz) facts.emplace_back("Signal", fmt::format("about {:.0f} dB-Hz", *event.cn0_dbhz));
  for (const std::string& note : event.notes) facts.emplace_back("Note", note);
  return facts;
}

std::string signal_name(const Event& event) {
  switch (event.type()) {
    case EventType::fgb:
      return "406 MHz, 1st gen.";
    case EventType::sgb:
      return "406 MHz, 2nd gen.";
    case EventType::homer:
      return std::string(info(event.band()).name);
    case EventType::small_craft:
      return "small craft";
    case EventType::unknown:
      return "unknown";
    default:
      return event.ais()->channel == ais::Channel::a   ? "AIS 1"
             : event.ais()->channel == ais::Channel::b ? "AIS 2"
                                                       : "AIS";
  }
}

std::string identity_of(const Event& event) {
  if (event.beacon() != nullptr) return event.beacon()->hex_id;
  if (event.call() != nullptr && event.valid()) return craft::decode(event.call()->packet).station_id;
  return event.ais() != nullptr && event.valid() ? fmt::format("{:09}", event.ais()->mmsi) : "";
}

std::string summary_of(const BeaconMessage& message) {
  if (!message.valid) return "not readable: the BCH code fails";
  std::vector<std::string> parts = {country_text(message.country), message.protocol};
  if (message.self_test == true) parts.emplace_back("self-test");
  if (message.cancellation) parts.emplace_back("cancellation");
  if (message.mmsi) parts.push_back(fmt::format("MMSI {:09}", *message.mmsi));
  parts.push_back(message.position ? to_string(*message.position) : "no position");
  if (!message.corrected_bits.empty())
    parts.push_back(fmt::format("bits corrected: {}", message.corrected_bits.size()));
  return fmt::to_string(fmt::join(parts, "; "));
}

std::string summary_of(const Event& event) {
  if (event.beacon() != nullptr) return summary_of(*event.beacon());
  if (event.ais() != nullptr) return summary_of(*event.ais());
  if (event.call() != nullptr) return summary_of(*event.call());
  return event.homer() != nullptr ? summary_of(*event.homer(), event) : "energy that did not decode";
}

}  // namespace bb
