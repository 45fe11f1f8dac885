#include "app/history/packing.h"

#include <nlohmann/json.hpp>

#include <cstring>
#include <sstream>

#include "app/model/named.h"
#include "app/model/stored_names.h"
#include "app/model/stored_text.h"

namespace bb {
namespace packing {

using nlohmann::json;

template <typename Object, typename Type>
concept Is = std::same_as<std::remove_const_t<Object>, Type>;

// Each object's keys, for writing and reading alike. They are those of docs/formats.md, whatever the members
// are called.
// clang-format off
void keys(auto& key, Is<Measurement> auto& it) { key("value", it.value)("uncertainty", it.uncertainty); }
void keys(auto& key, Is<Position> auto& it) { key("latitude_deg", it.latitude_deg)("longitude_deg", it.longitude_deg); }
void keys(auto& key, Is<BeaconMessage> auto& it) {
  key("generation", it.generation)("bits", it.bits)("valid", it.valid)("self_test", it.self_test)
     ("corrected_bits", it.corrected_bits)("second_field", it.second_field)("hex_id", it.hex_id)("country", it.country)
     ("protocol", it.protocol)("kind", it.kind)("device", it.device)("test_protocol", it.test_protocol)
     ("cancellation", it.cancellation)("mmsi", it.mmsi)("position", it.position)
     ("position_step_deg", it.position_step_deg)("faults", it.faults)("has_position_fault", it.has_position_fault)
     ("notes", it.notes);
}
void keys(auto& key, Is<ais::Message> auto& it) { key("bits", it.bits)("valid", it.valid)("channel", it.channel); }
void keys(auto& key, Is<homer::Part> auto& it) {
  key("sound", it.sound)("t_s", it.t_s)("duration_s", it.duration_s)("uncertainty_s", it.uncertainty_s)
     ("tone_hz", it.tone_hz);
}
void keys(auto& key, Is<homer::Stretch> auto& it) {
  key("parts", it.parts)("sweeps_up", it.sweeps_up)("first_middle_s", it.first_middle_s)
     ("last_middle_s", it.last_middle_s)("first_shift_hz", it.first_shift_hz)("last_shift_hz", it.last_shift_hz);
}
void keys(auto& key, Is<craft::Call> auto& it) {
  key("packet", it.packet)("valid", it.valid)("ecc_covers_eos", it.ecc_covers_eos)("repaired", it.repaired)
     ("frame_faults", it.frame_faults);
}
void keys(auto& key, Is<Glimpse> auto& it) { key("band", it.band)("channel", it.channel); }
void keys(auto& key, Is<Trace> auto& it) { key("first_x", it.first_x)("step_x", it.step_x)("x", it.x)("y", it.y); }
void keys(auto& key, Is<Event> auto& it) {
  key("t_s", it.t_s)("duration_s", it.duration_s)("start_uncertainty_s", it.start_uncertainty_s)
     ("end_uncertainty_s", it.end_uncertainty_s)("clock_error_s", it.clock_error_s)("cn0_dbhz", it.cn0_dbhz)
     ("measurements", it.measurements)("notes", it.notes)("source", it.source)("capture", it.capture)
     ("alignment_s", it.alignment_s)("from_audio", it.from_audio)("iq_swapped", it.iq_swapped)("clipped", it.clipped)
     ("cut_at_start", it.cut_at_start)("cut_at_end", it.cut_at_end);
}
void keys(auto& key, Is<Limit> auto& it) {
  key("id", it.id)("low", it.low)("high", it.high)("unit", it.unit)("clause", it.clause)("rule", it.rule);
}
void keys(auto& key, Is<Check> auto& it) {
  key("limit", it.limit)("verdict", it.verdict)("value", it.value)("reason", it.reason)("t_s", it.t_s)
     ("figures", it.figures)("is_required", it.is_required);
}
void keys(auto& key, Is<Collision> auto& it) {
  key("first", it.first)("second", it.second)("t_s", it.t_s)("duration_s", it.duration_s);
}
void keys(auto& key, Is<Outfit> auto& it) {
  key("ais", it.ais)("homer", it.homer)("homer_243", it.homer_243)("gnss", it.gnss)("rules", it.rules);
}
void keys(auto& key, Is<Report> auto& it) {
  key("plan", it.plan)("verdict", it.verdict)("beacon", it.beacon)("ais_mmsi", it.ais_mmsi)
     ("station_id", it.station_id)("checks", it.checks)("collisions", it.collisions)("notes", it.notes)
     ("outfit", it.outfit);
}
void keys(auto& key, Is<Paperwork::Entry> auto& it) { key("answer", it.answer)("note", it.note); }
void keys(auto& key, Is<Paperwork> auto& it) {
  key("vessel", it.vessel)("beacon", it.beacon)("technician", it.technician)("remarks", it.remarks)
     ("entries", it.entries);
}
void keys(auto& key, Is<Worksheet::Run> auto& it) { key("time_s", it.time_s)("position", it.position); }
void keys(auto& key, Is<Worksheet> auto& it) {
  key("kind", it.kind)("runs", it.runs)("beacon", it.beacon)("indicator_works", it.indicator_works)
     ("readings_dbm", it.readings_dbm)("distance_m", it.distance_m)("elevation_deg", it.elevation_deg)
     ("antenna_gain_db", it.antenna_gain_db)("cable_loss_db", it.cable_loss_db)("uncertainty_db", it.uncertainty_db)
      ("entries", it.entries);
}
void keys(auto& key, Is<Fitted> auto& it) { key("ais", it.ais)("homer", it.homer)("homer_243", it.homer_243)("gnss", it.gnss); }
void keys(auto& key, Is<TruePosition> auto& it) { key("position", it.position)("uncertainty_m", it.uncertainty_m); }
void keys(auto& key, Is<CheckOptions> auto& it) {
  key("expected_id", it.expected_id)("is_new", it.is_new)("channel_hz", it.channel_hz)("switch_on_s", it.switch_on_s)
     ("cancelled_s", it.cancelled_s)("clock_stability_ppb", it.clock_stability_ppb)("expected_mmsi", it.expected_mmsi)
     ("has_transmitter", it.has_transmitter)("expected_call_sign", it.expected_call_sign)("fitted", it.fitted)
     ("rules", it.rules)("true_position", it.true_position)("antenna_gain_dbi", it.antenna_gain_dbi)
     ("is_cabled", it.is_cabled)("is_extreme", it.is_extreme)("expected_morse", it.expected_morse)
      ("homer_gain_dbd", it.homer_gain_dbd)("power_difference_db", it.power_difference_db)("analyser_dbm", it.analyser_dbm);
}
void keys(auto& key, Is<hw::Level> auto& it) { key("dbm", it.dbm)("uncertainty_db", it.uncertainty_db); }
void keys(auto& key, Is<hw::Provenance> auto& it) {
  key("radio", it.radio)("calibrated", it.calibrated)("clock_uncertainty_ppm", it.clock_uncertainty_ppm)
     ("full_scale", it.full_scale);
}
void keys(auto& key, Is<Listening> auto& it) {
  key("begin_s", it.begin_s)("end_s", it.end_s)("center_hz", it.center_hz)("rate_hz", it.rate_hz)("audio", it.audio)
     ("uncertainty_s", it.uncertainty_s)("glimpsed_hz", it.glimpsed_hz)("revisit_s", it.revisit_s);
}
void keys(auto& key, Is<Coverage::Record> auto& it) { key("source", it.source)("listening", it.listening); }
void keys(auto& key, Is<Timeline::Source> auto& it) {
  key("name", it.name)("placed", it.placed)("provenance", it.provenance)("hops", it.hops);
}
void keys(auto& key, Is<DialogueLog::DscCall> auto& it) {
  key("t_s", it.t_s)("channel_hz", it.channel_hz)("is_in_watch", it.is_in_watch);
}
void keys(auto& key, Is<DialogueLog::Sensing> auto& it) {
  key("probe", it.probe)("begin_s", it.time.begin_s)("end_s", it.time.end_s);
}
void keys(auto& key, Is<DialogueLog> auto& it) {
  key("dsc_calls", it.dsc_calls)("sensing", it.sensing)("port_kinds", it.port_kinds)
     ("was_disturbed", it.was_disturbed)("changed_s", it.changed_s);
}
void keys(auto& key, Is<Timeline> auto& it) {
  key("sources", it.sources)("start", it.start)("clock_uncertainty_ppm", it.clock_uncertainty_ppm)
     ("clock_is_assumed", it.clock_is_assumed)("warnings", it.warnings);
}
void keys(auto& key, Is<campaign::Run> auto& it) {
  key("slot", it.slot)("test", it.test)("started", it.started)("is_whole", it.is_whole)("report", it.report);
}
void keys(auto& key, Is<campaign::Stage> auto& it) {
  key("title", it.title)("clause", it.clause)("action", it.action)("temperature_c", it.temperature_c)
      ("humidity_percent", it.humidity_percent)("supply_percent", it.supply_percent)("is_extreme", it.is_extreme)
      ("plan", it.plan)("packet_case", it.packet_case)("duration_s", it.duration_s)("at_h", it.at_h)
      ("judged_from_h", it.judged_from_h)("most_gap_h", it.most_gap_h)("follows", it.follows)("is_optional", it.is_optional)
      ("is_movable", it.is_movable)("is_other_sample", it.is_other_sample)("attempts", it.attempts)("is_skipped", it.is_skipped)
      ("must_judge", it.must_judge)("notes", it.notes);
}
void keys(auto& key, Is<campaign::Attempt> auto& it) { key("began", it.began)("note", it.note)("runs", it.runs); }
void keys(auto& key, Is<campaign::Campaign> auto& it) { key("title", it.title)("rules", it.rules)("stages", it.stages); }
void keys(auto& key, Is<TestRecord> auto& it) {
  key("origin", it.origin)("options", it.options)("worksheet", it.worksheet)("campaign", it.campaign)("timeline", it.timeline);
}
// clang-format on

template <typename Type>
concept Plain = std::is_arithmetic_v<Type> || std::same_as<Type, std::string>;

/// Turns values into CBOR's, and is the `key` that writes an object.
struct Writer {
  json object = json::object();

