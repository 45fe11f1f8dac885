#include <utility>

#include "blocks/ais/demodulator.h"
#include "blocks/ais/gmsk.h"
#include "blocks/ais/trellis.h"
#include "blocks/dsp/filter.h"
#include "blocks/dsp/statistics.h"

namespace bb::ais {
namespace {

/// None, broadcast and two-way radio de-emphasis.
constexpr double kEmphasisS[] = {0, 75e-6, 600e-6};

/// A path's view of the audio: each bit's middle is the offset plus its own and its neighbours' shares.
struct Response {
  double offset = 0;
  double gain = 0;
  double before = 0;
  double after = 0;
};

struct Lock {
  Demodulation demodulation;
  Response response;
};

std::vector<double> bit_middles(const Signal& audio, double start_s, double bit_s, int count) {
  std::vector<double> values(count);
  for (int i = 0; i < count; ++i) values[i] = interpolate(audio, start_s + (i + 0.5) * bit_s).real();
  return values;
}

Lock find_audio_preamble(const Signal& audio, double near_s) {
  // The transmitter is still settling in the first bits, and the last one leans on the data.
  constexpr int kFirst = 4;
  constexpr int kCount = kPreambleBits - 1 - kFirst;
  constexpr double kNeighbourShare = 0.15;
  Lock best;
  for (int step = -25; step <= 25; ++step) {
    const double start_s = near_s + 0.125 * step * kBitS;
    const std::vector<double> values = bit_middles(audio, start_s + kFirst * kBitS, kBitS, kCount);
    for (const bool begins_with_one : {false, true}) {
      const Levels levels = preamble_variant(begins_with_one, false);
      std::array<double, kCount> shape{};
      for (int i = kFirst; i < kFirst + kCount; ++i)
        shape[i - kFirst] = levels[i] + kNeighbourShare * (levels[i - 1] + levels[i + 1]);
      const double shape_mean = mean(shape);
      double covariance = 0;
      for (int i = 0; i < kCount; ++i) covariance += values[i] * (shape[i] - shape_mean) / (kCount - 1);
      // Half a bit off, the training sequence matches as well but is weaker, so strength decides.
      const double gain = covariance / square(deviation(shape));
      const double match = gain * covariance / std::max(1e-30, square(deviation(values)));
      if (match * std::abs(gain) <= best.demodulation.match * best.response.gain) continue;
      const double size = std::abs(gain);
      best = {{start_s, 0, match, preamble_variant(begins_with_one, gain < 0), {}},
              {mean(values) - gain * shape_mean, size, kNeighbourShare * size, kNeighbourShare * size}};
    }
  }
  return best;
}

Levels read_audio_levels(const std::vector<double>& values, const Lock& lock, double offset_step) {
  constexpr double kShareStep = 0.02;
  const auto extend = [&](Response& r, int bit, int before, int level, int after) {
    if (bit < 8) return 0.0;
    const double error = values[bit] - r.offset - r.gain * level - r.before * before - r.after * after;
    r.offset += offset_step * error;
    r.gain += kShareStep * error * level;
    r.before += kShareStep * error * before;
    r.after += kShareStep * error * after;
    return -square(error);
  };
  return search_levels(lock.demodulation.levels, static_cast<int>(values.size()), lock.response, extend);
}

/// A sound card's clock, the timing found and the coupling's droop are each given some slack.
struct Attempt {
  double shift_bits;
  double stretch;
  double offset_step;
};
constexpr Attempt kAttempts[] = {{0, 1, 0.05},   {0, 1, 0.25},     {0.2, 1, 0.1},
                                 {-0.2, 1, 0.1}, {0, 1.0015, 0.1}, {0, 0.9985, 0.1}};

}  // namespace

std::vector<Sample> emphasised(std::span<const Sample> audio, Sample previous, double rate_hz,
                               double time_constant_s) {
  const auto keep = static_cast<float>(time_constant_s > 0 ? std::exp(-1 / (time_constant_s * rate_hz)) : 0);
  std::vector<Sample> result;
  result.reserve(audio.size());
  for (const Sample sample : audio) result.push_back(sample - keep * std::exchange(previous, sample));
  return result;
}

std::optional<Demodulation> demodulate_audio(const Signal& audio, double near_s) {
  std::optional<Demodulation> best;
  const Signal part = audio.cut(near_s - 20 * kBitS, near_s + kMaxSlots * kSlotS);
  const auto count = static_cast<int>((part.end_s() - near_s) * kBitRateHz) + 4;
  for (const double time_constant_s : kEmphasisS) {
    const Signal flat = {emphasised(part.samples, 0, part.rate_hz, time_constant_s), part.rate_hz,
                         part.start_s};
    const Lock lock = find_audio_preamble(flat, near_s);
    if (lock.demodulation.match < 0.5) continue;
    for (const Attempt& attempt : kAttempts) {
      Demodulation trial = lock.demodulation;
      const double start_s = trial.start_s + attempt.shift_bits * kBitS;
      trial.levels = read_audio_levels(bit_middles(flat, start_s, attempt.stretch * kBitS, count), lock,
                                       attempt.offset_step);
      trial.frame = read_frame(trial.levels);
      if (trial.crc_ok()) return trial;
      if (!best || trial.match > best->match) best = std::move(trial);
    }
  }
  return best;
}

}  // namespace bb::ais
