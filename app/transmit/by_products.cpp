#include "app/transmit/by_products.h"

#include <cmath>
#include <optional>

namespace bb::live {
namespace {

/// Room for a signal's 80 kHz from its centre, tripled, for the clock's error, and for the distress band.
constexpr double kProductClearanceHz = 1e6;

std::optional<double> distress_near(double frequency_hz, double clearance_hz) {
  for (const double distress_hz : {27.524e6, 121.5e6, 156.525e6, 156.8e6, 162e6, 243e6, 406.05e6}) {
    if (std::abs(frequency_hz - distress_hz) < clearance_hz) return distress_hz;
  }
  return std::nullopt;
}

/// The distress or AIS channel that a signal at this frequency would touch.
std::optional<double> channel_touched(double frequency_hz, double half_width_hz = 0) {
  // Each with its clearance. Around 406 MHz that is also where the watchdog would end a carrier.
  constexpr std::pair<double, double> kGuarded[] = {
      {2.182e6, 40e3},   {2.1875e6, 40e3},  {4.125e6, 40e3},   {4.2075e6, 40e3},  {6.215e6, 40e3},
      {6.312e6, 40e3},   {8.291e6, 40e3},   {8.4145e6, 40e3},  {12.29e6, 40e3},   {12.577e6, 40e3},
      {16.42e6, 40e3},   {16.8045e6, 40e3}, {27.524e6, 40e3},  {121.5e6, 100e3},  {123.1e6, 40e3},
      {156.525e6, 40e3}, {156.8e6, 65e3},   {161.975e6, 40e3}, {162.025e6, 40e3}, {243e6, 100e3},
      {406.05e6, 2e6},   {490e3, 20e3},     {518e3, 20e3},     {3.023e6, 40e3},   {5.68e6, 40e3},
      {156.3e6, 40e3},   {156.65e6, 40e3},  {1544.5e6, 0.6e6}, {1646e6, 0.6e6}};
  for (const auto& [guarded_hz, clearance_hz] : kGuarded) {
    if (std::abs(frequency_hz - guarded_hz) < clearance_hz + half_width_hz) return guarded_hz;
  }
  return std::nullopt;
}

}  // namespace

Phrase objection_to_interferer(double frequency_hz) {
  for (const double harmonic : {1, 2, 3}) {
    if (const auto guarded_hz = channel_touched(harmonic * frequency_hz))
      return phrase("an interferer and its harmonics must keep off the distress and safety frequency {} MHz",
                    *guarded_hz / 1e6);
  }
  return {};
}

bool is_harmless_product(double frequency_hz) { return !channel_touched(frequency_hz); }

Phrase objection_to_training(double center_hz) {
  if (const auto distress_hz = distress_near(center_hz, 2e6))
    return phrase("a training frequency must keep 2 MHz from {} MHz", *distress_hz / 1e6);
  if (const auto distress_hz = distress_near(3 * center_hz, kProductClearanceHz))
    return phrase("the training frequency's third harmonic, {:.2f} MHz, must keep 1 MHz from {} MHz",
                  3 * center_hz / 1e6, *distress_hz / 1e6);
  for (const double harmonic : {1, 3}) {
    const auto guarded_hz = channel_touched(harmonic * center_hz, harmonic * 80e3);
    // The chief ones have had their own test.
    if (guarded_hz && !distress_near(*guarded_hz, 100e3))
      return phrase(
          "a training frequency and its third harmonic must keep off the distress and safety frequency {} "
          "MHz",
          *guarded_hz / 1e6);
  }
  return {};
}

Phrase objection_to_lo(double center_hz, double lo_hz, bool is_training) {
  const double offset_hz = center_hz - lo_hz;
  const auto objection = [&](const Phrase& product, double product_hz) {
    const auto distress_hz = distress_near(product_hz, kProductClearanceHz);
    return !distress_hz ? Phrase()
                        : phrase(
                              "with the radio's LO at {:.2f} MHz, {} falls on {:.2f} MHz, within 1 MHz of {} "
                              "MHz; choose another frequency",
                              lo_hz / 1e6, product, product_hz / 1e6, *distress_hz / 1e6);
  };
  // A quadrature mixer puts the copy on the other side of the harmonic, and its own image on this side.
  Phrases objections = {
      objection(phrase("the LO's third harmonic"), 3 * lo_hz),
      objection(phrase("the signal's copy at the LO's third harmonic"), 3 * lo_hz - offset_hz),
      objection(phrase("the signal's copy at the LO's third harmonic"), 3 * lo_hz + offset_hz)};
  if (is_training) {
    objections.push_back(objection(phrase("the LO's leak"), lo_hz));
    objections.push_back(objection(phrase("the mirror image"), lo_hz - offset_hz));
  }
  for (const Phrase& each : objections) {
    if (!each.empty()) return each;
  }
  return {};
}

}  // namespace bb::live
