#include "blocks/dsp/edge.h"

#include <algorithm>

#include "blocks/dsp/filter.h"
#include "blocks/dsp/statistics.h"

namespace bb {

Measurement time_between(Instant from, Instant to) {
  return {to.t_s - from.t_s, std::max(std::hypot(to.latest_s - to.t_s, from.t_s - from.earliest_s),
                                      std::hypot(to.t_s - to.earliest_s, from.latest_s - from.t_s))};
}

RisingEdge::RisingEdge(const std::vector<double>& values, double start_s, double step_s, double noise_density)
    : start_s_(start_s),
      end_s_(start_s + step_s * static_cast<double>(values.size())),
      noise_density_(noise_density) {
  // Pool adjacent violators.
  std::vector<double> counts;
  for (const double value : values) {
    double level = value;
    double count = 1;
    while (!levels_.empty() && levels_.back() >= level) {
      level = (level * count + levels_.back() * counts.back()) / (count + counts.back());
      count += counts.back();
      levels_.pop_back();
      counts.pop_back();
    }
    levels_.push_back(level);
    counts.push_back(count);
  }
  // Each pool keeps its first and last instant, so that a long plateau does not drag a crossing along.
  const std::vector<double> pooled = std::move(levels_);
  levels_.clear();
  double first = 0;
  for (size_t i = 0; i < pooled.size(); ++i) {
    levels_.insert(levels_.end(), 2, pooled[i]);
    times_s_.push_back(start_s + step_s * first);
    first += counts[i];
    times_s_.push_back(start_s + step_s * (first - 1));
  }
}

double RisingEdge::time_at(double level) const {
  const auto after = static_cast<size_t>(std::ranges::lower_bound(levels_, level) - levels_.begin());
  if (after == 0) return start_s_;
  if (after == levels_.size()) return end_s_;
  const double part = (level - levels_[after - 1]) / (levels_[after] - levels_[after - 1]);
  return std::lerp(times_s_[after - 1], times_s_[after], part);
}

Instant RisingEdge::crossing(double level) const {
  // An error of `reach_s` needs the noise, averaged over that long, to bridge the edge's own rise in
  // that time. The bound on each side is the least reach at which it cannot.
  constexpr double kSigmas = 2.4;
  const double t_s = time_at(level);
  const auto bound = [&](double side) {
    double reach_s = (end_s_ - start_s_) * 1e-4;
    while (reach_s < end_s_ - start_s_ &&
           side * (time_at(level + side * kSigmas * std::sqrt(noise_density_ / reach_s)) - t_s) > reach_s) {
      reach_s *= 1.1;
    }
    return t_s + side * reach_s;
  };
  return {t_s, bound(-1), bound(1)};
}

double find_power_edge(const Integrator& signal, double from_s, double limit_s, double power, double step_s) {
  // After this many steps of quiet, whatever follows is another transmission.
  constexpr double kQuietSteps = 40;
  step_s = std::copysign(step_s, limit_s - from_s);
  std::vector<double> powers(static_cast<size_t>((limit_s - from_s) / step_s));
  for (size_t i = 0; i < powers.size(); ++i)
    powers[i] = std::norm(signal.average(from_s + i * step_s, from_s + (i + 1) * step_s));
  const double on = mean(std::span(powers).first(std::min(powers.size(), size_t{80})));
  const double margin = std::min(power / 2, on * 2 / 3);
  double sum = 0;
  double most = 0;
  double edge_s = from_s;
  for (size_t i = 0; i < powers.size() && most - sum < kQuietSteps * margin; ++i) {
    sum += std::min(powers[i], 3 * on) - (on - margin);
    if (sum > most) {
      most = sum;
      edge_s = from_s + (i + 1) * step_s;
    }
  }
  return edge_s;
}

namespace {

/// Power in steps of `step_s`, ordered from off to on. Time runs backwards for a falling ramp.
struct PowerProfile {
  std::vector<double> power;
  double first_s = 0;
  double step_s = 0;
};

PowerProfile power_profile(const Signal& signal, const RampSearch& search) {
  const double before_s = search.rising ? search.reach_s : 2 * search.reach_s;
  const auto samples =
      signal.between(search.guess_s - before_s, search.guess_s - before_s + 3 * search.reach_s);
  const size_t block = std::max(1L, std::lround(search.coherent_s * signal.rate_hz));
  PowerProfile profile{.step_s = static_cast<double>(block) / signal.rate_hz};
  for (size_t first = 0; first + block <= samples.size(); first += block) {
    profile.power.push_back(std::norm(mean(samples.subspan(first, block))));
  }
  profile.first_s =
      signal.time_s(signal.index_at(search.guess_s - before_s) + (block - 1) / 2.0) - search.guess_s;
  if (!search.rising) {
    profile.first_s = -(profile.first_s + profile.step_s * (static_cast<double>(profile.power.size()) - 1));
    std::ranges::reverse(profile.power);
  }
  return profile;
}

/// From averages over a few steps, since neighbouring steps may share their noise.
double noise_density(std::span<const double> values, double step_s) {
  const long half = std::min(4L, std::ssize(values) / 24);
  const std::vector<double> averages =
      moving_average(std::vector<double>(values.begin(), values.end()), half);
  return std::max(square(deviation(values)), square(deviation(averages)) * (2 * half + 1)) * step_s;
}

/// A slow ramp has many values near a level, and a parabola through them places it better than they do
/// singly.
std::optional<Instant> fitted_crossing(const PowerProfile& profile, const RisingEdge& edge, double level) {
  constexpr double kReach = 0.06;
  const Instant from = edge.crossing(level - kReach);
  const Instant rough = edge.crossing(level);
  const Instant to = edge.crossing(level + kReach);
  const double width_s = to.t_s - from.t_s;
  if (width_s < 16 * profile.step_s || from.latest_s > rough.t_s || to.earliest_s < rough.t_s ||
      to.latest_s > to.t_s + width_s)
    return std::nullopt;
  LinearFit fit;
  for (size_t i = 0; i < profile.power.size(); ++i) {
    const double t_s = profile.first_s + static_cast<double>(i) * profile.step_s;
    const double x = (t_s - rough.t_s) / width_s;
    if (t_s >= from.t_s && t_s <= to.t_s) fit.add({1, x, square(x)}, profile.power[i]);
  }
  if (!fit.solve() || fit.measurement(1).uncertainty > fit.value(1) / 3) return std::nullopt;
  // The floor is for the ramp's not being a parabola, and for the error of the steady level.
  return Instant::of(fit.measurement(0)
                         .shifted(-level)
                         .scaled(-width_s / fit.value(1))
                         .shifted(rough.t_s)
                         .widened(0.04 * width_s));
}

/// How far the steady power moves over a few reaches, as a part of itself, beyond what noise explains.
double sway_of(const Signal& signal, const RampSearch& search) {
  const double block_s = (search.rising ? 1 : -1) * search.reach_s / 3;
  std::vector<double> powers;
  std::vector<double> bends;
  for (int block = 3; block < 15; ++block) {
    const double t_s = search.guess_s + block * block_s;
    powers.push_back(mean_power(signal.between(std::min(t_s, t_s + block_s), std::max(t_s, t_s + block_s))));
    if (block > 4) bends.push_back(powers.end()[-1] - 2 * powers.end()[-2] + powers.end()[-3]);
  }
  const auto [least, most] = std::ranges::minmax(powers);
  return least > 0 ? std::max(0.0, most - least - 2 * deviation(bends)) / powers[0] : 0;
}

struct LevelledRamp {
  PowerRamp ramp;
  /// The power that counts as full.
  double level = 0;
};

/// With `sway`, the full power is that of a sloping line, and is uncertain by that part of itself.
std::optional<LevelledRamp> fit_ramp(const Signal& signal, const RampSearch& search,
                                     std::optional<double> sway) {
  PowerProfile profile = power_profile(signal, search);
  std::vector<double>& power = profile.power;
  const double first_s = profile.first_s;
  const double step_s = profile.step_s;
  const auto off_steps = static_cast<long>(-first_s / step_s / 2);
  const auto ramp_steps = static_cast<long>((search.reach_s - first_s) / step_s);
  if (off_steps < 2 || std::ssize(power) < ramp_steps + 4) return std::nullopt;
  const auto steady = std::span(power).subspan(ramp_steps);
  const double off = mean(std::span(power).first(off_steps));
  double on = mean(steady);
  // A stretch that is little weaker is more likely the same transmission than noise.
  if (!(on > 1.1 * off) || on - off < 3 * deviation(steady) / std::sqrt(off_steps)) return std::nullopt;

  double slope = 0;
  double doubt = 0;
  const auto reaches_at = [&](size_t i) {
    return (first_s + static_cast<double>(i) * step_s) / search.reach_s;
  };
  if (sway) {
    LinearFit line;
    for (size_t i = ramp_steps; i < power.size(); ++i) line.add({1, reaches_at(i)}, power[i]);
    doubt = *sway;
    if (line.solve() && std::abs(line.value(1)) > line.measurement(1).uncertainty &&
        std::abs(line.value(1)) < on / 4) {
      on = line.value(0);
      slope = line.value(1);
      doubt += line.measurement(0).uncertainty / on;
    }
  }
  for (size_t i = 0; i < power.size(); ++i) power[i] = (power[i] - off) / (on + slope * reaches_at(i) - off);
  const RisingEdge edge(power, first_s, step_s, noise_density(steady, step_s));
  const auto crossing = [&](double level) {
    Instant instant = fitted_crossing(profile, edge, level).value_or(edge.crossing(level));
    // The steps blur the edge by their own length.
    const double rough_s = edge.crossing(level).t_s;
    instant.earliest_s -= step_s + rough_s - edge.crossing(level * (1 - doubt)).t_s;
    instant.latest_s += step_s + edge.crossing(level * (1 + doubt)).t_s - rough_s;
    return instant;
  };
  const Instant tenth = crossing(0.1);
  const Instant half = crossing(0.5);
  Instant full = crossing(0.9);
  // In noise the shoulder is the worst-known part; the ramp's lower half then places it better.
  if (full.latest_s - full.earliest_s > 2 * (half.t_s - tenth.t_s)) {
    full.t_s = std::clamp(2 * half.t_s - tenth.t_s, full.earliest_s, full.latest_s);
  }
  const auto placed = [&](Instant instant) {
    const double at_s = search.guess_s;
    return search.rising ? Instant{at_s + instant.t_s, at_s + instant.earliest_s, at_s + instant.latest_s}
                         : Instant{at_s - instant.t_s, at_s - instant.latest_s, at_s - instant.earliest_s};
  };
  return LevelledRamp{{placed(full), time_between(tenth, full), placed(half)}, on};
}

}  // namespace

std::optional<PowerRamp> measure_ramp(const Signal& signal, const RampSearch& search) {
  const auto far = fit_ramp(signal, search, std::nullopt);
  if (!far) return std::nullopt;
  const double sway = search.may_fade ? sway_of(signal, search) : 0;
  if (sway < 0.01) return far->ramp;

  // The level moves, by a hand or by the beacon's droop, so the full power is taken from just beside the
  // ramp.
  const double width_s = far->ramp.duration_s.value - std::abs(far->ramp.full.t_s - far->ramp.half.t_s);
  const double reach_s =
      std::min(search.reach_s, std::max({8 * width_s, 20 * search.coherent_s, search.reach_s / 10}));
  const double nearness = reach_s / search.reach_s;
  const auto near = fit_ramp(signal, {far->ramp.half.t_s, search.rising, reach_s, search.coherent_s},
                             0.3 * sway * square(nearness));
  // A greater difference is a ramp that creeps on, which no fading excuses.
  return near && std::abs(near->level / far->level - 1) < 0.01 + 2 * sway ? near->ramp : far->ramp;
}

}  // namespace bb
