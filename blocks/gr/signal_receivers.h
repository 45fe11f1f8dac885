// What the receiver block of each signal is made of, in the application's graph and in a user's.
#pragma once

#include "blocks/gr/receiver_block.h"

namespace bb {

/// For any type but `unknown`. The first generation's also lists the 406 MHz energy that does not decode.
ReceiverBlock::Setup receiver_of(EventType signal);

/// All that listen to a feed.
std::vector<ReceiverBlock::Setup> receivers_on(Feed feed);

}  // namespace bb
