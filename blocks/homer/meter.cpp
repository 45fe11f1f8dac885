#include "blocks/homer/meter.h"

#include <fmt/core.h>

#include <algorithm>

#include "blocks/dsp/fft.h"
#include "blocks/dsp/filter.h"
#include "blocks/dsp/spectrum.h"
#include "blocks/dsp/statistics.h"
#include "blocks/homer/sweep_meter.h"

namespace bb::homer {
namespace {

constexpr double kPassHz = 10e3;
constexpr double kStopHz = 14e3;

/// Takes out another carrier beside the homer. The homer's own lines have twins across its carrier.
void remove_spur(const LineSearch& lines, Signal& signal) {
  constexpr double kApartHz = 3000;
  const Line below = lines.strongest(-kStopHz, -kApartHz);
  const Line above = lines.strongest(kApartHz, kStopHz);
  const Line& spur = below.power > above.power ? below : above;
  if (spur.power < std::max(30 * std::min(below.power, above.power), 1e-4 * mean_power(signal.samples)))
    return;
  mix_down(signal, spur.frequency_hz);
  const std::vector<Complex> level =
      moving_average(std::vector<Complex>(signal.samples.begin(), signal.samples.end()),
                     static_cast<long>(0.02 * signal.rate_hz));
  for (long i = 0; i < signal.size(); ++i) signal.samples[i] -= Sample(level[i]);
  mix_down(signal, -spur.frequency_hz);
}

/// Turns the signal so that its carrier is real, and gives the carrier's frequency.
Measurement lock_to_carrier(double coarse_hz, Signal& signal) {
  mix_down(signal, coarse_hz);
  const std::vector<Complex> values(signal.samples.begin(), signal.samples.end());
  const auto half = static_cast<long>(0.015 * signal.rate_hz);
  const std::vector<Complex> carrier = moving_average(moving_average(values, half), half);
  // It is so smooth that every sixteenth value shows each turn.
  constexpr size_t kStep = 16;
  std::vector<Complex> sparse;
  for (size_t i = 0; i < carrier.size(); i += kStep) sparse.push_back(carrier[i]);
  const std::vector<double> sparse_rad = unwrapped_phase(sparse);
  const auto phase_rad = [&](size_t i) {
    return sparse_rad[i / kStep] + std::arg(carrier[i] * std::conj(sparse[i / kStep]));
  };
  for (long i = 0; i < signal.size(); ++i)
    signal.samples[i] *= Sample(std::conj(carrier[i]) / (std::sqrt(std::norm(carrier[i])) + 1e-30));

  LinearFit fit;
  const long block = std::max(1L, std::min(half, signal.size() / 8));
  for (long first = 0; first + block <= signal.size(); first += block) {
    const Complex rest = mean(std::span(signal.samples).subspan(first, block));
    fit.add({1, kTwoPi * static_cast<double>(first) / signal.rate_hz},
            phase_rad(first + block / 2) + std::arg(rest));
  }
  if (!fit.solve()) return {coarse_hz, signal.rate_hz / static_cast<double>(signal.size())};
  return fit.measurement(1).shifted(coarse_hz).widened(0.02);
}

}  // namespace

void StretchMeter::Series::add(Measurement measurement) {
  if (count++ == 0) first = least = greatest = measurement;
  last = measurement;
  if (measurement.value < least.value) least = measurement;
  if (measurement.value > greatest.value) greatest = measurement;
  sum += measurement.value;
  uncertainty_sum += measurement.uncertainty;
}

Measurement StretchMeter::Series::overall() const {
  const double value = sum / count;
  return {value, std::max({uncertainty_sum / count, greatest.value - value, value - least.value})};
}

void StretchMeter::add_parts(const Stretch& piece) {
  if (piece.sweeps()) stretch_.sweeps_up = piece.sweeps_up;
  if (!stretch_.first_middle_s) stretch_.first_middle_s = piece.first_middle_s;
  if (piece.last_middle_s) stretch_.last_middle_s = piece.last_middle_s;
  for (const Part& part : piece.parts) {
    if (stretch_.parts.empty() || stretch_.parts.back().sound != part.sound) {
      stretch_.parts.push_back(part);
    } else {
      stretch_.parts.back().duration_s = part.end_s() - stretch_.parts.back().t_s;
    }
  }
}

void StretchMeter::add(const Signal& stream, const Span& piece) {
  Signal wide = stream.cut(piece.begin_s, piece.end_s);
  subtract(wide, piece.dc);
  Signal envelope = narrow(wide, piece.offset_hz, 32000, kPassHz, kStopHz);
  if (envelope.size() < 16) return;
  const LineSearch lines(envelope.samples, envelope.rate_hz);
  remove_spur(lines, envelope);
  const Measurement offset_hz =
      lock_to_carrier(lines.strongest(-1500, 1500).frequency_hz, envelope).shifted(piece.offset_hz);
  offset_hz_.add(offset_hz);

  // AM leaves the imaginary part to the noise.
  Signal real = envelope;
  double noise = 0;
  for (Sample& sample : real.samples) {
    noise += 2 * square(sample.imag()) / static_cast<double>(real.size());
    sample = sample.real();
  }
  const double noise_density = noise / std::min(envelope.rate_hz, kPassHz + kStopHz);
  const double power = std::max(mean_power(envelope.samples) - noise, std::norm(mean(envelope.samples)));
  noise_density_.add({noise_density, 0});
  const double duration_s = piece.end_s - piece.begin_s;
  mean_power_.add({power, 3 * std::sqrt(2 * noise_density * (power + noise) / duration_s)});

  const ToneTrack track(real, noise_density);
  Stretch heard{.parts = track.parts()};
  Measurements measurements;
  if (heard.sweeps()) {
    measure_sweep(track, heard, measurements);
    if (const auto peak = measure_depth(envelope, track, noise_density, measurements)) peak_.add(*peak);
    const EmissionSpectrum spectrum(wide.samples, {},
                                    {wide.rate_hz, 100, offset_hz.value, tuning_.half_span_hz});
    record_mask_margin(spectrum, mask::kHomer, power, measurements);
    if (tuning_.keeps_traces && !traces_.contains("spectrum"))
      spectrum.add_traces(mask::kHomer, power, traces_);
  }
  if (tuning_.keeps_traces && stretch_.parts.empty()) {
    keep(traces_, "envelope", real_trace({real, piece.begin_s, 0.03, 0.04, 400}));
    keep(traces_, "sound",
         real_trace({real, piece.begin_s, 0, 1.2, std::lround(8000 * std::min(1.2, duration_s)) + 1}));
    Trace sweep;
    for (const Run& run : track.runs()) {
      for (long frame = run.first + ToneTrack::kBlurFrames;
           frame < std::min(1500L, run.end - ToneTrack::kBlurFrames); frame += 3)
        sweep.add(track.time_s(static_cast<double>(frame)) - piece.begin_s, track.pitch_hz(frame));
    }
    keep(traces_, "sweep", std::move(sweep));
  }
  add_parts(heard);
  for (const auto& [quantity, measurement] : measurements) series_[quantity].add(measurement);
}

Event StretchMeter::finish(const Span& whole) const {
  Event event{.content = stretch_,
              .t_s = whole.begin_s,
              .duration_s = whole.end_s - whole.begin_s,
              .start_uncertainty_s = whole.uncertainty_s,
              .end_uncertainty_s = whole.uncertainty_s,
              .traces = traces_};
  if (const double swept_s = stretch_.time_s(Sound::sweep); swept_s > 0 && swept_s < event.duration_s - 0.5) {
    event.notes.push_back(
        phrase("it sweeps for only {:.1f} s of its {:.1f} s, and its sweep is measured on those", swept_s,
               event.duration_s));
  }
  if (offset_hz_.count == 0) return event;
  for (const auto& [quantity, series] : series_) {
    event.measurements[quantity] = info(quantity).has(kLeastIsWorst)      ? series.least
                                   : info(quantity).has(kGreatestIsWorst) ? series.greatest
                                                                          : series.overall();
  }
  event.measurements[Quantity::length_s] = {event.duration_s, std::numbers::sqrt2 * whole.uncertainty_s};
  const Measurement offset_hz = offset_hz_.overall();
  record_frequency(tuning_, offset_hz, event);
  auto& stretch = std::get<Stretch>(event.content);
  stretch.first_shift_hz = offset_hz_.first.shifted(-offset_hz.value);
  stretch.last_shift_hz = offset_hz_.last.shifted(-offset_hz.value);

  const Measurement power = mean_power_.overall();
  record_power(power.value, power.uncertainty / power.value, noise_density_.overall().value, event);
  // The limit is on the peak power (EPIRB C.3 b), so that is the one to report.
  if (peak_.count > 0) {
    const Measurement peak = peak_.overall();
    event.measurements[Quantity::mean_power_dbfs] = event.measurements[Quantity::power_dbfs];
    event.measurements[Quantity::power_dbfs] = {
        to_db(square(peak.value)), -to_db(square(1 - std::min(0.9, peak.uncertainty / peak.value)))};
  }
  return event;
}

}  // namespace bb::homer
