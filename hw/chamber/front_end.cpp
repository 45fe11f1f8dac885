#include "hw/chamber/front_end.h"

#include <algorithm>
#include <array>

#include "blocks/dsp/filter.h"
#include "blocks/dsp/noise.h"

namespace bb::chamber {
namespace {

/// Room for the filters on both sides of a block.
constexpr double kMarginS = 0.6e-3;
/// Above this, sinc interpolation at every sample would not keep up.
constexpr double kFastRateHz = 2.5e6;

const std::vector<Sample>& unit_noise() {
  static const std::vector<Sample> table = [] {
    std::mt19937_64 random(406);
    Signal signal{std::vector<Sample>(1U << 19U)};
    add_noise(0.5, random, signal);
    return std::move(signal.samples);
  }();
  return table;
}

Flaws flaws_of(const Settings& settings) {
  Flaws flaws;
  if (settings.flaws_db)
    flaws = Flaws::usual_for(settings.build.key).stronger([&] { return *settings.flaws_db; });
  flaws.hand_db = settings.hand_db;
  if (!settings.is_locked) return flaws;
  // A laboratory's reference rules the phase close to the carrier.
  flaws.warm_up_ppm = flaws.step_ppb = 0;
  flaws.phase_noise_dbc[0] -= 35;
  flaws.phase_noise_dbc[1] -= 15;
  return flaws;
}

/// Adds the noise, which is the difference of two runs, and the DC spike; then clips and rounds.
BB_VECTORISED void convert(std::span<float> values, const float* __restrict a, const float* __restrict b,
                           float noise, float spike, float steps) {
  for (size_t i = 0; i < values.size(); ++i) {
    const float level = steps * std::min(1.0F, std::max(-1.0F, values[i] + noise * (a[i] - b[i]) + spike));
    values[i] = static_cast<float>(static_cast<int>(level + std::copysign(0.5F, level))) * (1 / steps);
  }
}

/// Lagrange's cubic, for a signal that fills only a small part of its rate.
BB_VECTORISED void resample_cubic(const Signal& from, Signal& to) {
  const double first = (to.start_s - from.start_s) * from.rate_hz;
  const double step = from.rate_hz / to.rate_hz;
  for (long i = to.index_at(from.time_s(1.5)),
            end = to.index_at(from.time_s(static_cast<double>(from.size()) - 2.5));
       i < end; ++i) {
    const double position = first + step * static_cast<double>(i);
    const auto whole = static_cast<long>(position);
    const auto x = static_cast<float>(position - static_cast<double>(whole));
    const Sample* s = &from.samples[whole - 1];
    const float outer = x * (x - 1) * (1.0F / 6);
    const float inner = (x + 1) * (x - 2) * 0.5F;
    to.samples[i] =
        s[0] * (outer * (2 - x)) + s[1] * (inner * (x - 1)) - s[2] * (inner * x) + s[3] * (outer * (x + 1));
  }
}

/// Straight lines between the samples, which is close enough for a signal that fills a tenth of its rate.
BB_VECTORISED void draw_lines(std::span<const Sample> from, long factor, Sample* to) {
  constexpr long kMostFactor = 8;
  std::array<float, 2 * kMostFactor> shares{};
  for (long i = 0; i < 2 * factor; ++i) shares[i] = static_cast<float>(i >> 1) / static_cast<float>(factor);
  // Each run is written as if it were the longest, and the next overwrites what is too much.
  for (size_t n = 0; n + 1 < from.size(); ++n, to += factor) {
    const Sample start = from[n];
    const Sample rise = from[n + 1] - start;
    auto* __restrict values = reinterpret_cast<float*>(to);
    for (long i = 0; i < 2 * kMostFactor; i += 2) {
      values[i] = start.real() + shares[i] * rise.real();
      values[i + 1] = start.imag() + shares[i + 1] * rise.imag();
    }
  }
}

BB_VECTORISED void add_scaled(std::span<const Sample> samples, Sample factor, Sample* __restrict sums) {
  for (size_t i = 0; i < samples.size(); ++i) sums[i] += samples[i] * factor;
}

/// At the instants of `heard`'s samples.
Signal sampled_as(Signal signal, const Signal& heard) {
  if (heard.rate_hz <= kFastRateHz) return resample(signal, heard.start_s, heard.rate_hz, heard.size());
  Signal part{{}, heard.rate_hz, heard.start_s};
  if (const long factor = std::min(8L, std::lround(std::floor(heard.rate_hz / (7 * signal.rate_hz))));
      factor > 1) {
    const Signal coarse = resample(signal, heard.start_s, heard.rate_hz / static_cast<double>(factor),
                                   heard.size() / factor + 2);
    part.samples.resize(heard.size() + 16);
    draw_lines(coarse.samples, factor, part.samples.data());
    part.samples.resize(heard.size());
    return part;
  }
  if (signal.rate_hz < heard.rate_hz / 3)
    signal = resample(signal, signal.start_s, heard.rate_hz / 3,
                      std::lround((signal.end_s() - signal.start_s) * heard.rate_hz / 3));
  part.samples.resize(heard.size());
  resample_cubic(signal, part);
  return part;
}

/// Adds the part of a wave that lies within the receiver's band, or all of one that aliases into it.
void add_wave(Wave wave, double center_hz, bool aliases, const Impairment& impairment, Signal& heard) {
  Signal& signal = wave.signal;
  const double low_hz = std::max(wave.center_hz - signal.rate_hz / 2, center_hz - heard.rate_hz / 2);
  const double width_hz =
      std::min(wave.center_hz + signal.rate_hz / 2, center_hz + heard.rate_hz / 2) - low_hz;
  double phase_rad = 0;
  if (!aliases && width_hz < 0.9 * signal.rate_hz) {
    if (width_hz < 50e3) return;
    const double shift_hz = low_hz + width_hz / 2 - wave.center_hz;
    phase_rad = -kTwoPi * shift_hz * (signal.start_s - wave.origin_s);
    signal = narrow(signal, shift_hz, 1.2 * width_hz, 0.4 * width_hz, 0.55 * width_hz);
    wave.center_hz += shift_hz;
  }
  // One reference drives the sample clock too.
  const double gained_s = impairment.gained_s(signal.start_s);
  signal.rate_hz /= 1 + (impairment.gained_s(signal.start_s + 0.01) - gained_s) / 0.01;
  signal.start_s += gained_s;
  Signal part = sampled_as(std::move(signal), heard);
  const double offset_hz = wave.center_hz - center_hz;
  mix_down(part, -offset_hz);
  const Sample carrier(wave.amplitude *
                       phasor(phase_rad + kTwoPi * offset_hz * (heard.start_s - wave.origin_s)));
  add_scaled(part.samples, carrier, heard.samples.data());
}

}  // namespace

FrontEnd::FrontEnd(const Settings& settings, double opened_s)
    : settings_(settings),
      opened_s_(opened_s),
      air_(settings.air),
      random_(std::hash<std::string>()(settings.serial)) {
  unit_noise();
  if (auto show = join_show(air_.folder(), settings.play, opened_s + settings.delay_s))
    playback_.emplace(std::move(show));
}

double FrontEnd::alias_gain(double offset_hz, double rate_hz) const {
  const double offset = offset_hz / rate_hz;
  // With an odd decimation a USRP leaves out its half-band filters, and has only its CIC filter of four
  // stages.
  if (settings_.flaws_db && settings_.build.timed &&
      std::lround(settings_.master_clock_hz / rate_hz) % 2 == 1)
    return square(square(std::sin(kPi * offset) / (kPi * offset)));
  return impairment_->flaws().alias_gain(offset);
}

void FrontEnd::add_waves(Signal& signal, double center_hz, double gain, std::optional<double> lo_hz) {
  // The radio that plays may have been opened after this one.
  if (auto show = playback_ ? nullptr : join_show(air_.folder(), "", 0)) playback_.emplace(std::move(show));
  const double from_s = signal.start_s - impairment_->gained_s(signal.start_s) - kMarginS;
  const double to_s = signal.end_s() - impairment_->gained_s(signal.start_s) + kMarginS;
  std::vector<Wave> waves = air_.between(from_s, to_s);
  if (playback_) playback_->add_between(from_s, to_s, waves);
  bool is_silent = true;
  for (Wave& wave : waves) {
    // A square wave's third harmonic has a third of its amplitude, and turns the other way.
    if (lo_hz && std::abs(4 * *lo_hz - wave.center_hz - center_hz) < std::abs(wave.center_hz - center_hz)) {
      conjugate(wave.signal);
      wave.center_hz = 4 * *lo_hz - wave.center_hz;
      wave.amplitude /= 3;
    }
    const double offset_hz = wave.center_hz - center_hz;
    const bool aliases = std::abs(offset_hz) > (signal.rate_hz + wave.signal.rate_hz) / 2;
    const double share = aliases ? alias_gain(offset_hz, signal.rate_hz) : 1;
    if (share < 1e-3 || wave.signal.samples.empty() ||
        (aliases && wave.signal.rate_hz > 1.01 * signal.rate_hz))
      continue;
    wave.amplitude *= share * gain;
    add_wave(std::move(wave), center_hz, aliases, *impairment_, signal);
    is_silent = false;
  }
  is_silent || !(settings_.flaws_db || settings_.hand_db > 0) ? impairment_->rest()
                                                              : impairment_->distort(signal, center_hz);
}

void FrontEnd::hear(Signal& signal, double center_hz, double gain_db, std::optional<double> lo_hz) {
  if (!impairment_) impairment_.emplace(flaws_of(settings_), random_(), opened_s_);
  const Build& build = settings_.build;
  const double over_db = gain_db - build.unity_gain_db;
  const double noise_density = from_db(build.noise_dbfs_per_hz + std::max(-3.0, over_db));
  std::ranges::fill(signal.samples, Sample());
  add_waves(signal, center_hz, std::sqrt(from_db(over_db - settings_.loss_db)), lo_hz);
  if (settings_.flaws_db) impairment_->add_spurs(signal, center_hz, noise_density);

  const auto noise = static_cast<float>(std::sqrt(noise_density * signal.rate_hz));
  const auto steps = static_cast<float>((1 << (build.bits - 1)) - 1);
  const std::vector<Sample>& table = unit_noise();
  constexpr size_t kRun = 4096;
  for (size_t first = 0; first < signal.samples.size(); first += kRun) {
    // Two random stretches of the table together, so that no noise repeats.
    const auto* a = reinterpret_cast<const float*>(&table[random_() % (table.size() - kRun)]);
    const auto* b = reinterpret_cast<const float*>(&table[random_() % (table.size() - kRun)]);
    convert(
        {reinterpret_cast<float*>(&signal.samples[first]), 2 * std::min(kRun, signal.samples.size() - first)},
        a, b, noise, build.spike, steps);
  }
  if (!settings_.dropout_s) return;
  const double from_s = opened_s_ + *settings_.dropout_s;
  std::fill(signal.samples.begin() + signal.index_at(from_s),
            signal.samples.begin() + signal.index_at(from_s + settings_.dropout_length_s), Sample());
}

}  // namespace bb::chamber
