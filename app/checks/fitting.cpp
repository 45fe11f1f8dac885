#include "app/checks/fitting.h"

#include <algorithm>

#include "app/checks/followed.h"
#include "app/model/beacon_identity.h"
#include "blocks/sgb/codec.h"
#include "blocks/sgb/layout.h"

namespace bb {
namespace {

/// Bits 107 to 112 of a message that stops there have no protection, so only a strong signal proves them.
std::optional<int64_t> sure_number_in(const Event& burst, std::string_view key) {
  const BeaconMessage& message = *burst.beacon();
  const auto field = field_in(message, key);
  const bool is_sure = field && (message.generation == Generation::second || field->last <= 106 ||
                                 message.second_field == SecondField::good ||
                                 (burst.cn0_dbhz >= kCleanCn0Dbhz && !burst.from_audio));
  return is_sure ? number_in(message, key) : std::nullopt;
}

Fit stated(const Evidence& evidence, bool Fitted::* item) {
  const std::optional<Fitted>& fitted = evidence.options.fitted;
  return !fitted ? Fit::unknown : *fitted.*item ? Fit::fitted : Fit::absent;
}

/// The first that is known; but what either says is fitted must be heard.
Fit combined(Fit coded, Fit said) { return said == Fit::fitted || coded == Fit::unknown ? said : coded; }

bool may_be_epirb(const BeaconMessage& message) {
  return message.device == Device::epirb ||
         (message.device == Device::unstated && message.kind != BeaconKind::system);
}

Fit find_ais(Evidence& evidence) {
  const BeaconMessage* beacon = evidence.beacon();
  Fit coded = Fit::unknown;
  if (beacon != nullptr && beacon->generation == Generation::second) {
    if (number_in(*beacon, "ais_id") == sgb::kNoAisDevice) coded = Fit::absent;
    if (sgb::ais_id_of(*beacon)) coded = Fit::fitted;
  }
  const Fit said = evidence.options.rules == Rules::epirb ? Fit::fitted : stated(evidence, &Fitted::ais);
  Fit fit = combined(coded, said);
  if (fit == Fit::unknown &&
      ((beacon != nullptr && !may_be_epirb(*beacon)) || evidence.options.rules == Rules::radio_tests))
    fit = Fit::absent;
  // Beside a beacon that should have no AIS, a station is its own only by naming it; or, for an EPIRB whose
  // message alone denies it, by being the only one.
  const bool is_own =
      fit != Fit::absent ||
      (beacon != nullptr && (names(evidence.pulses, beacon->hex_id) ||
                             (coded == Fit::absent && said == Fit::unknown && may_be_epirb(*beacon))));
  if (!is_own) evidence.pulses.clear();
  return evidence.pulses.empty() ? fit : Fit::fitted;
}

Fit find_homer(const Evidence& evidence) {
  const Outfit& outfit = evidence.outfit;
  if (!evidence.stretches.empty() || (outfit.rules && outfit.rules != Rules::cospas_sarsat))
    return Fit::fitted;
  const Fit said = stated(evidence, &Fitted::homer);
  if (evidence.beacon() == nullptr) return said;
  if (evidence.beacon()->device == Device::ship_security) return Fit::absent;
  Fit coded = homer_coded_in(*evidence.bursts.front());
  if (evidence.is_second_generation() && coded == Fit::fitted &&
      (outfit.ais == Fit::fitted || outfit.homer_243 == Fit::fitted))
    coded = Fit::unknown;
  const Fit fit = combined(coded, said);
  // T.001 and T.018 4.5.6.1: in flight, an ELT(DT) need send none, even if it has one.
  const BeaconKind kind = evidence.beacon()->kind;
  if (kind == BeaconKind::elt_dt && !evidence.is_in_self_test() && said != Fit::fitted) return Fit::absent;
  return fit == Fit::unknown && (kind == BeaconKind::elt_dt || kind == BeaconKind::system) ? Fit::absent
                                                                                           : fit;
}

Fit find_gnss(const Evidence& evidence) {
  if (std::ranges::any_of(evidence.bursts,
                          [](const Event* burst) { return burst->beacon()->position.has_value(); }))
    return Fit::fitted;
  Fit coded = Fit::unknown;
  if (const BeaconMessage* beacon = evidence.beacon()) {
    if (evidence.is_second_generation()) {
      coded = sgb::has_no_receiver(*beacon) ? Fit::absent : Fit::fitted;
    } else if (beacon->kind == BeaconKind::elt_dt ||
               sure_number_in(*evidence.bursts.front(), "position_source") == 1) {
      coded = Fit::fitted;
    } else if (beacon->second_field == SecondField::none && !field_in(*beacon, "latitude")) {
      coded = Fit::absent;
    }
  }
  return coded != Fit::unknown ? coded : stated(evidence, &Fitted::gnss);
}

std::optional<Rules> find_rules(const Evidence& evidence) {
  if (evidence.options.rules) return evidence.options.rules;
  const BeaconMessage* beacon = evidence.beacon();
  const bool is_epirb = beacon == nullptr || beacon->device == Device::epirb ||
                        (beacon->device == Device::unstated && beacon->test_protocol);
  if (!is_epirb || evidence.outfit.ais == Fit::absent) return Rules::cospas_sarsat;
  return evidence.outfit.ais == Fit::fitted ? std::optional(Rules::epirb) : std::nullopt;
}

/// A self-test's homer need not sweep (T.001 4.5.4). A radio's spur differs in that it is never keyed.
void adopt_plain_carriers(const Evidence& evidence, double reach_s, Events& carriers, Events& stretches) {
  if (!stretches.empty()) return;
  const auto is_own = [&](const Event* carrier) {
    const bool is_near = (reach_s > 3 && (evidence.was_followed() || !evidence.shares_time())) ||
                         any_within(evidence.bursts, {carrier->t_s - reach_s, carrier->end_s() + reach_s});
    const bool is_sure = carrier->is_stand_in
                             ? carrier->cn0_dbhz >= kSurePieceDbhz && carrier->duration_s > 0.1
                             : carrier->cn0_dbhz >= 50 && carrier->duration_s > 0.02;
    // Its edges may sound like speech.
    const double most_other_s = std::min(0.3 * carrier->duration_s, 0.1 * carrier->duration_s + 0.03);
    // A pilot keys the transmitter a moment before speaking, and the radio may have left by then.
    if (evidence.was_followed() && carrier->cut_at_end && carrier->duration_s < 0.5) return false;
    return is_near && is_sure && carrier->duration_s < 15 &&
           !(carrier->cut_at_start && carrier->cut_at_end) &&
           carrier->homer()->time_s(homer::Sound::other) < most_other_s;
  };
  std::ranges::copy_if(carriers, std::back_inserter(stretches), is_own);
  if (stretches.empty()) return;
  // An aircraft may key its transmitter and say nothing.
  const double strongest_db =
      power_db(*std::ranges::max(stretches, {}, [](const Event* it) { return power_db(*it); }));
  std::erase_if(stretches, [&](const Event* carrier) { return power_db(*carrier) < strongest_db - 10; });
  std::erase_if(carriers, [&](const Event* carrier) { return std::ranges::count(stretches, carrier) > 0; });
}

}  // namespace

Fit homer_coded_in(const Event& burst) {
  if (burst.beacon()->device == Device::ship_security) return Fit::absent;
  // A user protocol has two more codes, for other devices.
  const auto code = sure_number_in(burst, "homer");
  return code == 0 ? Fit::absent : code == 1 ? Fit::fitted : Fit::unknown;
}

void find_outfit(Evidence& evidence) {
  Outfit& outfit = evidence.outfit;
  outfit.ais = find_ais(evidence);
  outfit.rules = find_rules(evidence);
  outfit.homer_243 = !evidence.stretches_243.empty() || stated(evidence, &Fitted::homer_243) == Fit::fitted
                         ? Fit::fitted
                         : Fit::absent;
  outfit.homer = find_homer(evidence);
  outfit.gnss = find_gnss(evidence);
  if (!evidence.is_in_self_test() || outfit.rules == Rules::epirb) return;
  // One that should not be there counts against the beacon, and so must lie right beside its burst.
  adopt_plain_carriers(evidence, outfit.homer == Fit::absent ? 3 : 15, evidence.other_carriers,
                       evidence.stretches);
  if (outfit.homer_243 != Fit::absent)
    adopt_plain_carriers(evidence, 15, evidence.other_carriers_243, evidence.stretches_243);
  if (!evidence.stretches.empty()) outfit.homer = Fit::fitted;
  if (!evidence.stretches.empty() && !evidence.other_ids.empty()) evidence.homer_is_ambiguous = true;
}

Phrase question_on(Band band) {
  return band == Band::ais ? phrase(
                                 "Is AIS fitted? The message cannot say. List what is fitted with {}, such "
                                 "as homer,gnss or ais,homer,gnss.",
                                 setting::kFitted)
                           : phrase(
                                 "Is a 121.5 MHz homer fitted? The message does not say. List what is fitted "
                                 "with {}, such as homer or none.",
                                 setting::kFitted);
}

void fit_to_beacon(const Evidence& evidence, Check& check) {
  const Outfit& outfit = evidence.outfit;
  const auto set = [&](Verdict verdict, const Phrase& reason) {
    check.verdict = verdict;
    check.reason = reason;
  };
  const Band band = check.limit.band.value_or(Band::satellite);
  // The limits on a homer are those of one on 243 MHz too.
  const Fit fit = band == Band::homer && check.limit.quantity && !evidence.stretches_243.empty()
                      ? Fit::fitted
                      : outfit.on(band);
  const Scope scope = check.limit.scope;
  if (fit == Fit::absent) {
    check.value.reset();
    set(Verdict::not_applicable,
        band == Band::ais ? phrase("No AIS is fitted.") : phrase("No 121.5 MHz homer is fitted."));
  } else if (outfit.is_free_of_epirb_rules() &&
             (scope == Scope::epirb ||
              (scope == Scope::both_japanese && outfit.rules == Rules::cospas_sarsat))) {
    set(Verdict::not_applicable,
        phrase("This limit is from a Japanese standard that does not cover this kind of beacon."));
  } else if (check.verdict == Verdict::fail && fit == Fit::unknown) {
    set(Verdict::inconclusive, sentences({check.reason, question_on(band)}));
  } else if (check.verdict == Verdict::fail && !outfit.rules && scope != Scope::any) {
    set(Verdict::inconclusive,
        sentences({check.reason, phrase("This limit holds only if AIS is fitted; say what is with {}.",
                                        setting::kFitted)}));
  }
}

}  // namespace bb
