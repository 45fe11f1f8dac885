// A transmission as a PDU, for other people's blocks.
#pragma once

#include <pmt/pmt.h>

#include "blocks/stream/event.h"

namespace bb {

const pmt::pmt_t& messages_port();

/// Its dictionary has what the JSON calls type, t, duration_s, valid, clipped, frequency_hz, cn0_dbhz,
/// self_test and channel. Its bytes are the message's bits, one to a byte, or a call's characters.
pmt::pmt_t to_pdu(const Event& event);

}  // namespace bb
