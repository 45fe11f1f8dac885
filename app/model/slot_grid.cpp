#include "app/model/slot_grid.h"

#include <algorithm>
#include <set>

#include "blocks/dsp/signal.h"
#include "blocks/dsp/statistics.h"

namespace bb {
namespace slot_grid {

/// How far a station that keeps UTC may start from its slot (M.1371 Annex 2, 3.2.2.8.3).
constexpr double kJitterS = 104e-6;
/// That, and the flight from 80 nautical miles away.
constexpr double kOnGridS = 0.6e-3;

/// One station's frames: when each began, from the middle of all, and how late it was on the grid.
struct Keeper {
  int mmsi = 0;
  std::vector<double> times_s;
  std::vector<double> delays_s;
  std::optional<double> flight_s;
};

double phase_s(double t_s, double error_ppm) {
  return std::remainder(t_s / (1 + 1e-6 * error_ppm), ais::kSlotS);
}

/// The clock's error and the grid's phase on which most stations fall, to a fraction of a millisecond.
std::pair<double, double> find_consensus(const std::vector<Keeper>& keepers, double span_s) {
  constexpr int kBins = 128;
  const double step_ppm = 1e6 * 0.1e-3 / span_s;
  const auto steps = static_cast<int>(1.3 * kWorstClockPpm / step_ppm);
  std::pair<double, double> best;
  double most = 0;
  for (int step = -steps; step <= steps; ++step) {
    std::array<double, kBins> votes{};
    for (const Keeper& keeper : keepers) {
      // A station that sends often does not outvote several others.
      const double weight = std::pow(static_cast<double>(keeper.times_s.size()), -0.75);
      for (const double t_s : keeper.times_s)
        votes[static_cast<int>(kBins * (1.5 + phase_s(t_s, step * step_ppm) / ais::kSlotS)) % kBins] +=
            weight;
    }
    for (int bin = 0; bin < kBins; ++bin) {
      const double sum = votes[bin] + 0.8 * (votes[(bin + 1) % kBins] + votes[(bin + kBins - 1) % kBins]);
      if (sum <= most) continue;
      most = sum;
      best = {step * step_ppm, ((bin + 0.5) / kBins - 0.5) * ais::kSlotS};
    }
  }
  return best;
}

/// The slope of the delays. Each station has an offset of its own, unless most were heard only once.
std::optional<Measurement> slope_of(std::span<const Keeper> keepers) {
  LinearFit within;
  LinearFit across;
  double spread = 0;
  double frames = 0;
  for (const Keeper& keeper : keepers) {
    for (size_t i = 0; i < keeper.times_s.size(); ++i) {
      const double x = keeper.times_s[i] - mean(keeper.times_s);
      if (keeper.times_s.size() > 1) within.add({x}, keeper.delays_s[i] - mean(keeper.delays_s));
      across.add({1, keeper.times_s[i]}, keeper.delays_s[i]);
      spread += square(x);
    }
    frames += static_cast<double>(keeper.times_s.size());
  }
  const double freedom = frames - static_cast<double>(keepers.size()) - 1;
  if (freedom >= 2 && within.solve())
    return Measurement{within.value(0), within.measurement(0).uncertainty * std::sqrt(frames / freedom)}
        .widened(0.5 * kJitterS / std::sqrt(spread));
  return keepers.size() > 3 && across.solve() ? std::optional(across.measurement(1)) : std::nullopt;
}

/// The station whose own slope lies furthest beyond what the others' allows.
std::vector<Keeper>::iterator find_drifter(std::vector<Keeper>& keepers) {
  std::vector<std::optional<Measurement>> slopes;
  std::vector<double> values;
  for (const Keeper& keeper : keepers) {
    if (slopes.emplace_back(slope_of({&keeper, 1}))) values.push_back(slopes.back()->value);
  }
  auto worst = keepers.end();
  double most = 1;
  for (size_t i = 0; i < keepers.size(); ++i) {
    if (!slopes[i]) continue;
    const double allowed =
        2 * slopes[i]->uncertainty + kJitterS / (keepers[i].times_s.back() - keepers[i].times_s.front());
    if (const double excess = std::abs(slopes[i]->value - median(values)) / allowed; excess > most) {
      most = excess;
      worst = keepers.begin() + static_cast<long>(i);
    }
  }
  return worst;
}

/// The stations that say in every frame that they keep UTC. Times count from `middle_s`.
std::vector<Keeper> gather(std::span<const Event* const> frames, double middle_s,
                           std::optional<Position> here, SlotSurvey& survey) {
  std::map<int, Keeper> by_mmsi;
  std::set<int> others;
  for (const Event* frame : frames) {
    const ais::Fields fields(frame->ais()->bits);
    const std::optional<int> sync_state = fields.number("sync_state");
    // A repeater sends the message in a slot of its own, and by its own clock.
    if (!sync_state || fields.number("repeat") != 0) continue;
    const int mmsi = frame->ais()->mmsi;
    if (*sync_state != 0) others.insert(mmsi);
    Keeper& keeper = by_mmsi.try_emplace(mmsi, Keeper{mmsi}).first->second;
    keeper.times_s.push_back(frame->t_s - middle_s);
    if (const auto there = fields.position(); here && there && distance_m(*here, *there) < 150e3)
      keeper.flight_s = distance_m(*here, *there) / kLightMetresPerSecond;
  }
  survey.unsynchronised.assign(others.begin(), others.end());
  std::vector<Keeper> keepers;
  for (auto& [mmsi, keeper] : by_mmsi) {
    if (!others.contains(mmsi)) keepers.push_back(std::move(keeper));
  }
  return keepers;
}

/// Leaves each station only its frames that are on the grid, and takes out those that have many others.
void keep_to_grid(double error_ppm, double grid_s, std::vector<Keeper>& keepers, SlotSurvey& survey) {
  for (Keeper& keeper : keepers) {
    const auto delay_s = [&](double t_s) {
      return std::remainder(phase_s(t_s, error_ppm) - grid_s, ais::kSlotS);
    };
    const size_t strays =
        std::erase_if(keeper.times_s, [&](double t_s) { return std::abs(delay_s(t_s)) > kOnGridS; });
    if (4 * strays > keeper.times_s.size()) {
      survey.dissenting.push_back(keeper.mmsi);
    } else {
      std::ranges::transform(keeper.times_s, std::back_inserter(keeper.delays_s), delay_s);
    }
  }
  std::erase_if(keepers, [](const Keeper& keeper) { return keeper.delays_s.empty(); });
  for (auto drifter = find_drifter(keepers); drifter != keepers.end(); drifter = find_drifter(keepers)) {
    survey.dissenting.push_back(drifter->mmsi);
    keepers.erase(drifter);
  }
}

}  // namespace slot_grid

Measurement SlotGrid::offset_s(double t_s) const {
  return Measurement{slot_grid::phase_s(t_s - zero_s.value, error_ppm.value), zero_s.uncertainty}.widened(
      1e-6 * error_ppm.uncertainty * (t_s - zero_s.value));
}

SlotSurvey survey_slots(std::span<const Event* const> events, std::optional<Position> here) {
  using namespace slot_grid;
  std::vector<const Event*> frames;
  // A beacon is what is to be tested, and its timing has a wider tolerance.
  std::ranges::copy_if(events, std::back_inserter(frames), [](const Event* event) {
    return event->measurement(Quantity::slot_time_s) &&
           ais::station_of(event->ais()->mmsi) == ais::Station::other;
  });
  SlotSurvey survey;
  const double span_s = frames.empty() ? 0 : std::max(1.0, frames.back()->t_s - frames.front()->t_s);
  const double middle_s = frames.empty() ? 0 : frames.front()->t_s + span_s / 2;
  std::vector<Keeper> keepers = gather(frames, middle_s, here, survey);
  if (keepers.size() < 2) {
    survey.fault =
        plural("{} station that keeps UTC was heard, and at least two must agree",
               "{} stations that keep UTC were heard, and at least two must agree", keepers.size());
    return survey;
  }
  const auto [rough_ppm, grid_s] = find_consensus(keepers, span_s);
  keep_to_grid(rough_ppm, grid_s, keepers, survey);
  if (keepers.size() < 2 || keepers.size() <= survey.dissenting.size()) {
    survey.fault = phrase("the stations that claim to keep UTC disagree on the time");
    return survey;
  }
  const std::optional<Measurement> slope = slope_of(keepers);
  if (!slope) {
    survey.fault = phrase("too few of their messages were heard");
    return survey;
  }

  std::vector<double> offsets_s;
  double unknown_flights = 0;
  for (const Keeper& keeper : keepers) {
    offsets_s.push_back(mean(keeper.delays_s) - slope->value * mean(keeper.times_s) -
                        keeper.flight_s.value_or(0));
    unknown_flights += keeper.flight_s ? 0 : 1;
  }
  const auto count = static_cast<double>(keepers.size());
  // Ships of unknown range are taken to be within 65 nautical miles.
  const double flight_s = 200e-6 * unknown_flights / count;
  survey.grid = {
      Measurement{middle_s + grid_s + mean(offsets_s) - flight_s,
                  std::max(1.3 * kJitterS, 2.5 * deviation(offsets_s)) / std::sqrt(count) + flight_s},
      // Each station's clock may also creep through its tolerance while it is heard.
      slope->widened(kJitterS / span_s / std::sqrt(count)).scaled(1e6).shifted(rough_ppm),
      static_cast<int>(count)};
  return survey;
}

}  // namespace bb
