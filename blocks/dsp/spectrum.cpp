#include "blocks/dsp/spectrum.h"

#include <algorithm>

#include "blocks/dsp/fft.h"
#include "blocks/dsp/kernels.h"
#include "blocks/dsp/statistics.h"

namespace bb {
namespace {

struct Welch {
  std::vector<double> power;
  double averages = 0;
};

/// From the lowest frequency up. A steady tone shows its own power.
Welch welch(std::span<const Sample> samples, long window_size, long fft_size) {
  Welch result{std::vector<double>(fft_size)};
  const std::vector<float> window = hann_window(window_size);
  Fft fft(fft_size);
  // A long emission has averages enough without an overlap.
  const long step = std::ssize(samples) > 120 * window_size ? window_size : window_size / 2;
  const long half = fft_size / 2;
  for (long first = 0; first + window_size <= std::ssize(samples); first += step) {
    weigh(samples.subspan(first), window, fft.input().data());
    std::ranges::fill(fft.input().subspan(window_size), Sample());
    fft.forward_from_input();
    add_powers(fft.data().subspan(half), result.power.data());
    add_powers(fft.data().first(half), &result.power[fft_size - half]);
    ++result.averages;
  }
  for (double& power : result.power) power /= std::max(1.0, result.averages) * square(window_size / 2.0);
  return result;
}

}  // namespace

std::optional<double> allowed_db(std::span<const MaskPoint> mask, double offset_hz) {
  for (size_t i = 1; i < mask.size(); ++i) {
    if (offset_hz >= mask[i - 1].offset_hz && offset_hz < mask[i].offset_hz) {
      const double part = (offset_hz - mask[i - 1].offset_hz) / (mask[i].offset_hz - mask[i - 1].offset_hz);
      return std::lerp(mask[i - 1].level_db, mask[i].level_db, part);
    }
  }
  return std::nullopt;
}

EmissionSpectrum::EmissionSpectrum(std::span<const Sample> emission, std::span<const Sample> idle,
                                   const Setup& setup)
    : setup_(setup) {
  const long window_size = std::max(4L, std::lround(kHannBins * setup.rate_hz / setup.resolution_hz));
  // Padding to twice the length keeps a line between two bins from reading more than 0.4 dB low.
  const long fft_size = fast_fft_size(2.0 * window_size);
  const Welch on = welch(emission, window_size, fft_size);
  const Welch off = welch(idle, window_size, fft_size);
  if (on.averages == 0) return;
  averages_ = on.averages;
  bin_hz_ = setup.rate_hz / static_cast<double>(fft_size);
  const long first = std::max(0L, fft_size / 2 - static_cast<long>(setup.half_span_hz / bin_hz_));
  const auto in_span = [&](const Welch& spectrum) {
    return std::vector<double>(spectrum.power.begin() + first, spectrum.power.end() - first);
  };

  double floor = quantile(in_span(on), 0.2);
  double spur = std::numeric_limits<double>::infinity();
  if (off.averages >= 2) {
    const std::vector<double> quiet = in_span(off);
    spur = median(quiet) * (3 + 12 / std::sqrt(off.averages));
    std::vector<double> plain;
    std::ranges::copy_if(quiet, std::back_inserter(plain), [&](double power) { return power <= spur; });
    floor = mean(plain);
    idle_averages_ = off.averages;
    noise_error_ = 2.5 / std::sqrt(off.averages * static_cast<double>(quiet.size()) * bin_hz_ /
                                   setup.resolution_hz / 1.5);
  }
  floor_ = floor;
  for (long k = first; k < fft_size - first; ++k) {
    bins_.push_back({(k - fft_size / 2.0) * bin_hz_, on.power[k], off.power[k] > spur ? off.power[k] : floor,
                     off.power[k]});
  }
}

double EmissionSpectrum::less_unseen_spur(const Bin& bin, double power) const {
  if (noise_error_ < 1) return power;
  // Modulation puts a twin across the carrier, and a spur of the radio's has none.
  const long twin = std::lround((2 * setup_.carrier_hz - bin.frequency_hz - bins_[0].frequency_hz) / bin_hz_);
  const double twin_power = twin >= 0 && twin < std::ssize(bins_) ? bins_[twin].power - bins_[twin].noise : 0;
  return std::max(std::min(power, twin_power), power - bin.noise * kStrongestSpurHz / setup_.resolution_hz);
}

std::optional<Measurement> EmissionSpectrum::mask_margin_db(std::span<const MaskPoint> mask,
                                                            double reference_power,
                                                            double greatest_db) const {
  // Enough for the worst of a thousand bins.
  constexpr double kSigmas = 4.5;
  // The radio's ripple, and a line that falls between bins.
  constexpr double kFlatnessDb = 0.6;
  constexpr double kSpurSteadiness = 0.05;
  std::optional<double> least_db;
  double most_db = greatest_db;
  for (size_t k = 0; k < bins_.size(); ++k) {
    const Bin& bin = bins_[k];
    const auto limit_db = allowed_db(mask, std::abs(bin.frequency_hz - setup_.carrier_hz));
    if (!limit_db) continue;
    // A steady spur of the radio's is known from the idle spectrum, and scatters only with the noise about
    // it.
    const double spur = bin.power > 0.8 * bin.noise ? bin.noise - floor_ : 0;
    const double own = bin.power - floor_ - spur;
    const double error =
        kSigmas * std::sqrt((square(floor_) + 2 * std::max(0.0, own) * (floor_ + spur)) / averages_ +
                            2 * spur * floor_ * (1 / averages_ + 1 / idle_averages_)) +
        floor_ * (noise_error_ + square(kSigmas) / 3 / averages_) + kSpurSteadiness * spur;
    const bool on_dc = setup_.is_on_dc(bin.frequency_hz);
    const long mirror = std::ssize(bins_) - static_cast<long>(k) + std::lround(2 * setup_.radio_hz / bin_hz_);
    const double image = mirror >= 0 && mirror < std::ssize(bins_) ? kImageRatio * bins_[mirror].power : 0;
    least_db = std::min(least_db.value_or(greatest_db), *limit_db - to_db((own + error) / reference_power));
    if (on_dc) continue;
    const double certain = own - std::max(0.0, bin.idle - bin.noise) -
                           error * std::max(1.0, bin.idle / (bin.noise + 1e-30)) -
                           0.5 * (bin.noise - floor_) - image;
    most_db = std::min(most_db, *limit_db - to_db(less_unseen_spur(bin, certain) / reference_power));
  }
  if (!least_db) return std::nullopt;
  return Measurement::between(*least_db - kFlatnessDb, most_db + kFlatnessDb);
}

std::vector<EmissionSpectrum::Bin> EmissionSpectrum::bins_within(double reach_hz) const {
  std::vector<Bin> bins;
  std::ranges::copy_if(bins_, std::back_inserter(bins), [&](const Bin& bin) {
    return std::abs(bin.frequency_hz - setup_.carrier_hz) <= reach_hz;
  });
  return bins;
}

double EmissionSpectrum::sum_error(std::span<const Bin> bins) const {
  double noise = 0;
  double variance = 0;
  for (const Bin& bin : bins) {
    noise += bin.noise;
    variance += (square(bin.noise) + 2 * std::max(0.0, bin.power - bin.noise) * bin.noise) / averages_;
  }
  // Neighbouring bins overlap, so fewer of them are independent.
  return std::hypot(2.5 * std::sqrt(variance * 1.5 * setup_.resolution_hz / bin_hz_), noise_error_ * noise);
}

Measurement EmissionSpectrum::occupied_bandwidth_hz(double reach_hz) const {
  std::vector<Bin> bins = bins_within(reach_hz);
  double total = 0;
  for (const Bin& bin : bins) total += bin.power - bin.noise;
  if (!(total > 0)) return Measurement::between(0, 2 * reach_hz);

  // How far out from the carrier the tail beyond holds `share`, walking inwards from the first bin.
  const auto reach_of = [&](double share) {
    double sum = 0;
    for (const Bin& bin : bins) {
      sum += bin.power - bin.noise;
      if (sum >= share || share <= 0) return std::abs(bin.frequency_hz - setup_.carrier_hz);
    }
    return 0.0;
  };
  double least_hz = -2 * setup_.resolution_hz;
  double most_hz = 2 * setup_.resolution_hz;
  for (int side = 0; side < 2; ++side) {
    const double inner_hz = reach_of(0.02 * total);
    const auto tail_end = std::ranges::find_if(
        bins, [&](const Bin& bin) { return std::abs(bin.frequency_hz - setup_.carrier_hz) <= inner_hz; });
    const double error = sum_error({bins.begin(), tail_end}) + kImageRatio * total / 30;
    least_hz += reach_of(0.005 * total + error);
    most_hz += reach_of(0.005 * total - error);
    std::ranges::reverse(bins);
  }
  return Measurement::between(std::max(0.0, least_hz), most_hz);
}

Measurement EmissionSpectrum::fraction_outside(double low_hz, double high_hz, double reach_hz) const {
  std::vector<Bin> outside;
  double total = 0;
  double outside_power = 0;
  for (const Bin& bin : bins_within(reach_hz)) {
    total += bin.power - bin.noise;
    if (bin.frequency_hz >= low_hz && bin.frequency_hz <= high_hz) continue;
    outside.push_back(bin);
    outside_power += bin.power - bin.noise;
  }
  if (!(total > 0)) return Measurement::between(0, 1);
  // The tenth allows for the radio's ripple.
  return {outside_power / total, (sum_error(outside) + 0.1 * std::abs(outside_power)) / total};
}

void EmissionSpectrum::add_traces(const Mask& mask, double reference_power, Traces& traces) const {
  const std::span<const MaskPoint> points = mask.points;
  const double reach_hz = mask.plotted_hz;
  const std::vector<Bin> bins = bins_within(reach_hz);
  if (bins.empty()) return;
  const size_t group = bins.size() / 500 + 1;
  Trace spectrum{bins[group / 2].frequency_hz - setup_.carrier_hz, static_cast<double>(group) * bin_hz_};
  for (size_t first = 0; first + group <= bins.size(); first += group)
    spectrum.y.push_back(static_cast<float>(std::max(
        -120.0, to_db(std::ranges::max(std::span(bins).subspan(first, group), {}, &Bin::power).power /
                      reference_power))));
  keep(traces, "spectrum", std::move(spectrum));
  if (points.empty()) return;
  Trace limit;
  const auto drawn_hz = [](const MaskPoint& point) { return std::min(point.offset_hz, 100e3); };
  for (size_t i = points.size(); i-- > 0;) limit.add(-drawn_hz(points[i]), points[i].level_db);
  // Nothing is limited inside the first point.
  if (points[0].offset_hz > 0) {
    limit.add(-points[0].offset_hz, 10);
    limit.add(points[0].offset_hz, 10);
  }
  for (const MaskPoint& point : points) limit.add(drawn_hz(point), point.level_db);
  keep(traces, "mask", std::move(limit));
}

void record_mask_margin(const EmissionSpectrum& spectrum, const Mask& mask, double reference_power,
                        Measurements& measurements) {
  if (const auto margin = spectrum.mask_margin_db(mask.points, reference_power)) {
    measurements[spectrum.covers(mask.needed_hz) ? Quantity::mask_margin_db
                                                 : Quantity::partial_mask_margin_db] = *margin;
  }
}

}  // namespace bb
