#include "app/transmit/retuning.h"

#include <algorithm>

#include "app/model/homer_allowances.h"
#include "app/transmit/transmitter.h"

namespace bb::live {

using namespace emulator;

bool has_own_radio(Band band, const std::map<Band, Transmitter*>& transmitters) {
  return transmitters.contains(band) && std::ranges::count_if(transmitters, [&](const auto& entry) {
                                          return entry.second == transmitters.at(band);
                                        }) == 1;
}

Retuning plan_retuning(const Scenario& scenario, const std::map<Band, Transmitter*>& transmitters) {
  const Profile& profile = scenario.profile;
  Guards guards;
  Phrases shortcomings;
  const auto is_sent = [&](Band band) {
    return transmitters.contains(band) &&
           (band == Band::satellite || (band == Band::ais ? profile.ais.enabled : profile.homer.enabled));
  };
  const auto share_radio = [&](Band a, Band b) {
    return is_sent(a) && is_sent(b) && transmitters.at(a) == transmitters.at(b);
  };
  const auto between_s = [&](Band a, Band b) {
    return share_radio(a, b) ? transmitters.at(a)->turnaround_s(a, b) : 0;
  };
  guards.burst_s = std::max(
      {guards.burst_s, between_s(Band::satellite, Band::ais), between_s(Band::satellite, Band::homer)});
  guards.pulse_s = std::max(guards.pulse_s, between_s(Band::ais, Band::homer));
  // More would not let a second-generation burst fit between two pulses.
  if (const double most_s = std::max(guards.burst_s, guards.pulse_s); most_s > 0.4)
    throw InputError(
        setting::kRate,
        phrase("the radio needs {:.2f} s between two signals; give a higher rate, or a radio for each band",
               most_s));
  if (profile.misbehaviour.collides && share_radio(Band::satellite, Band::ais))
    throw InputError(
        setting::kCollisionFault,
        phrase("one radio sends one signal at a time; give 406 MHz and AIS a radio each, with band="));
  for (const Band band : kBands) {
    if (!transmitters.contains(band) && !scenario.ais_test)
      shortcomings.push_back(phrase("no radio is given for {}, so nothing is sent there", info(band).name));
  }
  if (scenario.ais_test && !transmitters.contains(Band::ais))
    throw InputError("--ais-test", "no radio is given for AIS");
  const bool is_active = !scenario.ais_test && scenario.may_activate();
  if (is_active && is_sent(Band::homer_243) && !has_own_radio(Band::homer_243, transmitters))
    shortcomings.push_back(phrase(
        "while the beacon is active, 243 MHz is sent only by a radio of its own, given with band=243"));
  if (const double gap_s = 2 * guards.pulse_s + ais::kSlotS;
      gap_s > homer_allowance_s(Band::ais) && is_active) {
    shortcomings.push_back(
        phrase("{} cannot retune fast enough: the homer's gap around an AIS pulse will be {:.0f} ms, "
               "where {:.0f} are allowed. 406 MHz and AIS keep their times",
               transmitters.at(Band::ais)->radio().label(), 1e3 * gap_s, 1e3 * homer_allowance_s(Band::ais)));
  }
  if (is_sent(Band::ais) && !transmitters.at(Band::ais)->radio().timed &&
      (is_active || (!scenario.ais_test && scenario.has_step(Action::gnss_self_test))))
    shortcomings.push_back(phrase(
        "{} cannot send at a set time, so AIS pulses may miss their slots by more than the 312 µs allowed",
        transmitters.at(Band::ais)->radio().label()));
  return {guards, shortcomings};
}

}  // namespace bb::live
