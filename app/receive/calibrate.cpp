#include "app/receive/calibrate.h"

#include "app/receive/live_reception.h"
#include "blocks/dsp/fft.h"
#include "blocks/dsp/filter.h"
#include "blocks/dsp/statistics.h"
#include "hw/host_clock.h"

namespace bb::live {
namespace {

/// Clear of 0 Hz, where a stream may have an offset.
constexpr double kAsideHz = 10e3;

/// A beacon will lie elsewhere in the radio's ripple, and at another level of its compression.
constexpr double kRippleDb = 0.4;

struct Carrier {
  Measurement offset_hz;
  Measurement power_dbfs;
};

/// The longest unbroken capture.
Signal read_steadily(hw::Source& source) {
  Signal best{{}, source.info().rate_hz};
  Signal signal = best;
  std::vector<Sample> buffer(1U << 16U);
  for (hw::Block block; (block = source.read(buffer)).count > 0;) {
    if (block.clipped)
      throw InputError(source.info().name, phrase("the input clips; lower the carrier's level"));
    if (block.capture) signal.samples.clear();
    signal.samples.insert(signal.samples.end(), buffer.begin(),
                          buffer.begin() + static_cast<long>(block.count));
    if (signal.size() > best.size()) best = signal;
  }
  if (best.end_s() < 0.5)
    throw InputError(source.info().name, phrase("it gave too few samples in one piece; try again"));
  return best;
}

Carrier measure_carrier(const Signal& signal, double carrier_hz) {
  const double reach_hz = std::min(95e3, 1e-6 * kWorstClockPpm * carrier_hz + 500);
  const Line line = strongest_line(signal.samples, signal.rate_hz, kAsideHz - reach_hz, kAsideHz + reach_hz);
  const Signal near = narrow(signal, line.frequency_hz, 8000, 2000, 4000).cut(0.02, signal.end_s() - 0.02);
  const std::vector<Complex> values(near.samples.begin(), near.samples.end());
  const std::vector<Complex> smooth = moving_average(values, static_cast<long>(0.005 * near.rate_hz));
  const std::vector<double> phases_rad = unwrapped_phase(smooth);
  std::vector<double> powers;
  LinearFit fit;
  for (long i = 0, step = std::lround(0.02 * near.rate_hz); i < near.size(); i += step) {
    powers.push_back(std::norm(smooth[i]));
    fit.add({1, kTwoPi * static_cast<double>(i) / near.rate_hz}, phases_rad[i]);
  }
  // A burst, a modulated signal or noise leaves much of its power out of a steady carrier.
  if (!fit.solve() || mean(powers) < 0.95 * mean_power(near.samples) ||
      deviation(powers) > 0.05 * mean(powers))
    throw InputError(
        "--carrier",
        phrase("no strong, steady and plain carrier lies within {:.0f} kHz of {} MHz; nothing was stored",
               reach_hz / 1e3, carrier_hz / 1e6));
  return {fit.measurement(1).shifted(line.frequency_hz - kAsideHz).widened(0.1),
          {to_db(mean(powers)), 0.1 + to_db(1 + 2 * deviation(powers) / mean(powers))}};
}

}  // namespace

void require_own_clock(const hw::RadioInfo& radio, const std::string& option) {
  if (radio.reference == "unstated")
    throw InputError(option,
                     "the radio reports a reference at its clock input; unplug that, and add clock=internal "
                     "to --device if it still does");
  if (radio.reference != "internal")
    throw InputError(option, "it measures the radio's own clock; for an outside one, give --reference-ppm");
}

hw::Calibration calibrate(const RadioOptions& options, const Standard& standard) {
  if (options.devices.size() != 1) throw InputError("calibrate", "give one radio with --device");
  if (standard.carrier_hz.has_value() != (standard.carrier_ppm || standard.level_dbm))
    throw InputError("--carrier",
                     "give it with --carrier-ppm for the clock, or --level-dbm for the power, or both");
  const hw::RadioInfo radio = hw::open_radio(options.devices[0])->info();
  hw::Calibration calibration = hw::load_calibration(radio.serial);
  const hw::UtcTime now = std::chrono::floor<std::chrono::seconds>(hw::utc_at(hw::host_s()));
  if (standard.reference_ppm && radio.reference != "external")
    throw InputError("--reference-ppm", "it describes an outside reference; add clock=external to --device");
  if (standard.carrier_ppm) require_own_clock(radio, "--carrier-ppm");
  if (standard.reference_ppm) calibration.clocks["external"] = {0, *standard.reference_ppm, now};
  if (const auto carrier_hz = standard.carrier_hz) {
    ReceptionOptions listening{.radios = options, .duration_s = 1.5, .is_calibrated = false};
    listening.radios.center_hz = *carrier_hz - kAsideHz;
    const std::string band = dwell_at(*carrier_hz).band;
    if (standard.level_dbm && band == kTraining)
      throw InputError("--carrier",
                       phrase("a level is calibrated within 1 MHz of 121.5, 162, 243 or 406.05 MHz or of a "
                              "small-craft band, or at 1525 to 1626.5 MHz"));
    const Carrier carrier =
        measure_carrier(read_steadily(*LiveReception(listening, nullptr).sources()[0]), *carrier_hz);
    // A fast reference makes a carrier seem low.
    const Measurement error_ppm = carrier.offset_hz.widened(radio.model.tuning_error_hz(*carrier_hz))
                                      .scaled(-1e6 / (*carrier_hz + carrier.offset_hz.value));
    if (standard.carrier_ppm)
      calibration.clocks["internal"] = {error_ppm.value, error_ppm.widened(*standard.carrier_ppm).uncertainty,
                                        now};
    if (standard.level_dbm) {
      const Measurement full_scale = (*standard.level_dbm - carrier.power_dbfs).widened(kRippleDb);
      calibration.add({band,
                       hw::to_string(gains_for(options, radio, hw::Direction::receive, band)),
                       {full_scale.value, full_scale.uncertainty},
                       standard.attenuator_db.value,
                       standard.attenuator_db.uncertainty,
                       now});
    }
  }
  if (standard.carrier_hz || standard.reference_ppm) hw::save_calibration(calibration);
  return calibration;
}

}  // namespace bb::live
