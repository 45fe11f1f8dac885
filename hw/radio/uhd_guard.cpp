#include "hw/radio/uhd_guard.h"

#include <cxxabi.h>
#include <uhd/exception.hpp>
#include <unistd.h>

#include <atomic>
#include <csetjmp>

namespace bb::hw {
namespace {

thread_local std::jmp_buf* way_out = nullptr;
std::atomic<std::terminate_handler> usual_terminate = nullptr;
std::atomic<bool> uhd_is_stuck = false;

bool is_usb_error(const std::exception_ptr& error) {
  try {
    if (error) std::rethrow_exception(error);
  } catch (const uhd::usb_error&) {
    return true;
  } catch (...) {
    return false;
  }
  return false;
}

void on_terminate() {
  if (way_out != nullptr) std::longjmp(*way_out, 1);
  // A thread of UHD's own rests here. Nothing waits for it, since its device is never destroyed.
  if (is_usb_error(std::current_exception())) {
    while (true) pause();
  }
  usual_terminate.load()();
}

}  // namespace

bool survives(const std::function<void()>& call) {
  // At each call, as GNU Radio puts in a handler of its own whenever a flowgraph is made.
  if (const auto other = std::set_terminate(on_terminate); other != on_terminate) usual_terminate = other;
  struct Restorer {
    std::jmp_buf* outer = way_out;
    ~Restorer() { way_out = outer; }
  } const restorer;
  const std::exception_ptr in_hand = std::current_exception();
  std::jmp_buf here;
  if (setjmp(here) != 0) {
    // The runtime catches the exception before it calls the handler.
    if (std::current_exception() != in_hand) abi::__cxa_end_catch();
    return false;
  }
  way_out = &here;
  call();
  return true;
}

bool is_uhd_stuck() { return uhd_is_stuck; }
void note_uhd_stuck() { uhd_is_stuck = true; }

Phrase restart_advice() {
  return phrase(
      "it was unplugged while it was open, and UHD cannot open it again until BeaconBench is restarted");
}

}  // namespace bb::hw
