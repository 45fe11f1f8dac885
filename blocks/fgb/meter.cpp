#include "blocks/fgb/meter.h"

#include <algorithm>

#include "blocks/dsp/edge.h"
#include "blocks/dsp/filter.h"
#include "blocks/dsp/kernels.h"
#include "blocks/dsp/peak_hold.h"
#include "blocks/dsp/spectrum.h"
#include "blocks/dsp/statistics.h"
#include "blocks/fgb/constants.h"
#include "blocks/fgb/edge_meter.h"
#include "blocks/fgb/phase_meter.h"

namespace bb::fgb {
namespace {

constexpr double kRampReachS = 0.03;
constexpr double kEdgeStepS = 0.5e-3;
/// Below this the power ramps are lost in the noise.
constexpr double kLeastRampCn0Dbhz = 43;
/// Twice a usual power ramp.
constexpr double kBlurredS = 2e-3;

/// Walks back through the carrier, adding it up in phase, to where it begins.
double find_carrier_start(const Integrator& signal, const Demodulation& heard, double limit_s) {
  constexpr double kStrideS = 0.2e-3;
  constexpr double kQuietS = 0.02;
  Complex carrier = heard.amplitude * phasor(heard.track.at(heard.clock.start_s));
  double start_s = heard.clock.start_s;
  double sum = 0;
  double most = 0;
  for (int step = 1; most - sum < kQuietS * heard.amplitude / 2; ++step) {
    const double t_s = heard.clock.start_s - step * kStrideS;
    if (t_s < limit_s - kStrideS) break;
    const Complex part = signal.average(t_s, t_s + kStrideS);
    sum += kStrideS * (std::real(part * std::conj(carrier)) / std::abs(carrier) - heard.amplitude / 2);
    carrier += 0.02 * (part - carrier);
    if (sum > most) {
      most = sum;
      start_s = std::max(t_s, limit_s);
    }
  }
  return start_s;
}

std::vector<Plateau> find_plateaus(const Integrator& signal, const Demodulation& heard,
                                   const std::vector<bool>& halves) {
  std::vector<Plateau> plateaus;
  const double half_s = heard.clock.bit_s / 2;
  for (int k = 2 * heard.track.first_bit + 4; k < 0; ++k)
    plateaus.push_back({heard.clock.time_s(0.5 * k + 0.25), k < -1 ? half_s : kPlateauPart * half_s, 0});
  for (size_t k = 0; k < halves.size(); ++k) {
    plateaus.push_back({heard.clock.time_s(0.5 * k + 0.25), kPlateauPart * half_s, halves[k] ? 1 : -1});
  }
  // Each phase is measured from the mean of its kind, where noise disturbs it linearly.
  std::vector<Complex> values;
  std::array<Complex, 3> means;
  std::array<double, 3> counts{};
  for (const Plateau& p : plateaus) {
    values.push_back(signal.average(p.t_s - p.length_s / 2, p.t_s + p.length_s / 2) *
                     phasor(-heard.track.at(p.t_s)));
    means[p.level + 1] += values.back();
    ++counts[p.level + 1];
  }
  std::vector<Complex> ratios;
  double scatter = 0;
  for (size_t k = 0; k < plateaus.size(); ++k) {
    const Complex usual = means[plateaus[k].level + 1] / counts[plateaus[k].level + 1];
    ratios.push_back(std::norm(usual) > 0 ? values[k] / usual : 0);
    scatter += std::norm(ratios[k] - 1.0) / static_cast<double>(plateaus.size());
  }
  for (size_t k = 0; k < plateaus.size(); ++k) {
    Plateau& p = plateaus[k];
    const Complex usual = means[p.level + 1] / counts[p.level + 1];
    // Well above the noise the angle itself is better, as it does not change with the level.
    p.phase_rad =
        heard.track.at(p.t_s) + std::arg(usual) + (scatter < 0.15 ? std::arg(ratios[k]) : ratios[k].imag());
    p.amplitude = ratios[k].real() * std::abs(usual);
  }
  return plateaus;
}

/// From the third differences of the bits' amplitudes, which a level that fades hardly touches.
double noise_density_of(std::span<const Plateau> plateaus) {
  double sum = 0;
  double count = 0;
  for (size_t k = 0; k + 8 <= plateaus.size(); k += 2) {
    double difference = 0;
    double variance = 0;
    for (size_t i = 0; i < 8; ++i) {
      const double weight = std::array{1, -3, 3, -1}[i / 2];
      difference += weight * plateaus[k + i].amplitude;
      variance += square(weight) / plateaus[k + i].length_s;
    }
    sum += square(difference) / variance;
    ++count;
  }
  return 2 * sum / count;
}

/// The mean frequency over 100 ms of the message, free of the modulation.
std::optional<Measurement> mean_frequency_hz(const std::vector<Plateau>& plateaus, double from_s) {
  LinearFit fit;
  for (const Plateau& p : plateaus) {
    if (p.t_s >= from_s && p.t_s < from_s + 0.1)
      fit.add({1, p.t_s - from_s, static_cast<double>(p.level)}, p.phase_rad);
  }
  if (plateaus.back().t_s < from_s + 0.098 || !fit.solve()) return std::nullopt;
  return fit.measurement(1).scaled(1 / kTwoPi);
}

class BurstMeter {
 public:
  BurstMeter(const Signal& signal, const Demodulation& heard, const Tuning& tuning, Event& event)
      : signal_(signal), heard_(heard), tuning_(tuning), event_(event), burst_{signal, heard.clock} {
    mix_down(burst_.signal, heard.offset_hz);
    if (heard.inverted) conjugate(burst_.signal);
    for (int number = 1; number <= std::min(heard.bits.size(), heard.bits_recorded); ++number) {
      burst_.halves.insert(burst_.halves.end(), {heard.bits.bit(number), !heard.bits.bit(number)});
    }
  }

