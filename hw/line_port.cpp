#include "hw/line_port.h"

#include <fcntl.h>
#include <poll.h>
#include <termios.h>
#include <unistd.h>

#include <array>
#include <cstring>
#include <filesystem>
#include <map>
#include <utility>

#include "hw/input_error.h"

namespace bb::hw {
namespace {

const std::map<int, speed_t>& speeds() {
  static const std::map<int, speed_t> table = {{4800, B4800},   {9600, B9600},   {19200, B19200},
                                               {38400, B38400}, {57600, B57600}, {115200, B115200}};
  return table;
}

}  // namespace

bool is_baud_rate(int baud) { return speeds().contains(baud); }

bool is_port(const std::string& path) {
  std::error_code error;
  return std::filesystem::is_character_file(path, error) || std::filesystem::is_fifo(path, error);
}

LinePort::LinePort(const std::string& path, int baud) : is_file_(!is_port(path)) {
  descriptor_ = ::open(path.c_str(), O_RDONLY | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
  if (descriptor_ < 0)
    throw InputError(path, std::string(std::strerror(errno)) +
                               (errno == EACCES ? "; serial ports belong to the group dialout" : ""));
  if (is_file_) lseek(descriptor_, 0, SEEK_END);
  termios settings{};
  if (tcgetattr(descriptor_, &settings) != 0) return;
  // IEC 61162-1: eight bits, no parity, one stop bit.
  cfmakeraw(&settings);
  settings.c_cflag = (settings.c_cflag | CLOCAL | CREAD) & ~static_cast<tcflag_t>(CSTOPB | CRTSCTS);
  cfsetspeed(&settings, speeds().at(baud));
  tcsetattr(descriptor_, TCSANOW, &settings);
}

LinePort::~LinePort() { ::close(descriptor_); }

bool LinePort::read(int wait_ms, std::vector<std::string>& lines) {
  pollfd request{descriptor_, POLLIN, 0};
  if (::poll(&request, 1, wait_ms) <= 0) return false;
  std::array<char, 1024> bytes{};
  const ssize_t count = ::read(descriptor_, bytes.data(), bytes.size());
  failed_ = count == 0 ? !is_file_ : count < 0 && errno != EAGAIN && errno != EINTR;
  for (ssize_t i = 0; i < count; ++i) {
    if (bytes[i] != '\n' && bytes[i] != '\r' && line_.size() < bytes.size()) {
      line_ += bytes[i];
    } else {
      lines.push_back(std::exchange(line_, ""));
    }
  }
  return count > 0;
}

}  // namespace bb::hw
