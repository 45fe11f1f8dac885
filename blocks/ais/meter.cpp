#include "blocks/ais/meter.h"

#include <algorithm>
#include <array>

#include "blocks/ais/gmsk.h"
#include "blocks/ais/test_signal.h"
#include "blocks/dsp/edge.h"
#include "blocks/dsp/filter.h"
#include "blocks/dsp/spectrum.h"
#include "blocks/dsp/statistics.h"

namespace bb::ais {
namespace {

constexpr double kPassHz = 11e3;
constexpr double kStopHz = 17e3;
constexpr double kNoiseBandwidthHz = kPassHz + kStopHz;

/// The GMSK signal that fits a frame best.
struct Model {
  Measurement start_s;
  Measurement offset_hz;
  Measurement deviation_hz = {kDeviationHz, 0};
  Measurement bt = {kBt, 0};
  double bit_s = kBitS;
  double bit_uncertainty_s = 0;
  double power = 0;
  bool is_settled = false;
};

/// One Gauss-Newton step on the phase's change over each bit, which slow wander does not disturb.
bool improve(const Signal& channel, const Levels& levels, Model& model) {
  constexpr double kBtStep = 0.01;
  const GmskPhase phase(levels, model.bt.value, model.deviation_hz.value);
  const GmskPhase sharper(levels, model.bt.value + kBtStep, model.deviation_hz.value);
  Signal wiped = channel;
  phase.wipe(wiped, model.start_s.value, model.bit_s, model.offset_hz.value);
  // The transmitter may settle during its first bits, and the last lean on what follows the flag.
  constexpr double kFirstBit = 6;
  const auto bits_at = [](size_t half) { return kFirstBit + 0.5 * static_cast<double>(half) + 0.25; };
  const Integrator integrator(wiped);
  std::vector<Complex> halves(2 * (levels.size() - 9));
  for (size_t k = 0; k < halves.size(); ++k) {
    const double t_s = model.start_s.value + bits_at(k) * model.bit_s;
    halves[k] = integrator.average(t_s - kBitS / 4, t_s + kBitS / 4);
  }
  const std::vector<Complex> smooth = moving_average(halves, 4);
  std::vector<double> phases_rad = unwrapped_phase(smooth);
  model.power = 0;
  for (size_t k = 0; k < halves.size(); ++k) {
    phases_rad[k] += std::arg(halves[k] * std::conj(smooth[k]));
    if (k >= 2)
      model.power += std::real(halves[k] * std::conj(halves[k - 2])) / static_cast<double>(halves.size() - 2);
  }
  // At the middle of each half bit: the phase, that of a sharper pulse, and the phase's slope.
  std::vector<std::array<double, 3>> expected(halves.size());
  for (size_t k = 0; k < halves.size(); ++k)
    expected[k] = {phase.at(bits_at(k)), sharper.at(bits_at(k)),
                   2 * (phase.at(bits_at(k) + 0.25) - phase.at(bits_at(k) - 0.25))};
  LinearFit fit;
  for (size_t k = 2; k < halves.size(); ++k) {
    const double to = bits_at(k);
    const double change = expected[k][0] - expected[k - 2][0];
    const double slope = expected[k][2] - expected[k - 2][2];
    fit.add({kTwoPi * kBitS, change / model.deviation_hz.value,
             (expected[k][1] - expected[k - 2][1] - change) / kBtStep, -slope / kBitS,
             -slope / kBitS * (to - kTrainingBits / 2.0)},
            phases_rad[k] - phases_rad[k - 2]);
  }
  if (!fit.solve()) return false;
  // What is left after so small a step is of its second order.
  model.is_settled = std::abs(fit.value(1)) < 25 && std::abs(fit.value(2)) < 0.015 &&
                     std::abs(fit.value(3)) < 2e-6 && std::abs(fit.value(4)) < 2e-8;
  // Differencing doubles the noise at the rate at which the pulse's shape and timing show.
  const auto fast = [](Measurement m) { return m.widened(m.uncertainty); };
  model.offset_hz = fit.measurement(0).shifted(model.offset_hz.value);
  model.deviation_hz = fit.measurement(1).shifted(model.deviation_hz.value);
  model.bt = fast(fit.measurement(2)).shifted(model.bt.value);
  model.bt.value = std::clamp(model.bt.value, 0.15, 1.0);
  model.start_s = fast(fit.combination({0, 0, 0, 1, -kTrainingBits / 2.0})).shifted(model.start_s.value);
  model.bit_s += fit.value(4);
  model.bit_uncertainty_s = fast(fit.measurement(4)).uncertainty;
  return model.deviation_hz.value > 500 && model.power > 0 && std::abs(model.bit_s / kBitS - 1) < 0.01;
}

void record_deviation(const Model& model, Measurements& measurements) {
  // How far a real pulse may be from the Gaussian that is fitted to it.
  constexpr double kShapeHz = 15;
  measurements[Quantity::deviation_hz] = model.deviation_hz.widened(kShapeHz);
  const double ratio = alternating_deviation_ratio(model.bt.value);
  const double ratio_error = ratio - alternating_deviation_ratio(std::max(0.05, model.bt.low()));
  measurements[Quantity::alternating_deviation_hz] =
      model.deviation_hz.scaled(ratio).widened(ratio_error * model.deviation_hz.value).widened(kShapeHz);
  // A pulse of another shape, or a radio's filter, moves these by about so much.
  measurements[Quantity::bt] = model.bt.widened(0.01);
  measurements[Quantity::bit_rate_hz] =
      Measurement{1 / model.bit_s, model.bit_uncertainty_s / square(model.bit_s)}.widened(0.15);
  measurements[Quantity::modulation_index] = measurements[Quantity::deviation_hz].scaled(2 * model.bit_s);
}

/// The power against the mask of Annex 2, Figure 2. `end_s` is the end of the end flag.
class PowerMask {
 public:
  PowerMask(const Signal& channel, double slot_s, double end_s)
      : channel_(channel), slot_s_(slot_s), end_s_(end_s) {}

