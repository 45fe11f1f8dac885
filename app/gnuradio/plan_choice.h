// The plans that a block can judge by.
#pragma once

#include <fmt/format.h>

#include "app/plans/plans.h"

namespace bb {

/// Null for an empty name. Throws std::invalid_argument.
inline const Plan* chosen_plan(const std::string& name) {
  const std::vector<std::string> plans = plan_names([](const Plan& plan) { return plan.judges_events(); });
  if (!name.empty() && std::ranges::count(plans, name) == 0)
    throw std::invalid_argument(fmt::format("plan: give one of {}", fmt::join(plans, ", ")));
  return find_plan(name);
}

}  // namespace bb
