#include "app/bench/interrupt.h"

#include <atomic>

#include "hw/host_clock.h"

namespace bb {
namespace {

std::atomic<bool> is_raised = false;

}  // namespace

Interrupt::Interrupt() {
  is_raised = false;
  struct sigaction action{};
  action.sa_handler = [](int) { is_raised = true; };
  action.sa_flags = SA_RESTART;
  for (const int number : {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGTSTP, SIGPIPE})
    sigaction(number, &action, &earlier_[number]);
  watcher_ = std::jthread([this](const std::stop_token& stop) {
    while (!is_raised && !stop.stop_requested()) hw::sleep_for(0.01);
    if (is_raised) source_.request_stop();
  });
}

Interrupt::~Interrupt() {
  for (const auto& [number, action] : earlier_) sigaction(number, &action, nullptr);
}

}  // namespace bb
