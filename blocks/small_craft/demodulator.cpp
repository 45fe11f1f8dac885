#include "blocks/small_craft/demodulator.h"

#include <algorithm>

#include "blocks/dsp/fft.h"
#include "blocks/dsp/filter.h"
#include "blocks/dsp/statistics.h"
#include "blocks/small_craft/modulator.h"

namespace bb::craft {
namespace {

constexpr int kSamplesPerBit = 8;

/// The positive frequencies of the audio, about `middle_hz`.
Signal subcarrier_of(const Signal& audio, double middle_hz, double bit_rate_hz) {
  Fft fft(fast_fft_size(static_cast<double>(audio.size()) + 0.02 * audio.rate_hz));
  fft.load(audio.samples);
  fft.forward();
  const double reach_hz = middle_hz - kMarkHz + 0.5 * bit_rate_hz;
  for (long bin = 0; bin < fft.size(); ++bin) {
    const double hz = static_cast<double>(bin) * audio.rate_hz / static_cast<double>(fft.size());
    const double gain =
        std::clamp(std::min(2 - 1.1 * std::abs(hz - middle_hz) / reach_hz, hz / 200), 0.0, 1.0);
    fft.data()[bin] *= static_cast<float>(2 * raised_cosine(gain) / static_cast<double>(fft.size()));
  }
  fft.inverse();
  Signal analytic{{fft.data().begin(), fft.data().begin() + audio.size()}, audio.rate_hz, audio.start_s};
  mix_down(analytic, middle_hz);
  const double rate_hz = kSamplesPerBit * bit_rate_hz;
  return resample(analytic, audio.start_s, rate_hz, std::lround((audio.end_s() - audio.start_s) * rate_hz));
}

/// Positive for a mark: how the phase falls over the bit about each sample.
std::vector<double> discriminated(const Signal& subcarrier) {
  constexpr long kHalf = kSamplesPerBit / 2 - 1;
  std::vector<double> levels(subcarrier.size());
  for (long i = kHalf; i + kHalf < subcarrier.size(); ++i)
    levels[i] = std::arg(subcarrier.samples[i - kHalf] * std::conj(subcarrier.samples[i + kHalf]));
  return levels;
}

/// Where the level changes sign within half a bit of `index`.
std::optional<double> crossing_near(const std::vector<double>& levels, double index) {
  const long first = std::max(0L, std::lround(index) - kSamplesPerBit / 2);
  for (long i = first; i < std::min(first + kSamplesPerBit, std::ssize(levels) - 1); ++i) {
    if ((levels[i] > 0) != (levels[i + 1] > 0))
      return static_cast<double>(i) + levels[i] / (levels[i] - levels[i + 1]);
  }
  return std::nullopt;
}

struct Stream {
  Bits bits;
  /// Of each bit, in samples.
  std::vector<double> starts;
};

/// A loop that follows a rate some per cent off.
Stream slice(const std::vector<double>& levels) {
  Stream stream;
  double drift = 0;
  for (double start = 0; start + 2 * kSamplesPerBit < static_cast<double>(levels.size());) {
    if (const auto crossing = crossing_near(levels, start)) {
      drift = std::clamp(0.998 * drift + 0.003 * (*crossing - start), -0.25, 0.25);
      start = std::max(0.0, start + 0.2 * (*crossing - start));
    }
    stream.starts.push_back(start);
    stream.bits.push_back(levels[std::lround(start + kSamplesPerBit / 2.0)] > 0);
    start += kSamplesPerBit + drift;
  }
  return stream;
}

/// The place of the first sync, from 0, and how many of its bits are wrong.
std::optional<std::pair<int, int>> find_sync(const Bits& bits) {
  constexpr int kMostWrong = 12;
  const Bits& sync = sync_bits();
  // A character's two ends look much alike, so the best place nearby wins.
  std::optional<std::pair<int, int>> best;
  for (int first = 0; first + sync.size() <= bits.size() && (!best || first < best->first + 50); ++first) {
    int wrong = 0;
    for (int i = 1; i <= sync.size() && wrong <= kMostWrong; ++i)
      wrong += bits.bit(first + i) != sync.bit(i) ? 1 : 0;
    if (wrong <= (best ? best->second - 1 : kMostWrong)) best = {first, wrong};
  }
  return best;
}

bool fit_clock(const std::vector<double>& levels, std::span<const double> starts, Demodulation& heard) {
  LinearFit fit;
  const auto sign = [&](int number) { return heard.bits.bit(number) ? 1.0 : -1.0; };
  for (int k = 2; k + 2 <= heard.bits.size(); ++k) {
    const auto crossing = crossing_near(levels, starts[k]);
    // Unequal tones and the bits on either side pull a crossing.
    if (crossing && sign(k) != sign(k + 1))
      fit.add({1, static_cast<double>(k), sign(k), sign(k) * (sign(k - 1) + sign(k + 2))}, *crossing);
  }
  if (!fit.solve()) return false;
  heard.sync_s = heard.subcarrier.time_s(fit.value(0));
  const double rate_hz = heard.subcarrier.rate_hz / fit.value(1);
  heard.bit_rate_hz =
      Measurement{rate_hz, rate_hz * fit.measurement(1).uncertainty / fit.value(1)}.widened(1e-4 * rate_hz);
  return true;
}

/// Back from the sync on the fitted clock, as the loop needs the first dots to lock.
int count_dots(const std::vector<double>& levels, const Demodulation& heard) {
  const Signal& subcarrier = heard.subcarrier;
  const double power = mean_power(subcarrier.between(heard.sync_s, heard.time_s(100)));
  const auto sign_at = [&](int bit) {
    const long i = subcarrier.index_at(heard.time_s(bit + 0.45));
    return i == 0 || std::norm(subcarrier.samples[i]) < power / 4 ? 0 : levels[i] > 0 ? 1 : -1;
  };
  const int last = sign_at(-1);
  int dots = 0;
  // Noise may turn a single one.
  for (int back = 1; back <= dots + 2; ++back) {
    const auto is_dot = [&](int count) { return sign_at(-count) * last == (count % 2 == 1 ? 1 : -1); };
    if (is_dot(back) && (back == dots + 1 || (is_dot(back + 1) && is_dot(back + 2)))) dots = back;
  }
  return dots;
}

}  // namespace

Signal audio_of(const Signal& channel) {
  Signal audio = narrow(channel, 0, channel.rate_hz, 4500, 6000);
  for (Sample& sample : audio.samples) sample = std::abs(sample);
  subtract(audio, mean(audio.samples));
  return audio;
}

std::optional<Demodulation> demodulate(const Signal& audio) {
  std::optional<Demodulation> best;
  std::tuple<double, bool, double> best_rank;
  for (const double rate_hz : {1200, 2400}) {
    for (const double space_hz : {1800, 2400}) {
      Demodulation heard{.middle_hz = (kMarkHz + space_hz) / 2};
      heard.subcarrier = subcarrier_of(audio, heard.middle_hz, rate_hz);
      const std::vector<double> levels = discriminated(heard.subcarrier);
      const Stream stream = slice(levels);
      const auto sync = find_sync(stream.bits);
      if (!sync) continue;
      heard.bits = stream.bits.slice(sync->first + 1, stream.bits.size());
      heard.frame = read_frame(heard.bits);
      heard.bits.resize(std::min(heard.bits.size(), std::max(heard.frame.length_bits, sync_bits().size())));
      if (!fit_clock(levels, std::span(stream.starts).subspan(sync->first), heard)) continue;
      heard.dots = count_dots(levels, heard);
      // The guess that is right has marks and spaces equally far from its middle.
      double lean = 0;
      for (int k = 0; k < sync_bits().size(); ++k) {
        const double level = levels[heard.subcarrier.index_at(heard.time_s(k + 0.5))];
        lean += level * std::abs(level) / (heard.bits.bit(k + 1) ? 2 : 1);
      }
      const bool is_same = best && std::abs(best->sync_s - heard.sync_s) < 0.05;
      const std::tuple rank(is_same ? std::get<0>(best_rank) : heard.sync_s, !heard.frame.call.valid,
                            sync->second + heard.frame.call.repaired + 1e-3 * std::abs(lean));
      if (best && rank >= best_rank) continue;
      best = std::move(heard);
      best_rank = rank;
    }
  }
  return best;
}

}  // namespace bb::craft
