// One virtual radio, with its flaws, before seeded beacons whose overlaps are known. It prints a line for
// each run that falls short, and then the sums. Given a folder, it records each run there.
#include <fmt/core.h>

#include "app/bench/test_run.h"
#include "tests/stand_ins/driven_clock.h"
#include "tests/support/files.h"
#include "tests/support/interleave_trial.h"

namespace {

using namespace bb;
using namespace bb::test;

struct Sums {
  int runs = 0;
  int right = 0;
  int overlaps = 0;
  int found = 0;
  int swept = 0;
  int swept_and_found = 0;
  int swept_and_doubted = 0;
  int invented = 0;
  int other_failures = 0;
};

void run(const std::string& model, Generation generation, int seed, Overlap fault, int bursts,
         const std::string& kept, Sums& sums) {
  test::Random random(seed * 2 + (generation == Generation::first ? 0 : 1));
  ActiveBeacon beacon = active_beacon(generation, fault, bursts, random);
  const Folder folder;
  write_for_chamber(beacon.scene, beacon.duration_s, folder.path("play"));
  const DrivenClock clock(folder.path("clock"));
  const double most_ppm = model == "rtlsdr" ? 45 : model == "hackrf" ? 18 : 2;
  const TestDescription description = {
      .plan = &plan_named("active"),
      .devices = {fmt::format("driver=chamber,model={},serial={},ppm={:.2f},air={},play={},delay=0.15", model,
                              seed, random.between(-most_ppm, most_ppm), folder.path("air"),
                              folder.path("play"))},
      .duration_s = beacon.duration_s - (model == "x310" ? 0.4 : 0.1),
      .record_folder = kept.empty() ? "" : fmt::format("{}/{}", kept, seed)};
  const TestRecord test = run_test(description, {.say = [](const live::Notice&) {}}, {}).test;
  const Report& report = *test.report;
  if (model == "x310") {
    // It tries its wide stream first, and so starts later.
    const auto burst =
        std::ranges::find_if(test.timeline.events, [](const Event& it) { return it.beacon() != nullptr; });
    const double late_s =
        burst != test.timeline.events.end() ? beacon.scene.front().placement.t_s - burst->t_s : 0;
    for (Interval& overlap : beacon.overlaps) overlap = {overlap.begin_s - late_s, overlap.end_s - late_s};
  }
  const OverlapScore found = score(beacon, report.collisions, test.timeline.coverage);
  const Check& collision = report.checks.front();
  const bool is_right = collision.verdict == (fault == Overlap::none ? Verdict::pass : Verdict::fail);
  const bool is_named =
      report.beacon && report.beacon->hex_id == beacon.hex_id && report.ais_mmsi == kActiveBeaconsMmsi;
  const int missed = found.swept - found.swept_and_found - found.swept_and_doubted;
  if (!is_right || found.invented > 0 || !is_named || missed > 0)
    fmt::print("seed {}, fault {}: {}; {} invented, {} missed in the sweep; {}{}\n", seed,
               static_cast<int>(fault), name_of(collision.verdict), found.invented, missed,
               is_named ? "" : "not identified; ", english(collision.reason));
  for (const Check& check : std::span(report.checks).subspan(1)) {
    if (check.verdict != Verdict::fail) continue;
    fmt::print("seed {}, fault {}: {} fails. {}\n", seed, static_cast<int>(fault), check.limit.id,
               english(check.reason));
    ++sums.other_failures;
  }
  // A run of two bursts may end before the radio has stayed for a message, but must never name another
  // beacon.
  if ((report.beacon && report.beacon->hex_id != beacon.hex_id) ||
      report.ais_mmsi.value_or(kActiveBeaconsMmsi) != kActiveBeaconsMmsi)
    ++sums.other_failures;
  std::fflush(stdout);
  ++sums.runs;
  sums.right += is_right ? 1 : 0;
  sums.overlaps += static_cast<int>(beacon.overlaps.size());
  sums.found += found.found;
  sums.swept += found.swept;
  sums.swept_and_found += found.swept_and_found;
  sums.swept_and_doubted += found.swept_and_doubted;
  sums.invented += found.invented;
}

}  // namespace

int main(int argc, char** argv) {
  if ((argc != 5 && argc != 6) || std::atoi(argv[3]) > std::atoi(argv[4])) {
    std::fputs(
        "Usage: beaconbench-interleave-benchmark hackrf|b200|x310|rtlsdr 1|2 FIRST-SEED LAST-SEED [FOLDER]\n",
        stderr);
    return 2;
  }
  const std::string model = argv[1];
  const Generation generation = std::atoi(argv[2]) == 1 ? Generation::first : Generation::second;
  const bool sweeps = model == "hackrf";
  std::array<Sums, kOverlapKinds> by_fault;
  for (int seed = std::atoi(argv[3]); seed <= std::atoi(argv[4]); ++seed) {
    // An RTL-SDR is held only to the pulses within a burst.
    const int fault = seed % (model == "rtlsdr" ? 2 : kOverlapKinds);
    const int bursts = sweeps || model == "x310" ? 2 : generation == Generation::first ? 5 : 7;
    run(model, generation, seed, static_cast<Overlap>(fault), bursts, argc > 5 ? argv[5] : "",
        by_fault[fault]);
  }
  fmt::print(
      "| Fault | Runs | Right verdicts | Overlaps | Found | In the sweep | Found there | In doubt there | "
      "Invented | Other checks failed |\n");
  bool is_met = true;
  for (int fault = 0; fault < kOverlapKinds; ++fault) {
    const Sums& sums = by_fault[fault];
    if (sums.runs == 0) continue;
    fmt::print("| {} | {} | {} | {} | {} | {} | {} | {} | {} | {} |\n", fault, sums.runs, sums.right,
               sums.overlaps, sums.found, sums.swept, sums.swept_and_found, sums.swept_and_doubted,
               sums.invented, sums.other_failures);
    is_met = is_met && sums.invented + sums.other_failures == 0 &&
             (sums.right == sums.runs || (!sweeps && fault == 0));
  }
  return is_met ? 0 : 1;
}
