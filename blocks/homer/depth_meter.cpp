#include "blocks/homer/depth_meter.h"

#include <algorithm>
#include <array>
#include <numeric>

#include "blocks/dsp/filter.h"
#include "blocks/dsp/kernels.h"
#include "blocks/dsp/statistics.h"

namespace bb::homer {
namespace {

constexpr int kBins = 64;

/// Of a positive number, and far quicker than std::lround.
long nearest(double value) { return (static_cast<long>(2 * value) + 1) / 2; }

/// Negative where the carrier is reversed.
double signed_size(Complex value) { return value.real() < 0 ? value.real() : std::abs(value); }

/// One cycle of the tone, averaged over many. Bin 0 is the middle of the peak.
class Cycle {
 public:
  /// `cycles` is positive.
  void add(double cycles, Complex value) {
    const auto bin = static_cast<size_t>(nearest(cycles * kBins)) % kBins;
    sums_[bin] += value;
    ++counts_[bin];
  }

  struct Shape {
    Measurement peak;
    Measurement trough;
    /// The envelope's least. On its way to a reversed trough, it passes through nothing or near it.
    Measurement least;
    Measurement duty;
  };

  /// `sample_variance` is that of the noise in one sample's real part.
  std::optional<Shape> shape(double sample_variance) const {
    if (std::ranges::min(counts_) < 2) return std::nullopt;
    double peak = level(0, 0.1, 0).value;
    double trough = level(0.5, 0.1, 0).value;
    Shape result;
    for (int pass = 0; pass < 2; ++pass) {
      if (!(peak > trough)) return std::nullopt;
      double duty = 0;
      double on_edges = 0;
      for (int bin = 0; bin < kBins; ++bin) {
        const double height = (signed_size(sums_[bin]) / counts_[bin] - trough) / (peak - trough);
        duty += std::clamp(2 * height - 0.5, 0.0, 1.0) / kBins;
        on_edges += height > 0.2 && height < 0.8 ? 1.0 / kBins : 0;
      }
      // The flat parts are averaged as far as they reach, which for a sine is hardly at all.
      const double edge = on_edges / 0.8;
      result.peak = level(0, std::max(0.1, duty - edge), sample_variance);
      result.trough = level(0.5, std::max(0.1, 1 - duty - edge), sample_variance);
      peak = result.peak.value;
      trough = result.trough.value;
      const double noise = std::sqrt(sample_variance / mean(counts_)) / (peak - trough);
      result.duty =
          Measurement{duty, noise * (0.3 + 2 * noise) + edge * result.peak.uncertainty / (peak - trough)}
              .widened(0.006);
    }
    result.least = result.trough;
    if (trough < 0)
      result.least.value = std::abs((sums_[kBins / 2] / counts_[kBins / 2]).imag()) * peak / (peak - trough);
    return result;
  }

 private:
  /// The magnitude is taken after averaging, so that noise does not lift the trough.
  Measurement level(double centre, double width, double sample_variance) const {
    Complex sum = 0;
    double weights = 0;
    double variance = 0;
    for (int bin = 0; bin < kBins; ++bin) {
      const double distance = std::remainder(static_cast<double>(bin) / kBins - centre, 1.0) / width;
      const double weight = std::abs(distance) < 0.5 ? square(std::cos(kPi * distance)) : 0;
      sum += weight * sums_[bin] / counts_[bin];
      weights += weight;
      variance += square(weight) * sample_variance / counts_[bin];
    }
    return {signed_size(sum) / weights, 2.6 * std::sqrt(variance) / weights};
  }

