// How a running test has the operator do something.
#pragma once

#include <functional>
#include <stop_token>

#include "blocks/base/phrase.h"

namespace bb::live {

/// Shows a step, and waits until the operator says that it is done. False on a stop, or if nobody can answer.
using Ask = std::function<bool(const Phrase& step, const std::stop_token& stop)>;

}  // namespace bb::live
