// The quantities that the meters measure, each with its name, its unit and its physics.
#pragma once

#include <optional>
#include <span>
#include <string_view>

namespace bb {

/// In the order of their names, which is the order in which they are printed.
enum class Quantity {
  alternating_deviation_hz,
  bit_rate_hz,
  bt,
  carrier_s,
  carrier_shift_hz,
  chip_drift_hz_per_s,
  chip_rate_hz,
  deviation_hz,
  drift_hz_per_s,
  evm,
  f2_offset_hz,
  f3_offset_hz,
  fall_s,
  frequency_hz,
  greatest_modulation_duty,
  greatest_phase_neg_rad,
  greatest_phase_pos_rad,
  held_mask_margin_db,
  idle_power_ratio,
  iq_offset_chips,
  iq_ratio,
  lead_tone_hz,
  lead_tone_s,
  least_length_s,
  least_modulation_duty,
  least_phase_neg_rad,
  least_phase_pos_rad,
  length_s,
  mark_hz,
  mask_margin_db,
  mask_reach_hz,
  mean_power_dbfs,
  modulation_duty,
  modulation_factor,
  modulation_index,
  occupied_bandwidth_hz,
  offset_hz,
  out_of_band_dbc,
  out_of_band_fraction,
  partial_held_mask_margin_db,
  partial_mask_margin_db,
  phase_neg_rad,
  phase_pos_rad,
  power_dbfs,
  power_dbm,
  power_fall_s,
  power_rise_s,
  power_time_margin_db,
  preamble_chip_drift_hz_per_s,
  preamble_chip_rate_hz,
  ramp_down_s,
  ramp_up_s,
  rf_on_s,
  rise_s,
  short_term,
  slot_time_s,
  space_hz,
  sweep_high_hz,
  sweep_low_hz,
  sweep_rate_hz,
  sweep_span_hz,
  symmetry,
  whole_evm,
};

/// They combine as bits.
enum Physics : unsigned {
  /// It is off by the same part of itself as the radio's reference is.
  kScalesWithReference = 1U << 0U,
  /// It is off by that part of the frequency that the radio is tuned to.
  kShiftsWithTuning = 1U << 1U,
  kSurvivesClipping = 1U << 2U,
  /// The recording must reach far to both sides of the carrier.
  kNeedsWideBand = 1U << 3U,
  /// Of a transmission that is measured in pieces, this one's value is kept, not the mean.
  kLeastIsWorst = 1U << 4U,
  kGreatestIsWorst = 1U << 5U,
};

struct QuantityInfo {
  Quantity quantity;
  /// In JSON and in the history, and so never changed.
  std::string_view name;
  /// Empty for a ratio.
  std::string_view unit;
  std::string_view title;
  unsigned physics = 0;

  bool has(Physics property) const { return (physics & property) != 0; }
};

std::span<const QuantityInfo> all_quantities();
const QuantityInfo& info(Quantity quantity);
std::optional<Quantity> quantity_named(std::string_view name);

}  // namespace bb