  /// The quieter of the stretches before and after the frame; nothing if neither was recorded.
  std::optional<double> noise() const {
    const auto before = level(slot_s_ - kIdleFarS, slot_s_ - kIdleNearS);
    const auto after = level(end_s_ + kIdleNearS, end_s_ + kIdleFarS);
    if (!before || !after) return before ? before : after;
    return std::max(*before, *after) < 1.5 * std::min(*before, *after) ? (*before + *after) / 2
                                                                       : std::min(*before, *after);
  }

  std::optional<Measurement> margin_db(double power, double noise) {
    power_ = power;
    noise_ = noise;
    if (!level(slot_s_ - kQuietS, end_s_ + kRampBits * kBitS + kQuietS)) return std::nullopt;
    // Our filter spreads a ramp over this much.
    constexpr double kGuardS = 0.15e-3;
    const double other = beating_power();
    const auto limit_quiet = [&](double from_s, double to_s, std::optional<double> beside) {
      limit(from_s, to_s, -300, -50, beside && *beside <= 2 * noise && *level(from_s, to_s) > 4 * other);
    };
    limit_quiet(slot_s_ - kQuietS, slot_s_ - kGuardS, level(slot_s_ - kIdleFarS, slot_s_ - kIdleNearS));
    const double off_s = end_s_ + kRampBits * kBitS;
    limit_quiet(off_s + kGuardS, off_s + kQuietS, level(end_s_ + 0.75 * kIdleFarS, end_s_ + kIdleFarS));
    // A signal 25 dB down moves the level by half a decibel.
    const bool is_alone = other < 3e-3 * power;
    limit(slot_s_ + 6 * kBitS, slot_s_ + kRampBits * kBitS, -3, 1.5, is_alone);
    for (int bit = kRampBits; slot_s_ + (bit + 2) * kBitS < end_s_; bit += 2) {
      limit(slot_s_ + bit * kBitS, slot_s_ + (bit + 2) * kBitS, -1, 1.5, is_alone);
    }
    return Measurement::between(least_db_, most_db_).widened(0.05);
  }

 private:
  static constexpr double kIdleNearS = 4e-3;
  static constexpr double kIdleFarS = 16e-3;
  static constexpr double kQuietS = 1.4e-3;

  std::optional<double> level(double from_s, double to_s) const {
    if (from_s < channel_.start_s || to_s > channel_.end_s()) return std::nullopt;
    return mean_power(channel_.between(from_s, to_s));
  }

  /// Of another station that is on in the same slot. It beats with the frame, whose own envelope is steady
  /// from one bit to the next.
  double beating_power() const {
    constexpr int kBlockBits = 32;
    double most = 0;
    for (double from_s = slot_s_ + 2 * kRampBits * kBitS; from_s + kBlockBits * kBitS < end_s_;
         from_s += kBlockBits * kBitS) {
      const auto block = channel_.between(from_s, from_s + kBlockBits * kBitS);
      const auto lag = static_cast<size_t>(2 * kBitS * channel_.rate_hz);
      std::vector<double> changes;
      for (size_t i = lag; i < block.size(); ++i)
        changes.push_back(square(std::norm(block[i]) - std::norm(block[i - lag])));
      // The median ignores a step in the frame's own power. It is 0.45 of the mean.
      most = std::max(most, median(changes) / 0.45 / (4 * power_) - 2 * noise_);
    }
    return most;
  }