  void run() {
    const Integrator integrator(burst_.signal);
    const double power = square(heard_.amplitude);
    event_.t_s = find_carrier_start(integrator, heard_, signal_.start_s);
    const double last_bits = static_cast<double>(burst_.halves.size()) / 2;
    event_.duration_s =
        find_power_edge(integrator, heard_.clock.time_s(last_bits - 16), signal_.end_s(), power, kEdgeStepS) -
        event_.t_s;
    event_.start_uncertainty_s = event_.end_uncertainty_s = kRampReachS;
    if (!measure_plateaus(find_plateaus(integrator, heard_, burst_.halves))) return;
    const double half_span_hz = tuning_.half_span_hz - std::abs(heard_.offset_hz);
    const auto modulation_start_s = measure_edges(burst_, half_span_hz, event_.measurements);
    if (*event_.cn0_dbhz >= kLeastRampCn0Dbhz) {
      measure_power_ramps(modulation_start_s);
    } else {
      event_.duration_s = heard_.clock.time_s(last_bits) - event_.t_s;
      event_.cut_at_end =
          heard_.bits_recorded < heard_.bits.size() || event_.end_s() > signal_.end_s() - kRampReachS;
      event_.measurements[Quantity::length_s] = {event_.duration_s, 2 * kRampReachS};
    }
    measure_spectrum();
    if (!tuning_.effort.keeps_traces) return;
    const double reference = square(burst_.amplitude);
    keep(event_.traces, "phase", phase_trace({burst_.signal, event_.t_s, 0, event_.duration_s, 8000}));
    keep(event_.traces, "power",
         power_trace({burst_.signal, event_.t_s, -0.03, event_.duration_s + 0.03, 600}, reference));
    keep(event_.traces, "power_rise", power_trace({burst_.signal, event_.t_s, -8e-3, 4e-3, 200}, reference));
  }

