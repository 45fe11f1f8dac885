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
  /// Of a small-craft station.
  std::string station_id;
  Checks checks;
  std::vector<Collision> collisions;
  std::vector<std::string> notes;
};

/// The Hex ID, or else the MMSI or the station ID; empty if none was read.
std::string identity_of(const Report& report);

/// The worst of the checks on one of an EPIRB's signals; nothing if the plan has none.
std::optional<Verdict> verdict_on(Band band, const Report& report);

std::vector<std::string> plan_names();
/// The bands that a plan is about. A name that is no plan's gets an EPIRB's.
std::vector<Band> bands_of_plan(std::string_view plan);
/// Throws std::invalid_argument if there is no such plan.
Report run_plan(std::string_view plan, const Timeline& timeline, const CheckOptions& options);

}  // namespace bb
