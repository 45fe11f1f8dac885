#include "app/checks/signal_checks.h"

#include <algorithm>

#include "app/checks/burst_message.h"
#include "app/checks/channel.h"
#include "app/checks/homer_timing.h"
#include "app/checks/idle_power.h"
#include "app/checks/masks.h"
#include "blocks/dsp/signal.h"
#include "blocks/fgb/constants.h"
#include "blocks/messages/ais_constants.h"

namespace bb {
namespace {

/// Other measurements that bear on the limit of one.
struct Kin {
  Quantity whole;
  /// What is measured in its place when only part of the transmission was recorded.
  std::optional<Quantity> part;
  /// The limit holds for these too.
  std::vector<Quantity> extremes;
};

Kin kin_of(Quantity quantity) {
  using enum Quantity;
  // The duty must hold at each end of the sweep, and the phase throughout the message, not only on average.
  static const Kin rows[] = {{length_s, least_length_s, {least_length_s}},
                             {mask_margin_db, partial_mask_margin_db},
                             {held_mask_margin_db, partial_held_mask_margin_db},
                             {modulation_duty, {}, {least_modulation_duty, greatest_modulation_duty}},
                             {phase_pos_rad, {}, {least_phase_pos_rad, greatest_phase_pos_rad}},
                             {phase_neg_rad, {}, {least_phase_neg_rad, greatest_phase_neg_rad}}};
  const Kin* row = std::ranges::find(rows, quantity, &Kin::whole);
  return row != std::end(rows) ? *row : Kin{quantity};
}

Phrase why_missing(const Evidence& evidence, Quantity quantity, const Event& event) {
  if (quantity == Quantity::power_dbm)
    return phrase("The radio's level is not calibrated; give {}, or run `beaconbench calibrate`.",
                  setting::kFullScale);
  if (event.from_audio) return phrase("Audio cannot show this; record I and Q.");
  if (quantity == Quantity::frequency_hz)
    return phrase("The recording does not state a centre frequency in this band; give {}.", setting::kCenter);

  if (const Phrase cause = why_unreadable(event); !cause.empty())
    return phrase("This cannot be measured, because {}.", cause);
  if (info(quantity).has(kNeedsWideBand)) {
    return phrase(
        "The recording is too narrow to hold the whole mask; record at 200 kS/s or more, centred on the "
        "band.");
  }
  if ((event.cut_at_start || event.cut_at_end) && evidence.was_followed())
    return phrase(
        "The radio was on another band for part of the transmission; a full self-test check waits for all of "
        "it.");
  if (event.cut_at_start || event.cut_at_end)
    return phrase("The recording cuts the transmission; start earlier and stop later.");
  return phrase("The transmission was too short or too weak to measure this; repeat with a stronger signal.");
}

/// What the reference's wander may add to the scatter of the symbols.
double reference_evm(const CheckOptions& options) { return 0.02e9 * options.fast_wander(); }

bool is_scatter_vouched_for(const CheckOptions& options) {
  return options.is_cabled && options.fast_wander() <= 2e-9;
}

Phrase how_to_settle(const Evidence& evidence, Quantity quantity, Measurement value) {
  const double clock_part = 1e-6 * evidence.options.clock_uncertainty_ppm * std::abs(value.value);
  if (quantity == Quantity::short_term ||
      (info(quantity).has(kScalesWithReference) && clock_part > 0.7 * value.uncertainty)) {
    return phrase("Use a better reference clock, and state it with {}.", setting::kClockUncertainty);
  }
  if (quantity == Quantity::evm && !is_scatter_vouched_for(evidence.options))
    return phrase(
        "Slow scatter may be the radio's or the room's. Use a cable and a good reference, and state them "
        "with {} and {}.",
        setting::kCabled, setting::kClockStability);
  return quantity == Quantity::power_dbm
             ? phrase("Calibrate the level more closely.")
             : phrase("A stronger signal or a higher sample rate would narrow it.");
}

/// Adds what the circumstances mean for a verdict on one transmission.
Check qualified(const Evidence& evidence, const Event& event, Check check) {
  const Quantity quantity = check.limit.quantity.value();
  check.at(event.t_s);
  if (quantity == Quantity::modulation_factor && event.homer() != nullptr && event.homer()->overmodulation) {
    check.because(phrase("The homer is overmodulated, to {:.0f} %: its carrier reverses in each trough.",
                         100 * event.homer()->overmodulation->value));
  }
  if (check.verdict == Verdict::inconclusive)
    return check.because(how_to_settle(evidence, quantity, *check.value));
  if (event.clipped && !info(quantity).has(kSurvivesClipping))
    check.in_doubt(phrase("The input clips; lower the gain or add attenuation."));
  return check;
}

Check judge_event(const Evidence& evidence, const Event& event, const Limit& limit, Measurement value) {
  const CheckOptions& stated = evidence.options;
  if (const auto gain_db = limit.id == "homer.power_dbm" ? stated.homer_gain_dbd
                           : limit.id == "ais.power_dbm" ? stated.power_difference_db
                                                         : std::nullopt)
    value = value.shifted(gain_db->value).widened(gain_db->uncertainty);
  if (limit.quantity == Quantity::short_term) value = value.widened(evidence.options.fast_wander());
  if (const auto whole = event.measurement(Quantity::whole_evm);
      whole && limit.quantity == Quantity::evm && is_scatter_vouched_for(evidence.options)) {
    const double own = std::sqrt(
        std::max(0.0, square(std::max(0.0, whole->low())) - square(reference_evm(evidence.options))));
    value = Measurement::between(std::max(value.low(), own), value.high());
  }
  return qualified(evidence, event, judge(limit, value));
}

/// A measurement of only part of the whole can fail a limit, but not pass it.
std::optional<Check> judge_part(const Evidence& evidence, const Event& event, const Limit& limit) {
  const Quantity quantity = limit.quantity.value();
  const std::optional<Quantity> stand_in = kin_of(quantity).part;
  const auto part = stand_in ? event.measurement(*stand_in) : std::nullopt;
  if (!part || (quantity == Quantity::length_s && part->value < limit.high)) return std::nullopt;
  const Check check = judge_event(evidence, event, limit, *part);
  if (check.verdict != Verdict::fail) return std::nullopt;
  if (quantity != Quantity::length_s) return check;
  return found(limit, Verdict::fail,
               phrase("It lasted at least {:.0f} ms; its end was not found.", 1e3 * part->low()))
      .at(event.t_s);
}

std::optional<Check> judge_measurement(const Evidence& evidence, const Event& event, std::string_view id) {
  const Limit& limit = evidence.limit(id, traits_of(event));
  const Quantity quantity = limit.quantity.value();
  if (quantity == Quantity::frequency_hz) return judge_frequency(evidence, event, id);
  const auto value = event.measurement(quantity);
  if (!value) return judge_part(evidence, event, limit);
  Checks findings = {judge_event(evidence, event, limit, *value)};
  for (const Quantity extreme : kin_of(quantity).extremes) {
    const auto other = event.measurement(extreme);
    if (other && judge(limit, *other).verdict != Verdict::pass)
      findings.push_back(judge_event(evidence, event, limit, *other));
  }
  return worst(findings);
}

/// A beacon whose message cannot be read is measured all the same, if it is the only one.
Events measurable_bursts(const Evidence& evidence) {
  Events bursts = evidence.bursts;
  if (!bursts.empty()) return bursts;
  const EventType type = evidence.is_second_generation() ? EventType::sgb : EventType::fgb;
  std::ranges::copy_if(evidence.unread_bursts, std::back_inserter(bursts), [&](const Event* burst) {
    return burst->type() == type && burst->cn0_dbhz >= kCleanCn0Dbhz;
  });
  return bursts;
}

/// T.018 limits the radiated power, so the antenna's gain moves the bounds.
void add_radiated_power(const Evidence& evidence, Checks& checks) {
  const std::optional<Measurement> gain_dbi = evidence.options.antenna_gain_dbi;
  const Limit limit =
      evidence.limit("sgb.power_dbm", gain_dbi ? kStatedAntenna : 0U).about(gain_dbi ? -gain_dbi->value : 0);
  Checks findings;
  for (const Event* burst : evidence.bursts) {
    if (const auto power_dbm = burst->measurement(Quantity::power_dbm);
        power_dbm && !evidence.is_disturbed(*burst))
      findings.push_back(
          judge_event(evidence, *burst, limit, power_dbm->widened(gain_dbi ? gain_dbi->uncertainty : 0)));
  }
  // A bench can only bound it, so a plan does not wait for it.
  if (findings.empty()) {
    checks.push_back(not_observed(limit, evidence.bursts.empty() ? phrase("No such transmission was read.")
                                                                 : why_missing(evidence, Quantity::power_dbm,
                                                                               *evidence.bursts[0]))
                         .not_required());
    return;
  }
  checks.push_back(worst_of_many(findings).because(
      gain_dbi ? Phrase()
               : phrase("The limits allow for any likely antenna; give {} to narrow them.",
                        setting::kAntennaGain)));
}

/// On 40 and 150 MHz a small craft's tolerance is in ppm, and its row gives that of the band's lowest
/// channel.
Limit on_channel(Limit limit, double channel_hz) {
  const double lowest_hz = limit.traits == kOn40 ? 39.08e6 : limit.traits == kOn150 ? 157.93e6 : channel_hz;
  limit.low *= channel_hz / lowest_hz;
  limit.high *= channel_hz / lowest_hz;
  return limit.about(channel_hz);
}

/// Japan's rules give a first-generation beacon 15 minutes to warm up (EPIRB 3.1.4, C.4.1).
Check check_once_warm(const Evidence& evidence, Events homers, std::string_view id) {
  Check check = check_limit(evidence, homers, id);
  const std::optional<double> on_s = evidence.options.switch_on_s;
  if (check.verdict != Verdict::fail || !on_s || evidence.is_second_generation() ||
      evidence.is_in_self_test() || evidence.outfit.rules == Rules::cospas_sarsat)
    return check;
  std::erase_if(homers, [&](const Event* stretch) { return stretch->end_s() < *on_s + 900; });
  if (!homers.empty()) return check_limit(evidence, homers, id);
  return check.in_doubt(phrase("The beacon may warm up for 15 minutes first; listen for longer."));
}

std::optional<Check> check_listed_channel(const Evidence& evidence, const Events& bursts) {
  if (evidence.outfit.rules != Rules::radio_tests || evidence.is_second_generation()) return std::nullopt;
  Checks findings;
  for (const Event* burst : bursts) {
    const auto frequency_hz = burst->measurement(Quantity::frequency_hz);
    if (frequency_hz && band_near(frequency_hz->value) == Band::satellite && !burst->iq_swapped)
      findings.push_back(judge(limit_for("fgb.listed_channel_hz"), *frequency_hz).at(burst->t_s));
  }
  return findings.empty() ? std::nullopt : std::optional(worst_of_many(findings));
}

}  // namespace

unsigned traits_of(const Event& event) {
  unsigned traits = 0;
  const auto add = [&](bool holds, Trait trait) { traits |= holds ? static_cast<unsigned>(trait) : 0U; };
  const auto value = [&](Quantity quantity) {
    return event.measurement(quantity).value_or(Measurement{}).value;
  };
  add(event.type() == EventType::fgb && event.beacon()->bits.size() == fgb::kShortBits && !event.cut_at_end,
      kShortMessage);
  traits |= traits_of_band(event.band());
  if (event.call() == nullptr) return traits;
  add(craft::decode(event.call()->packet).station_id.ends_with('7'), kCoastStation);
  add(value(Quantity::bit_rate_hz) > 1800, kFastCall);
  add(value(Quantity::space_hz) > 2100, kHighSpace);
  return traits;
}

std::optional<Check> judge_frequency(const Evidence& evidence, const Event& event, std::string_view id) {
  const auto value = event.measurement(Quantity::frequency_hz);
  // Far from the band it is on a training frequency.
  if (!value || band_near(value->value) != event.band()) return std::nullopt;
  const double nominal_hz = event.ais() != nullptr ? channel_hz(event)
                            : event.call() != nullptr
                                ? evidence.options.channel_hz.value_or(craft::channel_near(value->value))
                                : info(event.band()).center_hz;
  Check check = qualified(evidence, event,
                          event.type() == EventType::fgb
                              ? judge_channel(evidence, *event.beacon(), *value)
                              : judge(on_channel(evidence.limit(id, traits_of(event)), nominal_hz), *value));
  if (event.iq_swapped && check.verdict == Verdict::fail) {
    check.verdict = Verdict::inconclusive;
    check.reason = phrase(
        "The spectrum is mirrored, so the frequency depends on whether the radio swaps I and Q; if it does, "
        "give {}.",
        setting::kSwapIq);
  }
  return check;
}

void add_limits(const Evidence& evidence, const Events& events, std::initializer_list<std::string_view> ids,
                Checks& checks) {
  for (const std::string_view id : ids) {
    Checks findings;
    const Limit& limit = evidence.limit(id, events.empty() ? 0 : traits_of(*events.front()));
    Phrase missing = phrase("No such transmission was read.");
    for (const Event* event : events) {
      if (evidence.is_disturbed(*event) && limit.quantity != Quantity::frequency_hz) {
        missing = phrase("Another transmission overlaps it; test this beacon by itself.");
      } else if (const auto finding = judge_measurement(evidence, *event, id)) {
        findings.push_back(*finding);
      } else {
        missing = why_missing(evidence, limit.quantity.value(), *event);
      }
    }
    if (findings.empty()) {
      checks.push_back(not_observed(limit.about(limit.nominal_hz), missing));
      continue;
    }
    Check& check = checks.emplace_back(worst_of_many(findings));
    if (events.size() > 1 && check.verdict != Verdict::pass) {
      const auto alike = std::ranges::count(findings, check.verdict, &Check::verdict);
      check.because(phrase("So in {} of {} measured; the worst is at {:.3f} s.", std::max(1L, alike),
                           findings.size(), *check.t_s));
    }
  }
}

Check check_limit(const Evidence& evidence, const Events& events, std::string_view id) {
  Checks one;
  add_limits(evidence, events, {id}, one);
  return one.front();
}

void add_burst_basics(const Evidence& evidence, Checks& checks) {
  const Events bursts = measurable_bursts(evidence);
  checks.push_back(check_message(evidence));
  add_limits(evidence, bursts, {evidence.burst_limit("frequency_hz").id}, checks);
  if (!bursts.empty()) checks.push_back(check_sense(evidence, bursts));
  add_if_any(check_listed_channel(evidence, bursts), checks);
}

void add_burst_limits(const Evidence& evidence, Checks& checks) {
  const Events bursts = measurable_bursts(evidence);
  if (evidence.is_second_generation()) {
    add_limits(
        evidence, bursts,
        {"sgb.short_term", "sgb.chip_rate_hz", "sgb.preamble_chip_rate_hz", "sgb.chip_drift_hz_per_s",
         "sgb.preamble_chip_drift_hz_per_s", "sgb.iq_offset_chips", "sgb.iq_ratio", "sgb.evm", "sgb.length_s",
         "sgb.power_rise_s", "sgb.power_fall_s", "sgb.mask_margin_db", "sgb.out_of_band_fraction"},
        checks);
    add_radiated_power(evidence, checks);
  } else {
    add_limits(evidence, bursts,
               {"fgb.length_s", "fgb.carrier_s", "fgb.bit_rate_hz", "fgb.phase_pos_rad", "fgb.phase_neg_rad",
                "fgb.rise_s", "fgb.fall_s", "fgb.symmetry", "fgb.power_rise_s"},
               checks);
    checks.push_back(check_mask(evidence, bursts, "fgb.mask_margin_db"));
    add_limits(evidence, bursts, {"fgb.occupied_bandwidth_hz", "fgb.power_dbm"}, checks);
  }
  checks.push_back(check_idle_power(evidence));
}

void add_pulse_limits(const Evidence& evidence, Checks& checks) {
  // One that a hop has cut is hardly measured, and is left out unless it is all there is.
  Events whole;
  std::ranges::remove_copy_if(evidence.pulses, std::back_inserter(whole), &Event::cut_at_start);
  add_limits(evidence, whole.empty() ? evidence.pulses : whole,
             {"ais.frequency_hz", "ais.length_s", "ais.deviation_hz", "ais.alternating_deviation_hz",
              "ais.power_time_margin_db", "ais.mask_margin_db", "ais.power_dbm"},
             checks);
}

void add_homer_limits(const Evidence& evidence, Checks& checks) {
  Events homers;
  for (const Events* stretches : {&evidence.stretches, &evidence.stretches_243}) {
    // Less than a sweep shows too little, and is left out unless it is all there is.
    Events swept;
    std::ranges::copy_if(*stretches, std::back_inserter(swept), [](const Event* stretch) {
      return stretch->homer()->time_s(homer::Sound::sweep) > 0.5;
    });
    std::ranges::copy(swept.empty() ? *stretches : swept, std::back_inserter(homers));
  }
  checks.push_back(check_once_warm(evidence, homers, "homer.frequency_hz"));
  const size_t first = checks.size();
  add_limits(evidence, homers,
             {"homer.sweep_low_hz", "homer.sweep_high_hz", "homer.sweep_span_hz", "homer.sweep_rate_hz",
              "homer.modulation_duty", "homer.modulation_factor"},
             checks);
  checks.push_back(check_mask(evidence, homers, "homer.mask_margin_db"));
  checks.push_back(check_carrier_steadiness(evidence, homers));
  if (!homers.empty() && std::ranges::none_of(homers, &Event::valid)) {
    for (Check& check : std::span(checks).subspan(first))
      check = found(check.limit, Verdict::not_applicable,
                    phrase("The homer does not sweep in its self-test, and need not."));
  }
  checks.push_back(check_once_warm(evidence, homers, "homer.power_dbm"));
}

}  // namespace bb