  Writer& operator()(const char* key, const auto& value) {
    object[key] = of(value);
    return *this;
  }

  template <typename Type>
  static json of(const Type& value) {
    if constexpr (Plain<Type>) {
      return value;
    } else if constexpr (std::is_enum_v<Type>) {
      return of(name_of(value));
    } else {
      Writer writer;
      keys(writer, value);
      return std::move(writer.object);
    }
  }
  static json of(std::string_view text) { return std::string(text); }
  static json of(const Bits& bits) { return bits.binary(); }
  static json of(hw::UtcTime time) { return hw::format_utc(time); }
  static json of(Setting setting) { return Writer()("setting", setting.option).object; }
  static json of(const Phrase& text) {
    if (text.arguments.empty()) return text.text;
    return Writer()("text", text.text)("plural", text.plural_text)("arguments", text.arguments).object;
  }
  static json of(const Phrase::Argument& argument) {
    if (const auto* part = std::get_if<Phrase>(&argument.value)) return Writer()("phrase", *part).object;
    return std::visit([](const auto& value) { return of(value); }, argument.value);
  }
  static json of(const std::vector<float>& values) {
    const auto* first = reinterpret_cast<const uint8_t*>(values.data());
    return json::binary(Bytes(first, first + values.size() * sizeof(float)));
  }
  static json of(const Measurements& measurements) {
    json named = json::object();
    for (const auto& [quantity, value] : measurements) named[std::string(info(quantity).name)] = of(value);
    return named;
  }
  template <typename Item>
  static json of(const std::optional<Item>& value) {
    return value ? of(*value) : json();
  }
  template <typename First, typename Second>
  static json of(const std::pair<First, Second>& pair) {
    return json::array({of(pair.first), of(pair.second)});
  }
  template <typename Item>
  static json of(const std::vector<Item>& items) {
    json list = json::array();
    for (const Item& item : items) list.push_back(of(item));
    return list;
  }
  template <typename Item>
  static json of(const std::map<int, Item>& items) {
    return of(std::vector<std::pair<int, Item>>(items.begin(), items.end()));
  }
  template <typename Item, typename Order>
  static json of(const std::map<std::string, Item, Order>& items) {
    json named = json::object();
    for (const auto& [name, item] : items) named[name] = of(item);
    return named;
  }
};

/// The way back. A key that is missing, or a name that is not known, is an error and never a default.
struct Reader {
  const json& object;

