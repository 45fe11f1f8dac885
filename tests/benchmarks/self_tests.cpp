// One virtual radio, with its flaws, follows seeded self-tests on board a ship. It prints a line for each run
// that falls short, and then the sums. Given a folder, it keeps each run there.
#include <fmt/core.h>

#include "tests/stand_ins/driven_clock.h"
#include "tests/support/files.h"
#include "tests/support/self_test_trial.h"

namespace {

using namespace bb;
using namespace bb::test;

struct Sums {
  int runs = 0;
  int caught = 0;
  int repeated = 0;
  int right = 0;
  int wrong = 0;
};

/// An uncalibrated radio leaves frequency and power open, and the second generation's finest limits.
bool needs_calibration(const Check& check) {
  const std::string_view id = check.limit.id;
  return id.ends_with("frequency_hz") || id.ends_with("power_dbm") ||
         (id.starts_with("sgb.") && check.verdict == Verdict::inconclusive);
}

/// Why the report is not all that it could be; empty if it is.
std::string shortcomings(const Report& report, SelfTestKind kind, bool& is_wrong) {
  const std::string_view fault = kind == SelfTestKind::ais_out_of_order ? "self_test.order"
                                 : kind == SelfTestKind::dead_homer     ? "homer.present"
                                 : kind == SelfTestKind::dead_ais       ? "ais.present"
                                                                        : "";
  std::string text;
  for (const Check& check : report.checks) {
    const bool is_at_fault = check.limit.id == fault;
    const bool is_false = is_at_fault ? check.verdict == Verdict::pass : check.verdict == Verdict::fail;
    const bool is_open =
        is_at_fault ? check.verdict != Verdict::fail
                    : fault.empty() && check.is_required && !needs_calibration(check) &&
                          (check.verdict == Verdict::inconclusive || check.verdict == Verdict::not_observed);
    is_wrong = is_wrong || is_false;
    if (is_false || is_open)
      text += fmt::format("\n  {}{} {}: {}", is_false ? "WRONG " : "", check.limit.id, name_of(check.verdict),
                          english(check.reason));
  }
  return text;
}

void run(const std::string& model, int seed, const std::string& kept, std::span<Sums> by_kind) {
  test::Random random(seed);
  const size_t number = seed % kSelfTestKinds.size();
  const auto kind = static_cast<SelfTestKind>(number);
  const ShipboardSelfTest beacon = shipboard_self_test(kind, random);
  const Folder folder;
  const DrivenClock clock(folder.path("clock"), 5e-3);
  const double most_ppm = model.find("hackrf") == 0 ? 18 : model.find("rtlsdr") == 0 ? 45 : 2;
  const std::string_view plan = seed / kSelfTestKinds.size() % 2 == 0 ? "annual" : "self-test";
  // A second-generation message says for itself what is fitted, and an EPIRB shows it.
  const bool states_fitted = kind != SelfTestKind::epirb_with_ais || random.coin();
  const FollowedSelfTest result = follow_self_test(
      beacon, plan, fmt::format("{},serial={},ppm={:.2f}", model, seed, random.between(-most_ppm, most_ppm)),
      states_fitted, kept.empty() ? folder.path("run") : fmt::format("{}/{}", kept, seed));
  const bool is_caught = result.caught_burst_in_first && (result.caught_homer_in_first || !beacon.homer);
  bool is_wrong = result.repeats > 1;
  const std::string text = shortcomings(result.report, kind, is_wrong);
  if (!is_caught || is_wrong || !text.empty())
    fmt::print("seed {}, {}, {}: {} more{}{}{}\n", seed, kSelfTestKinds[number], plan, result.repeats,
               result.caught_burst_in_first ? "" : "; burst missed",
               result.caught_homer_in_first || !beacon.homer ? "" : "; homer missed", text);
  std::fflush(stdout);
  Sums& sums = by_kind[number];
  ++sums.runs;
  sums.caught += is_caught ? 1 : 0;
  sums.repeated += result.repeats > 0 ? 1 : 0;
  sums.right += text.empty() ? 1 : 0;
  sums.wrong += is_wrong ? 1 : 0;
}

}  // namespace

int main(int argc, char** argv) {
  if ((argc != 4 && argc != 5) || std::atoi(argv[2]) > std::atoi(argv[3])) {
    std::fputs(
        "Usage: beaconbench-self-test-benchmark [uhd:]MODEL[,KEY=VALUE...] FIRST-SEED LAST-SEED [FOLDER]\n",
        stderr);
    return 2;
  }
  const std::string model = argv[1];
  std::array<Sums, kSelfTestKinds.size()> by_kind;
  for (int seed = std::atoi(argv[2]); seed <= std::atoi(argv[3]); ++seed)
    run(model, seed, argc > 4 ? argv[4] : "", by_kind);
  fmt::print("| Beacon | Runs | Burst and homer in the first | Asked for another | All settled | Wrong |\n");
  bool is_met = true;
  for (size_t kind = 0; kind < by_kind.size(); ++kind) {
    const Sums& sums = by_kind[kind];
    fmt::print("| {} | {} | {} | {} | {} | {} |\n", kSelfTestKinds[kind], sums.runs, sums.caught,
               sums.repeated, sums.right, sums.wrong);
    is_met = is_met && sums.wrong == 0 && (sums.caught == sums.runs || model.starts_with("rtlsdr"));
  }
  return is_met ? 0 : 1;
}
