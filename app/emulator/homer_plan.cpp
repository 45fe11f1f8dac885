#include "app/emulator/homer_plan.h"

#include <algorithm>

#include "app/emulator/morse.h"

namespace bb::emulator {
namespace {

// EPIRB 2.5 a: the shortest run and the longest rest together.
constexpr double kCycleS = 2.25;

/// A piece of sweep shorter than this is of no use to a direction finder.
constexpr double kShortestSweepS = 0.15;
constexpr double kShortestRestS = 0.06;
constexpr double kShortestToneS = 0.02;

/// Equal runs that begin and end with the window, so that no rest adjoins a 406 MHz burst's gap.
std::vector<Interval> runs_in(Interval window, double duty) {
  const double rest_s = kCycleS * (1 - duty);
  const int count =
      rest_s < kShortestRestS ? 1 : std::max(1, static_cast<int>((window.length_s() + rest_s) / kCycleS));
  const double cycle_s = (window.length_s() + rest_s) / count;
  std::vector<Interval> runs;
  runs.reserve(count);
  for (int i = 0; i < count; ++i)
    runs.push_back({window.begin_s + i * cycle_s, window.begin_s + (i + 1) * cycle_s - rest_s});
  runs.back().end_s = window.end_s;
  return runs;
}

/// Lengthens a run past a pulse's gap near its edge, so that the gap neither joins the rest nor leaves a
/// sliver.
void outrun_gaps(const std::vector<Interval>& gaps, std::vector<Interval>& runs) {
  for (size_t i = 1; i < runs.size(); ++i) {
    double& off_s = runs[i - 1].end_s;
    double& on_s = runs[i].begin_s;
    for (const Interval& gap : gaps) {
      const Interval near = {gap.begin_s - kShortestSweepS, gap.end_s + kShortestSweepS};
      if (off_s > near.begin_s && off_s < near.end_s) off_s = near.end_s;
      if (on_s > near.begin_s && on_s < near.end_s) on_s = near.begin_s;
    }
    if (on_s - off_s >= kShortestRestS) continue;
    off_s = runs[i].end_s;
    runs.erase(runs.begin() + static_cast<long>(i--));
  }
}

/// Adds what the gaps leave of `time`.
void add_around(const std::vector<Interval>& gaps, Slot::Kind kind, Interval time, std::vector<Slot>& slots) {
  const auto add = [&](double end_s, std::optional<Band> yields_to) {
    if (end_s - time.begin_s >= (kind == Slot::Kind::morse ? kShortestToneS : kShortestSweepS - 1e-6))
      slots.push_back({.kind = kind, .time = {time.begin_s, end_s}, .yields_to = yields_to});
  };
  for (const Interval& gap : gaps) {
    if (gap.end_s <= time.begin_s || gap.begin_s >= time.end_s) continue;
    add(gap.begin_s, Band::ais);
    time.begin_s = gap.end_s;
  }
  add(time.end_s, std::nullopt);
}

}  // namespace

std::vector<Slot> plan_homer(const Profile& profile, Interval window, const std::vector<Slot>& pulses) {
  const Morse morse = morse_of(profile.homer.morse);

  std::vector<Interval> gaps;
  gaps.reserve(pulses.size());
  for (const Slot& pulse : pulses)
    gaps.push_back({pulse.time.begin_s - profile.guards.pulse_s, pulse.time.end_s + profile.guards.pulse_s});
  Interval swept = {window.begin_s + morse.length_s, window.end_s};
  for (const Interval& gap : gaps) {
    // A gap near either end would shorten the run there.
    if (gap.begin_s < swept.begin_s + kShortestSweepS) swept.begin_s = std::max(swept.begin_s, gap.end_s);
    if (gap.end_s > swept.end_s - kShortestSweepS) swept.end_s = std::min(swept.end_s, gap.begin_s);
  }
  if (swept.length_s() < kCycleS / 2) return {};

  std::vector<Slot> slots;
  for (const Interval& element : morse.elements)
    add_around(gaps, Slot::Kind::morse, {window.begin_s + element.begin_s, window.begin_s + element.end_s},
               slots);
  std::vector<Interval> runs = runs_in(swept, profile.homer.duty);
  slots.reserve(slots.size() + runs.size() + gaps.size() + 1);
  outrun_gaps(gaps, runs);
  if (const double gap_s = profile.misbehaviour.homer_gap_s; gap_s > 0) {
    gaps.push_back({swept.begin_s + 3, swept.begin_s + 3 + gap_s});
    std::erase_if(gaps, [&, own = gaps.back()](const Interval& gap) {
      return gap.begin_s > own.begin_s && gap.end_s < own.end_s;
    });
    std::ranges::sort(gaps, {}, &Interval::begin_s);
  }
  for (const Interval& run : runs) add_around(gaps, Slot::Kind::sweep, run, slots);
  if (!slots.empty()) slots.back().yields_to = Band::satellite;
  return slots;
}

}  // namespace bb::emulator
