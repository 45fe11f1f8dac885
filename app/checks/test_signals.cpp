#include "app/checks/test_signals.h"

#include <algorithm>

#include "app/checks/signal_checks.h"

namespace bb {
namespace {

Events strongest_signals(const Evidence& evidence, EventType type) {
  Events signals;
  double strongest_db = -kNoBound;
  for (const Event& event : evidence.timeline.events) {
    if (event.type() != type || !event.test_signal()) continue;
    signals.push_back(&event);
    strongest_db = std::max(strongest_db, power_db(event));
  }
  // The rest are the radio's own spurs and mirror images, or other stations.
  std::erase_if(signals, [&](const Event* signal) { return power_db(*signal) < strongest_db - 10; });
  return signals;
}

}  // namespace

Events ais_test_signals(const Evidence& evidence) { return strongest_signals(evidence, EventType::ais); }

Events craft_test_signals(const Evidence& evidence) {
  Events signals = strongest_signals(evidence, EventType::small_craft);
  // A radio's spur is no stronger, and is all that a dead unit would leave to be found.
  std::erase_if(signals, [](const Event* signal) { return signal->cn0_dbhz < 60; });
  return signals;
}

Events bare_carriers(Events signals) {
  std::erase_if(signals, [](const Event* signal) { return signal->test_signal() != 0; });
  return signals;
}

Events modulated_signals(Events signals) {
  std::erase_if(signals, [](const Event* signal) { return signal->test_signal() == 0; });
  return signals;
}

Check check_test_signal_present(const Events& signals) {
  const Limit& limit = limit_for("test_signal.present");
  return signals.empty() ? not_observed(limit, phrase("None was found. Put the unit into its test mode, and "
                                                      "key it for a few seconds at a good level."))
                         : found(limit, Verdict::pass).at(signals.front()->t_s);
}

void add_limits_if_sent(const Evidence& evidence, const Events& signals,
                        std::initializer_list<std::string_view> ids, Checks& checks) {
  for (const std::string_view id : ids) {
    checks.push_back(
        signals.empty()
            ? not_observed(evidence.limit(id), phrase("This needs a modulated test signal.")).not_required()
            : check_limit(evidence, signals, id));
  }
}

Check check_out_of_band(const Evidence& evidence, const Events& signals, std::string_view id,
                        std::string_view power_id) {
  const unsigned traits = signals.empty() ? 0 : traits_of(*signals.front());
  const Limit& limit = evidence.limit(id, traits);
  const Limit& lawful = evidence.limit(power_id, traits);
  const Events carriers = bare_carriers(signals);
  if (carriers.empty()) return not_observed(limit, phrase("This needs a bare carrier.")).not_required();
  Checks findings;
  for (const Event* carrier : carriers) {
    const auto level_dbc = carrier->measurement(Quantity::out_of_band_dbc);
    if (!level_dbc) continue;
    const Measurement power_dbm = limit.unit == "dBc"
                                      ? Measurement{}
                                      : carrier->measurement(Quantity::power_dbm)
                                            .value_or(Measurement::between(lawful.low, lawful.high));
    Check check = judge(limit, Measurement::between(level_dbc->low() + power_dbm.low(),
                                                    level_dbc->high() + power_dbm.high()))
                      .at(carrier->t_s);
    if (check.verdict == Verdict::inconclusive)
      check.because(phrase("That may be the radio's own spur or noise; use a stronger signal, or another {}.",
                           setting::kCenter));
    if (carrier->clipped)
      check =
          found(limit, Verdict::inconclusive, phrase("The input clips; lower the gain or add attenuation."));
    findings.push_back(check);
  }
  return findings.empty() ? not_observed(limit, phrase("The recording is too narrow to hold the whole mask; "
                                                       "record at 200 kS/s or more, centred on the band."))
                          : worst(findings);
}

void add_ais_carrier_checks(const Evidence& evidence, const Events& signals, Checks& checks) {
  add_limits(evidence, signals, {"ais.frequency_hz", "ais.power_dbm"}, checks);
  // Each pattern shows its own deviation best, and the random one the spectrum.
  const auto numbered = [&](std::initializer_list<int> numbers) {
    Events own = signals;
    std::erase_if(
        own, [&](const Event* signal) { return std::ranges::count(numbers, *signal->test_signal()) == 0; });
    return own;
  };
  add_limits_if_sent(evidence, numbered({2, 3}), {"ais.deviation_hz"}, checks);
  add_limits_if_sent(evidence, numbered({1, 3}), {"ais.alternating_deviation_hz"}, checks);
  add_limits_if_sent(evidence, numbered({1, 2, 3}),
                     {"ais.length_s", "ais.power_time_margin_db", "ais.mask_margin_db"}, checks);
}

void add_class_b_carrier_checks(const Evidence& evidence, const Events& signals, Checks& checks) {
  add_limits(evidence, signals, {"class_b.frequency_hz", "class_b.power_dbm"}, checks);
  checks.push_back(
      check_out_of_band(evidence, signals, "emissions.class_b_out_of_band", "class_b.power_dbm"));
  const Events modulated = modulated_signals(signals);
  add_limits_if_sent(evidence, modulated, {"class_b.occupied_bandwidth_hz"}, checks);
  if (!modulated.empty()) add_class_b_modulation(evidence, modulated, checks);
}

void add_class_b_modulation(const Evidence& evidence, const Events& frames, Checks& checks) {
  // One frame seldom settles them on a cheap radio, and none of them keeps a unit from being read.
  for (const std::string_view id : {"class_b.bt", "class_b.modulation_index", "class_b.bit_rate_hz"})
    checks.push_back(check_limit(evidence, frames, id).not_required());
}

}  // namespace bb
