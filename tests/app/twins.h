// Beacons of every kind in pairs: a lawful one, and its twin with one thing wrong.
#pragma once

#include "tests/app/test_beacon.h"

namespace bb::test {

struct Twin {
  std::string_view name;
  /// The check that tells them apart.
  std::string_view id;
  std::function<TestBeacon()> lawful;
  std::function<void(TestBeacon&)> spoil;
  Verdict spoiled = Verdict::fail;
};

const std::vector<Twin>& twins();

/// Gives every burst these fields in place of its own.
TestBeacon coded(TestBeacon beacon, const FieldValues& fields);
TestBeacon without_ais(TestBeacon beacon);
/// A first-generation EPIRB's self-test, with no AIS and nothing stated.
TestBeacon old_epirb();

}  // namespace bb::test
