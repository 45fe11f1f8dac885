// Prints the receivers' tables of docs/measurements.md and docs/performance.md.
#include <fmt/core.h>

#include <algorithm>
#include <atomic>
#include <future>
#include <thread>

#include "blocks/ais/receiver.h"
#include "blocks/dsp/statistics.h"
#include "blocks/fgb/receiver.h"
#include "blocks/sgb/receiver.h"
#include "blocks/stream/channel_plan.h"
#include "tests/support/bench.h"
#include "tests/support/trials.h"

namespace {

using namespace bb;
using namespace bb::test;

constexpr std::array kLevelsDbhz = {95.0, 80.0, 70.0, 60.0, 50.0};

/// False if a target is missed.
bool print_accuracy(EventType type, int trials) {
  std::vector<std::future<std::map<Quantity, Score>>> running;
  running.reserve(kLevelsDbhz.size());
  for (const double level : kLevelsDbhz)
    running.push_back(std::async(std::launch::async, score_trials, type, level, trials));
  std::vector<std::map<Quantity, Score>> levels(running.size());
  std::ranges::transform(running, levels.begin(), [](auto& scores) { return scores.get(); });

  fmt::print(
      "\n| `{}` | Target | Worst error at 95 | Greatest U at 95 | Median U at 70 | Median U at 50 | Held at "
      "95, 80, 70, 60, 50 (%) | Measured at 50 (%) |\n"
      "|---|---|---|---|---|---|---|---|\n",
      name_of(type));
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
    fmt::print("| `{}`{} | {} | {:.2g} | {:.2g} | {:.2g} | {:.2g} | {} | {} |\n", info(name).name,
               met ? "" : " **missed**", target > 0 ? fmt::format("{:g}", target) : "", worst_error,
               greatest_uncertainty, median(levels[2][name].uncertainties),
               median(levels[4][name].uncertainties), held,
               100 * std::ssize(levels[4][name].errors) / trials);
    all_met = all_met && met;
  }
  return all_met;
}

/// False if a wrong message was marked valid, or under 90 % of 406 MHz bursts were read at 31 dB-Hz.
bool print_sensitivity(EventType type, int trials) {
  const int first_dbhz = type == EventType::ais ? 44 : type == EventType::homer ? 37 : 29;
  std::string head;
  std::string row;
  int wrong = 0;
  bool is_reached = true;
  for (int level = first_dbhz; level < first_dbhz + 6; ++level) {
    int right = 0;
    for (int seed = 1; seed <= trials; ++seed) {
      const Trial trial = run_trial(type, level, seed, true);
      right += trial.event ? 1 : 0;
      wrong += trial.wrong;
    }
    is_reached = is_reached && (level != 31 || 10 * right >= 9 * trials);
    head += fmt::format(" {} |", level);
    row += fmt::format(" {} |", 100 * right / trials);
  }
  fmt::print(
      "\n| `{}`, dB-Hz |{} Wrong but valid |\n|---|---|---|---|---|---|---|---|\n| Wholly right (%) |{} {} "
      "|\n",
      name_of(type), head, row, wrong);
  return wrong == 0 && is_reached;
}

/// Bursts from where few are read to where nearly all are, and an hour of noise.
bool print_false_alarms(EventType type, int trials) {
  if (type == EventType::homer) return true;
  const double lowest_dbhz = type == EventType::ais ? 44 : 29;
  std::atomic<int> right = 0;
  std::atomic<int> wrong = 0;
  std::atomic<int> taken = 0;
  std::vector<std::jthread> workers(std::thread::hardware_concurrency());
  for (std::jthread& worker : workers) {
    worker = std::jthread([&] {
      for (int seed = 0; (seed = ++taken) <= trials;) {
        const Trial trial =
            run_narrow_trial(type, lowest_dbhz + 0.5 * (seed % 9), seed, /*skips_meter=*/true);
        right += trial.event ? 1 : 0;
        wrong += trial.wrong;
        if (trial.wrong > 0) fmt::print(stderr, "Seed {} gives a wrong message.\n", seed);
      }
    });
  }
  workers.clear();
  const Band band = type == EventType::ais ? Band::ais : Band::satellite;
  const auto noise = make_scene_source({}, {"", info(band).center_hz, 96e3, 3600, noise_for(70), 7});
  int imagined = 0;
  const auto make = type == EventType::fgb   ? fgb::make_receiver
                    : type == EventType::sgb ? sgb::make_receiver
                                             : ais::make_receiver;
  const auto receiver = make(
      plan_channel(band == Band::ais ? Feed::ais : Feed::satellite, 96e3, info(band).center_hz, 0)->tuning,
      [&](const Event& event) { imagined += event.valid() ? 1 : 0; });
  std::vector<Sample> buffer(1U << 15U);
  while (const size_t count = noise->read(buffer).count) receiver->push(std::span(buffer).first(count));
  receiver->finish();
  fmt::print("| `{}` | {} at {} to {} dB-Hz | {} | {} | {} |\n", name_of(type), trials, lowest_dbhz,
             lowest_dbhz + 4, right.load(), wrong.load(), imagined);
  return wrong + imagined == 0;
}

}  // namespace

int main(int argc, char** argv) {
  const std::vector<std::string_view> arguments(argv + 1, argv + argc);
  const std::map<std::string_view, bool (*)(EventType, int)> benchmarks = {
      {"accuracy", print_accuracy}, {"sensitivity", print_sensitivity}, {"false-alarms", print_false_alarms}};
  const int trials = argc > 2 ? std::atoi(argv[2]) : 200;
  std::vector<EventType> types = {EventType::fgb, EventType::sgb, EventType::homer, EventType::ais};
  std::erase_if(types, [&](EventType type) { return argc > 3 && arguments[2] != name_of(type); });
  if (arguments.empty() || types.empty() || !benchmarks.contains(arguments[0]) || trials < 1) {
    std::fputs(
        "Usage: beaconbench-benchmark accuracy|sensitivity|false-alarms [TRIALS [fgb|sgb|homer|ais]]\n",
        stderr);
    return 2;
  }
  if (arguments[0] == "false-alarms")
    fmt::print(
        "\n| Signal | Bursts | Right | Wrong but valid | Valid in an hour of noise "
        "|\n|---|---|---|---|---|\n");
  bool met = true;
  for (const EventType type : types) met = benchmarks.at(arguments[0])(type, trials) && met;
  return met ? 0 : 1;
}
