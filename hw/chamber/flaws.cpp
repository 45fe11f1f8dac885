#include "hw/chamber/flaws.h"

#include <algorithm>
#include <cmath>

#include "blocks/base/band.h"
#include "blocks/base/random.h"
#include "blocks/dsp/fft.h"
#include "blocks/dsp/kernels.h"

namespace bb::chamber {
namespace {

constexpr long kPhasePoints = 1 << 15;
constexpr double kSlowRateHz = 512;
constexpr double kFastPhaseRateHz = 32000;
/// Where the slow table of phase noise hands over to the fast one.
constexpr double kCrossoverHz = 40;
constexpr double kWarmUpS = 300;
constexpr double kStepEveryS = 3.7;
/// A reflection in the filters comes this late, and so makes the ripple.
constexpr double kEchoS = 8e-6;
constexpr long kSpurPoints = 8192;

double amplitude_of(double db) { return std::sqrt(from_db(db)); }

/// Gaussian phase with the mask's spectrum between two frequencies.
std::vector<float> make_phase_noise(const std::array<double, 5>& dbc, double rate_hz, double low_hz,
                                    double high_hz, Random& random) {
  Fft fft(kPhasePoints);
  fft.load({});
  const double bin_hz = rate_hz / kPhasePoints;
  for (long k = std::lround(low_hz / bin_hz); k < std::lround(high_hz / bin_hz); ++k) {
    const double decades = std::log10(static_cast<double>(k) * bin_hz);
    const auto below = static_cast<size_t>(std::clamp(decades, 0.0, 3.0));
    const double density =
        2 * from_db(std::lerp(dbc[below], dbc[below + 1], decades - static_cast<double>(below)));
    const double size = std::sqrt(-2 * density * bin_hz * std::log(1 - random.between(0, 1)));
    fft.data()[k] = Sample(size * phasor(random.between(0, kTwoPi)));
  }
  fft.inverse();
  std::vector<float> phases_rad(kPhasePoints);
  std::ranges::transform(fft.data(), phases_rad.begin(), [](Sample value) { return value.real(); });
  return phases_rad;
}

double read_table(const std::vector<float>& table, double position) {
  const double whole = std::floor(position);
  const auto index = static_cast<size_t>(static_cast<long>(whole));
  const double from = table[index % kPhasePoints];
  return from + (position - whole) * (table[(index + 1) % kPhasePoints] - from);
}

/// The weight of each outer tap of three.
double droop_weight(double droop_db) {
  return (1 - amplitude_of(-droop_db)) / (2 - 2 * std::cos(0.4 * kTwoPi));
}

long echo_samples(double rate_hz) { return std::max(1L, std::lround(kEchoS * rate_hz)); }

struct Shaping {
  float outer;
  Sample echo;
  Sample image;
  float compression;
};

/// `values` and `echoes` hold I and Q in turn, and `values` has a sample more at each end.
BB_VECTORISED void shape(const float* __restrict values, const float* __restrict echoes,
                         float* __restrict output, size_t count, Shaping by) {
  const float middle = 1 - 2 * by.outer;
  for (size_t i = 0; i < 2 * count; i += 2) {
    const float real = middle * values[i + 2] + by.outer * (values[i] + values[i + 4]) +
                       by.echo.real() * echoes[i] - by.echo.imag() * echoes[i + 1];
    const float imaginary = middle * values[i + 3] + by.outer * (values[i + 1] + values[i + 5]) +
                            by.echo.real() * echoes[i + 1] + by.echo.imag() * echoes[i];
    const float power = real * real + imaginary * imaginary;
    const float gain = 1 - by.compression * (power < 2 ? power : 2);
    output[i] = gain * (real + by.image.real() * real + by.image.imag() * imaginary);
    output[i + 1] = gain * (imaginary + by.image.imag() * real - by.image.real() * imaginary);
  }
}

}  // namespace

Flaws Flaws::usual_for(std::string_view model) {
  if (model == "hackrf")
    return {{-25, -54, -74, -84, -90}, 2, 0, {28.6, 28.6}, -32, 45, -50, 0.2, 0.2, 0.3, 4.4};
  if (model == "rtlsdr") return {{-25, -55, -78, -90, -98}, 4, 2, {170, 340}, -60, 45, -50, 0.3, 1, 0.3, 8};
  return {{-32, -62, -86, -100, -107}, 0.2, 2, {1, 1}, -45, 35, -65, 0.05, 0.2, 0.1};
}

Flaws Flaws::stronger(const std::function<double()>& next_db) const {
  Flaws flaws = *this;
  const double noise_db = next_db();
  for (double& dbc : flaws.phase_noise_dbc) dbc += noise_db;
  for (double* db : {&flaws.image_dbc, &flaws.spur_dbhz, &flaws.mains_dbc}) *db += next_db();
  for (double* size :
       {&flaws.warm_up_ppm, &flaws.step_ppb, &flaws.ripple_db, &flaws.droop_db, &flaws.compression_db})
    *size *= amplitude_of(next_db());
  return flaws;
}

double Flaws::alias_gain(double offset) const {
  constexpr double kCorner = 3.5 / 8;
  return filter_order > 0 ? 1 / std::sqrt(1 + std::pow(std::abs(offset) / kCorner, 2 * filter_order)) : 0;
}

Impairment::Impairment(const Flaws& flaws, uint64_t seed, double switched_on_s)
    : flaws_(flaws), switched_on_s_(switched_on_s) {
  Random random(seed);
  for (double& draw : draws_) draw = random.between(0, 1);
  slow_phase_ = make_phase_noise(flaws.phase_noise_dbc, kSlowRateHz, 0.1, kCrossoverHz, random);
  fast_phase_ = make_phase_noise(flaws.phase_noise_dbc, kFastPhaseRateHz, kCrossoverHz, 12e3, random);
}

double Impairment::gained_s(double t_s) const {
  const double on_s = std::max(0.0, t_s - switched_on_s_);
  const double cycles = on_s / (2 * kStepEveryS) + draws_[0];
  const double stepped_s =
      kStepEveryS * (std::floor(cycles) + std::min(1.0, 2 * (cycles - std::floor(cycles))));
  return 1e-6 * flaws_.warm_up_ppm * (on_s + kWarmUpS * std::expm1(-on_s / kWarmUpS)) +
         1e-9 * flaws_.step_ppb * stepped_s;
}

double Impairment::tuning_error_hz(double center_hz) const {
  const double step_hz = flaws_.tuning_error_hz[center_hz > 300e6 ? 1 : 0];
  return step_hz > 0 ? std::fmod(center_hz, step_hz) : 0;
}

double Impairment::response(double amplitude, double offset_hz, double rate_hz) const {
  const double turn_rad = kTwoPi * offset_hz / rate_hz;
  const Complex echo = (amplitude_of(flaws_.ripple_db) - 1) *
                       phasor(kTwoPi * draws_[1] - turn_rad * static_cast<double>(echo_samples(rate_hz)));
  const double filtered =
      amplitude * std::abs(1 - 2 * droop_weight(flaws_.droop_db) * (1 - std::cos(turn_rad)) + echo);
  return filtered * (1 - (1 - amplitude_of(-flaws_.compression_db)) * square(filtered));
}

double Impairment::lo_error_turns(double t_s, double center_hz) const {
  const double noise_rad =
      read_table(slow_phase_, t_s * kSlowRateHz) + read_table(fast_phase_, t_s * kFastPhaseRateHz);
  const double mains_rad = 2 * amplitude_of(flaws_.mains_dbc) * std::sin(kTwoPi * (50 * t_s + draws_[2]));
  // The tuner truncates, and so lies below what it was asked for.
  return center_hz * gained_s(t_s) - tuning_error_hz(center_hz) * (t_s - switched_on_s_) +
         (noise_rad * center_hz / 406e6 + mains_rad) / kTwoPi;
}

double Impairment::hand_gain(double t_s) const {
  const double sway = 0.7 * std::sin(kTwoPi * ((0.7 + draws_[3]) * t_s + draws_[4])) +
                      0.3 * std::sin(kTwoPi * ((2 + 2 * draws_[5]) * t_s + draws_[6]));
  return amplitude_of(flaws_.hand_db * (sway - 1) / 2);
}

void Impairment::modulate(Signal& signal, double center_hz) const {
  const long step = std::max(1L, std::lround(signal.rate_hz / kFastPhaseRateHz));
  std::vector<float> turns(signal.size() + step);
  double from = -lo_error_turns(signal.start_s, center_hz);
  for (long first = 0; first < signal.size(); first += step) {
    const double t_s = signal.time_s(static_cast<double>(first + step));
    const double to = -lo_error_turns(t_s, center_hz);
    const auto start = static_cast<float>(from - std::floor(from));
    const auto slope = static_cast<float>((to - from) / static_cast<double>(step));
    for (int i = 0; i < step; ++i) turns[first + i] = start + slope * static_cast<float>(i);
    from = to;
    if (flaws_.hand_db == 0) continue;
    const auto gain = static_cast<float>(hand_gain(t_s));
    for (long i = first; i < std::min(first + step, signal.size()); ++i) signal.samples[i] *= gain;
  }
  rotate(signal.samples, turns);
}

void Impairment::filter(Signal& signal) {
  const long echo = echo_samples(signal.rate_hz);
  recent_.resize(echo + 1);
  recent_.insert(recent_.end(), signal.samples.begin(), signal.samples.end());
  const Shaping shaping = {static_cast<float>(droop_weight(flaws_.droop_db)),
                           Sample((amplitude_of(flaws_.ripple_db) - 1) * phasor(kTwoPi * draws_[1])),
                           Sample(amplitude_of(flaws_.image_dbc) * phasor(kTwoPi * draws_[7])),
                           static_cast<float>(1 - amplitude_of(-flaws_.compression_db))};
  shape(reinterpret_cast<const float*>(&recent_[echo - 1]), reinterpret_cast<const float*>(recent_.data()),
        reinterpret_cast<float*>(signal.samples.data()), signal.samples.size(), shaping);
  recent_.erase(recent_.begin(), recent_.end() - (echo + 1));
}

void Impairment::distort(Signal& signal, double center_hz) {
  modulate(signal, center_hz);
  filter(signal);
}

void Impairment::add_spurs(Signal& signal, double center_hz, double noise_density) {
  if (spurs_.size() > 16) spurs_.clear();
  const auto [entry, is_new] = spurs_.try_emplace({center_hz, signal.rate_hz});
  std::vector<Sample>& spurs = entry->second;
  if (is_new) {
    for (const Band band : kBands) {
      // One is among the band's own signals. Each fits the table a whole number of times.
      for (const auto& [draw, reach_hz] :
           {std::pair{draws_[8], 18e3}, {draws_[9], 50e3}, {draws_[10], 90e3}}) {
        const double offset = (info(band).center_hz + reach_hz * (2 * draw - 1) - center_hz) / signal.rate_hz;
        if (std::abs(offset) > 0.45) continue;
        std::vector<Sample> spur(kSpurPoints, Sample(phasor(kTwoPi * draw)));
        bb::Oscillator(std::round(offset * kSpurPoints) / kSpurPoints, 256).turn(spur, spur.data());
        spurs.resize(kSpurPoints);
        std::ranges::transform(spurs, spur, spurs.begin(), std::plus{});
      }
    }
  }
  const auto amplitude = static_cast<float>(std::sqrt(noise_density * from_db(flaws_.spur_dbhz)));
  auto place = static_cast<size_t>(std::llround(signal.start_s * signal.rate_hz)) % kSpurPoints;
  for (auto rest = std::span(signal.samples); !rest.empty() && !spurs.empty(); place = 0) {
    const size_t count = std::min(rest.size(), kSpurPoints - place);
    for (size_t i = 0; i < count; ++i) rest[i] += amplitude * spurs[place + i];
    rest = rest.subspan(count);
  }
}

}  // namespace bb::chamber