 private:
  /// One parabola gives the frequency and its drift; then the carrier is taken out of the burst.
  bool measure_plateaus(std::vector<Plateau> plateaus) {
    const double middle_s = event_.t_s + std::min(event_.duration_s, 0.6) / 2;
    const bool has_carrier = plateaus.front().level == 0;
    LinearFit fit;
    LinearFit amplitude;
    for (const Plateau& p : plateaus) {
      const double t_s = p.t_s - middle_s;
      const double level = p.level;
      if (has_carrier) {
        fit.add({1, t_s, square(t_s), level, std::abs(level)}, p.phase_rad, p.length_s);
      } else {
        fit.add({1, t_s, square(t_s), level}, p.phase_rad, p.length_s);
      }
      amplitude.add({1}, p.amplitude, p.length_s);
    }
    if (!fit.solve() || !amplitude.solve() || !(amplitude.value(0) > 0)) return false;
    burst_.amplitude = amplitude.value(0);
    const double power = square(burst_.amplitude);
    record_power(power, 2 * amplitude.measurement(0).uncertainty / burst_.amplitude,
                 noise_density_of(plateaus), event_);
    burst_.cn0_hz = from_db(*event_.cn0_dbhz);

    const double sense = heard_.inverted ? -1 : 1;
    const Measurement residual_hz = fit.measurement(1).scaled(1 / kTwoPi);
    // A drifting carrier's frequency depends on where the middle is taken to be.
    const double drift_hz = fit.value(2) / kPi * (2e-3 + 200 / burst_.cn0_hz);
    record_frequency(
        tuning_, residual_hz.scaled(sense).shifted(heard_.offset_hz).widened(drift_hz).widened(1e-3), event_);
    event_.measurements[Quantity::drift_hz_per_s] = fit.measurement(2).scaled(1 / kPi);
    // Two adjacent 100 ms from bit 23, as differences from `frequency_hz`.
    const double first_s = heard_.clock.time_s(22);
    for (const auto& [quantity, from_s] :
         {std::pair{Quantity::f2_offset_hz, first_s}, std::pair{Quantity::f3_offset_hz, first_s + 0.1}}) {
      if (const auto hz = mean_frequency_hz(plateaus, from_s))
        event_.measurements[quantity] = hz->shifted(-residual_hz.value);
    }

    const auto parabola_rad = [&](double t_s) {
      return fit.value(0) + (fit.value(1) + fit.value(2) * (t_s - middle_s)) * (t_s - middle_s);
    };
    for (Plateau& p : plateaus) p.phase_rad -= parabola_rad(p.t_s);
    const Deviation deviation =
        measure_deviation(plateaus, 1 / (2 * burst_.cn0_hz * kPlateauPart * heard_.clock.bit_s));
    deviation.record(event_.measurements);
    burst_.phase_pos_rad = deviation.positive_rad();
    burst_.phase_neg_rad = deviation.negative_rad();
    burst_.lean_uncertainty_rad = deviation.lean_rad.value_or(Measurement{}).uncertainty;

    const PhaseTrack wander = {
        heard_.clock, static_cast<int>(burst_.halves.size() / 2) - static_cast<int>(plateaus.size() / 2),
        deviation.carrier_rad};
    std::vector<float> turns(burst_.signal.size());
    for (long i = 0; i < burst_.signal.size(); ++i) {
      const double t_s = burst_.signal.time_s(static_cast<double>(i));
      turns[i] = static_cast<float>((parabola_rad(t_s) + wander.at(t_s)) * (-1 / kTwoPi));
    }
    rotate(burst_.signal.samples, turns);
    return burst_.phase_pos_rad - burst_.phase_neg_rad > 0.1;
  }

