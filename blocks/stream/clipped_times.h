// The times in which a radio's samples were clipped.
#pragma once

#include <algorithm>
#include <deque>

namespace bb {

class ClippedTimes {
 public:
  /// In time order. One that follows on from the last is joined to it.
  void add(double begin_s, double end_s) {
    if (spans_s_.empty() || begin_s > spans_s_.back().second + 1e-6) spans_s_.emplace_back(begin_s, end_s);
    spans_s_.back().second = end_s;
  }

  bool overlap(double begin_s, double end_s) const {
    return std::ranges::any_of(spans_s_,
                               [&](const auto& span) { return span.first < end_s && span.second > begin_s; });
  }

  void forget_before(double t_s) {
    while (!spans_s_.empty() && spans_s_.front().second < t_s) spans_s_.pop_front();
  }
  void keep_last(size_t count) {
    while (spans_s_.size() > count) spans_s_.pop_front();
  }

 private:
  std::deque<std::pair<double, double>> spans_s_;
};

}  // namespace bb
