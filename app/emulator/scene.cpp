#include "app/emulator/scene.h"

#include <algorithm>
#include <array>
#include <random>

namespace bb {
namespace {

class SceneSource : public hw::Source {
 public:
  SceneSource(Scene scene, const Listener& listener)
      : scene_(std::move(scene)), listener_(listener), random_(listener.seed) {
    std::erase_if(scene_, [&](const Transmission& on_air) {
      return std::abs(on_air.frequency_hz - listener.center_hz) > listener.rate_hz / 2;
    });
    for (Transmission& on_air : scene_)
      on_air.placement.offset_hz += on_air.frequency_hz - listener.center_hz;
    info_ = {.name = listener.name,
             .rate_hz = listener.rate_hz,
             .centers_hz = {listener.center_hz},
             .start = hw::later(hw::kSimulationStart, listener.begin_s),
             .sample_count = static_cast<uint64_t>(std::llround(listener.duration_s * listener.rate_hz))};
  }

  hw::Block read(std::span<Sample> buffer) override {
    hw::Block block{std::min<uint64_t>(buffer.size(), *info_.sample_count - position_), std::nullopt};
    if (position_ == 0) block.capture = {0, listener_.center_hz};
    Signal signal{std::vector<Sample>(block.count), listener_.rate_hz,
                  listener_.begin_s + static_cast<double>(position_) / listener_.rate_hz};
    add_noise(listener_.noise_density, random_, signal);
    for (const Transmission& on_air : scene_) add_waveform(on_air.waveform, on_air.placement, signal);
    std::ranges::copy(signal.samples, buffer.begin());
    position_ += block.count;
    return block;
  }

 private:
  Scene scene_;
  Listener listener_;
  std::mt19937_64 random_;
  uint64_t position_ = 0;
};

}  // namespace

std::unique_ptr<hw::Source> make_scene_source(Scene scene, const Listener& listener) {
  return std::make_unique<SceneSource>(std::move(scene), listener);
}

}  // namespace bb
