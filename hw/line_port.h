// Reads lines from a serial port, a pipe or a growing file.
#pragma once

#include <string>
#include <vector>

namespace bb::hw {

inline constexpr const char* kBaudRateAdvice = "give 4800, 9600, 19200, 38400, 57600 or 115200";
bool is_baud_rate(int baud);
/// Whether the path names a serial port or a named pipe, not a log.
bool is_port(const std::string& path);

/// Lines as they come from a serial port or a named pipe, or are added to a file.
class LinePort {
 public:
  /// Throws InputError.
  LinePort(const std::string& path, int baud);
  LinePort(const LinePort&) = delete;
  LinePort& operator=(const LinePort&) = delete;
  ~LinePort();

  /// Adds the lines that have been completed, waiting up to `wait_ms` for input. False if none came.
  bool read(int wait_ms, std::vector<std::string>& lines);
  /// The port is gone, or the pipe has been closed.
  bool has_failed() const { return failed_; }

 private:
  int descriptor_;
  bool is_file_;
  std::string line_;
  bool failed_ = false;
};

}  // namespace bb::hw
