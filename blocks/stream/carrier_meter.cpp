#include "blocks/stream/carrier_meter.h"

#include "blocks/dsp/fft.h"
#include "blocks/dsp/filter.h"
#include "blocks/dsp/spectrum.h"
#include "blocks/dsp/statistics.h"

namespace bb {

std::optional<Measurement> line_frequency_hz(Signal signal, double low_hz, double high_hz) {
  constexpr double kBlockS = 0.01;
  const double near_hz = strongest_line(signal.samples, signal.rate_hz, low_hz, high_hz).frequency_hz;
  mix_down(signal, near_hz);
  const Integrator integrator(signal);
  std::vector<Complex> blocks(static_cast<size_t>((signal.end_s() - signal.start_s) / kBlockS));
  for (size_t k = 0; k < blocks.size(); ++k) {
    const double t_s = signal.start_s + static_cast<double>(k) * kBlockS;
    blocks[k] = integrator.average(t_s, t_s + kBlockS);
  }
  LinearFit fit;
  const std::vector<double> phases_rad = unwrapped_phase(blocks);
  for (size_t k = 0; k < blocks.size(); ++k) fit.add({1, static_cast<double>(k) * kBlockS}, phases_rad[k]);
  if (!fit.solve()) return std::nullopt;
  // A steady drift bends the phase into a parabola, and the frequency at each end is off by so much.
  const double bend_hz = 12 * std::sqrt(1.25 * fit.variance()) / kTwoPi / (signal.end_s() - signal.start_s);
  return fit.measurement(1).scaled(1 / kTwoPi).shifted(near_hz).widened(std::hypot(0.02, bend_hz));
}

std::optional<Measurement> out_of_band_dbc(Signal stream, const CarrierPlace& place) {
  constexpr double kDeepestDb = 120;
  // A radio's synthesiser and its mains may put lines this strong beside any carrier.
  constexpr double kRadiosSidebandsDbc = -50;
  if (place.radio_hz == 0 && std::abs(place.carrier_hz) > 100) {
    // The radio's DC spike and its mirror image of the carrier would hide all else.
    subtract(stream, mean(stream.samples));
    Complex squares;
    for (const Sample sample : stream.samples) squares += Complex(sample * sample);
    const Sample imbalance(squares / (2 * static_cast<double>(stream.size()) * mean_power(stream.samples)));
    for (Sample& sample : stream.samples) sample -= imbalance * std::conj(sample);
  }
  const EmissionSpectrum spectrum(
      stream.samples, {}, {stream.rate_hz, 100, place.carrier_hz, place.half_span_hz, place.radio_hz});
  if (!spectrum.covers(place.far_hz)) return std::nullopt;
  const MaskPoint zone[] = {{place.near_hz, 0}, {place.far_hz, 0}};
  const auto margin_db = spectrum.mask_margin_db(zone, place.power, kDeepestDb);
  if (!margin_db) return std::nullopt;
  const double least_dbc = -margin_db->high();
  return Measurement::between(least_dbc > kRadiosSidebandsDbc ? least_dbc : -kDeepestDb, -margin_db->low());
}

}  // namespace bb