  const Reader& operator()(const char* key, auto& value) const {
    read(object.at(key), value);
    return *this;
  }

  template <typename Type>
  static Type get(const json& stored) {
    Type value{};
    read(stored, value);
    return value;
  }

  template <typename Type>
  static void read(const json& stored, Type& value) {
    if constexpr (Plain<Type>) {
      stored.get_to(value);
    } else if constexpr (std::is_enum_v<Type>) {
      value = enumerator_named<Type>(stored.get<std::string>());
    } else {
      const Reader reader{stored};
      keys(reader, value);
      if constexpr (std::same_as<Type, Limit>) label_from_table(value);
    }
  }
  static void read(const json& stored, std::string_view& text) { text = interned(stored.get<std::string>()); }
  static void read(const json& stored, Bits& bits) { bits = Bits::from_binary(stored.get<std::string>()); }
  static void read(const json& stored, hw::UtcTime& time) {
    time = hw::parse_utc(stored.get<std::string>()).value();
  }
  static void read(const json& stored, Phrase& text) {
    if (stored.is_string()) {
      text = from_english(stored.get<std::string>());
      return;
    }
    Reader{stored}("text", text.text)("plural", text.plural_text);
    for (const json& argument : stored.at("arguments")) text.arguments.push_back(argument_in(argument));
  }
  static Phrase::Argument argument_in(const json& stored) {
    if (stored.is_number_integer()) return stored.get<int64_t>();
    if (stored.is_number()) return stored.get<double>();
    if (stored.is_string()) return stored.get<std::string>();
    if (stored.contains("setting")) return setting_named(stored["setting"].get<std::string>());
    return get<Phrase>(stored.at("phrase"));
  }
  static void read(const json& stored, std::vector<float>& values) {
    values.resize(stored.get_binary().size() / sizeof(float));
    if (!values.empty())
      std::memcpy(values.data(), stored.get_binary().data(), values.size() * sizeof(float));
  }
  static void read(const json& stored, Measurements& measurements) {
    for (const auto& [name, value] : stored.items()) {
      const auto quantity = quantity_named(name);
      if (!quantity) throw std::invalid_argument("the measurement " + name + " is not known");
      read(value, measurements[*quantity]);
    }
  }
  template <typename Item>
  static void read(const json& stored, std::optional<Item>& value) {
    value = stored.is_null() ? std::nullopt : std::optional(get<Item>(stored));
  }
  template <typename First, typename Second>
  static void read(const json& stored, std::pair<First, Second>& pair) {
    pair = {get<First>(stored.at(0)), get<Second>(stored.at(1))};
  }
  template <typename Item>
  static void read(const json& stored, std::vector<Item>& items) {
    for (const json& item : stored) items.push_back(get<Item>(item));
  }
  template <typename Item>
  static void read(const json& stored, std::map<int, Item>& items) {
    for (const json& item : stored) items.insert(get<std::pair<int, Item>>(item));
  }
  template <typename Item, typename Order>
  static void read(const json& stored, std::map<std::string, Item, Order>& items) {
    for (const auto& [name, item] : stored.items()) read(item, items[name]);
  }
};

/// An event that was stored without them still names them in its message's note.
std::vector<int> doubtful_bits_in(const Phrases& notes) {
  constexpr std::string_view kLead = "no code protects these bits, and noise leaves them in doubt:";
  std::vector<int> numbers;
  for (const std::string& note : english(notes)) {
    if (!note.starts_with(kLead)) continue;
    std::istringstream list(note.substr(kLead.size()));
    for (int number = 0; list >> number; list.ignore()) numbers.push_back(number);
  }
  return numbers;
}

}  // namespace packing

using packing::Reader;
using packing::Writer;

Bytes pack(const Event& event, bool with_traces) {
  Writer writer{Writer::of(event)};
  if (event.beacon() != nullptr) writer("beacon", *event.beacon());
  if (event.beacon() != nullptr) writer("doubtful_bits", event.beacon()->doubtful_bits);
  if (event.homer() != nullptr) writer("homer", *event.homer());
  if (event.call() != nullptr) writer("call", *event.call());
  if (event.ais() != nullptr) writer("ais", *event.ais());
  if (event.glimpse() != nullptr) writer("glimpse", *event.glimpse());
  if (const auto signal = event.test_signal()) writer("test_signal", *signal);
  Writer traces;
  for (const auto& [name, trace] : with_traces ? event.traces : Traces{}) traces(name.c_str(), *trace);
  writer.object["traces"] = std::move(traces.object);
  return nlohmann::json::to_cbor(writer.object);
}

Event unpack_event(const Bytes& bytes) {
  const auto stored = nlohmann::json::from_cbor(bytes);
  auto event = Reader::get<Event>(stored);
  if (stored.contains("beacon")) {
    auto message = Reader::get<BeaconMessage>(stored["beacon"]);
    message.doubtful_bits = stored.contains("doubtful_bits")
                                ? Reader::get<std::vector<int>>(stored["doubtful_bits"])
                                : packing::doubtful_bits_in(message.notes);
    event.content = std::move(message);
  }
  if (stored.contains("homer")) event.content = Reader::get<homer::Stretch>(stored["homer"]);
  if (stored.contains("call")) event.content = Reader::get<craft::Call>(stored["call"]);
  if (stored.contains("glimpse")) event.content = Reader::get<Glimpse>(stored["glimpse"]);
  if (stored.contains("ais")) {
    const auto frame = Reader::get<ais::Message>(stored["ais"]);
    ais::Message message = frame.valid ? ais::decode(frame.bits) : frame;
    message.channel = frame.channel;
    event.content = std::move(message);
  }
  if (stored.contains("test_signal")) {
    if (auto* frame = std::get_if<ais::Message>(&event.content))
      frame->test_signal = stored["test_signal"].get<int>();
    if (auto* call = std::get_if<craft::Call>(&event.content))
      call->test_signal = stored["test_signal"].get<int>();
  }
  for (auto& [name, trace] : Reader::get<std::map<std::string, Trace>>(stored.at("traces"))) {
    if (trace.x.empty() || trace.x.size() == trace.y.size())
      keep(event.traces, name.c_str(), std::move(trace));
  }
  return event;
}

Bytes pack(const Report& report) { return nlohmann::json::to_cbor(Writer::of(report)); }

Report unpack_report(const Bytes& bytes) { return Reader::get<Report>(nlohmann::json::from_cbor(bytes)); }

Bytes pack(const Paperwork& paperwork) { return nlohmann::json::to_cbor(Writer::of(paperwork)); }
Paperwork unpack_paperwork(const Bytes& bytes) {
  return Reader::get<Paperwork>(nlohmann::json::from_cbor(bytes));
}

Bytes pack_setting(const TestRecord& test) {
  Writer writer{Writer::of(test)};
  writer("coverage", test.timeline.coverage.records());
  if (test.timeline.dialogue) writer("dialogue", *test.timeline.dialogue);
  return nlohmann::json::to_cbor(writer.object);
}

void unpack_setting(const Bytes& bytes, TestRecord& test) {
  const auto stored = nlohmann::json::from_cbor(bytes);
  Reader::read(stored, test);
  if (stored.contains("dialogue")) test.timeline.dialogue = Reader::get<DialogueLog>(stored["dialogue"]);
  for (const auto& record : Reader::get<std::vector<Coverage::Record>>(stored.at("coverage")))
    test.timeline.coverage.add(record.source, record.listening);
}

}  // namespace bb
