#include "app/history/packing.h"

#include <nlohmann/json.hpp>

#include <cstring>
#include <mutex>
#include <set>

using nlohmann::json;

template <typename T>
struct nlohmann::adl_serializer<std::optional<T>> {
  static void to_json(json& j, const std::optional<T>& value) { j = value ? json(*value) : json(); }
  static void from_json(const json& j, std::optional<T>& value) {
    value = j.is_null() ? std::nullopt : std::optional(j.get<T>());
  }
};

/// Limits and plans name themselves by views, which must outlive any report.
template <>
struct nlohmann::adl_serializer<std::string_view> {
  static void to_json(json& j, std::string_view text) { j = std::string(text); }
  static void from_json(const json& j, std::string_view& text) {
    static std::mutex mutex;
    static std::set<std::string> kept;
    const std::scoped_lock lock(mutex);
    text = *kept.insert(j.get<std::string>()).first;
  }
};

template <>
struct nlohmann::adl_serializer<bb::hw::UtcTime> {
  static void to_json(json& j, bb::hw::UtcTime time) { j = bb::hw::format_utc(time); }
  static void from_json(const json& j, bb::hw::UtcTime& time) { time = bb::hw::parse_utc(j).value(); }
};

namespace bb {

void to_json(json& j, const Bits& bits) { j = bits.binary(); }
void from_json(const json& j, Bits& bits) { bits = Bits::from_binary(j.get<std::string>()); }

// clang-format off
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Measurement, value, uncertainty)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Position, latitude_deg, longitude_deg)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(BeaconMessage, generation, bits, valid, self_test, corrected_bits, second_field,
    hex_id, country, protocol, kind, device, test_protocol, cancellation, mmsi, position, position_step_deg, faults, notes)
namespace homer {
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Part, sound, t_s, duration_s, uncertainty_s, tone_hz)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Stretch, parts, sweeps_up, first_middle_s, last_middle_s, first_shift_hz, last_shift_hz)
}  // namespace homer
namespace craft {
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Call, packet, valid, ecc_covers_eos, repaired, frame_faults)
}  // namespace craft
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Worksheet::Run, time_s, position)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Worksheet, kind, runs, beacon, indicator_works, readings_dbm, distance_m, elevation_deg,
    antenna_gain_db, cable_loss_db, uncertainty_db)
namespace hw {
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Level, dbm, uncertainty_db)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Provenance, radio, calibrated, clock_uncertainty_ppm, full_scale)
}  // namespace hw
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Event, t_s, duration_s, start_uncertainty_s, end_uncertainty_s, clock_error_s, cn0_dbhz,
    measurements, notes, source, capture, alignment_s, from_audio, iq_swapped, clipped, cut_at_start, cut_at_end)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Limit, id, low, high, unit, clause, rule)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Check, limit, verdict, value, reason, t_s, figures)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Collision, first, second, t_s, duration_s)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Report, plan, verdict, beacon, ais_mmsi, station_id, checks, collisions, notes)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Paperwork::Entry, answer, note)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Paperwork, vessel, beacon, technician, remarks, entries)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(CheckOptions, expected_id, is_new, channel_hz, switch_on_s, cancelled_s, clock_stability_ppb,
    expected_mmsi, has_transmitter)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Listening, begin_s, end_s, center_hz, rate_hz, audio, uncertainty_s)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Coverage::Record, source, listening)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Timeline::Source, name, placed, provenance)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Timeline, sources, start, clock_uncertainty_ppm, warnings)
// clang-format on

namespace {

json packed(const std::vector<float>& values) {
  const auto* first = reinterpret_cast<const uint8_t*>(values.data());
  return json::binary(Bytes(first, first + values.size() * sizeof(float)));
}

std::vector<float> floats_in(const json& j) {
  std::vector<float> values(j.get_binary().size() / sizeof(float));
  if (!values.empty()) std::memcpy(values.data(), j.get_binary().data(), values.size() * sizeof(float));
  return values;
}

}  // namespace

Bytes pack(const Event& event, bool with_traces) {
  json j = event;
  if (event.beacon() != nullptr) j["beacon"] = *event.beacon();
  if (event.homer() != nullptr) j["homer"] = *event.homer();
  if (event.call() != nullptr) j["call"] = *event.call();
  if (event.ais() != nullptr)
    j["ais"] = {{"bits", event.ais()->bits}, {"valid", event.valid()}, {"channel", event.ais()->channel}};
  j["traces"] = json::object();
  for (const auto& [name, trace] : with_traces ? event.traces : Traces{})
    j["traces"][name] = {{"first_x", trace->first_x},
                         {"step_x", trace->step_x},
                         {"x", packed(trace->x)},
                         {"y", packed(trace->y)}};
  return json::to_cbor(j);
}

Event unpack_event(const Bytes& bytes) {
  const json j = json::from_cbor(bytes);
  auto event = j.get<Event>();
  if (j.contains("beacon")) event.content = j["beacon"].get<BeaconMessage>();
  if (j.contains("homer")) event.content = j["homer"].get<homer::Stretch>();
  if (j.contains("call")) event.content = j["call"].get<craft::Call>();
  if (j.contains("ais")) {
    const auto bits = j["ais"].at("bits").get<Bits>();
    ais::Message message = j["ais"].at("valid") ? ais::decode(bits) : ais::Message{bits};
    message.channel = j["ais"].at("channel");
    event.content = std::move(message);
  }
  for (const auto& [name, entry] : j.at("traces").items()) {
    Trace trace{entry.at("first_x"), entry.at("step_x"), floats_in(entry.at("y")), floats_in(entry.at("x"))};
    if (trace.x.empty() || trace.x.size() == trace.y.size())
      keep(event.traces, name.c_str(), std::move(trace));
  }
  return event;
}

Bytes pack(const Report& report) { return json::to_cbor(json(report)); }
Report unpack_report(const Bytes& bytes) { return json::from_cbor(bytes).get<Report>(); }

Bytes pack(const Paperwork& paperwork) { return json::to_cbor(json(paperwork)); }
Paperwork unpack_paperwork(const Bytes& bytes) { return json::from_cbor(bytes).get<Paperwork>(); }

Bytes pack_setting(const TestRecord& test) {
  return json::to_cbor({{"origin", test.origin},
                        {"options", test.options},
                        {"worksheet", test.worksheet},
                        {"timeline", test.timeline},
                        {"coverage", test.timeline.coverage.records()}});
}

void unpack_setting(const Bytes& bytes, TestRecord& test) {
  const json j = json::from_cbor(bytes);
  j.at("origin").get_to(test.origin);
  j.at("options").get_to(test.options);
  j.at("worksheet").get_to(test.worksheet);
  j.at("timeline").get_to(test.timeline);
  for (const auto& record : j.at("coverage").get<std::vector<Coverage::Record>>())
    test.timeline.coverage.add(record.source, record.listening);
}

}  // namespace bb
