#include "blocks/small_craft/meter.h"

#include "blocks/dsp/fft.h"
#include "blocks/dsp/filter.h"
#include "blocks/dsp/spectrum.h"
#include "blocks/dsp/statistics.h"
#include "blocks/small_craft/modulator.h"
#include "blocks/stream/carrier_meter.h"

namespace bb::craft {
namespace {

/// The subcarrier's phase at each bit's middle counts the marks and the spaces before it.
void measure_tones(const Demodulation& heard, Measurements& measurements) {
  const auto sign = [&](int number) { return heard.bits.bit(number) ? 1.0 : -1.0; };
  std::vector<Complex> values;
  values.reserve(size_t{4} * heard.bits.size());
  for (int quarter = 0; quarter < 4 * heard.bits.size(); ++quarter)
    values.emplace_back(interpolate(heard.subcarrier, heard.time_s(quarter / 4.0)));
  const std::vector<double> phases_rad = unwrapped_phase(values);
  LinearFit fit;
  double marks = heard.bits.bit(1) ? 1 : 0;
  for (int k = 1; k + 2 < heard.bits.size(); ++k) {
    const double half = heard.bits.bit(k + 1) ? 0.5 : 0;
    fit.add({1, marks + half, k + 0.5 - marks - half, sign(k), sign(k + 1), sign(k + 2)},
            phases_rad[4 * k + 2]);
    marks += 2 * half;
  }
  if (!fit.solve()) return;
  for (const auto& [quantity, parameter] : {std::pair{Quantity::mark_hz, 1}, {Quantity::space_hz, 2}})
    measurements[quantity] = fit.measurement(parameter)
                                 .scaled(heard.bit_rate_hz.value / kTwoPi)
                                 .shifted(heard.middle_hz)
                                 .widened(1.5);
}

/// Gives the start of any steady tone before the dots, or else theirs.
double measure_lead_tone(const Signal& audio, double dots_s, double audio_power, Measurements& measurements) {
  constexpr double kStepS = 0.01;
  if (dots_s - audio.start_s < 0.3) return dots_s;
  const Line line = strongest_line(audio.between(dots_s - 0.3, dots_s - 0.1), audio.rate_hz, 1900, 2300);
  if (line.power < 0.1 * audio_power) return dots_s;
  Signal tone = audio.cut(audio.start_s, dots_s);
  mix_down(tone, line.frequency_hz);
  const Integrator integrator(tone);
  const auto edge_s = [&](double direction) {
    double t_s = dots_s - 0.2;
    while (std::norm(integrator.average(t_s - kStepS / 2, t_s + kStepS / 2)) > line.power / 4)
      t_s += direction * 1e-3;
    return t_s;
  };
  const double begin_s = edge_s(-1);
  const double end_s = edge_s(1);
  if (const auto hz = line_frequency_hz(audio.cut(begin_s + kStepS, end_s - kStepS), 1900, 2300))
    measurements[Quantity::lead_tone_hz] = *hz;
  if (begin_s > audio.start_s + kStepS) measurements[Quantity::lead_tone_s] = {end_s - begin_s, kStepS};
  return begin_s;
}

double power_of_sound(Signal audio) {
  subtract(audio, mean(audio.samples));
  return mean_power(audio.samples);
}

/// Its frequency, its power, the depth of its modulation and its width.
void measure_carrier(const Signal& steady, double audio_power, double offset_hz, const Tuning& tuning,
                     Event& event) {
  Measurements& measurements = event.measurements;
  const auto carrier_hz = line_frequency_hz(steady, -300, 300);
  if (!carrier_hz) return;
  record_frequency(tuning, carrier_hz->shifted(offset_hz), event);
  const double seconds = steady.end_s() - steady.start_s;
  const double noise_density =
      strongest_line(steady.samples, steady.rate_hz, 7e3, kChannelHz).floor / std::numbers::ln2 * seconds;
  // The envelope is taken over about 10 kHz, and half of that noise lies along the carrier.
  const double noise = 5.2e3 * noise_density;
  const Signal banded = narrow(steady, 0, steady.rate_hz, 4500, 6000);
  double level = 0;
  for (const Sample sample : banded.samples) level += std::abs(sample) / static_cast<double>(banded.size());
  const double power = std::max(square(level) - noise, 1e-30);
  // A radio's DC spike, up to -30 dBFS, cannot be told from a carrier right on it.
  const double on_dc = std::abs(offset_hz + carrier_hz->value) < 20 ? 0.03 / level : 0;
  const double error = 0.002 + on_dc + noise / power + 3 * std::sqrt(noise_density / power / seconds);
  record_power(power, 2 * error, noise_density, event);
  measurements[Quantity::modulation_factor] = {std::sqrt(2 * std::max(0.0, audio_power - noise) / power),
                                               0.005 + 2 * error};
  const double half_span_hz = std::min(kChannelHz, tuning.half_span_hz - std::abs(offset_hz));
  const EmissionSpectrum spectrum(steady.samples, {}, {steady.rate_hz, 100, carrier_hz->value, half_span_hz});
  if (spectrum.covers(8e3))
    measurements[Quantity::occupied_bandwidth_hz] = spectrum.occupied_bandwidth_hz(8e3);
  if (tuning.effort.keeps_traces) spectrum.add_traces({.plotted_hz = 8e3}, power, event.traces);
}

}  // namespace

void measure_uncoded(const Signal& steady, double offset_hz, const Tuning& tuning, Event& event) {
  const Signal audio = audio_of(steady);
  const Signal sound = audio.cut(audio.start_s + 5e-3, audio.end_s() - 5e-3);
  const double audio_power = power_of_sound(sound);
  measure_carrier(steady, audio_power, offset_hz, tuning, event);
  const auto depth = event.measurement(Quantity::modulation_factor);
  if (!depth) return;
  // Dots make lines half the bit rate apart, and the strongest lies half way between the mark and the space.
  const Line line =
      strongest_line(sound.between(sound.start_s, sound.start_s + 0.2), sound.rate_hz, 300, 4000);
  const bool is_midway = std::abs(line.frequency_hz - 1500) < 45 || std::abs(line.frequency_hz - 1800) < 45;
  std::optional<int>& signal = std::get<Call>(event.content).test_signal;
  if (depth->value < 0.05 + depth->uncertainty)
    signal = 0;
  else if (is_midway && line.power > 0.1 * audio_power)
    signal = 1;
  if (signal == 1) return;
  event.measurements.erase(Quantity::modulation_factor);
  event.measurements.erase(Quantity::occupied_bandwidth_hz);
}

Event measure(const Signal& channel, const Signal& audio, double offset_hz, const Demodulation& heard,
              const Tuning& tuning) {
  const Call& call = heard.frame.call;
  const double dots_s = heard.time_s(-heard.dots);
  const double end_s = heard.time_s(std::max(heard.frame.length_bits, heard.bits.size()));
  const bool lacks_start = dots_s < tuning.start_s + 0.01;
  Event event{.content = call,
              .start_uncertainty_s = 5e-3,
              .end_uncertainty_s = 1e-3,
              .cut_at_start = lacks_start,
              .cut_at_end = end_s > channel.end_s()};
  Measurements& measurements = event.measurements;
  Signal steady = channel.cut(heard.time_s(-std::min(heard.dots, kLeastDots) + 8), end_s - 2e-3);
  const double audio_power = power_of_sound(audio.cut(steady.start_s, steady.end_s()));
  event.t_s = measure_lead_tone(audio, dots_s, audio_power, measurements);
  event.duration_s = std::min(end_s, channel.end_s()) - event.t_s;
  if (!event.cut_at_start && !event.cut_at_end)
    measurements[Quantity::length_s] = {event.duration_s, event.start_uncertainty_s};
  measurements[Quantity::bit_rate_hz] = heard.bit_rate_hz;
  if (call.valid && call.repaired < 4) measure_tones(heard, measurements);

  measure_carrier(steady, audio_power, offset_hz, tuning, event);
  const auto frequency_hz = event.measurement(Quantity::frequency_hz);
  const bool has_channel = call.valid && frequency_hz && is_on_craft_band(frequency_hz->value);
  const int dots =
      has_channel ? least_dots(decode(call.packet), channel_near(frequency_hz->value)) : kLeastDots;
  // The first dot or two may go into keying up.
  if (heard.dots < dots - 2 && !lacks_start)
    std::get<Call>(event.content)
        .frame_faults.push_back(plural("it has {} dot, not {}", "it has {} dots, not {}", heard.dots, dots));
  if (!tuning.effort.keeps_traces) return event;
  Signal envelope = channel.cut(heard.sync_s - 0.01, heard.sync_s + 0.015);
  for (Sample& sample : envelope.samples) sample = std::abs(sample);
  keep(event.traces, "envelope",
       real_trace({envelope, event.t_s, envelope.start_s - event.t_s, envelope.end_s() - event.t_s, 600}));
  return event;
}

}  // namespace bb::craft
