#include "tests/app/loose_times.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <set>
#include <utility>

#include "tests/support/printers.h"

namespace bb::test {
namespace {

/// What one radio heard between two overflows, and how much too late it is placed.
struct Capture {
  Interval time;
  Measurement late_s;
};

/// Without a time stamp, an overflow is taken to have lost half a second, give or take as much.
std::vector<Capture> captures_of(Interval whole, Measurement late_s, int overflows, Random& random) {
  std::vector<double> times_s(overflows);
  for (double& t_s : times_s) t_s = random.between(whole.begin_s, whole.end_s - 1);
  std::ranges::sort(times_s);
  std::vector<Capture> captures = {{whole, late_s}};
  for (const double t_s : times_s) {
    const Capture last = captures.back();
    if (t_s <= last.time.begin_s) continue;
    const double lost_s = random.between(0.001, 1);
    captures.back().time.end_s = t_s;
    captures.push_back(
        {{t_s + lost_s, whole.end_s}, {last.late_s.value + 0.5 - lost_s, last.late_s.uncertainty + 0.5}});
  }
  return captures;
}

/// A message is heard whole or not at all, and a homer in part.
std::optional<Event> heard_in(const Capture& capture, Event event) {
  const auto [begin_s, end_s] = capture.time;
  const auto cut = [&](auto& it) {
    const double until_s = std::min(it.end_s(), end_s);
    it.t_s = std::max(it.t_s, begin_s);
    it.duration_s = until_s - it.t_s;
    it.t_s += capture.late_s.value;
  };
  const bool is_whole = event.t_s >= begin_s && event.end_s() <= end_s;
  auto* stretch = std::get_if<homer::Stretch>(&event.content);
  if (!is_whole && stretch == nullptr) return std::nullopt;
  event.cut_at_start |= event.t_s < begin_s;
  event.cut_at_end |= event.end_s() > end_s;
  cut(event);
  if (event.duration_s <= 0) return std::nullopt;
  if (stretch != nullptr) {
    std::ranges::for_each(stretch->parts, cut);
    std::erase_if(stretch->parts, [](const homer::Part& part) { return part.duration_s <= 0; });
    for (std::optional<double>* middle_s : {&stretch->first_middle_s, &stretch->last_middle_s})
      *middle_s = *middle_s && is_whole ? std::optional(**middle_s + capture.late_s.value) : std::nullopt;
  }
  event.alignment_s = event.clock_error_s = capture.late_s.uncertainty;
  return event;
}

/// Gives each radio a crystal of its own, which has been running since 0 s.
void add_drift(double reach_ppm, Random& random, Timeline& timeline) {
  std::vector<double> ratios(timeline.sources.size());
  for (double& ratio : ratios) ratio = 1 + 1e-6 * random.between(-reach_ppm, reach_ppm);
  for (Event& event : timeline.events) {
    const double ratio = ratios[event.source];
    event.clock_error_s += 1e-6 * reach_ppm * event.end_s();
    event.t_s *= ratio;
    event.duration_s *= ratio;
    if (auto* stretch = std::get_if<homer::Stretch>(&event.content)) {
      for (homer::Part& part : stretch->parts)
        part = {part.sound, part.t_s * ratio, part.duration_s * ratio, part.uncertainty_s, part.tone_hz};
    }
  }
  const Coverage true_times = std::exchange(timeline.coverage, {});
  for (auto [source, listening] : true_times.records()) {
    listening.begin_s *= ratios[source];
    listening.end_s *= ratios[source];
    timeline.coverage.add(source, listening);
  }
  timeline.clock_uncertainty_ppm = reach_ppm;
}

}  // namespace

Timeline loosened(const Timeline& exact, const LooseBench& bench, Random& random) {
  Timeline loose;
  for (int source = 0; const auto& [unused, whole] : exact.coverage.records()) {
    loose.sources.push_back({"radio"});
    const Measurement late_s = {random.between(-bench.reach_s, bench.reach_s), bench.reach_s};
    const auto overflows = static_cast<int>(random.below(bench.most_overflows + 1));
    for (int number = 0;
         const Capture& capture : captures_of({whole.begin_s, whole.end_s}, late_s, overflows, random)) {
      Listening listening = whole;
      listening.begin_s = capture.time.begin_s + capture.late_s.value;
      listening.end_s = capture.time.end_s + capture.late_s.value;
      listening.uncertainty_s = capture.late_s.uncertainty;
      loose.coverage.add(source, listening);
      for (const Event& event : exact.events) {
        if (std::abs(info(event.band()).center_hz - *whole.center_hz) > 1e6) continue;
        if (std::optional<Event> heard = heard_in(capture, event)) {
          heard->source = source;
          heard->capture = number;
          loose.events.push_back(*heard);
        }
      }
      ++number;
    }
    ++source;
  }
  add_drift(bench.clock_ppm, random, loose);
  std::ranges::stable_sort(loose.events, {}, &Event::t_s);
  return loose;
}

std::map<std::string_view, int> expect_never_on_loose_benches(Verdict forbidden, const Timeline& exact,
                                                              const std::string& plan,
                                                              const CheckOptions& options,
                                                              std::string_view group) {
  std::map<std::string_view, int> failures;
  std::set<std::string_view> told;
  for (int seed = 1; seed <= kLooseBenches; ++seed) {
    Random random(seed);
    const double reach_s = std::array{0.0, 0.002, 0.02, 0.1, 0.5, 3.0}[seed % 6];
    CheckOptions stated = options;
    if (seed % 5 == 0) stated.clock_uncertainty_ppm = 100;
    const Timeline timeline = loosened(exact, {reach_s, seed / 6 % 4, stated.clock_uncertainty_ppm}, random);
    for (const Check& check : run_plan(plan_named(plan), timeline, stated).checks) {
      failures[check.limit.id] += check.verdict == Verdict::fail ? 1 : 0;
      if (check.verdict == forbidden && check.limit.id.starts_with(group) &&
          told.insert(check.limit.id).second)
        ADD_FAILURE() << plan << ", seed " << seed << ", " << check.limit.id << ": " << check.reason;
    }
  }
  return failures;
}

}  // namespace bb::test
