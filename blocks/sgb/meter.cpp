#include "blocks/sgb/meter.h"

#include <algorithm>

#include "blocks/dsp/edge.h"
#include "blocks/dsp/filter.h"
#include "blocks/dsp/kernels.h"
#include "blocks/dsp/spectrum.h"
#include "blocks/dsp/statistics.h"
#include "blocks/sgb/replica.h"
#include "blocks/sgb/scatter_meter.h"
#include "blocks/stream/rough_reading.h"

namespace bb::sgb {
namespace {

constexpr double kPreambleS = kPreambleChips / kChipRateHz;

using Errors = std::vector<SymbolError>;

/// Parameters: the delay of I and of Q at `middle_s`, its rate, and half its second derivative.
LinearFit fit_delay(const Errors& errors, double middle_s, double until_s) {
  LinearFit fit;
  for (const SymbolError& e : errors) {
    const double x = e.t_s - middle_s;
    if (e.t_s < until_s)
      fit.add({e.arm == kI ? 1.0 : 0.0, e.arm == kQ ? 1.0 : 0.0, x, square(x)}, e.delay_chips);
  }
  return fit;
}

LinearFit fit_phase(const Errors& errors, double middle_s, double reach_s) {
  LinearFit fit;
  for (const SymbolError& e : errors) {
    const double x = e.t_s - middle_s;
    if (std::abs(x) <= reach_s) fit.add({1, x, square(x)}, e.gain.imag());
  }
  return fit;
}

struct Fits {
  LinearFit delay;
  LinearFit phase;
  LinearFit gain;

  bool solve(const Errors& errors) {
    delay = fit_delay(errors, 0.5, 2);
    phase = fit_phase(errors, 0.5, 1);
    gain = {};
    for (const SymbolError& e : errors)
      gain.add({e.arm == kI ? 1.0 : 0.0, e.arm == kQ ? 1.0 : 0.0}, e.gain.real());
    return delay.solve() && phase.solve() && gain.solve() && gain.value(kI) > -1 && gain.value(kQ) > -1;
  }

  /// What is left after so small a step is of its second order.
  bool is_settled() const {
    return std::abs(delay.value(kI)) + std::abs(delay.value(kQ)) + std::abs(delay.value(2)) +
                   std::abs(delay.value(3)) <
               5e-3 &&
           std::abs(gain.value(kI)) + std::abs(gain.value(kQ)) + std::abs(phase.value(0)) +
                   std::abs(phase.value(1)) + std::abs(phase.value(2)) <
               2e-2;
  }

