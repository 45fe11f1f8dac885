// The outcome of a test: its verdict, its checks, and what they are about.
#pragma once

#include "app/checks/interleave.h"
#include "app/model/describe.h"

namespace bb {

struct Report {
  std::string plan;
  /// The worst of the checks', apart from those that are not judged.
  Verdict verdict = Verdict::not_observed;
  /// The last message of the beacon that was judged.
  std::optional<BeaconMessage> beacon;
  std::optional<int> ais_mmsi;
  /// Of a small-craft station.
  std::string station_id;
  Checks checks;
  std::vector<Collision> collisions;
  Phrases notes;
  /// Of a 406 MHz beacon.
  std::optional<Outfit> outfit;
};

/// The Hex ID, or else the MMSI or the station ID; empty if none was read.
std::string identity_of(const Report& report);

/// The beacon's kind, what it is fitted with, and whose rules held.
Facts outfit_facts(const Report& report);

Verdict verdict_of(const Checks& checks);
/// The worst of the checks on one of an EPIRB's signals; nothing if the plan has none.
std::optional<Verdict> verdict_on(Band band, const Report& report);

}  // namespace bb
