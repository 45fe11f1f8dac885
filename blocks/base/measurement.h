// A measured number with its uncertainty.
#pragma once

#include <cmath>
#include <map>
#include <string>

#include "blocks/base/quantity.h"

namespace bb {

/// A measured number with the half-width of its 95 % interval.
struct Measurement {
  double value = 0;
  double uncertainty = 0;

  static Measurement between(double low, double high) { return {(low + high) / 2, std::abs(high - low) / 2}; }

  double low() const { return value - uncertainty; }
  double high() const { return value + uncertainty; }
  /// With one more independent source of error.
  Measurement widened(double by) const { return {value, std::hypot(uncertainty, by)}; }
  Measurement scaled(double factor) const { return {value * factor, uncertainty * std::abs(factor)}; }
  Measurement shifted(double by) const { return {value + by, uncertainty}; }
};

/// Of two independent measurements.
inline Measurement operator-(Measurement a, Measurement b) {
  return a.shifted(-b.value).widened(b.uncertainty);
}

using Measurements = std::map<Quantity, Measurement>;

}  // namespace bb
