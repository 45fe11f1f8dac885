// The JSON that scripts rely on, an object a line. Keys are added, never renamed.
#pragma once

#include "app/output/json_writer.h"
#include "app/record/test_record.h"

namespace bb {

std::string to_json(const BeaconMessage& message);
std::string to_json(const ais::Message& message);
std::string to_json(const craft::Call& call);
std::string to_json(const Event& event);
std::string to_json(const Collision& collision);
std::string to_json(const Report& report);
/// Its report, and any worksheet's or campaign's table.
std::string to_json(const TestRecord& test);

/// A message's members, into an object that is open.
void write_message(JsonWriter& json, const BeaconMessage& message);
void write_message(JsonWriter& json, const ais::Message& message);
void write_message(JsonWriter& json, const craft::Call& call);

/// Stands in for the answer to an input that cannot be read.
std::string error_json(std::string_view input, std::string_view cause);

}  // namespace bb
