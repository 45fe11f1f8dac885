// Turns Ctrl-C and its kin into a request to stop.
#pragma once

#include <csignal>
#include <map>
#include <thread>

namespace bb {

/// While it lives, Ctrl-C, Ctrl-Z, a closed terminal or pipe, and a polite kill ask for a stop. Without it
/// they would end or freeze the program with a transmitter on, or with results unsaved.
class Interrupt {
 public:
  Interrupt();
  Interrupt(const Interrupt&) = delete;
  Interrupt& operator=(const Interrupt&) = delete;
  ~Interrupt();

  std::stop_token token() const { return source_.get_token(); }

 private:
  std::stop_source source_;
  std::map<int, struct sigaction> earlier_;
  std::jthread watcher_;
};

}  // namespace bb
