// White Gaussian noise that repeats from a seed.
#pragma once

#include <random>

#include "blocks/dsp/signal.h"

namespace bb {

/// `density` is in full-scale power per hertz.
void add_noise(double density, std::mt19937_64& random, Signal& signal);

}  // namespace bb
