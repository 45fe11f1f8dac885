#include "app/emulator/scene.h"

#include <algorithm>
#include <array>
#include <random>

#include "blocks/dsp/kernels.h"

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

void add_noise(double density, std::mt19937_64& random, Signal& signal) {
  const auto power = static_cast<float>(density * signal.rate_hz);
  if (!(power > 0)) return;
  // Box-Muller, since std::normal_distribution differs from one library to the next.
  std::array<Sample, 1024> noise{};
  std::array<float, noise.size()> turns{};
  for (size_t first = 0; first < signal.samples.size(); first += noise.size()) {
    const size_t count = std::min(noise.size(), signal.samples.size() - first);
    for (size_t i = 0; i < count; ++i) {
      const uint64_t bits = random();
      noise[i] = std::sqrt(-power *
                           std::log((static_cast<float>(static_cast<int64_t>(bits >> 32U)) + 1) * 0x1p-32F));
      turns[i] = static_cast<float>(static_cast<int>(bits & 0xFFFFFFU)) * 0x1p-24F;
    }
    rotate(std::span(noise).first(count), turns);
    for (size_t i = 0; i < count; ++i) signal.samples[first + i] += noise[i];
  }
}

std::unique_ptr<hw::Source> make_scene_source(Scene scene, const Listener& listener) {
  return std::make_unique<SceneSource>(std::move(scene), listener);
}

}  // namespace bb
