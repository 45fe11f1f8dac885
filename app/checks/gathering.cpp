// Picks the unit under test out of a timeline, and so makes the evidence.
#include <algorithm>

#include "app/checks/evidence.h"
#include "app/checks/fitting.h"
#include "app/checks/followed.h"
#include "blocks/sgb/codec.h"

namespace bb {
namespace {

bool is_unread_frame(const Event& event) {
  return event.ais() != nullptr && !event.valid() && !event.is_bare_ais_carrier();
}

bool same_id(const std::string& a, const std::string& b) {
  return !a.empty() && !b.empty() && (a.starts_with(b) || b.starts_with(a));
}

/// Two sources on one band hear everything twice.
void add_once(const Timeline& timeline, const Event& event, Events& events) {
  const auto is_twin = [&](const Event* other) {
    return other->source != event.source && timeline.share_time(*other, event) &&
           overlap_s(*other, event) > 0.8 * event.duration_s &&
           (event.ais() == nullptr || event.ais()->channel == other->ais()->channel);
  };
  if (std::ranges::none_of(std::span(events).last(std::min<size_t>(events.size(), 4)), is_twin))
    events.push_back(&event);
}

void choose_beacon(bool self_test, Evidence& evidence) {
  std::map<std::string, Events> by_id;
  for (const Event& event : evidence.timeline.events) {
    if (event.band() != Band::satellite || event.glimpse() != nullptr) continue;
    add_once(evidence.timeline, event,
             event.valid() ? by_id[event.beacon()->hex_id] : evidence.unread_bursts);
  }
  if (by_id.empty()) return;
  const auto chosen = std::ranges::max_element(by_id, {}, [&](const auto& entry) {
    const Event& first = *entry.second.front();
    return std::tuple(same_id(entry.first, evidence.options.expected_id),
                      first.beacon()->self_test == self_test, power_db(first));
  });
  evidence.bursts = chosen->second;
  for (const auto& [id, bursts] : by_id) {
    if (id != chosen->first) evidence.other_ids.push_back(id);
  }
}

void choose_station(Evidence& evidence) {
  // A PLB's AIS may have a man-overboard device's identity.
  const bool may_be_mob = evidence.options.fitted && evidence.options.fitted->ais &&
                          evidence.beacon() != nullptr && evidence.beacon()->device == Device::plb;
  const auto is_beacon = [&](int mmsi) {
    return ais::station_of(mmsi) == ais::Station::epirb ||
           (may_be_mob && ais::station_of(mmsi) == ais::Station::mob);
  };
  std::map<int, Events> by_mmsi;
  for (const Event& event : evidence.timeline.events) {
    if (event.ais() == nullptr) continue;
    if (is_unread_frame(event)) evidence.unread_pulses.push_back(&event);
    if (event.valid() && is_beacon(event.ais()->mmsi))
      add_once(evidence.timeline, event, by_mmsi[event.ais()->mmsi]);
  }
  const BeaconMessage* beacon = evidence.beacon();

  for (const auto& [mmsi, pulses] : by_mmsi) {
    if (names(pulses, beacon != nullptr ? beacon->hex_id : evidence.options.expected_id) ||
        (beacon != nullptr && sgb::ais_id_of(*beacon) == mmsi % 10000)) {
      evidence.pulses = pulses;
      return;
    }
  }
  std::erase_if(by_mmsi, [&](const auto& entry) {
    return std::ranges::any_of(evidence.other_ids,
                               [&](const std::string& id) { return names(entry.second, id); });
  });
  // One beacon and one station are one device, whatever they say.
  if (by_mmsi.size() == 1 && evidence.other_ids.empty()) evidence.pulses = by_mmsi.begin()->second;
  evidence.ais_is_ambiguous = evidence.pulses.empty() && !by_mmsi.empty();
}

void choose_homer(Band band, Evidence& evidence) {
  Events& stretches = band == Band::homer ? evidence.stretches : evidence.stretches_243;
  Events& others = band == Band::homer ? evidence.other_carriers : evidence.other_carriers_243;
  const Events carriers = carriers_on(band, evidence);
  Events swept;
  std::ranges::copy_if(carriers, std::back_inserter(swept),
                       [](const Event* carrier) { return carrier->valid() && carrier_hz(*carrier); });
  for (const Event* carrier : carriers) {
    const Event& event = *carrier;
    // A radio's spur may lie on the same frequency, but is far weaker.
    const bool same_carrier = std::ranges::any_of(swept, [&](const Event* own) {
      return std::abs(*carrier_hz(*own) - carrier_hz(event).value_or(0)) < 150 &&
             power_db(event) > power_db(*own) - 30;
    });
    add_once(evidence.timeline, event, event.valid() || same_carrier ? stretches : others);
  }
  if (stretches.empty()) return;
  // One transmitter may jump in frequency or sag in level, but hardly both.
  const Event& strongest = *std::ranges::max(
      stretches, {}, [](const Event* stretch) { return std::pair(stretch->valid(), power_db(*stretch)); });
  evidence.homer_is_ambiguous =
      evidence.homer_is_ambiguous || !evidence.other_ids.empty() ||
      std::ranges::any_of(stretches, [&](const Event* stretch) {
        return stretch->valid() && stretch->source == strongest.source &&
               power_db(*stretch) < power_db(strongest) - 10 &&
               std::abs(carrier_hz(*stretch).value_or(0) - carrier_hz(strongest).value_or(0)) > 150;
      });
}

}  // namespace

Evidence gather_evidence(const Timeline& timeline, const CheckOptions& options, bool self_test) {
  Evidence evidence{timeline, options};
  choose_beacon(self_test, evidence);
  choose_station(evidence);
  for (const Band band : {Band::homer, Band::homer_243}) choose_homer(band, evidence);
  find_outfit(evidence);
  return evidence;
}

Evidence gather_station(const Timeline& timeline, const CheckOptions& options,
                        bool (*is_of_kind)(const ais::Message&)) {
  Evidence evidence{timeline, options};
  std::map<int, double> powers_db;
  for (const Event& event : timeline.events) {
    if (is_unread_frame(event)) evidence.unread_pulses.push_back(&event);
    if (event.ais() != nullptr && event.valid() && is_of_kind(*event.ais()))
      powers_db.emplace(event.ais()->mmsi, power_db(event));
  }
  if (powers_db.empty()) return evidence;
  const int mmsi = std::ranges::max_element(powers_db, {}, [&](const auto& entry) {
                     return std::pair(entry.first == options.expected_mmsi, entry.second);
                   })->first;
  for (const auto& entry : powers_db) {
    if (entry.first != mmsi) evidence.other_mmsis.push_back(entry.first);
  }
  for (const Event& event : timeline.events) {
    if (event.ais() != nullptr && event.valid() && event.ais()->mmsi == mmsi)
      add_once(timeline, event, evidence.pulses);
  }
  evidence.station = ais::station_of(mmsi);
  return evidence;
}

Evidence gather_homer(const Timeline& timeline, const CheckOptions& options) {
  Evidence evidence{timeline, options};
  // Only a burst can show that it is not an EPIRB's.
  const Evidence beacon = gather_evidence(timeline, options, false);
  evidence.outfit.rules =
      beacon.beacon() != nullptr ? beacon.outfit.rules : options.rules.value_or(Rules::epirb);
  for (const Band band : {Band::homer, Band::homer_243}) choose_homer(band, evidence);
  return evidence;
}

bool names(const Events& pulses, const std::string& hex_id) {
  return std::ranges::any_of(pulses, [&](const Event* pulse) {
    return same_id(hex_id_in(pulse->ais()->text.value_or("")).value_or(""), hex_id);
  });
}

}  // namespace bb
