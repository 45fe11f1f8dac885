#include <gtest/gtest.h>

#include <algorithm>

#include "blocks/dsp/fft.h"
#include "blocks/dsp/filter.h"
#include "blocks/dsp/spectrum.h"
#include "blocks/dsp/statistics.h"
#include "blocks/dsp/upsampler.h"
#include "tests/support/bench.h"

namespace bb::test {
namespace {

Transmission tone(double frequency_hz, double amplitude, double drift_hz_per_s = 0) {
  return {{0, 1, [](double) { return Complex(1); }},
          frequency_hz,
          {.amplitude = amplitude, .drift_hz_per_s = drift_hz_per_s}};
}

TEST(Decimator, KeepsAWantedTonesPhaseAndStopsAnAlias) {
  const Signal narrowed =
      narrow(record({tone(301000, 1), tone(320000, 1)}, {"", 0, 1e6, 0.1}), 300000, 20000, 8000, 12000);
  ASSERT_EQ(narrowed.size(), 2000);
  for (const int i : {100, 777, 1900})
    EXPECT_LT(std::abs(Complex(narrowed.samples[i]) - phasor(kTwoPi * 1000 * i / 20000)), 1e-3);
}

TEST(Decimator, GivesThePlainSumsHoweverItsInputIsCut) {
  Random random(4);
  std::vector<Sample> input(40000);
  for (Sample& sample : input) sample = Complex(random.between(-1, 1), random.between(-1, 1));
  const std::vector<float> taps = low_pass_taps(1e6, 57e3, 86e3);
  for (const double offset_hz : {0.0, 123456.7}) {
    Decimator decimator(1e6, offset_hz, 7, 57e3, 86e3);
    std::vector<Sample> output;
    for (std::span<const Sample> rest = input; !rest.empty();) {
      const size_t count = std::min<size_t>(rest.size(), random.below(random.coin() ? 30 : 9000));
      decimator.push(rest.first(count), output);
      rest = rest.subspan(count);
    }
    decimator.finish(output);
    ASSERT_EQ(output.size(), (input.size() + 6) / 7);
    double worst = 0;
    for (long k = 0; k < std::ssize(output); k += 3) {
      Complex sum;
      for (long i = 0, n = 7 * k - std::ssize(taps) / 2; i < std::ssize(taps); ++i, ++n) {
        if (n >= 0 && n < std::ssize(input))
          sum += Complex(input[n] * taps[i]) * phasor(-kTwoPi * offset_hz * static_cast<double>(n) / 1e6);
      }
      worst = std::max(worst, std::abs(Complex(output[k]) - sum));
    }
    EXPECT_LT(worst, 1e-5) << offset_hz;
  }
}

TEST(Quantile, IsTheValueAtItsPlaceInSortedOrderEvenAmongRepeats) {
  Random random(5);
  for (int trial = 0; trial < 300; ++trial) {
    std::vector<double> values(1 + random.below(400));
    for (double& value : values) value = static_cast<double>(random.below(trial % 2 == 0 ? 3 : 100000));
    const size_t place = random.below(values.size());
    const double found =
        quantile(values, static_cast<double>(place) / std::max(1.0, static_cast<double>(values.size()) - 1));
    std::ranges::sort(values);
    EXPECT_EQ(found, values[place]) << trial;
  }
}

TEST(Taps, GiveThePlainSumOfProductsAtEveryLengthAndStep) {
  Random random(3);
  for (const size_t size : {1, 7, 24, 61, 155}) {
    std::vector<float> weights(size);
    for (float& weight : weights) weight = static_cast<float>(random.between(-1, 1));
    const Taps taps(weights);
    for (const auto& [step, count] :
         {std::pair<size_t, size_t>{1, 8}, {1, 9}, {2, 31}, {3, 10}, {7, 20}, {40, 18}}) {
      std::vector<Sample> samples((count - 1) * step + taps.reach());
      for (Sample& sample : samples) sample = Complex(random.between(-1, 1), random.between(-1, 1));
      std::vector<Sample> output(count);
      taps.apply(samples.data(), step, output);
      for (size_t k = 0; k < count; ++k) {
        Complex sum;
        for (size_t i = 0; i < size; ++i) sum += Complex(samples[k * step + i] * weights[i]);
        EXPECT_LT(std::abs(Complex(output[k]) - sum), 1e-4) << size << ' ' << step << ' ' << k;
      }
    }
  }
}

TEST(Interpolate, IsFlatToFourTenthsOfTheRate) {
  const Signal signal = record({tone(4000, 1)}, {"", 0, 1e4, 0.1});
  for (const double t_s : {0.05001, 0.05005, 0.050087})
    EXPECT_LT(std::abs(Complex(interpolate(signal, t_s)) - phasor(kTwoPi * 4000 * t_s)), 3e-3);
}

TEST(LinearFit, GivesTheTextbookLineAndStandardError) {
  LinearFit fit;
  for (const auto& [x, y] : {std::pair{1.0, 2.0}, {2, 4}, {3, 5}, {4, 4}, {5, 5}}) fit.add({1, x}, y);
  ASSERT_TRUE(fit.solve());
  EXPECT_NEAR(fit.value(0), 2.2, 1e-12);
  EXPECT_NEAR(fit.value(1), 0.6, 1e-12);
  EXPECT_NEAR(fit.measurement(1).uncertainty, 1.2 * 3.182 * std::sqrt(0.8 / 10), 0.01);
}

TEST(EmissionSpectrum, ReadsASpursLevelWhereverItFallsBetweenBins) {
  constexpr MaskPoint kMask[] = {{3e3, -20}, {20e3, -20}};
  for (const double spur_hz : {5000.0, 5011.0, -7023.0}) {
    const Signal signal = record({tone(1000, 1), tone(1000 + spur_hz, 0.0316)}, {"", 0, 48e3, 1.3, 1e-10});
    const EmissionSpectrum spectrum(signal.between(0, 1), signal.between(1, 2), {48e3, 100, 1000, 22e3});
    const Measurement margin_db = *spectrum.mask_margin_db(kMask, 1);
    EXPECT_NEAR(margin_db.value, 10, margin_db.uncertainty);
    EXPECT_LT(margin_db.uncertainty, 0.8);
  }
}

TEST(EmissionSpectrum, NoiseAndTheRadiosOwnSpursCannotFailAMask) {
  constexpr MaskPoint kMask[] = {{3e3, -40}, {20e3, -40}};
  Transmission radio_spur = tone(9000, 0.1);
  radio_spur.waveform.end_s = 2;
  for (uint64_t seed = 1; seed <= 20; ++seed) {
    const Signal signal =
        record({tone(4000, 1), tone(-4000, 0.03), radio_spur}, {"", 0, 48e3, 1.3, 1e-5, seed});
    const EmissionSpectrum spectrum(signal.between(0, 1), signal.between(1, 2), {48e3, 100, 4000, 22e3});
    EXPECT_GT(spectrum.mask_margin_db(kMask, 1)->high(), 0);
  }
}

TEST(EmissionSpectrum, AnEvenSweepOccupiesItsOwnWidth) {
  const Signal signal = record({tone(-5000, 1, 10000)}, {"", 0, 48e3, 1.3, 1e-8});
  const Measurement width_hz =
      EmissionSpectrum(signal.between(0, 1), signal.between(1, 2), {48e3, 100, 0, 22e3})
          .occupied_bandwidth_hz(20e3);
  EXPECT_NEAR(width_hz.value, 9900, width_hz.uncertainty);
  EXPECT_LT(width_hz.uncertainty, 300);
}

TEST(Upsampler, MovesAToneAndLeavesNoImage) {
  Signal tone{std::vector<Sample>(4000), 250e3};
  add_waveform({0, 1, [](double) { return Complex(1); }}, {.offset_hz = 80e3, .amplitude = 1}, tone);
  Upsampler upsampler(8, -2);
  const auto output = upsampler.push(tone.samples).subspan(800);
  EXPECT_NEAR(std::arg(output[1] / output[0]) / kTwoPi * 2e6, -420e3, 500);
  EXPECT_NEAR(mean_power(output), 1, 0.01);
  EXPECT_LT(strongest_line(output, 2e6, -1e6, -600e3).power, 1e-6);
}

}  // namespace
}  // namespace bb::test
