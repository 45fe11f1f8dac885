#include "blocks/base/quantity.h"

#include <algorithm>

#include "blocks/base/translatable.h"

namespace bb {
namespace quantities {

using enum Quantity;

// clang-format off
constexpr QuantityInfo kRows[] = {
    {alternating_deviation_hz, "alternating_deviation_hz", "Hz", N_("Deviation on alternating bits"), kScalesWithReference},
    {bit_rate_hz, "bit_rate_hz", "Hz", N_("Bit rate"), kScalesWithReference | kSurvivesClipping},
    {bt, "bt", "", N_("Bandwidth-time product")},
    {carrier_s, "carrier_s", "s", N_("Length of the plain carrier"), kScalesWithReference},
    {carrier_shift_hz, "carrier_shift_hz", "Hz", N_("Shift of the carrier")},
    {chip_drift_hz_per_s, "chip_drift_hz_per_s", "Hz/s", N_("Drift of the chip rate"), kScalesWithReference},
    {chip_rate_hz, "chip_rate_hz", "Hz", N_("Chip rate"), kScalesWithReference | kSurvivesClipping},
    {deviation_hz, "deviation_hz", "Hz", N_("Deviation"), kScalesWithReference},
    {drift_hz_per_s, "drift_hz_per_s", "Hz/s", N_("Drift of the frequency"), kScalesWithReference},
    {evm, "evm", "", N_("Error vector magnitude")},
    {f2_offset_hz, "f2_offset_hz", "Hz", N_("Frequency offset in the first 100 ms of data"), kScalesWithReference},
    {f3_offset_hz, "f3_offset_hz", "Hz", N_("Frequency offset in the second 100 ms of data"), kScalesWithReference},
    {fall_s, "fall_s", "s", N_("Fall time of the modulation"), kScalesWithReference},
    {frequency_hz, "frequency_hz", "Hz", N_("Frequency"), kScalesWithReference | kSurvivesClipping},
    {greatest_modulation_duty, "greatest_modulation_duty", "", N_("Greatest duty cycle of the modulation"), kGreatestIsWorst},
    {greatest_phase_neg_rad, "greatest_phase_neg_rad", "rad", N_("Negative phase deviation, at its greatest")},
    {greatest_phase_pos_rad, "greatest_phase_pos_rad", "rad", N_("Positive phase deviation, at its greatest")},
    {held_mask_margin_db, "held_mask_margin_db", "dB", N_("Margin to the spectrum mask, by peak hold"), kNeedsWideBand | kLeastIsWorst},
    {idle_power_ratio, "idle_power_ratio", "", N_("Carrier before the burst, over the burst's power")},
    {iq_offset_chips, "iq_offset_chips", "chip", N_("Offset of Q from I")},
    {iq_ratio, "iq_ratio", "", N_("Amplitude of Q over I")},
    {lead_tone_hz, "lead_tone_hz", "Hz", N_("Frequency of the lead tone"), kScalesWithReference},
    {lead_tone_s, "lead_tone_s", "s", N_("Length of the lead tone"), kScalesWithReference},
    {least_length_s, "least_length_s", "s", N_("Least length"), kScalesWithReference | kLeastIsWorst},
    {least_modulation_duty, "least_modulation_duty", "", N_("Least duty cycle of the modulation"), kLeastIsWorst},
    {least_phase_neg_rad, "least_phase_neg_rad", "rad", N_("Negative phase deviation, at its least")},
    {least_phase_pos_rad, "least_phase_pos_rad", "rad", N_("Positive phase deviation, at its least")},
    {length_s, "length_s", "s", N_("Length"), kScalesWithReference},
    {mark_hz, "mark_hz", "Hz", N_("Mark frequency"), kScalesWithReference},
    {mask_margin_db, "mask_margin_db", "dB", N_("Margin to the spectrum mask"), kNeedsWideBand | kLeastIsWorst},
    {mask_reach_hz, "mask_reach_hz", "Hz", N_("Reach of the recording to both sides of the carrier"), kLeastIsWorst},
    {mean_power_dbfs, "mean_power_dbfs", "dBFS", N_("Mean level at the radio")},
    {modulation_duty, "modulation_duty", "", N_("Duty cycle of the modulation")},
    {modulation_factor, "modulation_factor", "", N_("Modulation factor")},
    {modulation_index, "modulation_index", "", N_("Modulation index")},
    {occupied_bandwidth_hz, "occupied_bandwidth_hz", "Hz", N_("Occupied bandwidth"), kScalesWithReference | kNeedsWideBand},
    {offset_hz, "offset_hz", "Hz", N_("Offset from the centre of the recording"), kShiftsWithTuning},
    {out_of_band_dbc, "out_of_band_dbc", "dBc", N_("Strongest emission beside the carrier"), kNeedsWideBand | kGreatestIsWorst},
    {out_of_band_fraction, "out_of_band_fraction", "", N_("Power outside the band"), kNeedsWideBand},
    {partial_held_mask_margin_db, "partial_held_mask_margin_db", "dB", N_("Margin to the recorded part of the mask, by peak hold"), kLeastIsWorst},
    {partial_mask_margin_db, "partial_mask_margin_db", "dB", N_("Margin to the recorded part of the mask"), kLeastIsWorst},
    {phase_neg_rad, "phase_neg_rad", "rad", N_("Negative phase deviation")},
    {phase_pos_rad, "phase_pos_rad", "rad", N_("Positive phase deviation")},
    {power_dbfs, "power_dbfs", "dBFS", N_("Level at the radio")},
    {power_dbm, "power_dbm", "dBm", N_("Power")},
    {power_fall_s, "power_fall_s", "s", N_("Fall time of the power"), kScalesWithReference},
    {power_rise_s, "power_rise_s", "s", N_("Rise time of the power"), kScalesWithReference},
    {power_time_margin_db, "power_time_margin_db", "dB", N_("Margin to the power-time mask"), kLeastIsWorst},
    {preamble_chip_drift_hz_per_s, "preamble_chip_drift_hz_per_s", "Hz/s", N_("Drift of the chip rate in the preamble"), kScalesWithReference},
    {preamble_chip_rate_hz, "preamble_chip_rate_hz", "Hz", N_("Chip rate in the preamble"), kScalesWithReference | kSurvivesClipping},
    {ramp_down_s, "ramp_down_s", "s", N_("Ramp-down time"), kScalesWithReference},
    {ramp_up_s, "ramp_up_s", "s", N_("Ramp-up time"), kScalesWithReference},
    {rf_on_s, "rf_on_s", "s", N_("Start of the carrier in its slot"), kScalesWithReference},
    {rise_s, "rise_s", "s", N_("Rise time of the modulation"), kScalesWithReference},
    {short_term, "short_term", "", N_("Short-term stability")},
    {slot_time_s, "slot_time_s", "s", N_("Slot timing")},
    {space_hz, "space_hz", "Hz", N_("Space frequency"), kScalesWithReference},
    {sweep_high_hz, "sweep_high_hz", "Hz", N_("Top of the sweep"), kScalesWithReference | kSurvivesClipping},
    {sweep_low_hz, "sweep_low_hz", "Hz", N_("Bottom of the sweep"), kScalesWithReference | kSurvivesClipping},
    {sweep_rate_hz, "sweep_rate_hz", "Hz", N_("Sweep rate"), kScalesWithReference | kSurvivesClipping},
    {sweep_span_hz, "sweep_span_hz", "Hz", N_("Span of the sweep"), kScalesWithReference | kSurvivesClipping},
    {symmetry, "symmetry", "", N_("Symmetry of the modulation")},
    {whole_evm, "whole_evm", "", N_("Error vector magnitude, with that of the radio and the room")},
};
// clang-format on

static_assert(std::ranges::all_of(kRows,
                                  [](const QuantityInfo& row) {
                                    return &row - kRows == static_cast<int>(row.quantity);
                                  }) &&
                  std::ranges::is_sorted(kRows, {}, &QuantityInfo::name),
              "one row for each quantity, in its order");

}  // namespace quantities

std::span<const QuantityInfo> all_quantities() { return quantities::kRows; }

const QuantityInfo& info(Quantity quantity) { return quantities::kRows[static_cast<size_t>(quantity)]; }

std::optional<Quantity> quantity_named(std::string_view name) {
  const auto* row = std::ranges::find(quantities::kRows, name, &QuantityInfo::name);
  return row == std::end(quantities::kRows) ? std::nullopt : std::optional(row->quantity);
}

}  // namespace bb
