#include "app/receive/spectrum_watcher.h"

#include <algorithm>
#include <utility>

#include "blocks/dsp/fft.h"
#include "hw/host_clock.h"

namespace bb {

std::optional<SpectrumRow> SpectrumWatcher::hear(const Listening& listening,
                                                 std::span<const hw::Sample> samples) {
  constexpr long kBins = 512;
  if (std::exchange(center_hz_, listening.center_hz) != listening.center_hz) loudest_.clear();
  const long step = std::max(8 * kBins, std::lround(0.01 * listening.rate_hz));
  for (long first = 0; first + kBins <= std::ssize(samples); first += step) {
    const auto moment = samples.subspan(first, std::min(8 * kBins, std::ssize(samples) - first));
    const double power = mean_power(moment);
    if (!loudest_.empty() && power <= power_) continue;
    power_ = power;
    loudest_.assign(moment.begin(), moment.end());
  }
  if (loudest_.empty() || hw::host_s() < due_s_) return std::nullopt;
  due_s_ = hw::host_s() + 0.03;
  static const std::vector<float> window = hann_window(kBins);
  thread_local Fft fft(kBins);
  SpectrumRow row{0, listening.center_hz, listening.rate_hz, std::vector<float>(kBins)};
  const long frames = std::ssize(loudest_) / kBins;
  for (long frame = 0; frame < frames; ++frame) {
    for (long i = 0; i < kBins; ++i) fft.data()[i] = loudest_[frame * kBins + i] * window[i];
    fft.forward();
    for (long i = 0; i < kBins; ++i) row.levels_db[i] += std::norm(fft.bin(i - kBins / 2));
  }
  for (float& level : row.levels_db)
    level = static_cast<float>(to_db(level / square(kBins / 2.0) / static_cast<double>(frames)));
  loudest_.clear();
  return row;
}

}  // namespace bb
