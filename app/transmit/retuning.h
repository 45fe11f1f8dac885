// Plans the time that transmitting radios need between bands.
#pragma once

#include <map>

#include "app/emulator/emulator.h"

namespace bb::live {

class Transmitter;

/// What a beacon's radios need between signals, and where they will fall short of a real beacon.
struct Retuning {
  emulator::Guards guards;
  Phrases shortcomings;
};

/// Throws InputError if they cannot send the scenario at all.
Retuning plan_retuning(const emulator::Scenario& scenario, const std::map<Band, Transmitter*>& transmitters);

/// Only then can it be sent at the same time as another band.
bool has_own_radio(Band band, const std::map<Band, Transmitter*>& transmitters);

}  // namespace bb::live
