#include "app/report/exported_test.h"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "app/model/hex_input.h"
#include "app/model/named.h"
#include "app/model/stored_names.h"
#include "app/model/stored_text.h"
#include "app/output/json.h"
#include "app/receive/listen.h"
#include "blocks/ais/nmea.h"
#include "hw/text.h"

namespace bb::report {
namespace {

using Json = nlohmann::ordered_json;

std::string text_in(const Json& object, const char* key) { return object.at(key).get<std::string>(); }

template <typename Value>
std::optional<Value> maybe_in(const Json& object, const char* key) {
  return object.contains(key) && !object[key].is_null() ? std::optional(object[key].get<Value>())
                                                        : std::nullopt;
}

/// JSON has null for a number that is not finite.
Measurement measurement_in(const Json& object) {
  return {maybe_in<double>(object, "value").value_or(NAN),
          maybe_in<double>(object, "uncertainty").value_or(kNoBound)};
}

Phrases phrases_in(const Json& list) {
  Phrases phrases;
  for (const std::string& text : list.get<std::vector<std::string>>()) phrases.push_back(from_english(text));
  return phrases;
}

BeaconMessage beacon_in(const Json& event) {
  BeaconMessage message = read_hex(text_in(event, "message"));
  event.at("corrected_bit_numbers").get_to(message.corrected_bits);
  message.doubtful_bits = event.value("doubtful_bit_numbers", std::vector<int>());
  // The event's notes hold them.
  message.notes.clear();
  return message;
}

ais::Channel channel_in(const Json& event) {
  for (const ais::Channel channel : {ais::Channel::a, ais::Channel::b}) {
    if (maybe_in<std::string>(event, "channel") == ais::channel_name(channel)) return channel;
  }
  return ais::Channel::unknown;
}

ais::Message frame_in(const Json& event) {
  const Bits bits =
      ais::bits_of_payload(text_in(event, "payload"), std::clamp(event.at("fill_bits").get<int>(), 0, 5));
  ais::Message message =
      event.at("valid") && bits.size() >= ais::kHeaderBits ? ais::decode(bits) : ais::Message{bits};
  message.channel = channel_in(event);
  message.test_signal = maybe_in<int>(event, "test_signal");
  return message;
}

homer::Stretch stretch_in(const Json& event) {
  using enum homer::Sound;
  for (const homer::Sound sound : {sweep, tone, silence, other}) {
    homer::Stretch stretch{{{sound, event.at("t"), event.at("duration_s")}},
                           event.at("sweep_direction") == "up"};
    if (stretch.description() == text_in(event, "sound")) return stretch;
  }
  throw std::invalid_argument("a homer's sound is not known");
}

craft::Call call_in(const Json& event) {
  std::string bits;
  for (const Json& field : event.at("fields")) bits += text_in(field, "bits");
  craft::Call call{.ecc_covers_eos = maybe_in<bool>(event, "ecc_covers_eos").value_or(true),
                   .repaired = event.at("repaired_characters"),
                   .test_signal = maybe_in<int>(event, "test_signal")};
  for (size_t first = 0; first + 7 <= bits.size(); first += 7)
    call.packet.push_back(std::stoi(bits.substr(first, 7), nullptr, 2));
  call.valid = event.at("valid") && call.packet.size() >= craft::kLeastPacket;
  const std::vector<std::string> in_content = english(call.valid ? craft::faults_in(call.packet) : Phrases{});
  call.frame_faults = phrases_in(event.at("faults"));
  std::erase_if(call.frame_faults,
                [&](const Phrase& fault) { return std::ranges::count(in_content, english(fault)) > 0; });
  return call;
}

Event event_in(const Json& object) {
  Event event{.t_s = object.at("t"),
              .duration_s = object.at("duration_s"),
              .start_uncertainty_s = object.at("t_uncertainty_s"),
              .end_uncertainty_s = object.at("t_uncertainty_s"),
              .cn0_dbhz = maybe_in<double>(object, "cn0_dbhz"),
              .notes = phrases_in(object.at("notes")),
              .source = object.at("source"),
              .alignment_s = object.value("alignment_s", 0.0),
              .iq_swapped = object.at("iq_swapped"),
              .clipped = object.at("clipped"),
              .cut_at_end = object.at("cut")};
  for (const auto& [name, value] : object.at("measurements").items()) {
    const auto quantity = quantity_named(name);
    if (!quantity) throw std::invalid_argument("the measurement " + name + " is not known");
    event.measurements[*quantity] = measurement_in(value);
  }
  const auto type = enumerator_named<EventType>(text_in(object, "type"));
  if (type == EventType::fgb || type == EventType::sgb) event.content = beacon_in(object);
  if (type == EventType::ais) event.content = frame_in(object);
  if (type == EventType::homer) event.content = stretch_in(object);
  if (object.contains("glimpsed"))
    event.content = Glimpse{enumerator_named<Band>(text_in(object, "glimpsed")), channel_in(object)};
  if (type == EventType::small_craft) event.content = call_in(object);
  return event;
}

Check check_in(const Json& object) {
  Check check{.limit = {.id = interned(text_in(object, "id")),
                        .low = maybe_in<double>(object, "limit_low").value_or(-kNoBound),
                        .high = maybe_in<double>(object, "limit_high").value_or(kNoBound),
                        .unit = interned(text_in(object, "unit")),
                        .clause = interned(text_in(object, "clause"))},
              .verdict = enumerator_named<Verdict>(text_in(object, "verdict")),
              .reason = from_english(text_in(object, "reason")),
              .t_s = maybe_in<double>(object, "t")};
  check.is_required = object.value("required", true);
  label_from_table(check.limit);
  if (english(limit_text(check.limit)) != text_in(object, "limit"))
    check.limit.rule = interned(text_in(object, "limit"));
  if (!object.at("value").is_null()) check.value = measurement_in(object);
  constexpr std::string_view kOwnNumbers[] = {"value", "uncertainty", "limit_low", "limit_high", "t"};
  for (const auto& [name, number] : object.items()) {
    if (number.is_number() && std::ranges::count(kOwnNumbers, name) == 0)
      check.figures.emplace_back(interned(name), number.get<double>());
  }
  return check;
}

Outfit outfit_in(const Json& report) {
  const auto fit = [&](const char* key) {
    const auto is_fitted = maybe_in<bool>(report.at("fitted"), key);
    return !is_fitted ? Fit::unknown : *is_fitted ? Fit::fitted : Fit::absent;
  };
  const auto rules = maybe_in<std::string>(report, "rules");
  return {fit("ais"), fit("homer"), fit("243"), fit("gnss"),
          rules ? std::optional(to_rules(*rules)) : std::nullopt};
}

Report report_in(const Json& object, const std::vector<Event>& events) {
  Report report{.plan = text_in(object, "plan"),
                .verdict = enumerator_named<Verdict>(text_in(object, "verdict")),
                .ais_mmsi = maybe_in<int>(object, "ais_mmsi"),
                .station_id = maybe_in<std::string>(object, "station_id").value_or(""),
                .notes = phrases_in(object.at("notes"))};
  if (const auto hex_id = maybe_in<std::string>(object, "hex_id")) {
    const auto last = std::find_if(events.rbegin(), events.rend(), [&](const Event& event) {
      return event.beacon() != nullptr && event.valid() && event.beacon()->hex_id == hex_id;
    });
    report.beacon = last != events.rend() ? *last->beacon() : read_hex(*hex_id);
  }
  if (object.contains("fitted")) report.outfit = outfit_in(object);
  for (const Json& check : object.at("checks")) report.checks.push_back(check_in(check));
  for (const Json& collision : object.at("collisions")) {
    const auto signal = [&](size_t place) {
      return enumerator_named<EventType>(collision.at("signals").at(place).get<std::string>());
    };
    report.collisions.push_back({signal(0),
                                 signal(1),
                                 collision.at("t"),
                                 {collision.at("duration_s"), collision.at("uncertainty_s")}});
  }
  return report;
}

hw::UtcTime date_in(const Json& object, const char* key) {
  const auto date = hw::parse_utc(text_in(object, key));
  if (!date) throw std::invalid_argument("its date is not one");
  return *date;
}

void read_instrument(const Json& instrument, TestRecord& test) {
  for (const Json& source : instrument.at("sources"))
    test.timeline.sources.push_back(
        {.name = text_in(source, "name"),
         .provenance = {text_in(source, "radio"), text_in(source, "calibrated")}});
  instrument.at("clock_uncertainty_ppm").get_to(test.timeline.clock_uncertainty_ppm);
  instrument.at("clock_is_assumed").get_to(test.timeline.clock_is_assumed);
  instrument.at("is_cabled").get_to(test.options.is_cabled);
}

void write_instrument(const TestRecord& test, JsonWriter& json) {
  json.key("instrument").open('{');
  json.key("sources").open('[');
  for (const Timeline::Source& source : test.timeline.sources) {
    json.open('{');
    json.member("name", source.name);
    json.member("radio", source.provenance.radio);
    json.member("calibrated", source.provenance.calibrated);
    json.close('}');
  }
  json.close(']');
  json.member("clock_uncertainty_ppm", test.timeline.clock_uncertainty_ppm);
  json.member("clock_is_assumed", test.timeline.clock_is_assumed);
  json.member("is_cabled", test.options.is_cabled);
  json.close('}');
}

TestRecord test_in(const Json& root) {
  if (root.at("version").get<int>() > kExportVersion)
    throw std::invalid_argument("a newer BeaconBench wrote it");
  TestRecord test{.started = date_in(root, "date"),
                  .origin = text_in(root, "source"),
                  .plan = text_in(root.at("report"), "plan"),
                  .paperwork = {text_in(root, "vessel"), text_in(root, "beacon"), text_in(root, "technician"),
                                text_in(root, "remarks")},
                  .timeline = {.clock_uncertainty_ppm = kUnknownClockPpm}};
  if (root.contains("signals_from")) test.timeline.start = date_in(root, "signals_from");
  if (root.contains("instrument")) read_instrument(root["instrument"], test);
  for (const auto& [id, entry] : root.at("checklist").items())
    test.paperwork.entries[id] = {enumerator_named<Paperwork::Answer>(text_in(entry, "answer")),
                                  text_in(entry, "note")};
  for (const Json& event : root.at("events")) test.timeline.events.push_back(event_in(event));
  test.report = report_in(root["report"], test.timeline.events);
  for (const Json& row : root["report"].value("worksheet", Json::array())) {
    test.exported_table.push_back(phrases_in(row));
    if (row.empty() || row.size() != test.exported_table[0].size())
      throw std::invalid_argument("its worksheet's rows differ in length");
  }
  return test;
}

}  // namespace

std::string export_text(const TestRecord& test) {
  JsonWriter json;
  json.open('{');
  json.member("version", kExportVersion);
  json.member("date", hw::format_utc(test.started));
  json.member("source", test.origin);
  if (test.timeline.start) json.member("signals_from", hw::format_utc(*test.timeline.start));
  if (!test.timeline.sources.empty()) write_instrument(test, json);
  json.member("vessel", test.paperwork.vessel);
  json.member("beacon", test.paperwork.beacon);
  json.member("technician", test.paperwork.technician);
  json.member("remarks", test.paperwork.remarks);
  json.key("checklist").open('{');
  for (const auto& [id, entry] : test.paperwork.entries) {
    json.key(id).open('{');
    json.member("answer", name_of(entry.answer));
    json.member("note", entry.note);
    json.close('}');
  }
  json.close('}');
  std::vector<std::string> events;
  events.reserve(test.timeline.events.size());
  for (const Event& event : test.timeline.events) events.push_back(to_json(event));
  return fmt::format("{},\n\"report\":{},\n\"events\":[\n{}]}}\n", json.take(), to_json(test),
                     fmt::join(events, ",\n"));
}

TestRecord load_export(const std::filesystem::path& path) {
  const std::string text = hw::read_text_file(path);
  try {
    return test_in(Json::parse(text));
  } catch (const std::exception& error) {
    throw InputError(path.string(), phrase("it cannot be read as an exported test ({:.160})", error.what()));
  }
}

}  // namespace bb::report
