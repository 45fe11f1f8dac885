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

}  // namespace

Phrase objection_to_training(double center_hz) {
  if (const auto distress_hz = distress_near(center_hz, 2e6))
    return phrase("a training frequency must keep 2 MHz from {} MHz", *distress_hz / 1e6);
  if (const auto distress_hz = distress_near(3 * center_hz, kProductClearanceHz))
    return phrase("the training frequency's third harmonic, {:.2f} MHz, must keep 1 MHz from {} MHz",
                  3 * center_hz / 1e6, *distress_hz / 1e6);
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
