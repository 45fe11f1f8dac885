// The sequence detector of the AIS demodulator.
#pragma once

#include <algorithm>
#include <array>
#include <limits>

#include "blocks/ais/hdlc.h"

namespace bb::ais {

/// The likeliest levels, by a Viterbi search in which every path keeps its own view of the channel.
///
/// `extend(path, i, before, level, after)` takes in bit i, updates the path's view and returns the gain
/// in likelihood. The first levels are `known`. The search stops soon after an end flag.
template <typename Path, typename Extend>
Levels search_levels(const Levels& known, int count, const Path& start, Extend extend) {
  constexpr int kStates = 8;
  constexpr int kLookEvery = 64;
  constexpr double kNever = -std::numeric_limits<double>::infinity();
  const auto level_of = [](unsigned bit) { return static_cast<int8_t>((bit & 1U) != 0 ? 1 : -1); };

  // A state is the last three levels, the newest in bit 0.
  std::array<double, kStates> scores{};
  std::array<Path, kStates> paths;
  paths.fill(start);
  std::vector<std::array<uint8_t, kStates>> came_from;
  const auto trace = [&] {
    Levels levels(came_from.size());
    unsigned state = std::max_element(scores.begin(), scores.end()) - scores.begin();
    for (size_t i = levels.size(); i-- > 0; state = came_from[i][state]) levels[i] = level_of(state >> 1U);
    return levels;
  };
  for (int i = 0; i < count; ++i) {
    std::array<double, kStates> next_scores{};
    next_scores.fill(kNever);
    std::array<Path, kStates> next_paths = paths;
    auto& from = came_from.emplace_back();
    for (unsigned branch = 0; branch < 2 * kStates; ++branch) {
      const unsigned state = branch >> 1U;
      if (scores[state] == kNever || (i < std::ssize(known) && level_of(state) != known[i])) continue;
      Path path = paths[state];
      const double score =
          scores[state] + extend(path, i, level_of(state >> 1U), level_of(state), level_of(branch));
      if (const unsigned next = branch % kStates; score > next_scores[next]) {
        next_scores[next] = score;
        next_paths[next] = path;
        from[next] = static_cast<uint8_t>(state);
      }
    }
    scores = next_scores;
    paths = next_paths;
    if (i % kLookEvery == kLookEvery - 1) {
      Levels levels = trace();
      if (read_frame(std::span(levels).first(levels.size() - 8))) return levels;
    }
  }
  return trace();
}

}  // namespace bb::ais