  /// Power in a slot that another station is using cannot be blamed on this one.
  void limit(double from_s, double to_s, double low_db, double high_db, bool to_blame) {
    constexpr double kSigmas = 3.6;
    const double own = mean_power(channel_.between(from_s, to_s)) - noise_;
    const double error = kSigmas * std::sqrt((square(noise_) + 2 * std::max(0.0, own) * noise_) /
                                             ((to_s - from_s) * kNoiseBandwidthHz)) +
                         0.1 * noise_;
    const double least_db = std::max(-80.0, to_db((own - error) / power_));
    const double most_db = std::max(-80.0, to_db((own + error) / power_));
    least_db_ = std::min({least_db_, high_db - most_db, least_db - low_db});
    if (to_blame) most_db_ = std::min({most_db_, high_db - least_db, most_db - low_db});
  }

  const Signal& channel_;
  double slot_s_;
  double end_s_;
  double power_ = 0;
  double noise_ = 0;
  double least_db_ = 40;
  double most_db_ = 40;
};

void measure_length(const Signal& channel, double power, Event& event) {
  const Integrator integrator(channel);
  const double middle_s = event.t_s + event.duration_s / 2;
  const auto ramp = [&](double limit_s, bool rising) {
    return measure_ramp(
        channel, {find_power_edge(integrator, middle_s, limit_s, power, kBitS / 4), rising, 1.2e-3, 0});
  };
  const auto on = ramp(channel.start_s, true);
  const auto off = ramp(channel.end_s(), false);
  if (on && off) event.measurements[Quantity::length_s] = time_between(on->half, off->half);
  if (off && off->half.earliest_s > event.end_s()) event.duration_s = off->half.t_s - event.t_s;
}

/// When the power passes -50 dB, walking outwards from where it passes -3 dB. Under about 100 dB-Hz the noise
/// hides that level, and the far bound is the end of the search.
class SteepRamp {
 public:
  SteepRamp(const Integrator& signal, double inside_s, double direction, double power, double noise_density) {
    const double sigma = std::sqrt(noise_density / kAverageS / 2 / power);
    const double floor = std::sqrt(from_db(-50));
    std::optional<double> near_s;
    double t_s = inside_s;
    for (int step = 0; step < 300; ++step, t_s += direction * 10e-6) {
      const double level =
          std::abs(signal.average(t_s - kAverageS / 2, t_s + kAverageS / 2)) / std::sqrt(power);
      if (!half_s_ && level < std::sqrt(0.5))
        half_s_ = Measurement{t_s - direction * 5e-6, 10e-6 + 1e-3 * sigma};
      if (!near_s && level < floor + 4.5 * sigma) near_s = t_s - direction * (kAverageS / 2 + 10e-6);
      if (level < floor - 2.5 * sigma) break;
    }
    off_s_ = Measurement::between(near_s.value_or(t_s - direction * kAverageS), t_s);
  }

  std::optional<Measurement> half_s() const { return half_s_; }
  Measurement off_s() const { return off_s_; }

