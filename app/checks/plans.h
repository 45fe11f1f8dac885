#pragma once

#include "app/checks/interleave.h"

namespace bb {

struct Report {
  std::string_view plan;
  /// The worst of the checks'.
  Verdict verdict = Verdict::not_observed;
  /// The last message of the beacon that was judged.
  std::optional<BeaconMessage> beacon;
  std::optional<int> ais_mmsi;
  Checks checks;
  std::vector<Collision> collisions;
  std::vector<std::string> notes;
};

std::vector<std::string> plan_names();
/// Throws std::invalid_argument if there is no such plan.
Report run_plan(std::string_view plan, const Timeline& timeline, const CheckOptions& options);

}  // namespace bb
