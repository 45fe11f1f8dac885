#include "app/checks/suspect_clock.h"

#include <algorithm>

#include "app/checks/signal_checks.h"

namespace bb {
namespace {

/// For the tuner, and for a reference that warms up meanwhile.
constexpr double kSlackPpm = 2;

/// One transmission of a band, and the check of its frequency.
struct Witness {
  const Event* event;
  std::string_view id;
};

bool is_lawful_with(const Evidence& evidence, const Witness& witness, double error_ppm) {
  // A fast reference makes every frequency and rate seem low.
  const auto corrected = [&](Measurement heard) {
    return Measurement{heard.value * (1 + 1e-6 * error_ppm), 1e-6 * kSlackPpm * heard.value};
  };
  Event event = *witness.event;
  event.measurements[Quantity::frequency_hz] = corrected(event.measurements[Quantity::frequency_hz]);
  const auto chip_rate_hz = event.measurement(Quantity::chip_rate_hz);
  if (chip_rate_hz &&
      judge(evidence.limit("sgb.chip_rate_hz"), corrected(*chip_rate_hz)).verdict == Verdict::fail)
    return false;
  const std::optional<Check> check = judge_frequency(evidence, event, witness.id);
  return !check || check->verdict != Verdict::fail;
}

/// By the radio that heard them. Recordings that name none are taken to be of one.
std::map<std::string, std::vector<Witness>> witnesses_of(const Evidence& evidence, const Checks& checks) {
  std::map<std::string, std::vector<Witness>> by_radio;
  for (const Check& check : checks) {
    if (check.limit.quantity != Quantity::frequency_hz || !check.value || !check.t_s) continue;
    const auto is_judged = [&](const Event& event) {
      const auto frequency_hz = event.measurement(Quantity::frequency_hz);
      return event.t_s == *check.t_s && frequency_hz && frequency_hz->value == check.value->value;
    };
    const auto event = std::ranges::find_if(evidence.timeline.events, is_judged);
    if (event != evidence.timeline.events.end())
      by_radio[evidence.timeline.sources.at(event->source).provenance.radio].push_back(
          {&*event, check.limit.id});
  }
  return by_radio;
}

}  // namespace

std::optional<ClockSuspicion> suspect_clock(const Evidence& evidence, const Checks& checks) {
  const auto fails_on_clock = [](const Check& check) {
    return check.verdict == Verdict::fail &&
           (check.limit.quantity == Quantity::frequency_hz || check.limit.quantity == Quantity::chip_rate_hz);
  };
  if (!evidence.timeline.clock_is_assumed || std::ranges::none_of(checks, fails_on_clock))
    return std::nullopt;
  const double assumed_ppm = evidence.options.clock_uncertainty_ppm;
  ClockSuspicion suspicion;
  for (const auto& [radio, witnesses] : witnesses_of(evidence, checks)) {
    const auto explains = [&, &all = witnesses](double error_ppm) {
      return std::ranges::all_of(
          all, [&](const Witness& witness) { return is_lawful_with(evidence, witness, error_ppm); });
    };
    // One band alone cannot show whose error it is, so it casts doubt only on a bare crystal.
    const double most_ppm = witnesses.size() > 1 || assumed_ppm >= 20 ? kWorstClockPpm : assumed_ppm;
    std::vector<double> sizes_ppm;
    for (int ppm = 0; ppm <= most_ppm; ++ppm) {
      if (explains(ppm) || explains(-ppm)) sizes_ppm.push_back(ppm);
    }
    if (sizes_ppm.empty()) return std::nullopt;
    if (sizes_ppm.front() > 0)
      suspicion = {std::max(suspicion.least_ppm, sizes_ppm.front()),
                   std::max(suspicion.most_ppm, sizes_ppm.back())};
  }
  return suspicion.least_ppm > 0 ? std::optional(suspicion) : std::nullopt;
}

}  // namespace bb
