#include "hw/nmea_port.h"

#include <fcntl.h>
#include <poll.h>
#include <termios.h>
#include <unistd.h>

#include <array>
#include <chrono>
#include <cstring>
#include <deque>
#include <filesystem>
#include <map>

#include "hw/input_error.h"

namespace bb::hw {
namespace {

const std::map<int, speed_t>& speeds() {
  static const std::map<int, speed_t> table = {{4800, B4800},   {9600, B9600},   {19200, B19200},
                                               {38400, B38400}, {57600, B57600}, {115200, B115200}};
  return table;
}

class NmeaPort : public NmeaInput {
 public:
  NmeaPort(const std::string& path, int baud, std::stop_token stop)
      : stop_(std::move(stop)),
        descriptor_(::open(path.c_str(), O_RDONLY | O_NOCTTY | O_NONBLOCK | O_CLOEXEC)) {
    if (descriptor_ < 0)
      throw InputError(path, std::string(std::strerror(errno)) +
                                 (errno == EACCES ? "; serial ports belong to the group dialout" : ""));
    termios settings{};
    if (tcgetattr(descriptor_, &settings) != 0) return;
    // IEC 61162-1: eight bits, no parity, one stop bit.
    cfmakeraw(&settings);
    settings.c_cflag = (settings.c_cflag | CLOCAL | CREAD) & ~static_cast<tcflag_t>(CSTOPB | CRTSCTS);
    cfsetspeed(&settings, speeds().at(baud));
    tcsetattr(descriptor_, TCSANOW, &settings);
  }
  NmeaPort(const NmeaPort&) = delete;
  NmeaPort& operator=(const NmeaPort&) = delete;
  ~NmeaPort() override { ::close(descriptor_); }

  std::optional<NmeaEpoch> next_until(double t_s) override {
    while (epochs_.empty() && !failed_ && !stop_.stop_requested() && (listen(t_s) || now_s() < t_s)) {
      // A receiver sends an epoch's sentences in one go, so a pause ends it.
      constexpr double kPauseS = 0.3;
      if (now_s() > heard_s_ + kPauseS) add(parser_.flush());
    }
    if (epochs_.empty()) return std::nullopt;
    const NmeaEpoch epoch = epochs_.front();
    epochs_.pop_front();
    return epoch;
  }
  const NmeaTally& tally() const override { return parser_.tally(); }
  bool has_failed() const override { return failed_; }

 private:
  using Clock = std::chrono::steady_clock;

  double now_s() const { return std::chrono::duration<double>(Clock::now() - opened_).count(); }

  void add(const std::optional<NmeaEpoch>& epoch) {
    if (epoch) epochs_.push_back({heard_s_, epoch->fix});
  }

  /// Takes what has come, waiting a little if it is not yet `until_s`. True if there may be more at once.
  bool listen(double until_s) {
    pollfd request{descriptor_, POLLIN, 0};
    if (::poll(&request, 1, now_s() < until_s ? 20 : 0) <= 0) return false;
    std::array<char, 1024> bytes{};
    const ssize_t count = ::read(descriptor_, bytes.data(), bytes.size());
    failed_ = count == 0 || (count < 0 && errno != EAGAIN && errno != EINTR);
    if (failed_) add(parser_.flush());
    for (ssize_t i = 0; i < count; ++i) {
      if (bytes[i] != '\n' && bytes[i] != '\r' && line_.size() < bytes.size()) {
        line_ += bytes[i];
        continue;
      }
      add(parser_.push(line_));
      line_.clear();
    }
    if (count > 0) heard_s_ = std::min(now_s(), until_s);
    // A device that never pauses is no GNSS receiver, and must not hold up the run.
    return count > 0 && now_s() < until_s + 1;
  }

  std::stop_token stop_;
  int descriptor_;
  Clock::time_point opened_ = Clock::now();
  NmeaParser parser_;
  std::deque<NmeaEpoch> epochs_;
  std::string line_;
  double heard_s_ = 0;
  bool failed_ = false;
};

}  // namespace

bool is_baud_rate(int baud) { return speeds().contains(baud); }

bool is_port(const std::string& path) {
  std::error_code error;
  return std::filesystem::is_character_file(path, error) || std::filesystem::is_fifo(path, error);
}

std::unique_ptr<NmeaInput> open_nmea_port(const std::string& path, int baud, const std::stop_token& stop) {
  return std::make_unique<NmeaPort>(path, baud, stop);
}

}  // namespace bb::hw
