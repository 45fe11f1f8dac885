// The content of a 406 MHz message of either generation.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "blocks/base/bits.h"
#include "blocks/base/phrase.h"
#include "blocks/base/position.h"

namespace bb {

enum class Generation { first, second };

/// The kinds of beacon that the standards give limits of their own.
enum class BeaconKind { ordinary, rls, elt_dt, system };

/// What a beacon is, where its message says.
enum class Device { unstated, epirb, elt, plb, ship_security };

/// The second protected field of a first-generation message.
enum class SecondField { none, good, bad, missing };

/// What a 406 MHz message of either generation says, or a Hex ID alone.
struct BeaconMessage {
  Generation generation = Generation::first;
  /// After correction, numbered as the standard numbers them.
  Bits bits;
  /// How many of the Hex ID's digits were given, if that was all; 0 for a message.
  int id_digits = 0;
  /// False when the first protected field is beyond repair; the identity below is then left empty.
  bool valid = false;
  std::optional<bool> self_test;
  std::vector<int> corrected_bits;
  /// Bits that no code protects, and that noise may have turned.
  std::vector<int> doubtful_bits;
  SecondField second_field = SecondField::none;

  std::string hex_id;
  int country = 0;
  Phrase protocol;
  BeaconKind kind = BeaconKind::ordinary;
  Device device = Device::unstated;
  bool test_protocol = false;
  bool cancellation = false;
  std::optional<int> mmsi;
  std::optional<Position> position;
  double position_step_deg = 0;
  /// Where the content breaks the standard although its codes check.
  Phrases faults;
  /// One of them is about the position bits.
  bool has_position_fault = false;
  /// Anything else that the reader should know.
  Phrases notes;
};

}  // namespace bb
