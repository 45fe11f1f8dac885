// What `emulate` prints. Each text ends in a line end, and no JSON does.
#pragma once

#include "app/emulator/faults.h"
#include "app/emulator/presets.h"

namespace bb::emulator {

/// What a run has sent so far.
struct Tally {
  double duration_s = 0;
  int bursts = 0;
  int pulses = 0;
  int calls = 0;
  double homer_s = 0;
  int bursts_moved = 0;
  int pulses_left_out = 0;
  /// By a radio.
  int late = 0;
  int split = 0;
  int wrong_band = 0;

  void add(const Emission& emission);
};

std::string to_text(const Emission& emission);
std::string to_json(const Emission& emission);
std::string to_text(const Emulator& emulator, const Tally& tally);
std::string to_json(const Emulator& emulator, const Tally& tally);
std::string to_text(const Fault& fault);
std::string to_json(const Fault& fault);
std::string to_text(const Preset& preset);
std::string to_json(const Preset& preset);

}  // namespace bb::emulator
