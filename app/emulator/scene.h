// Imagined radios that hear a set of made transmissions.
#pragma once

#include <memory>
#include <random>

#include "blocks/dsp/noise.h"
#include "blocks/stream/waveform.h"
#include "hw/source.h"

namespace bb {

using Scene = std::vector<Transmission>;

/// An imagined radio that hears a scene.
struct Listener {
  std::string name;
  double center_hz = 0;
  double rate_hz = 0;
  double duration_s = 0;
  /// In full-scale power per hertz.
  double noise_density = 0;
  uint64_t seed = 1;
  /// The scene's time at the first sample.
  double begin_s = 0;
};

/// Makes the samples as they are read. The scene's time 0 is hw::kSimulationStart.
std::unique_ptr<hw::Source> make_scene_source(Scene scene, const Listener& listener);

}  // namespace bb
