#include "app/checks/signal_checks.h"

#include <fmt/format.h>

#include <algorithm>

#include "blocks/fgb/constants.h"
#include "blocks/messages/ais_constants.h"
#include "blocks/sgb/constants.h"

namespace bb {
namespace {

/// Above this, noise turns no bit: a wrong one was sent so.
constexpr double kCleanCn0Dbhz = 43;
// T.012 Table H.2
constexpr double kChannelsHz[] = {406.025e6, 406.028e6, 406.031e6, 406.037e6, 406.040e6, 406.076e6};
constexpr double kSystemChannelHz = 406.022e6;

std::string_view name_in(const Limit& limit) { return limit.id.substr(limit.id.find('.') + 1); }

/// Clipping leaves frequencies and rates as they are.
bool survives_clipping(std::string_view name) {
  return name.ends_with("frequency_hz") || name.ends_with("rate_hz") || name.starts_with("sweep_");
}

std::string why_missing(std::string_view name, const Event& event) {
  if (name == "power_dbm")
    return "The radio's level is not calibrated; give --full-scale-dbm, or run `beaconbench calibrate`.";
  if (event.from_audio) return "Audio cannot show this; record I and Q.";
  if (name == "frequency_hz")
    return "The recording does not state a centre frequency in this band; give --center.";

  if (name.starts_with("mask") || name.starts_with("occupied") || name.starts_with("out_of_band")) {
    return "The recording is too narrow to hold the whole mask; record at 200 kS/s or more, centred on the "
           "band.";
  }
  if (event.cut_at_start || event.cut_at_end)
    return "The recording cuts the transmission; start earlier and stop later.";
  return "The transmission was too short or too weak to measure this; repeat with a stronger signal.";
}

std::string how_to_settle(const Evidence& evidence, std::string_view name, Measurement value) {
  const double clock_part = 1e-6 * evidence.options.clock_uncertainty_ppm * std::abs(value.value);
  if (name == "short_term" ||
      ((name.ends_with("_hz") || name.ends_with("_s")) && clock_part > 0.7 * value.uncertainty)) {
    return "Use a better reference clock, and state it with --clock-uncertainty-ppm.";
  }
  return name == "power_dbm" ? "Calibrate the level more closely."
                             : "A stronger signal or a higher sample rate would narrow it.";
}

Check judge_event(const Evidence& evidence, const Event& event, const Limit& limit, Measurement value) {
  const std::string_view name = name_in(limit);
  if (name == "short_term") value = value.widened(evidence.options.fast_wander());
  Check check = judge(limit, value).at(event.t_s);
  if (check.verdict == Verdict::inconclusive) return check.because(how_to_settle(evidence, name, value));
  if (event.clipped && !survives_clipping(name)) {
    check.verdict = Verdict::inconclusive;
    check.because("The input clips; lower the gain or add attenuation.");
  }
  return check;
}

/// A measurement of only part of the whole can fail a limit, but not pass it.
std::optional<Check> judge_part(const Evidence& evidence, const Event& event, const Limit& limit) {
  const std::string_view name = name_in(limit);
  const auto part = event.measurement(name == "length_s" ? "least_length_s" : "partial_" + std::string(name));
  if (!part || (name == "length_s" && part->value < limit.high)) return std::nullopt;
  const Check check = judge_event(evidence, event, limit, *part);
  if (check.verdict != Verdict::fail) return std::nullopt;
  if (name != "length_s") return check;
  return found(limit, Verdict::fail,
               fmt::format("It lasted at least {:.0f} ms; its end was not found.", 1e3 * part->low()))
      .at(event.t_s);
}

/// What the limits on this transmission depend on.
unsigned traits_of(const Event& event) {
  unsigned traits = 0;
  const auto add = [&](bool holds, Trait trait) { traits |= holds ? static_cast<unsigned>(trait) : 0U; };
  const auto value = [&](const char* name) { return event.measurement(name).value_or(Measurement{}).value; };
  add(event.type() == EventType::fgb && event.beacon()->bits.size() == fgb::kShortBits && !event.cut_at_end,
      kShortMessage);
  add(event.band() == Band::homer_243, kOn243);
  if (event.call() == nullptr) return traits;
  add(event.band() == Band::craft_40, kOn40);
  add(event.band() == Band::craft_150, kOn150);
  add(craft::decode(event.call()->packet).station_id.ends_with('7'), kCoastStation);
  add(value("bit_rate_hz") > 1800, kFastCall);
  add(value("space_hz") > 2100, kHighSpace);
  return traits;
}

std::optional<Check> judge_frequency(const Evidence& evidence, const Event& event, std::string_view id) {
  const auto value = event.measurement("frequency_hz");
  // Far from the band it is on a training frequency.
  if (!value || band_near(value->value) != event.band()) return std::nullopt;
  std::vector<double> channels_hz = {info(event.band()).center_hz};
  if (event.ais() != nullptr) channels_hz = {channel_hz(event)};
  if (event.call() != nullptr) channels_hz = {craft::channel_near(value->value)};
  if (event.type() == EventType::fgb) {
    channels_hz.assign(std::begin(kChannelsHz), std::end(kChannelsHz));
    if (event.beacon()->kind == BeaconKind::system) channels_hz = {kSystemChannelHz};
  }
  if (const auto label_hz = evidence.options.channel_hz;
      label_hz && (event.type() == EventType::fgb || event.call() != nullptr))
    channels_hz = {*label_hz};
  std::ranges::sort(channels_hz, {}, [&](double hz) { return std::abs(hz - value->value); });
  std::optional<Check> best;
  for (const double nominal_hz : channels_hz) {
    const unsigned channel = nominal_hz == kChannelsHz[0]   ? kChannel025
                             : nominal_hz == kChannelsHz[1] ? kChannel028
                                                            : traits_of(event);
    Check check = judge_event(evidence, event, evidence.limit(id, channel).about(nominal_hz), *value);
    if (channels_hz.size() > 1)
      check.because(fmt::format("The channel is taken to be {:.3f} MHz; give --channel if the label differs.",
                                nominal_hz / 1e6));
    if (!best || check.verdict < best->verdict) best = check;
  }
  if (event.iq_swapped && best->verdict == Verdict::fail) {
    best->verdict = Verdict::inconclusive;
    best->reason =
        "The spectrum is mirrored, so the frequency depends on whether the radio swaps I and Q; if it does, "
        "give --swap-iq.";
  }
  return best;
}

std::optional<Check> judge_measurement(const Evidence& evidence, const Event& event, std::string_view id) {
  const Limit& limit = evidence.limit(id, traits_of(event));
  const std::string name(name_in(limit));
  if (name == "frequency_hz") return judge_frequency(evidence, event, id);
  const auto value = event.measurement(name);
  if (!value) return judge_part(evidence, event, limit);
  Checks findings = {judge_event(evidence, event, limit, *value)};
  for (const char* extreme : {"least_", "greatest_"}) {
    // The duty must hold at each end of the sweep, not only on average.
    const auto other = event.measurement(extreme + name);
    if (other && judge(limit, *other).verdict != Verdict::pass)
      findings.push_back(judge_event(evidence, event, limit, *other));
  }
  return worst(findings);
}

/// What is wrong with a burst's bits; empty if nothing is.
std::string bit_errors_in(const Event& burst) {
  const BeaconMessage& message = *burst.beacon();
  if (!message.valid) return "has more wrong bits than its BCH code corrects";
  if (!message.corrected_bits.empty())
    return fmt::format("has wrong bits, which the BCH code corrected: {}",
                       fmt::join(message.corrected_bits, ", "));
  if (message.second_field == SecondField::bad) return "has a second field that fails BCH-2";
  // T.001 4.5.4
  const bool may_stop_short =
      message.self_test == true && message.kind != BeaconKind::elt_dt && !burst.cut_at_end;
  return message.second_field == SecondField::missing && !may_stop_short ? "lacks its second field" : "";
}

/// Energy near the beacon's own level in which no message was found: its carrier may have lost its
/// modulation.
void add_bare_energy(const Evidence& evidence, const Limit& limit, Checks& findings) {
  for (const Event* energy : evidence.unread_bursts) {
    if (energy->beacon() != nullptr || energy->duration_s < 0.2 || energy->cut_at_start || energy->cut_at_end)
      continue;
    double apart_db = kNoBound;
    bool is_tail = false;
    for (const Event* burst : evidence.bursts) {
      apart_db = std::min(apart_db, std::abs(power_db(*burst) - power_db(*energy)));
      is_tail = is_tail || overlap_s(*burst, *energy) > 0;
    }
    if (is_tail || apart_db > 20) continue;
    const bool is_own = apart_db < 1 && evidence.other_ids.empty() && energy->cn0_dbhz >= kCleanCn0Dbhz;
    findings.push_back(found(limit, is_own ? Verdict::fail : Verdict::inconclusive,
                             fmt::format("The signal {} holds no message, and {}.", at_time(energy->t_s),
                                         is_own ? "has the beacon's own level"
                                                : "may be the beacon's; repeat in a shielded place"))
                           .at(energy->t_s));
  }
}

Check check_message(const Evidence& evidence) {
  const Limit& limit = evidence.burst_limit("message");
  Events bursts = evidence.bursts;
  for (const Event* burst : evidence.unread_bursts) {
    if (burst->beacon() != nullptr && evidence.other_ids.empty()) bursts.push_back(burst);
  }
  Checks findings;
  for (const Event* burst : bursts) {
    const std::string errors = bit_errors_in(*burst);
    if (burst->cut_at_end && !errors.empty()) continue;
    const std::string subject = "The burst " + at_time(burst->t_s);
    const bool clean = burst->cn0_dbhz >= kCleanCn0Dbhz && !evidence.is_disturbed(*burst);
    Check finding = found(limit, Verdict::pass, "");
    if (!errors.empty()) {
      finding =
          found(limit, clean ? Verdict::fail : Verdict::inconclusive, fmt::format("{} {}.", subject, errors));
      if (!clean)
        finding.because("Reception may be to blame; repeat with a strong signal, recorded as I and Q.");
    }
    if (burst->valid() && !burst->beacon()->faults.empty()) {
      if (finding.verdict != Verdict::fail) finding = found(limit, Verdict::fail, "");
      finding.because(
          fmt::format("{} is wrongly coded: {}.", subject, fmt::join(burst->beacon()->faults, "; ")));
    }
    findings.push_back(finding.at(burst->t_s));
  }
  add_bare_energy(evidence, limit, findings);
  return findings.empty()
             ? not_observed(limit, "No whole 406 MHz message was recorded; start earlier and stop later.")
             : worst(findings);
}

Check check_sense(const Evidence& evidence, const Events& bursts) {
  const Limit& limit = evidence.burst_limit("modulation_sense");
  if (std::ranges::all_of(bursts, &Event::from_audio))
    return not_observed(limit, "Audio cannot show this; record I and Q.");
  if (std::ranges::none_of(bursts, &Event::iq_swapped)) return found(limit, Verdict::pass, "");
  // One radio cannot be swapped for one beacon and not for another.
  const int source = (*std::ranges::find_if(bursts, &Event::iq_swapped))->source;
  const auto is_upright = [&](const Event& event) {
    return event.beacon() != nullptr && event.valid() && event.source == source && !event.iq_swapped;
  };
  if (std::ranges::any_of(evidence.timeline.events, is_upright)) {
    return found(limit, Verdict::fail,
                 "The modulation is mirrored, while other bursts in the same recording are not.");
  }
  return found(limit, Verdict::inconclusive,
               "The modulation is mirrored. If the radio swaps I and Q, give --swap-iq; if it does not, the "
               "beacon is at fault.");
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

}  // namespace

void add_limits(const Evidence& evidence, const Events& events, std::initializer_list<std::string_view> ids,
                Checks& checks) {
  for (const std::string_view id : ids) {
    Checks findings;
    std::string missing = "No such transmission was read.";
    for (const Event* event : events) {
      if (evidence.is_disturbed(*event) && !id.ends_with("frequency_hz")) {
        missing = "Another transmission overlaps it; test this beacon by itself.";
      } else if (const auto finding = judge_measurement(evidence, *event, id)) {
        findings.push_back(*finding);
      } else {
        missing = why_missing(name_in(evidence.limit(id)), *event);
      }
    }
    if (findings.empty()) {
      const double nominal_hz = id.starts_with("homer") ? info(Band::homer).center_hz
                                : id.starts_with("sgb") ? sgb::kCarrierHz
                                                        : 0;
      checks.push_back(
          not_observed(evidence.limit(id).about(id.ends_with("frequency_hz") ? nominal_hz : 0), missing));
      continue;
    }
    Check& check = checks.emplace_back(worst_of_many(findings));
    if (events.size() > 1 && check.verdict != Verdict::pass) {
      const auto alike = std::ranges::count(findings, check.verdict, &Check::verdict);
      check.because(fmt::format("So in {} of {} measured; the worst is {}.", std::max(1L, alike),
                                findings.size(), at_time(*check.t_s)));
    }
  }
}

void add_burst_basics(const Evidence& evidence, Checks& checks) {
  const Events bursts = measurable_bursts(evidence);
  checks.push_back(check_message(evidence));
  add_limits(evidence, bursts, {evidence.burst_limit("frequency_hz").id}, checks);
  if (!bursts.empty()) checks.push_back(check_sense(evidence, bursts));
}

void add_burst_limits(const Evidence& evidence, Checks& checks) {
  if (evidence.is_second_generation()) {
    add_limits(
        evidence, measurable_bursts(evidence),
        {"sgb.short_term", "sgb.chip_rate_hz", "sgb.preamble_chip_rate_hz", "sgb.chip_drift_hz_per_s",
         "sgb.preamble_chip_drift_hz_per_s", "sgb.iq_offset_chips", "sgb.iq_ratio", "sgb.evm", "sgb.length_s",
         "sgb.power_rise_s", "sgb.power_fall_s", "sgb.mask_margin_db", "sgb.out_of_band_fraction"},
        checks);
    return;
  }
  add_limits(evidence, measurable_bursts(evidence),
             {"fgb.length_s", "fgb.carrier_s", "fgb.bit_rate_hz", "fgb.phase_pos_rad", "fgb.phase_neg_rad",
              "fgb.rise_s", "fgb.fall_s", "fgb.symmetry", "fgb.power_rise_s", "fgb.mask_margin_db",
              "fgb.occupied_bandwidth_hz", "fgb.power_dbm"},
             checks);
}

void add_pulse_limits(const Evidence& evidence, Checks& checks) {
  add_limits(evidence, evidence.pulses,
             {"ais.frequency_hz", "ais.length_s", "ais.deviation_hz", "ais.alternating_deviation_hz",
              "ais.power_time_margin_db", "ais.mask_margin_db", "ais.power_dbm"},
             checks);
}

void add_homer_limits(const Evidence& evidence, Checks& checks) {
  // Less than a sweep shows too little, and is left out unless it is all there is.
  Events swept;
  std::ranges::copy_if(evidence.stretches, std::back_inserter(swept), [](const Event* stretch) {
    return stretch->homer()->time_s(homer::Sound::sweep) > 0.5;
  });
  add_limits(evidence, swept.empty() ? evidence.stretches : swept,
             {"homer.frequency_hz", "homer.sweep_low_hz", "homer.sweep_high_hz", "homer.sweep_span_hz",
              "homer.sweep_rate_hz", "homer.modulation_duty", "homer.modulation_factor",
              "homer.mask_margin_db", "homer.power_dbm"},
             checks);
}

}  // namespace bb