 private:
  /// A plain average does not ring, as a sharp filter would far above -50 dB.
  static constexpr double kAverageS = kBitS / 2;
  std::optional<Measurement> half_s_;
  Measurement off_s_;
};

/// The ramps of Annex 7, Figure 36. `end_s` is the end of the end flag.
void measure_steep_ramps(Signal wide, double carrier_hz, double end_s, double power, Event& event) {
  constexpr double kQuietS = 4e-3;
  if (wide.start_s > event.t_s - 2 * kQuietS || wide.end_s() < end_s + kQuietS) return;
  subtract(wide, mean(wide.between(wide.start_s, event.t_s - kQuietS)));
  mix_down(wide, carrier_hz);
  const Integrator integrator(wide);
  // A neighbouring slot may be in use on either side; the nearer 2 ms must not be.
  const auto noise_density = [&](double from_s) {
    std::vector<double> powers(40);
    for (size_t i = 0; i < powers.size(); ++i) {
      const double t_s = from_s + static_cast<double>(i) * kBitS / 2;
      powers[i] = std::norm(integrator.average(t_s, t_s + kBitS / 2));
    }
    return mean(powers) * kBitS / 2;
  };
  const SteepRamp up(integrator, event.t_s + (kRampBits + 8) * kBitS, -1, power,
                     noise_density(event.t_s - kQuietS));
  const SteepRamp down(integrator, end_s - 4 * kBitS, 1, power, noise_density(end_s + kQuietS / 2 - kBitS));
  Measurements& measurements = event.measurements;
  measurements[Quantity::rf_on_s] = up.off_s().shifted(-event.t_s);
  if (up.half_s()) measurements[Quantity::ramp_up_s] = *up.half_s() - up.off_s();
  measurements[Quantity::ramp_down_s] =
      down.off_s().shifted(-end_s).widened(measurements[Quantity::slot_time_s].uncertainty);
}

}  // namespace

void measure(const Signal& stream, double channel_hz, const Demodulation& heard, const Tuning& tuning,
             Event& event) {
  const Signal wide =
      stream.cut(event.t_s - kMeterMarginS, std::max(event.end_s(), event.t_s + kSlotS) + kMeterMarginS);
  const double carrier_hz = channel_hz + heard.offset_hz;
  const Signal channel = narrow(wide, carrier_hz, 76800, kPassHz, kStopHz);
  Levels levels;
  if (event.valid()) {
    levels.assign(heard.levels.begin(),
                  heard.levels.begin() + std::min<long>(heard.frame->length_bits, std::ssize(heard.levels)));
  } else if (auto test = test_signal_in(channel, heard.start_s)) {
    event.content = Message{.channel = event.ais()->channel, .test_signal = test->number};
    event.duration_s = static_cast<double>(kRampBits + test->levels.size()) * kBitS;
    event.notes.clear();
    levels = std::move(test->levels);
  }
  Model model{.start_s = {heard.start_s, 0}};
  bool fitted = !levels.empty() && !event.cut_at_start;
  const Signal frame = channel.cut(event.t_s, event.end_s());
  for (int pass = 0; pass < 5 && fitted && !model.is_settled; ++pass) fitted = improve(frame, levels, model);
  if (fitted) event.t_s = model.start_s.value - kRampBits * kBitS;
  PowerMask mask(channel, event.t_s, event.end_s());
  const double total = mean_power(channel.between(heard.start_s, event.end_s() - kBitS));
  const double noise = std::min(mask.noise().value_or(total),
                                fitted ? 3 * std::max(0.0, total - model.power) + 1e-3 * total : 0.9 * total);
  const double power = std::max(total - noise, 0.1 * total);
  const double error =
      2.2 * std::sqrt((square(noise) + 2 * power * noise) / (event.duration_s * kNoiseBandwidthHz) +
                      square(noise) / 300);
  record_power(power, error / power, noise / kNoiseBandwidthHz, event);
  if (!fitted) {
    // From the preamble alone, whose flag pulls the frequency if the deviation is wrong.
    record_frequency(tuning, {carrier_hz, event.cut_at_start ? 1000.0 : 200.0}, event);
    return;
  }
  record_frequency(tuning, model.offset_hz.shifted(carrier_hz).widened(2), event);
  event.measurements[Quantity::slot_time_s] = Measurement{event.t_s, model.start_s.uncertainty}.widened(2e-6);
  record_deviation(model, event.measurements);
  if (const auto margin_db = mask.margin_db(power, noise))
    event.measurements[Quantity::power_time_margin_db] = *margin_db;

  const EmissionSpectrum spectrum(wide.between(event.t_s, event.end_s() + kRampBits * kBitS),
                                  wide.between(wide.start_s, event.t_s - 2e-3),
                                  {wide.rate_hz, 1000, carrier_hz, tuning.half_span_hz});
  const int type = event.ais()->type;
  const bool is_class_b = type == 13 || type == 18 || type == 19 || type == 24;
  const Mask& spectrum_mask = is_class_b ? bb::mask::kClassB : bb::mask::kAis;
  record_mask_margin(spectrum, spectrum_mask, power, event.measurements);
  if (is_class_b) measure_steep_ramps(wide, carrier_hz, event.end_s(), power, event);
  if (tuning.effort.keeps_traces) {
    spectrum.add_traces(spectrum_mask, power, event.traces);
    keep(event.traces, "power",
         power_trace({channel, event.t_s, -2e-3, event.duration_s + 4e-3, 300}, power));
    keep(event.traces, "deviation",
         frequency_trace({channel, event.t_s, kRampBits * kBitS, event.duration_s, 900}));
  }
  if (spectrum.covers(12.5e3))
    event.measurements[Quantity::occupied_bandwidth_hz] = spectrum.occupied_bandwidth_hz(12.5e3);
  measure_length(channel, power, event);
}

}  // namespace bb::ais
