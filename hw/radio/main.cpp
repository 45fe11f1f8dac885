// The program `hackrf-keeper SERIAL`; see hackrf_keeper.h. It can only stop a HackRF, never start one.
#include <libhackrf/hackrf.h>
#include <unistd.h>

#include <cerrno>
#include <chrono>
#include <csignal>
#include <cstdio>
#include <thread>

#include "hw/radio/hackrf_keeper.h"

namespace {

using Answer = bb::hw::HackRfKeeper::Answer;

/// 0.13 s at 8 MS/s, and 0.5 s at 2 MS/s.
constexpr uint32_t kUnderrunLimitBytes = 1U << 21U;

/// The firmware keeps the limit until it is reset, and takes it up whenever it starts to send. Closing a
/// handle switches the RF path off.
Answer set_limit_and_switch_off(const char* serial, uint32_t limit_bytes) {
  hackrf_device* device = nullptr;
  int result = hackrf_open_by_serial(serial, &device);
  // A dying program may hold it a moment longer.
  for (int tries = 0; result == HACKRF_ERROR_LIBUSB && tries < 250; ++tries) {
    std::this_thread::sleep_for(std::chrono::milliseconds(20));
    result = hackrf_open_by_serial(serial, &device);
  }
  if (result != HACKRF_SUCCESS) return Answer::cannot_open;
  result = hackrf_set_tx_underrun_limit(device, limit_bytes);
  hackrf_close(device);
  return result == HACKRF_SUCCESS                 ? Answer::ready
         : result == HACKRF_ERROR_USB_API_VERSION ? Answer::old_firmware
                                                  : Answer::failed;
}

}  // namespace

int main(int count, char** arguments) {
  if (count != 2) {
    std::fputs("hackrf-keeper is started by BeaconBench, with a HackRF's serial number.\n", stderr);
    return 2;
  }
  for (const int signal : {SIGHUP, SIGINT, SIGPIPE, SIGTERM}) std::signal(signal, SIG_IGN);
  const Answer answer = hackrf_init() == HACKRF_SUCCESS
                            ? set_limit_and_switch_off(arguments[1], kUnderrunLimitBytes)
                            : Answer::failed;
  const bool is_heard = write(STDOUT_FILENO, &answer, 1) == 1;
  if (answer != Answer::ready) return 2;
  for (char byte = 0; is_heard && read(STDIN_FILENO, &byte, 1) < 0 && errno == EINTR;) continue;
  // Other programs expect no limit.
  const bool is_off = set_limit_and_switch_off(arguments[1], 0) == Answer::ready;
  hackrf_exit();
  return is_off ? 0 : 2;
}
