#include "app/cli/confirm.h"

#include <poll.h>
#include <termios.h>
#include <unistd.h>

#include "hw/host_clock.h"

namespace bb::cli {

bool confirm_step(const Console& console, const Phrase& step, const std::stop_token& stop) {
  const bool is_own_input = &console.in == &std::cin;
  // A key that was pressed earlier must not confirm a step that nobody has seen.
  if (is_own_input && isatty(STDIN_FILENO) == 1) tcflush(STDIN_FILENO, TCIFLUSH);
  console.say(english(step) + " Then press Enter.");
  if (!is_own_input) {
    std::string line;
    return static_cast<bool>(std::getline(console.in, line));
  }
  // Byte by byte, as a stream would not return on Ctrl-C.
  for (char byte = 0; byte != '\n';) {
    if (stop.stop_requested()) return false;
    pollfd request{STDIN_FILENO, POLLIN, 0};
    if (poll(&request, 1, 0) <= 0) {
      hw::sleep_for(0.05);
    } else if (read(STDIN_FILENO, &byte, 1) != 1) {
      return false;
    }
  }
  return true;
}

}  // namespace bb::cli
