// Prints the tables of docs/measurements.md.
#include <fmt/core.h>

#include <algorithm>
#include <future>

#include "blocks/dsp/statistics.h"
#include "tests/support/trials.h"

namespace {

using namespace bb;
using namespace bb::test;

constexpr std::array kLevelsDbhz = {95.0, 80.0, 70.0, 60.0, 50.0};

/// False if a target is missed.
bool print_accuracy(EventType type, int trials) {
  std::vector<std::future<std::map<std::string, Score>>> running;
  running.reserve(kLevelsDbhz.size());
  for (const double level : kLevelsDbhz)
    running.push_back(std::async(std::launch::async, score_trials, type, level, trials));
  std::vector<std::map<std::string, Score>> levels(running.size());
  std::ranges::transform(running, levels.begin(), [](auto& scores) { return scores.get(); });

  fmt::print(
      "\n| `{}` | Target | Worst error at 95 | Greatest U at 95 | Median U at 70 | Median U at 50 | Held at "
      "95, 80, 70, 60, 50 (%) | Measured at 50 (%) |\n"
      "|---|---|---|---|---|---|---|---|\n",
      type_name(type));
  bool all_met = true;
  for (const auto& [name, target] : accuracy_targets(type)) {
    const double worst_error = quantile(levels[0][name].errors, 1);
    const double greatest_uncertainty = quantile(levels[0][name].uncertainties, 1);
    bool met = std::ssize(levels[0][name].errors) == trials &&
               (target == 0 || (worst_error <= target && greatest_uncertainty <= 2 * target));
    std::string held;
    for (auto& level : levels) {
      const Score& score = level[name];
      const double percent = 100.0 * score.held / static_cast<double>(score.errors.size());
      met = met && !(percent < 93);
      held += (held.empty() ? "" : ", ") +
              (score.errors.empty() ? "-" : fmt::format("{:.0f}", std::floor(percent)));
    }
    fmt::print("| `{}`{} | {} | {:.2g} | {:.2g} | {:.2g} | {:.2g} | {} | {} |\n", name,
               met ? "" : " **missed**", target > 0 ? fmt::format("{:g}", target) : "", worst_error,
               greatest_uncertainty, median(levels[2][name].uncertainties),
               median(levels[4][name].uncertainties), held,
               100 * std::ssize(levels[4][name].errors) / trials);
    all_met = all_met && met;
  }
  return all_met;
}

/// False if a wrong message was marked valid.
bool print_sensitivity(EventType type, int trials) {
  const int first_dbhz = type == EventType::ais ? 45 : type == EventType::homer ? 37 : 30;
  std::string head;
  std::string row;
  int wrong = 0;
  for (int level = first_dbhz; level < first_dbhz + 6; ++level) {
    int right = 0;
    for (int seed = 1; seed <= trials; ++seed) {
      const Trial trial = run_trial(type, level, seed, true);
      right += trial.event ? 1 : 0;
      wrong += trial.wrong;
    }
    head += fmt::format(" {} |", level);
    row += fmt::format(" {} |", 100 * right / trials);
  }
  fmt::print(
      "\n| `{}`, dB-Hz |{} Wrong but valid |\n|---|---|---|---|---|---|---|---|\n| Wholly right (%) |{} {} "
      "|\n",
      type_name(type), head, row, wrong);
  return wrong == 0;
}

}  // namespace

int main(int argc, char** argv) {
  const std::vector<std::string_view> arguments(argv + 1, argv + argc);
  const int trials = argc > 2 ? std::atoi(argv[2]) : 200;
  if (arguments.empty() || (arguments[0] != "accuracy" && arguments[0] != "sensitivity") || trials < 1) {
    std::fputs("Usage: beaconbench-benchmark accuracy|sensitivity [TRIALS [fgb|sgb|homer|ais]]\n", stderr);
    return 2;
  }
  bool met = true;
  for (const EventType type : {EventType::fgb, EventType::sgb, EventType::homer, EventType::ais}) {
    if (argc > 3 && arguments[2] != type_name(type)) continue;
    met = (arguments[0] == "accuracy" ? print_accuracy : print_sensitivity)(type, trials) && met;
  }
  return met ? 0 : 1;
}
