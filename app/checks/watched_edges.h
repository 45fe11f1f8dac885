// Counts where one hopping radio has looked for each kind of overlap.
#pragma once

#include "app/checks/evidence.h"

namespace bb {

/// An overlap that is shorter may fall between two glimpses.
inline constexpr double kLeastSeenOverlapS = 0.01;

/// The verdict of a run in which no overlap was seen. `evidence` counts glimpses.
Check judge_watched_edges(const Evidence& evidence, const Limit& limit);

}  // namespace bb
