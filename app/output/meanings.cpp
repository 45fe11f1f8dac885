#include "app/output/meanings.h"

#include <algorithm>

#include "app/model/parse.h"

namespace bb {
namespace {

enum class Cure { silent, label, coding, power, sky, time, chamber, maker, repair };

struct Meaning {
  /// With spaces between them. One that starts with a dot stands for every id that ends so.
  std::string_view ids;
  Cure cure;
  std::string_view text;
};

// clang-format off
constexpr Meaning kMeanings[] = {
    {"campaign.stage campaign.order", Cure::repair, N_("Every stage of the campaign must be run in its turn, and must pass.")},
    {"campaign.identity", Cure::coding, N_("The unit must keep its identity through every stage, and while it is switched off.")},
    {"beacon.present", Cure::silent, N_("The beacon must send the 406 MHz burst that the satellites receive.")},
    {"homer.present homer_243.present", Cure::silent, N_("Rescuers steer by the homing signal over the last few miles.")},
    {"ais.present", Cure::silent, N_("The AIS messages show the beacon on the displays of ships nearby.")},
    {"class_b.present", Cure::silent, N_("The unit must send position reports, or other ships cannot see it.")},
    {".identity", Cure::label, N_("The identity that is sent must be the one on the label, or rescuers will look up the wrong vessel.")},
    {"beacon.mode", Cure::repair, N_("An active beacon must send real alerts only, since satellites ignore self-test bursts.")},
    {".position_error_m", Cure::sky, N_("The position that the beacon sends must lie near the place where it really is.")},
    {"beacon.track", Cure::sky, N_("The positions must follow one another at a speed that a ship or an aircraft can make.")},
    {"beacon.position_hold", Cure::repair, N_("A beacon that loses its fix must go on sending the last position that it had.")},
    {"beacon.acknowledgement", Cure::repair, N_("A beacon that has been told that its alert arrived must keep saying so.")},
    {"fgb.message sgb.message", Cure::coding, N_("Every bit of the message must be right, and its coding must be one that the standard allows.")},
    {".modulation_sense", Cure::repair, N_("If the modulation runs the wrong way round, a receiver reads every bit inverted.")},
    {".frequency_hz", Cure::repair, N_("The transmitter must be on its channel, or receivers may miss it.")},
    {".length_s", Cure::repair, N_("Each transmission must last as long as the standard says, neither cut short nor running on.")},
    {".carrier_s", Cure::repair, N_("The burst opens with a plain carrier, on which a satellite's receiver locks.")},
    {".bit_rate_hz .chip_rate_hz .preamble_chip_rate_hz", Cure::repair, N_("The message must be sent at the speed that receivers expect.")},
    {".chip_drift_hz_per_s .preamble_chip_drift_hz_per_s", Cure::repair, N_("The speed of the spreading code must not change during a burst.")},
    {".phase_pos_rad .phase_neg_rad .deviation_hz .alternating_deviation_hz", Cure::repair, N_("The signal must swing by the right amount for each bit, or a weak one cannot be read.")},
    {".rise_s .fall_s", Cure::repair, N_("The step from one bit to the next must be quick enough to read, and slow enough not to disturb other channels.")},
    {".symmetry", Cure::repair, N_("The two halves of each bit must be equally long.")},
    {".power_dbm", Cure::power, N_("The transmitter must be strong enough to be heard, and no stronger than is allowed.")},
    {".power_rise_s .power_fall_s .ramp_up_s .ramp_down_s .power_time_margin_db", Cure::repair, N_("The transmitter must switch on and off cleanly and in time.")},
    {".mask_margin_db .occupied_bandwidth_hz .out_of_band_fraction", Cure::repair, N_("The signal must not spill into the channels beside it.")},
    {".short_term .slope .residual", Cure::repair, N_("Satellites locate a beacon by its frequency, which must therefore hold very still.")},
    {".period", Cure::repair, N_("The bursts must repeat at the right, slightly random interval, so that two beacons do not keep masking each other.")},
    {".first_burst .start", Cure::repair, N_("The signal must begin at the right time after the beacon is switched on.")},
    {".stuck_carrier", Cure::repair, N_("A transmitter that sticks on must cut itself off, or it blocks other beacons.")},
    {".cancellation .cancellation_start", Cure::repair, N_("A beacon that cancels its alert must say so promptly, and at the right interval.")},
    {".idle_power_w", Cure::repair, N_("The transmitter must be silent between its bursts.")},
    {"fgb.operator", Cure::coding, N_("An aircraft's tracking beacon must also name the aircraft's operator.")},
    {".iq_offset_chips .iq_ratio .evm", Cure::repair, N_("The signal must keep its exact shape, or satellites cannot read it when it is weak.")},
    {".rotating_field", Cure::coding, N_("The part of the message that changes from burst to burst must hold the right content.")},
    {".as_coded", Cure::coding, N_("What the 406 MHz message says is fitted must agree with what the beacon sends.")},
    {"homer.carrier_shift", Cure::repair, N_("The homer's frequency must hold still, so that a direction finder keeps its lock.")},
    {".sweep_low_hz .sweep_high_hz .sweep_span_hz .sweep_rate_hz", Cure::repair, N_("The homer's siren must sweep over the right tones at the right pace, so that rescuers know it by ear.")},
    {".modulation_duty .modulation_factor", Cure::repair, N_("The tone must be put on the carrier deeply and evenly enough to be heard clearly.")},
    {"homer.duty homer.off_time homer.on_time", Cure::repair, N_("The homer may pause only briefly, or a direction finder loses it.")},
    {"homer.sweep_continuity", Cure::repair, N_("After a short pause the siren must go on as if it had not stopped.")},
    {".morse_tone_hz .morse_dot_s .morse_dash_s .morse_space_s .morse_placement", Cure::repair, N_("A Morse letter on the homer must have the right pitch, timing and place.")},
    {"ais.sequence ais.test_burst .ais_messages", Cure::repair, N_("The right AIS messages must be sent, in the right order and on both channels.")},
    {"ais.hex_id", Cure::coding, N_("The AIS text must give the same Hex ID as the 406 MHz message, so that rescuers know that both are one beacon.")},
    {"ais.repeat_indicator", Cure::repair, N_("An AIS message from the beacon itself must not be marked as repeated by another station.")},
    {"ais.first_fix gnss_self_test.position maintenance.position", Cure::sky, N_("The beacon's own GNSS receiver must find a position, and the beacon must send it.")},
    {"ais.no_fix", Cure::repair, N_("An AIS report must say so when its position is missing or old.")},
    {".slot_time_s .start_s", Cure::repair, N_("AIS stations share a channel by taking turns, so each message must start at the right moment.")},
    {"ais.position", Cure::sky, N_("The AIS position and the 406 MHz position must be the same place.")},
    {"ais.position_update beacon.position_update", Cure::sky, N_("A drifting beacon must keep its position up to date.")},
    {"self_test.order", Cure::repair, N_("A self-test must send its signals in the order that the rules give.")},
    {"self_test.homer_length", Cure::repair, N_("In a self-test the homer must stop quickly, so that nobody takes it for a distress call.")},
    {"activation.burst", Cure::silent, N_("The beacon must switch itself on in this state.")},
    {".burst maintenance.held_switch", Cure::repair, N_("A self-test must send one burst only, marked so that satellites ignore it.")},
    {"self_test.default_position", Cure::repair, N_("A plain self-test must not send a position.")},
    {"maintenance.self_tests", Cure::repair, N_("The beacon must pass its own self-test before the maintenance and after it.")},
    {"performance.bursts active.duration", Cure::time, N_("The test must run long enough for its figures to mean something.")},
    {"spurious.108_121_mhz spurious.122_137_mhz spurious.156_162_mhz spurious.1525_1626_mhz", Cure::repair, N_("The beacon must not disturb aircraft, ships or satellite navigation on other frequencies.")},
    {"interleave.collision", Cure::repair, N_("The beacon's signals must take turns, so that none spoils another.")},
    {"class_b.message", Cure::repair, N_("The reports must say that they come from a unit that listens before it sends.")},
    {".report_interval .static_interval .assigned_interval .static_pair .alternation", Cure::repair, N_("The unit must send each kind of report as often as is due, on each channel in turn.")},
    {".interrogation .quiet_time .channel_change .reservation", Cure::repair, N_("The unit must obey the commands of a base station.")},
    {"class_b.busy_slot", Cure::repair, N_("The unit must not send while another station is sending.")},
    {"class_b.acknowledgement class_b.answer_18 class_b.answer_19", Cure::repair, N_("The unit must answer a station that addresses it.")},
    {"class_b.mode_22 class_b.mode_23 class_b.band class_b.dsc", Cure::repair, N_("The unit must send on the channels that a base station gives it, and on no other.")},
    {"class_b.received_types", Cure::repair, N_("The unit must pass on every kind of message, or the display misses ships and warnings.")},
    {"class_b.safety_text", Cure::repair, N_("A safety text must be short and rare, so that it does not load the channels.")},
    {"class_b.cut_off", Cure::repair, N_("A transmitter that sticks on must cut itself off, or it blocks every ship nearby.")},
    {"class_b.sense_threshold class_b.sense_window", Cure::repair, N_("The unit must give way to a faint station, and yet not be silenced by noise.")},
    {"class_b.static_change class_b.static_resumption", Cure::repair, N_("A new name or call sign must reach other ships promptly, and then be repeated.")},
    {"packet_error.sensitivity packet_error.high packet_error.highest", Cure::repair, N_("The receiver must read nearly every message, whether it is faint or strong.")},
    {"packet_error.co_channel packet_error.adjacent packet_error.spurious_response packet_error.intermodulation packet_error.blocking", Cure::repair, N_("The receiver must go on reading while another signal interferes.")},
    {"small_craft.format", Cure::coding, N_("Every character of the call must be right, or the coast station cannot read it.")},
    {".mark_hz .space_hz .lead_tone_hz", Cure::repair, N_("The call's tones must have the pitch that the coast station listens for.")},
    {"gnss.first_fix gnss.accuracy", Cure::repair, N_("The beacon must find an accurate position in time in most of the simulated scenarios.")},
    {"gnss.indicator", Cure::repair, N_("The beacon must show its user whether it has a position.")},
    {".homer_median .homer_spread .homer_raised .ais_least .ais_raised", Cure::power, N_("The antenna must radiate enough power in every direction.")},
    {"beacon.protocol", Cure::coding, N_("The message must be coded as an EPIRB's, in a protocol that has room for a position.")},
    {"beacon.cancellation_signals", Cure::repair, N_("When an alert is cancelled, the homer and AIS must stop at once or go on to the end.")},
    {"fgb.listed_channel_hz small_craft.channel", Cure::maker, N_("The transmitter must use a channel that the regulation lists for it.")},
    {"homer.morse_letter", Cure::coding, N_("The homer must send the Morse letter that its country requires.")},
    {"class_b.bt class_b.modulation_index", Cure::repair, N_("The modulation must be no sharper and no deeper than is allowed, or it disturbs the next channel.")},
    {"small_craft.lead_tone_s", Cure::repair, N_("A lead tone of 5 seconds is recommended, to wake a watch receiver.")},
    {"test_signal.present", Cure::silent, N_("The unit must send a bare carrier or a test signal while it is measured.")},
    {".class_b_out_of_band .class_b_spurious .class_b_receiver .class_b_receiver_high .small_craft_out_of_band .small_craft_spurious .small_craft_receiver emissions.unheard", Cure::repair, N_("What the unit sends unintentionally must be too weak to disturb other services.")},
    {"activation.silence activation.no_fix_silence", Cure::repair, N_("A beacon must send nothing unless it has cause to, or it raises a false alert.")},
    {"approval.test_coding approval.ais_identity", Cure::coding, N_("A beacon under test must be coded so that nobody takes it for a real alert.")},
    {"external.source external.first_position_s .receivers .sentences .port_fault .bad_data .real_receiver", Cure::repair, N_("A beacon with a navigation input must take its position from it promptly and safely.")},
    {".gain_share .azimuth_spread .polarisation .vertical .eirp_share .low_eirp_share", Cure::power, N_("The antenna must send evenly in all directions, and in the way that receivers expect.")},
    {"antenna.open antenna.short antenna.power_change", Cure::maker, N_("A broken or shorted antenna must not harm the transmitter.")},
    {".gnss_shielding .406_shielding .vhf_shielding chamber.reflection chamber.level_error", Cure::chamber, N_("The chamber must keep the beacon's signals in, and give it the simulator's alone, at the right level.")},
    {"epirb.activation_s epirb.drying_s", Cure::maker, N_("A beacon that floats free must switch itself on promptly, and off again once it is dry.")},
    {".self_test_shown .low_battery_shown .power_shown .time_out_shown .error_shown", Cure::maker, N_("The equipment must show its user whether it can be relied on.")},
    {"epirb.shown_on_ais epirb.true_motion epirb.first_search epirb.later_search", Cure::maker, N_("Ships nearby must see the beacon where it really is, as soon as it can know.")},
    {"epirb.hdop unit.coast_station epirb.receiver_report epirb.certificate unit.cut_off", Cure::maker, N_("What a bench cannot try must be shown by the maker or by a test house.")},
    {".lost_calls .sinad .pass_band craft_receiver.spurious_response craft_receiver.adjacent craft_receiver.adjacent_speech", Cure::repair, N_("The receiver must read a faint call, even beside a strong station.")},
    {"coast.alarm coast.modes coast.answers coast.scan_s", Cure::maker, N_("A coast station must notice an emergency call on any of its channels, and act on it.")},
};
// clang-format on

const Meaning* find_meaning(std::string_view id) {
  const auto* found = std::ranges::find_if(kMeanings, [&](const Meaning& row) {
    return std::ranges::any_of(split(std::string(row.ids), ' '), [&](const std::string& each) {
      return each.starts_with('.') ? id.ends_with(each) : id == each;
    });
  });
  return found != std::end(kMeanings) ? found : nullptr;
}

Phrase words_for(Cure cure) {
  switch (cure) {
    case Cure::silent:
      return phrase(
          "Check the antenna or the cable, and test again. If the signal is still missing, the equipment "
          "needs repair.");
    case Cure::label:
      return phrase(
          "Check what you typed against the label. If it is right, have the beacon coded or labelled anew.");
    case Cure::coding:
      return phrase(
          "Test again at a good level. If it fails again, have the maker's agent check the coding.");
    case Cure::power:
      return phrase(
          "Check that the coupling is the one that was calibrated, and then the battery and the antenna.");
    case Cure::sky:
      return phrase(
          "Test again with a clear view of the sky. If it fails again, the GNSS receiver needs repair.");
    case Cure::time:
      return phrase("Run the test again, and let it go on to its end.");
    case Cure::chamber:
      return phrase("Mend or adjust the set-up, and measure it again before a beacon is tested in it.");
    case Cure::maker:
      return phrase("Have the equipment's maker put this right.");
    case Cure::repair:
      break;
  }
  return phrase(
      "Test again at a good level. If it fails again, send the equipment to the maker's service agent.");
}

}  // namespace

Phrase meaning_of(const Limit& limit) {
  const Meaning* meaning = find_meaning(limit.id);
  return meaning != nullptr ? looked_up(meaning->text) : Phrase();
}

Phrase advice_on(const Check& check) {
  if (check.is_not_judged()) return phrase("This test does not need it, so it does not hold back a pass.");
  if (check.is_open()) return phrase("This is not a failure, but the test cannot pass until it is settled.");
  if (check.verdict != Verdict::fail) return {};
  const Meaning* meaning = find_meaning(check.limit.id);
  return words_for(meaning != nullptr ? meaning->cure : Cure::repair);
}

}  // namespace bb
