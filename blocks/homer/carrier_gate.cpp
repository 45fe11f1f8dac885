#include "blocks/homer/carrier_gate.h"

#include <algorithm>
#include <utility>

#include "blocks/dsp/fft.h"
#include "blocks/dsp/filter.h"
#include "blocks/dsp/spectrum.h"

namespace bb::homer {
namespace {

/// Over the median line. Noise alone gets there once in a billion lines.
constexpr double kLineThreshold = 30;
/// The coherent average is made long enough for this signal-to-noise ratio, if it can be.
constexpr double kWantedSnr = 60;
constexpr double kLongestAverageS = 0.05;
/// Applied twice, this evens out the slowest tone.
constexpr double kRippleS = 4e-3;
constexpr double kShortestS = 0.012;

/// With a modulated carrier at 0 Hz, the DC offset shows only in a block that is much stiller than the rest.
Complex stillest_level(const Signal& chunk) {
  constexpr double kBlockS = 0.04;
  double least = std::numeric_limits<double>::infinity();
  double most = 0;
  Complex level;
  for (int i = 1; chunk.start_s + i * kBlockS <= chunk.end_s(); ++i) {
    const auto block = chunk.between(chunk.start_s + (i - 1) * kBlockS, chunk.start_s + i * kBlockS);
    const double variance = mean_power(block) - std::norm(mean(block));
    most = std::max(most, variance);
    if (variance < least) {
      least = variance;
      level = mean(block);
    }
  }
  return least < most / 4 ? level : 0;
}

/// The least power that a line's AM sidebands can have. They are in phase with their carrier, while noise and
/// other lines fall on both parts alike.
double sideband_power(const Signal& signal, const Line& line) {
  constexpr double kAudioHz = 1700;
  const Signal near = narrow(signal, line.frequency_hz, 8000, kAudioHz - 200, kAudioHz + 1200);
  const std::vector<Complex> values(near.samples.begin(), near.samples.end());
  const std::vector<Complex> phase = moving_average(values, static_cast<long>(0.025 * near.rate_hz));
  std::vector<double> in_phase(values.size());
  double across = 0;
  for (size_t i = 0; i < values.size(); ++i) {
    const Complex turned = values[i] * std::conj(phase[i]) / (std::sqrt(std::norm(phase[i])) + 1e-30);
    in_phase[i] = turned.real();
    across += square(turned.imag());
  }
  const std::vector<double> level = moving_average(in_phase, static_cast<long>(kRippleS * near.rate_hz));
  double along = 0;
  for (size_t i = 0; i < values.size(); ++i) along += square(in_phase[i] - level[i]);
  const double doubt = 6 / std::sqrt(2 * kAudioHz * (near.end_s() - near.start_s));
  return (along - across * (1 + doubt)) / static_cast<double>(values.size());
}

/// The strongest line; but a plain carrier, such as a radio's spur, gives way to a modulated one beside it.
Line likeliest_line(const Signal& signal, const LineSearch& lines, double low_hz, double high_hz) {
  constexpr double kApartHz = 3500;
  const Line strongest = lines.strongest(low_hz, high_hz);
  if (strongest.power < kLineThreshold * strongest.floor ||
      sideband_power(signal, strongest) > 0.05 * strongest.power)
    return strongest;
  for (const auto& [from_hz, to_hz] : {std::pair(low_hz, strongest.frequency_hz - kApartHz),
                                       std::pair(strongest.frequency_hz + kApartHz, high_hz)}) {
    if (to_hz < from_hz + 100) continue;
    const Line rival = lines.strongest(from_hz, to_hz);
    if (rival.power > std::max(kLineThreshold * rival.floor, 1e-3 * strongest.power) &&
        sideband_power(signal, rival) > 0.3 * rival.power)
      return rival;
  }
  return strongest;
}

std::vector<double> magnitudes(const std::vector<Complex>& values, double average_s, double rate_hz) {
  std::vector<double> sizes;
  for (const Complex value : moving_average(values, static_cast<long>(average_s * rate_hz / 2)))
    sizes.push_back(std::sqrt(std::norm(value)));
  return sizes;
}

/// Zeroes the level where it is below `most` and steady. That is a spur beside the homer, which shows when
/// the homer is off.
void blank_spur(const std::vector<Complex>& values, long ripple, double most, double noise,
                std::vector<double>& level) {
  if (std::ranges::none_of(level, [&](double size) { return size < most; })) return;
  std::vector<double> sizes(values.size());
  std::ranges::transform(values, sizes.begin(), [](Complex value) { return std::sqrt(std::norm(value)); });
  const std::vector<double> means = moving_average(sizes, 2 * ripple);
  for (double& size : sizes) size = square(size);
  const std::vector<double> powers = moving_average(sizes, 2 * ripple);
  // Two spurs beat, and reach 1.23 here; a chopped carrier has 1.5 or more.
  for (size_t i = 0; i < values.size(); ++i) {
    if (level[i] < most && powers[i] < 1.3 * square(means[i]) + noise / 2) level[i] = 0;
  }
}

/// From a threshold crossing at `index`, finds where the level is half of what it is further in.
long half_level_index(const std::vector<double>& level, long index, long inwards, long reach) {
  const long last = std::ssize(level) - 1;
  const double half = level[std::clamp(index + inwards * reach, 0L, last)] / 2;
  while (index + inwards >= 0 && index + inwards <= last && level[index] < half) index += inwards;
  return index;
}

}  // namespace

std::optional<CarrierGate::Carrier> CarrierGate::find_carrier_again(const Signal& chunk) const {
  constexpr double kGlanceS = 0.04;
  if (!last_ || !on_at_hz_ || std::abs(last_->offset_hz) < 200 || last_->may_be_spur) return std::nullopt;
  Signal glance = chunk.cut(chunk.end_s() - kGlanceS, chunk.end_s());
  subtract(glance, last_->dc);
  const auto [low_hz, high_hz] = searched_hz();
  const Line line = strongest_line(glance.samples, glance.rate_hz, low_hz, high_hz);
  if (!(line.power > 1000 * line.floor) || std::abs(line.frequency_hz - last_->offset_hz) > 3)
    return std::nullopt;
  return last_;
}

std::pair<double, double> CarrierGate::searched_hz() const {
  if (!tuning_.in_band) return {-tuning_.half_span_hz, tuning_.half_span_hz};
  const BandInfo band = info(*tuning_.center_hz > 200e6 ? Band::homer_243 : Band::homer);
  const double middle_hz = tuning_.offset_hz(band.center_hz);
  return {std::max(-tuning_.half_span_hz, middle_hz - band.search_hz),
          std::min(tuning_.half_span_hz, middle_hz + band.search_hz)};
}

std::optional<CarrierGate::Carrier> CarrierGate::find_carrier(const Signal& chunk) {
  const Complex level = mean(chunk.samples);
  Signal varying = chunk;
  subtract(varying, level);
  const auto [low_hz, high_hz] = searched_hz();
  const double reach_hz = (high_hz - low_hz) / 2;
  // A stream that is already as narrow as the search needs no filter.
  const bool is_narrowed =
      tuning_.in_band && reach_hz > 0 && decimation_for(chunk.rate_hz, 2.56 * reach_hz) > 1;
  const double middle_hz = is_narrowed ? low_hz + reach_hz : 0;
  if (!(reach_hz > 0)) return std::nullopt;
  if (is_narrowed) varying = narrow(varying, middle_hz, 2.56 * reach_hz, reach_hz, 1.56 * reach_hz);
  const LineSearch lines(varying.samples, varying.rate_hz);
  const Line line = likeliest_line(varying, lines, low_hz - middle_hz, high_hz - middle_hz);
  const double floor = std::max(line.floor, 1e-12 * mean_power(chunk.samples) + 1e-30);
  const double noise_density = floor / std::numbers::ln2 * (chunk.end_s() - chunk.start_s);
  const bool dc_in_reach = low_hz <= 0 && high_hz >= 0;
  if (line.power < kLineThreshold * floor) {
    // A plain carrier at 0 Hz differs from the DC offset only by having been switched on.
    if (dc_in_reach && on_at_hz_ && idle_dc_ && std::norm(level - *idle_dc_) > 10 * kLineThreshold * floor) {
      return Carrier{0, *idle_dc_, noise_density};
    }
    idle_dc_ = level;
    return std::nullopt;
  }
  const double offset_hz = middle_hz + line.frequency_hz;
  // A line with a twin across 0 Hz is a sideband of a carrier there.
  const double twin_hz = -offset_hz - middle_hz;
  const bool is_sideband = dc_in_reach && std::abs(offset_hz) > 100 && std::abs(offset_hz) < 2500 &&
                           lines.strongest(twin_hz - 2, twin_hz + 2).power > 0.3 * line.power;
  if (!is_sideband && std::abs(offset_hz) > 100)
    return Carrier{
        offset_hz, idle_dc_.value_or(level), noise_density,
        line.power < kStrongestSpurHz * noise_density && sideband_power(varying, line) < 0.05 * line.power};
  if (!idle_dc_) {
    if (const Complex still = stillest_level(chunk); still != Complex{}) idle_dc_ = still;
  }
  const Complex dc = idle_dc_.value_or(!is_sideband && std::abs(offset_hz) > 10 ? level : 0);
  return Carrier{is_sideband ? 0 : offset_hz, dc, noise_density};
}

std::vector<Span> CarrierGate::scan(const Signal& stream, double from_s, double to_s) {
  Signal chunk = stream.cut(from_s - kMarginS, to_s + kMarginS);
  std::optional<Carrier> carrier = find_carrier_again(chunk);
  if (!carrier && chunk.end_s() - chunk.start_s > 2 * kShortestS) carrier = find_carrier(chunk);
  last_ = carrier;
  const std::optional<double> was_on_at_hz = std::exchange(on_at_hz_, std::nullopt);
  if (!carrier) return {};
  subtract(chunk, carrier->dc);
  const Signal baseband = narrow(chunk, carrier->offset_hz, 8000, 1500, 4000);
  const double rate_hz = baseband.rate_hz;
  const std::vector<Complex> values(baseband.samples.begin(), baseband.samples.end());
  const double strongest = std::ranges::max(magnitudes(values, kLongestAverageS, rate_hz));
  const double wanted_s = kWantedSnr * carrier->noise_density / square(strongest);
  if (!(wanted_s < kLongestAverageS)) return {};
  const double average_s = std::max(wanted_s, 0.25e-3);
  const auto ripple = static_cast<long>(kRippleS * rate_hz / 2);
  std::vector<double> level =
      moving_average(moving_average(magnitudes(values, average_s, rate_hz), ripple), ripple);
  if (average_s < 1e-3)
    blank_spur(values, ripple,
               std::min(0.5 * strongest, std::sqrt(kStrongestSpurHz * carrier->noise_density)),
               carrier->noise_density * rate_hz, level);
  // A plain carrier can be three times the mean of a swept one, and both are on.
  const double noise = std::sqrt(carrier->noise_density / average_s);
  const double threshold =
      std::clamp((average_s > kRippleS ? 3.6 : 2.5) * noise, 0.16 * strongest, 0.5 * strongest);

  std::vector<Span> spans;
  const long size = std::ssize(level);
  for (long first = 0, end = 0; first < size; first = end + 1) {
    for (end = first; end < size && level[end] > threshold;) ++end;
    if (static_cast<double>(end - first) < (kShortestS + average_s) * rate_hz) continue;
    // A radio's spur is never seen to come on.
    if (carrier->may_be_spur && first == 0 && end - first > size / 2 &&
        std::abs(was_on_at_hz.value_or(1e9) - carrier->offset_hz) > 100)
      return {};
    const long reach = std::min((end - first) / 2, std::lround((2 * kRippleS + average_s) * rate_hz));
    const double begin_s = first == 0 ? from_s : baseband.time_s(half_level_index(level, first, 1, reach));
    const double end_s = end == size ? to_s : baseband.time_s(half_level_index(level, end - 1, -1, reach));
    if (std::min(end_s, to_s) <= std::max(begin_s, from_s)) continue;
    // Half a cycle of the slowest tone hides the edge.
    spans.push_back({std::max(begin_s, from_s), std::min(end_s, to_s), 1.7e-3 + average_s / 3,
                     carrier->offset_hz, carrier->dc});
    if (end_s >= to_s) on_at_hz_ = carrier->offset_hz;
  }
  return spans;
}

}  // namespace bb::homer
