#include "app/campaigns/campaign.h"

#include <algorithm>

namespace bb::campaign {

int Stage::slots_done() const {
  int last = -1;
  if (attempts.empty()) return last;
  for (const Run& run : attempts.back().runs) last = run.is_whole ? std::max(last, run.slot) : last;
  return last;
}

std::optional<size_t> Campaign::next_stage() const {
  auto stage = std::ranges::find_if(stages, &Stage::is_under_way);
  if (stage == stages.end()) stage = std::ranges::find_if_not(stages, &Stage::is_done);
  return stage == stages.end() ? std::nullopt : std::optional<size_t>(stage - stages.begin());
}

}  // namespace bb::campaign