  void measure_power_ramps(std::optional<Measurement> modulation_start_s) {
    const double coherent_s = std::clamp(10 / burst_.cn0_hz, 10e-6, 400e-6);
    auto on = measure_ramp(burst_.signal, {event_.t_s, true, kRampReachS, coherent_s, true});
    auto off = measure_ramp(burst_.signal, {event_.end_s(), false, kRampReachS, coherent_s, true});
    // The filter of a capture that begins or ends within the burst makes a ramp of its own.
    const double filter_s = 12 / signal_.rate_hz;
    if (on && on->half.t_s < signal_.start_s + filter_s) on.reset();
    if (off && off->half.t_s > signal_.end_s() - filter_s) off.reset();
    const double end_s = off ? off->full.t_s : event_.end_s();
    // A ramp this near the stream's edge cannot be told from none.
    constexpr double kEdgeS = 0.003;
    event_.cut_at_start = !on && event_.t_s < signal_.start_s + kEdgeS;
    event_.cut_at_end = !off && end_s > signal_.end_s() - kEdgeS;
    if (event_.cut_at_start) event_.t_s = signal_.start_s;
    if (on) {
      // Where noise blurs the ramp's shoulder, the coherent carrier places the start better.
      const bool blurred = on->full.latest_s - on->full.earliest_s > kBlurredS;
      event_.t_s = std::max(signal_.start_s, blurred ? std::clamp(event_.t_s + kBlurredS / 4,
                                                                  on->full.earliest_s, on->full.latest_s)
                                                     : on->full.t_s);
    }
    event_.duration_s = end_s - event_.t_s;
    const auto uncertainty_s = [](const std::optional<PowerRamp>& ramp) {
      return ramp ? std::max(ramp->half.latest_s - ramp->half.t_s, ramp->half.t_s - ramp->half.earliest_s) +
                        ramp->duration_s.value
                  : kRampReachS;
    };
    event_.start_uncertainty_s = uncertainty_s(on);
    event_.end_uncertainty_s = uncertainty_s(off);

    Measurements& measurements = event_.measurements;
    if (on) measurements[Quantity::power_rise_s] = on->duration_s;
    if (on && modulation_start_s)
      measurements[Quantity::carrier_s] = time_between(on->full, Instant::of(*modulation_start_s));
    if (on && off) {
      measurements[Quantity::length_s] = time_between(on->full, off->full);
    } else {
      measurements[Quantity::least_length_s] = {event_.duration_s, kRampReachS};
    }
  }

  void measure_spectrum() {
    const double end_s = heard_.clock.time_s(static_cast<double>(burst_.halves.size()) / 2);
    const auto emission = signal_.between(heard_.clock.start_s, end_s);
    const auto idle = signal_.between(signal_.start_s, event_.t_s - kRampReachS);
    const EmissionSpectrum::Setup setup = {signal_.rate_hz, 100, heard_.offset_hz, tuning_.half_span_hz};
    const EmissionSpectrum spectrum(emission, idle, setup);
    // From just after the power has risen, so that the plain carrier is held too.
    if (tuning_.effort.holds_peaks)
      record_held_margin(signal_.between(event_.t_s + 5e-3, end_s), idle, setup,
                         event_.iq_swapped ? std::nullopt : tuning_.center_hz, mask::kFgbHold,
                         square(burst_.amplitude), event_.measurements);
    record_mask_margin(spectrum, mask::kFgb, square(burst_.amplitude), event_.measurements);
    if (tuning_.effort.keeps_traces) spectrum.add_traces(mask::kFgb, square(burst_.amplitude), event_.traces);
    if (spectrum.covers(15e3))
      event_.measurements[Quantity::occupied_bandwidth_hz] = spectrum.occupied_bandwidth_hz(24e3);
  }

  const Signal& signal_;
  const Demodulation& heard_;
  const Tuning& tuning_;
  Event& event_;
  SteadyBurst burst_;
};

}  // namespace

void measure(const Signal& signal, const Demodulation& demodulation, const Tuning& tuning, Event& event) {
  BurstMeter(signal, demodulation, tuning, event).run();
}

}  // namespace bb::fgb
