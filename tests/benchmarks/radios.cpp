// Prints the tables of docs/measurements.md on what the meters and the checks make of real radios.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <future>

#include "app/model/slot_grid.h"
#include "blocks/dsp/statistics.h"
#include "tests/support/modelled_radio.h"
#include "tests/support/self_tests.h"
#include "tests/support/ships.h"
#include "tests/support/trials.h"

namespace {

using namespace bb;
using namespace bb::test;

/// One result for each model, worked out side by side.
template <typename Work>
auto for_each_model(Work work) {
  std::vector<std::future<decltype(work(kModels[0]))>> running;
  running.reserve(kModels.size());
  for (const std::string_view model : kModels) running.push_back(std::async(std::launch::async, work, model));
  std::vector<decltype(work(kModels[0]))> results;
  results.reserve(running.size());
  for (auto& each : running) results.push_back(each.get());
  return results;
}

/// False if an interval holds the truth less than 93 % of the time, or over 3 % of the values are missing.
bool print_intervals(int trials) {
  bool all_met = true;
  for (const EventType type : {EventType::fgb, EventType::sgb, EventType::homer, EventType::ais}) {
    auto models =
        for_each_model([=](std::string_view model) { return score_radio_trials(type, model, trials); });
    fmt::print("\n| `{}` | Held (%) | Median U | Not measured |\n|---|---|---|---|\n", name_of(type));
    for (const auto& [name, target] : accuracy_targets(type)) {
      std::vector<int> held;
      std::vector<double> medians;
      int missed = 0;
      for (auto& scores : models) {
        const Score& score = scores[name];
        held.push_back(100 * score.held / std::max(1, static_cast<int>(score.errors.size())));
        medians.push_back(median(score.uncertainties));
        missed += score.missed;
      }
      const bool met = std::ranges::min(held) >= 93 && 100 * missed <= 3 * trials * std::ssize(kModels);
      fmt::print("| `{}`{} | {} | {:.2g} | {} |\n", info(name).name, met ? "" : " **missed**",
                 fmt::join(held, ", "), fmt::join(medians, ", "), missed);
      all_met = all_met && met;
    }
  }
  return all_met;
}

/// False if a good beacon fails, or does not pass the annual test. Each that does is named on standard error.
bool print_good_beacons(int trials) {
  struct Tally {
    int failed = 0;
    int passed = 0;
    int settled = 0;
    int measured = 0;
  };
  const auto models = for_each_model([=](std::string_view model) {
    std::array<Tally, 2> tallies;
    for (int trial = 0; trial < 2 * trials; ++trial) {
      const int seed = 1 + trial / 2;
      const Verdicts verdicts =
          judge_good_beacon(trial % 2 == 0 ? Generation::first : Generation::second, model, seed);
      Tally& tally = tallies[trial % 2];
      tally.failed += verdicts.self_test.verdict == Verdict::fail ? 1 : 0;
      tally.passed += verdicts.annual == Verdict::pass ? 1 : 0;
      for (const Check& check : verdicts.self_test.checks) {
        tally.measured += check.value ? 1 : 0;
        tally.settled += check.value && !check.is_open() ? 1 : 0;
        if (check.verdict == Verdict::fail ||
            (verdicts.annual != Verdict::pass && check.verdict == Verdict::inconclusive && !check.value))
          fmt::print(stderr, "Generation {}, {}, seed {}: {} {} {}\n", 1 + trial % 2, model, seed,
                     check.limit.id, check.value.value_or(Measurement{}).value, english(check.reason));
      }
    }
    return tallies;
  });
  fmt::print(
      "\n| Generation | Self-tests | Failed | Annual test passed | Checks settled (%) "
      "|\n|---|---|---|---|---|\n");
  bool met = true;
  for (const size_t generation : {0, 1}) {
    std::array<std::vector<int>, 3> columns;
    for (const auto& tallies : models) {
      const Tally& tally = tallies[generation];
      columns[0].push_back(tally.failed);
      columns[1].push_back(tally.passed);
      columns[2].push_back(100 * tally.settled / std::max(1, tally.measured));
      met = met && tally.failed == 0 && tally.passed == trials;
    }
    fmt::print("| {} | {} | {} | {} | {} |\n", generation == 0 ? "First" : "Second", trials,
               fmt::join(columns[0], ", "), fmt::join(columns[1], ", "), fmt::join(columns[2], ", "));
  }
  return met;
}

/// False unless nine in ten get the verdict that they should.
bool print_usefulness(int trials) {
  fmt::print("\n| Beacon | Should | Does (%) |\n|---|---|---|\n");
  bool met = true;
  const auto print_row = [&](std::string_view spoiled, std::vector<std::string_view> ids, Verdict wanted) {
    const std::vector<int> percents = for_each_model([&](std::string_view model) {
      int right = 0;
      for (int seed = 1; seed <= trials; ++seed) {
        const Checks checks = judge_first_generation(spoiled, model, seed).checks;
        const auto is_right = [&](const Check& check) {
          return check.verdict == wanted && std::ranges::count(ids, check.limit.id) > 0;
        };
        right += std::ranges::count_if(checks, is_right) == std::ssize(ids) ? 1 : 0;
      }
      return 100 * right / trials;
    });
    fmt::print("| {} | {} `{}` | {} |\n", spoiled.empty() ? "Nominal" : "A tenth beyond", name_of(wanted),
               fmt::join(ids, "`, `"), fmt::join(percents, ", "));
    met = met && std::ranges::min(percents) >= 90;
  };
  print_row("", {"fgb.phase_pos_rad", "fgb.phase_neg_rad", "fgb.symmetry"}, Verdict::pass);
  for (const std::string_view id : kSpoilable) print_row(id, {id}, Verdict::fail);
  return met;
}

/// False unless three minutes of five ships give the clock to 1 ppm, within the uncertainty that is stated.
bool print_ships(int trials) {
  const auto models = for_each_model([=](std::string_view model) {
    Score score;
    for (int seed = 1; seed <= trials; ++seed) {
      test::Random random(static_cast<uint64_t>(seed) * 1000 + static_cast<uint64_t>(model[0]));
      const ModelledRadio radio(model, random, 10, 100);
      const std::vector<Event> events =
          hear_frames(reports_of(honest_ships(5, random), 180, random), radio, random);
      std::vector<const Event*> frames(events.size());
      std::ranges::transform(events, frames.begin(), [](const Event& event) { return &event; });
      const std::optional<SlotGrid> grid = survey_slots(frames).grid;
      score.errors.push_back(grid ? std::abs(grid->error_ppm.value - radio.error_ppm) : 1e9);
      score.uncertainties.push_back(grid ? grid->error_ppm.uncertainty : 1e9);
      score.held += grid && score.errors.back() <= score.uncertainties.back() ? 1 : 0;
    }
    return score;
  });
  fmt::print("\n| Radio | Worst error, ppm | Greatest U, ppm | Held (%) |\n|---|---|---|---|\n");
  bool met = true;
  for (size_t i = 0; i < models.size(); ++i) {
    const Score& score = models[i];
    fmt::print("| `{}` | {:.2f} | {:.2f} | {} |\n", kModels[i], quantile(score.errors, 1),
               quantile(score.uncertainties, 1), 100 * score.held / trials);
    met = met && quantile(score.errors, 1) <= 1 && quantile(score.uncertainties, 1) <= 1 &&
          100 * score.held >= 93 * trials;
  }
  return met;
}

}  // namespace

int main(int argc, char** argv) {
  const std::map<std::string_view, bool (*)(int)> benchmarks = {{"intervals", print_intervals},
                                                                {"good-beacons", print_good_beacons},
                                                                {"usefulness", print_usefulness},
                                                                {"ships", print_ships}};
  if (argc != 3 || !benchmarks.contains(argv[1]) || std::atoi(argv[2]) < 1) {
    std::fputs("Usage: beaconbench-radio-benchmark intervals|good-beacons|usefulness|ships TRIALS\n", stderr);
    return 2;
  }
  fmt::print("Each cell is of {} in turn.\n", fmt::join(kModels, ", "));
  return benchmarks.at(argv[1])(std::atoi(argv[2])) ? 0 : 1;
}
