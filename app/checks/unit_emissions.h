// Checks on the spurious emissions of a Class B unit or a small craft's radio, and on those of its receiver.
#pragma once

#include "app/checks/evidence.h"

namespace bb {

/// What is searched for, and where.
struct EmissionSearch {
  enum class Unit { class_b, small_craft };
  enum class Part { transmitter, receiver };

  Unit unit = Unit::class_b;
  Part part = Part::transmitter;
  /// A small craft's channel, if it is not the emergency one.
  std::optional<double> channel_hz;

  Band band() const;
  /// The carrier lies within reach_hz() of this.
  double home_hz() const;
  double reach_hz() const { return unit == Unit::class_b ? 300e3 : 50e3; }
  /// From 9 kHz (Class B 1.4, 2.1.4).
  double top_hz() const;
};

/// A transmitter is swept twice, the second time through more attenuation; a receiver is swept on, and then
/// off.
void add_emission_checks(const Evidence& evidence, const EmissionSearch& search, Checks& checks);

}  // namespace bb
