// Shows a terminal how far a long read has come.
#pragma once

#include <chrono>
#include <iosfwd>
#include <optional>

namespace bb::cli {

/// It writes on one line of a terminal, or a line now and then in a log.
class Progress {
 public:
  using Clock = std::chrono::steady_clock;

  explicit Progress(std::ostream& stream, Clock::duration quiet_for = std::chrono::seconds(2));

  void show(std::optional<double> fraction, double t_s);
  /// Makes room for other output.
  void clear();

 private:
  std::ostream& stream_;
  bool on_terminal_;
  bool showing_ = false;
  Clock::time_point next_;
};

}  // namespace bb::cli
