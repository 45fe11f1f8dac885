#include "app/cli/progress.h"

#include <fmt/core.h>
#include <unistd.h>

#include <iostream>

namespace bb::cli {

using namespace std::chrono_literals;

Progress::Progress(std::ostream& stream, Clock::duration quiet_for)
    : stream_(stream),
      on_terminal_(&stream == &std::cerr && isatty(STDERR_FILENO) != 0),
      next_(Clock::now() + quiet_for) {}

void Progress::show(std::optional<double> fraction, double t_s) {
  if (Clock::now() < next_) return;
  next_ = Clock::now() + (on_terminal_ ? 200ms : 5000ms);
  clear();
  stream_ << fmt::format("Reading: {}at {:.0f} s", fraction ? fmt::format("{:.0f} %, ", 100 * *fraction) : "",
                         t_s)
          << (on_terminal_ ? "" : "\n") << std::flush;
  showing_ = on_terminal_;
}

void Progress::clear() {
  if (showing_) stream_ << "\r\033[K" << std::flush;
  showing_ = false;
}

}  // namespace bb::cli