  void apply(Replica& replica) const {
    replica.chip_terms[0] -= delay.value(kI);
    replica.chip_terms[1] -= delay.value(2);
    replica.chip_terms[2] -= delay.value(3);
    replica.iq_offset_chips += delay.value(kQ) - delay.value(kI);
    // The phase errors were measured against the old gains.
    const double strength = 1 + (gain.value(kI) + gain.value(kQ)) / 2;
    for (size_t i = 0; i < 3; ++i) replica.phase_terms[i] += phase.value(i) / strength;
    for (const Arm arm : {kI, kQ}) replica.gains[arm] *= 1 + gain.value(arm);
  }
};

/// The errors again, with the wander of the carrier's phase taken out. A wrong phase lets each arm into the
/// other's delay. Where the wander is lost in the noise, they stay as they are.
Errors steadied(Signal baseband, Replica replica, const Errors& errors) {
  std::vector<Complex> gains(kSymbols);
  double wander = 0;
  double noise = 0;
  for (const SymbolError& e : errors) {
    gains[std::clamp(static_cast<int>(e.t_s * kSymbols), 0, kSymbols - 1)] += 1.0 + e.gain;
    wander += square(e.gain.imag()) / static_cast<double>(errors.size());
    noise += std::norm(e.noise) / static_cast<double>(errors.size());
  }
  if (wander < 3 * noise + square(0.005)) return errors;
  const std::vector<double> phases_rad = unwrapped_phase(moving_average(gains, 1));
  std::vector<float> turns(baseband.size());
  for (long i = 0; i < baseband.size(); ++i) {
    const double symbols = std::clamp(
        (baseband.time_s(static_cast<double>(i)) - replica.origin_s) * kSymbols - 0.5, 0.0, kSymbols - 1.001);
    const auto whole = static_cast<size_t>(symbols);
    turns[i] = static_cast<float>((phases_rad[whole] + (symbols - static_cast<double>(whole)) *
                                                           (phases_rad[whole + 1] - phases_rad[whole])) *
                                  (-1 / kTwoPi));
  }
  rotate(baseband.samples, turns);
  return replica.compare(baseband);
}

// 2.3.1.2. The floors are for the replica's pulse differing from the beacon's.
void record_chip_clock(const Replica& replica, const Errors& errors, Measurements& measurements) {
  LinearFit delay = fit_delay(errors, 0.5, 2);
  if (!delay.solve()) return;
  const double rate_hz = replica.chip_terms[1];
  const double drift_hz_per_s = 2 * replica.chip_terms[2];
  measurements[Quantity::chip_rate_hz] = delay.measurement(2).scaled(-1).shifted(rate_hz).widened(0.005);
  measurements[Quantity::chip_drift_hz_per_s] =
      delay.measurement(3).scaled(-2).shifted(drift_hz_per_s).widened(0.03);
  measurements[Quantity::iq_offset_chips] =
      delay.combination({-1, 1}).shifted(replica.iq_offset_chips).widened(0.002);
  LinearFit preamble = fit_delay(errors, kPreambleS / 2, kPreambleS);
  if (!preamble.solve()) return;
  measurements[Quantity::preamble_chip_rate_hz] =
      preamble.measurement(2)
          .scaled(-1)
          .shifted(rate_hz + drift_hz_per_s * (kPreambleS / 2 - 0.5))
          .widened(0.02);
  measurements[Quantity::preamble_chip_drift_hz_per_s] =
      preamble.measurement(3).scaled(-2).shifted(drift_hz_per_s).widened(0.1);
}

/// The greatest change of frequency within any 166.7 ms, as a fraction of the carrier (2.3.1.1).
std::optional<Measurement> short_term_change(const Replica& replica, const Errors& errors) {
  double least = 0;
  double most = 0;
  for (int window = 1; window < 12; ++window) {
    LinearFit fit = fit_phase(errors, window * kPreambleS / 2, kPreambleS / 2);
    if (!fit.solve()) return std::nullopt;
    const Measurement change =
        fit.measurement(2).shifted(replica.phase_terms[2]).scaled(kPreambleS / kPi / kCarrierHz);
    // Widened for being the worst of eleven.
    least = std::max(least, std::abs(change.value) - 1.6 * change.uncertainty);
    most = std::max(most, std::abs(change.value) + change.uncertainty);
  }
  return Measurement::between(least, most).widened(1e-11);
}

/// The despread symbols, I's ideal being 1.
Trace constellation(const Errors& errors, const Bits& sent, double iq_ratio) {
  std::vector<Complex> points(kSymbols);
  for (const SymbolError& e : errors) {
    const int symbol = std::clamp(static_cast<int>(e.t_s * kSymbols), 0, kSymbols - 1);
    const bool is_one =
        symbol >= kPreambleSymbols && sent.bit(2 * (symbol - kPreambleSymbols) + (e.arm == kI ? 1 : 2));
    points[symbol] +=
        (is_one ? -1.0 : 1.0) * (1.0 + e.gain) * (e.arm == kI ? Complex(1) : Complex(0, iq_ratio));
  }
  Trace trace;
  for (const Complex point : points) trace.add(point.real(), point.imag());
  return trace;
}

void measure_ramps(const Signal& baseband, Event& event) {
  const double nominal_end_s = event.end_s();
  // A burst that runs on past its last chip is followed as far as the signal reaches.
  const auto on = measure_ramp(baseband, {event.t_s, true, 0.01, 0, true});
  auto off = measure_ramp(baseband, {nominal_end_s, false, 0.01, 0, true});
  if (!off) off = measure_ramp(baseband, {nominal_end_s + 0.02, false, 0.025, 0, true});
  // The first and the last pulse hide what happens within a chip or two.
  constexpr double kPulseS = 2 / kChipRateHz;
  if (on) event.measurements[Quantity::power_rise_s] = on->duration_s.widened(kPulseS);
  if (off) event.measurements[Quantity::power_fall_s] = off->duration_s.widened(kPulseS);
  if (on && off) event.measurements[Quantity::length_s] = time_between(on->full, off->full).widened(kPulseS);
  constexpr double kBeyondS = 0.04;
  if (!off && baseband.end_s() > nominal_end_s + kBeyondS && event.cn0_dbhz > 65 &&
      mean_power(baseband.between(nominal_end_s, nominal_end_s + kBeyondS)) >
          0.8 * mean_power(baseband.between(event.t_s, nominal_end_s)))
    event.measurements[Quantity::least_length_s] = {event.duration_s + kBeyondS, kBeyondS / 2};
  if (off && off->half.earliest_s > nominal_end_s + 1e-3) event.duration_s = off->half.t_s - event.t_s;
}

void measure_spectrum(const Signal& signal, double carrier_hz, double power, const Tuning& tuning,
                      Event& event) {
  const EmissionSpectrum spectrum(signal.between(event.t_s, event.end_s()),
                                  signal.between(signal.start_s, event.t_s - 0.025),
                                  {signal.rate_hz, 100, carrier_hz, tuning.half_span_hz});
  record_mask_margin(spectrum, mask::kSgb, power, event.measurements);
  if (tuning.effort.keeps_traces) spectrum.add_traces(mask::kSgb, power, event.traces);
  // Nearly all that lies outside the band lies within this reach.
  constexpr double kReachHz = 75e3;
  const Measurement outside = spectrum.fraction_outside(carrier_hz - 50e3, carrier_hz + 50e3, 100e3);
  if (spectrum.covers(kReachHz)) {
    // A half-sine's far sidelobes hold another 0.2 %, which the recording may lack.
    event.measurements[Quantity::out_of_band_fraction] =
        Measurement::between(outside.low(), outside.high() + 0.3 * std::abs(outside.value));
    event.measurements[Quantity::occupied_bandwidth_hz] = spectrum.occupied_bandwidth_hz(100e3);
  }
}

/// No replica fits a burst whose Q arm is not the standard's.
void measure_without_replica(const Signal& signal, const Signal& baseband, const Demodulation& heard,
                             const Tuning& tuning, Event& event) {
  const double total = mean_power(baseband.between(event.t_s, event.end_s()));
  const double noise =
      std::min(0.9 * total, mean_power(baseband.between(baseband.start_s, event.t_s - 0.025)));
  record_power(total - noise, 0.02 + 0.05 * noise / (total - noise), noise / baseband.rate_hz, event);
  const double residual_hz =
      (heard.phases_rad.back() - heard.phases_rad.front()) / kTwoPi * kSymbols / (kSymbols - 1);
  record_frequency(tuning, {heard.offset_hz + residual_hz, 2}, event);
  if (event.cut_at_start || event.cut_at_end) return;
  measure_spectrum(signal, heard.offset_hz, total - noise, tuning, event);
}

}  // namespace

void measure(const Signal& signal, const Demodulation& heard, const Tuning& tuning, Event& event) {
  event.t_s = heard.start_s;
  event.duration_s = std::min(kChips / heard.chip_rate_hz, signal.end_s() - event.t_s);
  event.start_uncertainty_s = event.end_uncertainty_s = 0.5e-3;
  event.cut_at_end = heard.symbols_recorded < kSymbols;
  event.cut_at_start = heard.start_s < signal.start_s - 1e-3;
  if (tuning.effort.only_reads)
    return record_roughly(tuning, {heard.offset_hz, 100}, signal.between(event.t_s, event.end_s()), event);
  Signal baseband = signal;
  mix_down(baseband, heard.offset_hz);
  if (heard.inverted) conjugate(baseband);
  if (!heard.has_q) return measure_without_replica(signal, baseband, heard, tuning, event);

  // A bit that was sent wrong is measured as sent; one that noise turned, as corrected.
  Bits sent = heard.bits;
  for (const int number : event.beacon()->corrected_bits) {
    if (std::abs(heard.llr[number - 1]) < 15) sent.flip(number);
  }
  Replica replica(baseband, heard, sent);
  Errors errors;
  Fits fits;
  for (int pass = 0; pass < 5 && !(pass == 4 && fits.is_settled()); ++pass) {
    if (pass > 0) fits.apply(replica);
    if (pass == 2) replica.choose_pulse(baseband);
    errors = replica.compare(baseband, pass < 3);
    if (!fits.solve(errors)) return;
  }
  const double shift_s = (fits.delay.value(kI) - replica.chips_at(0)) / kChipRateHz;
  event.t_s += shift_s;

  const double idle_power = mean_power(baseband.between(baseband.start_s, event.t_s - 0.025));
  const double noise = baseband.start_s < event.t_s - 0.05 ? std::min(idle_power, replica.residual_power)
                                                           : replica.residual_power;
  // What the replica leaves unexplained is power too.
  const double power =
      replica.power() + (replica.residual_power - noise > 0.05 * noise ? replica.residual_power - noise : 0);
  record_power(power, 1.5 * fits.gain.measurement(kI).uncertainty + 0.01, noise / baseband.rate_hz, event);
  const Measurement residual_hz =
      fits.phase.measurement(1).shifted(replica.phase_terms[1]).scaled((heard.inverted ? -1 : 1) / kTwoPi);
  record_frequency(tuning, residual_hz.shifted(heard.offset_hz).widened(0.002), event);
  if (event.cut_at_start || event.cut_at_end) return;

  Measurements& measurements = event.measurements;
  record_chip_clock(replica, steadied(baseband, replica, errors), measurements);
  measure_scatter(replica, errors, heard.inverted ? -heard.offset_hz : heard.offset_hz, measurements);
  if (const auto change = short_term_change(replica, errors)) measurements[Quantity::short_term] = *change;
  if (tuning.effort.keeps_traces) {
    keep(event.traces, "constellation", constellation(errors, sent, replica.gains[kQ] / replica.gains[kI]));
    keep(event.traces, "power", power_trace({baseband, event.t_s, -0.05, 1.05, 600}, power));
  }
  measure_ramps(replica.without_ripple(std::move(baseband)), event);
  measure_spectrum(signal, heard.offset_hz, power, tuning, event);
}

}  // namespace bb::sgb
