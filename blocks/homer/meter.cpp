#include "blocks/homer/meter.h"

#include <algorithm>

#include "blocks/dsp/fft.h"
#include "blocks/dsp/filter.h"
#include "blocks/dsp/peak_hold.h"
#include "blocks/dsp/spectrum.h"
#include "blocks/dsp/statistics.h"
#include "blocks/homer/carrier_meter.h"
#include "blocks/homer/depth_meter.h"
#include "blocks/homer/sweep_meter.h"

namespace bb::homer {
namespace {

constexpr double kPassHz = 10e3;
constexpr double kStopHz = 14e3;

/// Takes out another carrier beside the homer. The homer's own lines have twins across its carrier.
void remove_spur(Signal& signal) {
  constexpr double kApartHz = 3000;
  const LineSearch lines(signal.between(signal.start_s, signal.start_s + 0.25), signal.rate_hz);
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

}  // namespace

void StretchMeter::Series::add(Measurement measurement) {
  if (count++ == 0) first = least = greatest = minimum = maximum = measurement;
  last = measurement;
  if (measurement.value < least.value) least = measurement;
  if (measurement.value > greatest.value) greatest = measurement;
  minimum = Measurement::between(std::min(minimum.low(), measurement.low()),
                                 std::min(minimum.high(), measurement.high()));
  maximum = Measurement::between(std::max(maximum.low(), measurement.low()),
                                 std::max(maximum.high(), measurement.high()));
  sum += measurement.value;
  uncertainty_sum += measurement.uncertainty;
}

Measurement StretchMeter::Series::overall() const {
  const double value = sum / count;
  return {value, std::max({uncertainty_sum / count, greatest.value - value, value - least.value})};
}

void StretchMeter::add(const Stretch& piece, const Measurements& measurements) {
  for (const auto& [quantity, measurement] : measurements) series_[quantity].add(measurement);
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

void StretchMeter::measure_mask(const MaskView& near, const Span& piece, const Wide* whole, double power,
                                Measurements& measurements) {
  const EmissionSpectrum spectrum(near.emission, near.idle, near.setup());
  record_mask_margin(spectrum, mask::kHomer, power, measurements);
  if (tuning_.effort.keeps_traces && !traces_.contains("spectrum"))
    spectrum.add_traces(mask::kHomer, power, traces_);
  const MaskView widest =
      whole == nullptr
          ? near
          : MaskView{whole->stream.between(piece.begin_s, piece.end_s), whole->idle.samples, whole->tuning,
                     near.carrier_hz + *tuning_.center_hz - *whole->tuning.center_hz};
  if (whole != nullptr) far_mask_.add(widest, mask::kHomer.needed_hz, power);
  measurements[Quantity::mask_reach_hz] = {
      std::min(mask::kHomerReachHz, widest.tuning.half_span_hz - std::abs(widest.carrier_hz)), 100};
  if (tuning_.effort.holds_peaks)
    record_held_margin(widest.emission, widest.idle, widest.setup(), widest.tuning.center_hz,
                       mask::kHomerHold, power, measurements);
}

void StretchMeter::add(const Signal& stream, const Span& piece, Signal idle, const Wide* whole) {
  Signal wide = stream.cut(piece.begin_s, piece.end_s);
  subtract(wide, piece.dc);
  Signal envelope = narrow(wide, piece.offset_hz, 32000, kPassHz, kStopHz);
  if (envelope.size() < 16) return;
  remove_spur(envelope);
  const CarrierReading carrier = lock_to_carrier(envelope);
  const Measurement offset_hz = carrier.mean_hz.shifted(piece.offset_hz);
  offset_hz_.add(offset_hz);
  for (const Measurement moment_hz : carrier.moments_hz) moments_hz_.add(moment_hz.shifted(piece.offset_hz));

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
    measure_sweep(real, track, noise_density, heard, measurements);
    if (stretch_.parts.empty() && track.runs().size() == 1 && duration_s < 0.7)
      lone_sweep_ = measure_pitch_range(real, noise_density);
    if (const auto depth = measure_depth(envelope, track, noise_density, measurements)) {
      peak_.add(depth->peak);
      drive_.add(depth->drive);
    }
    subtract(idle, piece.dc);
    measure_mask({wide.samples, idle.samples, tuning_, offset_hz.value}, piece, whole, power, measurements);
  }
  if (tuning_.effort.keeps_traces && stretch_.parts.empty()) {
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
  add(heard, measurements);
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
  for (const auto& [quantity, series] : series_) {
    event.measurements[quantity] = info(quantity).has(kLeastIsWorst)      ? series.minimum
                                   : info(quantity).has(kGreatestIsWorst) ? series.maximum
                                                                          : series.overall();
  }
  far_mask_.join(event.measurements);
  if (offset_hz_.count == 0) return event;
  if (drive_.greatest.low() > 1) std::get<Stretch>(event.content).overmodulation = drive_.greatest;
  if (const auto& drive = event.homer()->overmodulation) {
    event.notes.push_back(
        phrase("it is overmodulated, to {:.0f} ± {:.0f} %: the carrier reverses in each trough",
               100 * drive->value, std::ceil(100 * drive->uncertainty)));
  }
  event.measurements[Quantity::length_s] = {event.duration_s, std::numbers::sqrt2 * whole.uncertainty_s};
  const Measurement offset_hz = offset_hz_.overall();
  const double usual_hz = moments_hz_.sum / std::max(1, moments_hz_.count);
  const Measurement shift_hz = std::ranges::max(
      {moments_hz_.greatest.shifted(-usual_hz), moments_hz_.least.shifted(-usual_hz).scaled(-1)}, {},
      &Measurement::value);
  if (moments_hz_.count > 1) event.measurements[Quantity::carrier_shift_hz] = shift_hz;
  record_frequency(tuning_, offset_hz.widened(std::max(0.0, shift_hz.low())), event);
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
