// Keeps the process alive when UHD would end it.
//
// A B2xx's USB buffers are handed to the kernel by their destructors. Once it is unplugged that throws, in
// any call and on UHD's own threads, and no catch can reach it: C++ calls std::terminate (UHD issue 803).
#pragma once

#include <functional>

#include "blocks/base/phrase.h"

namespace bb::hw {

/// False if the call came to std::terminate; exceptions pass. What it left half done, locks included, stays
/// so, and the device must never be touched or destroyed again.
[[nodiscard]] bool survives(const std::function<void()>& call);

/// UHD's lock on its list of devices was left held, so no USRP can be looked for or opened.
bool is_uhd_stuck();
void note_uhd_stuck();

Phrase restart_advice();

}  // namespace bb::hw
