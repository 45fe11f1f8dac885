// The history's blobs, in CBOR. docs/formats.md specifies them, and any change needs a step in migration.cpp.
#pragma once

#include "app/record/test_record.h"

namespace bb {

using Bytes = std::vector<uint8_t>;

Bytes pack(const Event& event, bool with_traces);
Bytes pack(const Report& report);
Bytes pack(const Paperwork& paperwork);
/// All of a test that has no blob or column of its own.
Bytes pack_setting(const TestRecord& test);

// These throw on damaged bytes.
Event unpack_event(const Bytes& bytes);
Report unpack_report(const Bytes& bytes);
Paperwork unpack_paperwork(const Bytes& bytes);
void unpack_setting(const Bytes& bytes, TestRecord& test);

}  // namespace bb
