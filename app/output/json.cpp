#include "app/output/json.h"

#include <fmt/core.h>

#include "app/model/beacon_identity.h"
#include "app/model/describe.h"
#include "app/model/stored_names.h"
#include "app/output/json_writer.h"
#include "blocks/ais/nmea.h"
#include "blocks/coding/countries.h"

namespace bb {
namespace {

void write_position(JsonWriter& json, const std::optional<Position>& position) {
  json.member_if(position.has_value(), "latitude", position.value_or(Position{}).latitude_deg);
  json.member_if(position.has_value(), "longitude", position.value_or(Position{}).longitude_deg);
}

void write_fields(JsonWriter& json, const std::vector<FieldView>& fields) {
  json.key("fields").open('[');
  for (const FieldView& field : fields) {
    json.open('{');
    json.member("name", field.key);
    json.member("first_bit", field.first);
    json.member("last_bit", field.last);
    json.member("bits", field.bits);
    // Wider numbers lose digits in most readers of JSON.
    const bool fits = field.last - field.first < 53 || std::holds_alternative<std::string>(field.value);
    std::visit([&](const auto& value) { json.member_if(fits, "value", value); }, field.value);
    json.member("meaning", field.meaning);
    json.close('}');
  }
  json.close(']');
}

void write_collision(JsonWriter& json, const Collision& collision) {
  json.open('{');
  json.member("signals", std::vector{name_of(collision.first), name_of(collision.second)});
  json.member("t", collision.t_s);
  json.member("duration_s", collision.duration_s.value);
  json.member("uncertainty_s", collision.duration_s.uncertainty);
  json.close('}');
}

void write_check(JsonWriter& json, const Check& check) {
  const Measurement value = check.value.value_or(Measurement{});
  json.open('{');
  json.member("id", check.limit.id);
  json.member("verdict", name_of(check.verdict));
  json.member_if(check.value.has_value(), "value", value.value);
  json.member_if(check.value.has_value(), "uncertainty", value.uncertainty);
  json.member("unit", check.limit.unit);
  json.member("limit", limit_text(check.limit));
  json.member("limit_low", check.limit.low);
  json.member("limit_high", check.limit.high);
  json.member("clause", check.limit.clause);
  json.member("reason", check.reason);
  json.member("required", check.is_required);
  json.member("t", check.t_s);
  for (const auto& [name, number] : check.figures) json.member(name, number);
  json.close('}');
}

void write_beacon(JsonWriter& json, const BeaconMessage& message) {
  json.member("checksum", checksum_of(message.hex_id));
  json.member("kind", message.kind == BeaconKind::elt_dt ? name_of(message.kind) : name_of(message.device));
  json.member("test_protocol", message.test_protocol);
  json.member("mmsi", message.mmsi);
  const BeaconIdentity identity = identity_in(message);
  for (const auto& [key, text] : {std::pair{"call_sign", identity.call_sign},
                                  {"aircraft_registration", identity.aircraft_registration},
                                  {"aircraft_address", identity.aircraft_address},
                                  {"aircraft_operator", identity.aircraft_operator},
                                  {"certificate", identity.certificate},
                                  {"serial_number", identity.serial_number}})
    json.member_if(!text.empty(), key, text);
}

void write_outfit(JsonWriter& json, const Outfit& outfit) {
  json.key("fitted").open('{');
  for (const auto& [key, fit] : {std::pair{"ais", outfit.ais},
                                 {"homer", outfit.homer},
                                 {"243", outfit.homer_243},
                                 {"gnss", outfit.gnss}})
    json.member_if(fit != Fit::unknown, key, fit == Fit::fitted);
  json.close('}');
  json.member_if(outfit.rules.has_value(), "rules", name_of(outfit.rules.value_or(Rules::epirb)));
}

void write_report(JsonWriter& json, const Report& report) {
  json.member("plan", report.plan);
  json.member("verdict", name_of(report.verdict));
  json.member_if(report.beacon.has_value(), "hex_id", report.beacon ? report.beacon->hex_id : "");
  if (report.beacon) write_beacon(json, *report.beacon);
  if (report.outfit) write_outfit(json, *report.outfit);
  json.member("ais_mmsi", report.ais_mmsi);
  json.member_if(!report.station_id.empty(), "station_id", report.station_id);
  json.key("checks").open('[');
  for (const Check& check : report.checks) write_check(json, check);
  json.close(']');
  json.key("collisions").open('[');
  for (const Collision& collision : report.collisions) write_collision(json, collision);
  json.close(']');
  json.member("notes", report.notes);
}

}  // namespace

void write_message(JsonWriter& json, const BeaconMessage& message) {
  const bool valid = message.valid;
  json.member_if(message.id_digits == 0, "message", message_hex(message));
  json.member_if(valid, "hex_id", message.hex_id);
  json.member_if(valid, "checksum", checksum_of(message.hex_id));
  json.member_if(valid, "country", message.country);
  json.member_if(valid && !country_name(message.country).empty(), "country_name",
                 country_name(message.country));
  json.member_if(valid, "protocol", message.protocol);
  json.member("self_test", message.self_test);
  json.member_if(valid, "test_protocol", message.test_protocol);
  json.member_if(valid, "cancellation", message.cancellation);
  json.member("corrected_bits", static_cast<int>(message.corrected_bits.size()));
  json.member("corrected_bit_numbers", message.corrected_bits);
  if (!message.doubtful_bits.empty()) json.member("doubtful_bit_numbers", message.doubtful_bits);
  if (message.generation == Generation::first)
    json.member_if(valid, "second_field", name_of(message.second_field));
  json.member("mmsi", message.mmsi);
  write_position(json, message.position);
  json.member_if(message.position.has_value(), "position_resolution_deg", message.position_step_deg);
  json.member("faults", message.faults);
}

void write_message(JsonWriter& json, const ais::Message& message) {
  json.member_if(message.channel != ais::Channel::unknown, "channel", ais::channel_name(message.channel));
  json.member_if(message.valid, "message_type", message.type);
  json.member_if(message.valid, "mmsi", message.mmsi);
  const std::string_view station = ais::station_name(ais::station_of(message.mmsi));
  json.member_if(!station.empty(), "station", station);
  json.member("payload", ais::payload_of(message.bits));
  json.member("fill_bits", ais::fill_bits_of(message.bits));
  json.member("text", message.text);
  if (message.test_signal) json.member("test_signal", *message.test_signal);
  write_position(json, message.valid ? ais::Fields(message.bits).position() : std::nullopt);
  if (!message.report) return;
  const ais::PositionReport& report = *message.report;
  json.member_if(message.type <= 3, "status", report.status);
  json.member("speed_kn", report.speed_kn);
  json.member("course_deg", report.course_deg);
  json.member("time_stamp", report.time_stamp);
  if (!report.comm_state) return;
  json.member("sync_state", report.comm_state->sync_state);
  json.member("slot_timeout", report.comm_state->slot_timeout);
  json.member("sub_message", report.comm_state->sub_message);
}

void write_message(JsonWriter& json, const craft::Call& call) {
  const craft::Content content = craft::decode(call.valid ? call.packet : craft::Characters{});
  json.member_if(call.valid, "call_type", fmt::format("{:04}", content.type));
  json.member_if(!content.station_id.empty(), "station_id", content.station_id);
  json.member_if(!content.station_id.empty(), "station", craft::describe_station(content.station_id));
  write_position(json, content.position);
  json.member("speed_kn", content.speed_kn);
  json.member("course_deg", content.course_deg);
  json.member_if(content.is_emergency(), "spare", content.spare);
  json.member_if(!content.addressee.empty(), "addressee", content.addressee);
  json.member("data", std::vector<int>(content.data.begin(), content.data.end()));
  json.member_if(call.valid, "ecc_covers_eos", call.ecc_covers_eos);
  json.member("repaired_characters", call.repaired);
  if (call.test_signal) json.member("test_signal", *call.test_signal);
  Phrases faults = call.valid ? craft::faults_in(call.packet) : Phrases{};
  faults.insert(faults.end(), call.frame_faults.begin(), call.frame_faults.end());
  json.member("faults", faults);
}

std::string to_json(const ais::Message& message) {
  JsonWriter json;
  json.open('{');
  json.member("type", name_of(EventType::ais));
  json.member("valid", message.valid);
  write_message(json, message);
  write_fields(json, ais::explain(message));
  json.close('}');
  return json.take();
}

std::string to_json(const craft::Call& call) {
  JsonWriter json;
  json.open('{');
  json.member("type", name_of(EventType::small_craft));
  json.member("valid", call.valid);
  write_message(json, call);
  json.close('}');
  return json.take();
}

std::string to_json(const BeaconMessage& message) {
  JsonWriter json;
  json.open('{');
  json.member("type", name_of(message.generation == Generation::first ? EventType::fgb : EventType::sgb));
  json.member("valid", message.valid);
  write_message(json, message);
  json.member("notes", message.notes);
  write_fields(json, fields_of(message));
  json.close('}');
  return json.take();
}

std::string to_json(const Event& event) {
  JsonWriter json;
  json.open('{');
  json.member("type", name_of(event.type()));
  json.member("t", event.t_s);
  json.member("t_uncertainty_s", event.start_uncertainty_s);
  if (event.alignment_s > 0) json.member("alignment_s", event.alignment_s);
  json.member("duration_s", event.duration_s);
  json.member("valid", event.valid());
  if (const auto frequency = event.measurement(Quantity::frequency_hz))
    json.member("frequency_hz", frequency->value);
  if (event.cn0_dbhz) json.member("cn0_dbhz", std::round(10 * *event.cn0_dbhz) / 10);
  Phrases notes = event.notes;
  if (const BeaconMessage* message = event.beacon()) {
    write_message(json, *message);
    notes.insert(notes.begin(), message->notes.begin(), message->notes.end());
  }
  if (event.ais() != nullptr) write_message(json, *event.ais());
  if (event.call() != nullptr) write_message(json, *event.call());
  if (const homer::Stretch* stretch = event.homer()) {
    json.member("sound", stretch->description());
    json.member_if(stretch->sweeps(), "sweep_direction", stretch->sweeps_up ? "up" : "down");
  }
  if (const Glimpse* glimpse = event.glimpse()) {
    json.member("glimpsed", name_of(glimpse->band));
    if (glimpse->band == Band::ais) json.member("channel", ais::channel_name(glimpse->channel));
  }
  json.member("source", event.source);
  json.member("clipped", event.clipped);
  json.member("iq_swapped", event.iq_swapped);
  json.member("cut", event.cut_at_start || event.cut_at_end);
  json.member("notes", notes);
  json.key("measurements").open('{');
  for (const auto& [quantity, measurement] : event.measurements) {
    json.key(info(quantity).name).open('{');
    json.member("value", measurement.value);
    json.member("uncertainty", measurement.uncertainty);
    json.close('}');
  }
  json.close('}');
  write_fields(json, fields_of(event));
  json.close('}');
  return json.take();
}

std::string to_json(const Collision& collision) {
  JsonWriter json;
  write_collision(json, collision);
  return json.take();
}

std::string to_json(const Report& report) { return to_json(TestRecord{.report = report}); }

std::string to_json(const TestRecord& test) {
  JsonWriter json;
  json.open('{');
  write_report(json, *test.report);
  const WorksheetTable table = table_of(test);
  if (test.id != 0 || !table.empty()) json.member_if(test.id != 0, "history_id", test.id);
  if (test.id != 0) json.member("vessel", test.paperwork.vessel);
  if (!table.empty()) json.member("worksheet", table);
  json.close('}');
  return json.take();
}

std::string error_json(std::string_view input, std::string_view cause) {
  JsonWriter json;
  json.open('{');
  json.member("valid", false);
  json.member("error", cause);
  json.member("input", input.substr(0, 200));
  json.close('}');
  return json.take();
}

}  // namespace bb