  std::array<Complex, kBins> sums_{};
  std::array<double, kBins> counts_{};
};

/// Adds a sweep's samples to the cycle of their third of the pitch range.
void fold(const Signal& envelope, const ToneTrack& track, const Run& run, std::pair<double, double> range_hz,
          std::array<Cycle, 3>& thirds) {
  const long first = run.first + ToneTrack::kBlurFrames;
  const long last = run.end - 1 - ToneTrack::kBlurFrames;
  const Signal part = envelope.cut(track.time_s(first), track.time_s(last));
  const double level = mean(part.samples).real();
  std::vector<float> turns(part.size());
  std::vector<Sample> turned(part.size());
  const double frames_a_sample = 1 / part.rate_hz / ToneTrack::kStepS;
  // The pitch, and the correction below, change little in so many samples.
  constexpr long kStep = 8;
  const long blocks = part.size() / kStep;
  const auto pitch_in = [&](long block) {
    return track.pitch_hz(std::min(last, first + nearest((block + 0.5) * kStep * frames_a_sample)));
  };
  double cycle = 0;
  for (long block = 0; block < blocks; ++block) {
    const double step = pitch_in(block) / part.rate_hz;
    for (int k = 0; k < kStep; ++k) {
      turns[block * kStep + k] =
          -static_cast<float>(cycle) - static_cast<float>(step) * static_cast<float>(k + 1);
      turned[block * kStep + k] = part.samples[block * kStep + k].real() - static_cast<float>(level);
    }
    cycle += kStep * step;
    cycle -= static_cast<double>(static_cast<long>(cycle));
  }
  rotate(turned, turns);
  // The fundamental's own phase corrects what the track's pitch accumulates.
  std::vector<Complex> tone(blocks);
  for (long block = 0; block < blocks; ++block)
    tone[block] = std::reduce(&turned[block * kStep], &turned[block * kStep] + kStep);
  const auto half = static_cast<long>(0.004 * part.rate_hz / kStep);
  tone = moving_average(moving_average(tone, half), half);
  for (long block = half; block < blocks - half; ++block) {
    const double correction = 1 + std::arg(Sample(tone[block])) / kTwoPi;
    const double position = 3 * (pitch_in(block) - range_hz.first) / (range_hz.second - range_hz.first);
    Cycle& third = thirds[static_cast<size_t>(std::clamp(position, 0.0, 2.0))];
    for (long i = block * kStep; i < (block + 1) * kStep; ++i)
      third.add(correction - turns[i], part.samples[i]);
  }
}

Measurement factor_of(Measurement peak, Measurement trough) {
  const double both = std::max(peak.value + trough.value, 0.1 * peak.value);
  // Near full scale, a radio compresses the peaks by up to a tenth.
  const double compression =
      0.1 * std::min(1.0, square(peak.value)) * 2 * peak.value * std::abs(trough.value) / square(both);
  // The floor is for ringing on the flat parts, and for a sine's lack of them.
  return Measurement{
      (peak.value - trough.value) / both,
      2 * std::hypot(peak.value * trough.uncertainty, trough.value * peak.uncertainty) / square(both)}
      .widened(0.012)
      .widened(compression);
}

}  // namespace

std::optional<Depth> measure_depth(const Signal& envelope, const ToneTrack& track, double noise_density,
                                   Measurements& measurements) {
  std::pair range_hz = {1e9, 0.0};
  for (const Run& run : track.runs()) {
    if (run.steady) continue;
    const auto [low_hz, high_hz] = std::minmax({track.pitch_hz(run.first + ToneTrack::kBlurFrames),
                                                track.pitch_hz(run.end - ToneTrack::kBlurFrames)});
    range_hz = {std::min(range_hz.first, low_hz), std::max(range_hz.second, high_hz + 1)};
  }
  std::array<Cycle, 3> thirds;
  for (const Run& run : track.runs()) {
    if (!run.steady) fold(envelope, track, run, range_hz, thirds);
  }
  std::vector<Cycle::Shape> shapes;
  for (const Cycle& cycle : thirds) {
    const auto shape = cycle.shape(noise_density * envelope.rate_hz / 2);
    if (!shape) return std::nullopt;
    shapes.push_back(*shape);
  }
  const auto average = [&](Measurement Cycle::Shape::* member) {
    Measurement sum;
    for (const Cycle::Shape& shape : shapes) sum = sum - (shape.*member).scaled(-1.0 / 3);
    return sum;
  };
  const Measurement peak = average(&Cycle::Shape::peak);
  measurements[Quantity::modulation_factor] = factor_of(peak, average(&Cycle::Shape::least));
  measurements[Quantity::modulation_duty] = {average(&Cycle::Shape::duty).value, shapes[1].duty.uncertainty};
  const auto [least, most] =
      std::ranges::minmax(shapes, {}, [](const Cycle::Shape& shape) { return shape.duty.value; });
  measurements[Quantity::least_modulation_duty] = least.duty;
  measurements[Quantity::greatest_modulation_duty] = most.duty;
  // Ringing in the trough of a full-depth pulse also dips below nothing.
  return Depth{peak.widened(0.006 * peak.value),
               factor_of(peak, average(&Cycle::Shape::trough)).widened(0.03)};
}

}  // namespace bb::homer
