#include "hw/nmea_feed.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <termios.h>
#include <unistd.h>

#include <cmath>
#include <cstring>
#include <numeric>

#include "hw/host_clock.h"
#include "hw/input_error.h"

namespace bb::hw {
namespace {

std::string angle_fields(double angle_deg, int digits, char positive, char negative) {
  constexpr long kStepsPerMinute = 10000;
  const long steps = std::lround(std::abs(angle_deg) * 60 * kStepsPerMinute);
  return fmt::format("{:0{}}{:02}.{:04},{}", steps / kStepsPerMinute / 60, digits,
                     steps / kStepsPerMinute % 60, steps % kStepsPerMinute,
                     angle_deg < 0 ? negative : positive);
}

std::string framed_sentence(const std::string& body) {
  return fmt::format("${}*{:02X}\r\n", body, std::accumulate(body.begin(), body.end(), 0, std::bit_xor{}));
}

}  // namespace

std::string position_sentences(double latitude_deg, double longitude_deg, UtcTime time) {
  const std::string utc = format_utc(time);
  const std::string clock = utc.substr(11, 2) + utc.substr(14, 2) + utc.substr(17, 2) + ".00";
  const std::string date = utc.substr(8, 2) + utc.substr(5, 2) + utc.substr(2, 2);
  const std::string place =
      angle_fields(latitude_deg, 2, 'N', 'S') + "," + angle_fields(longitude_deg, 3, 'E', 'W');
  return framed_sentence(fmt::format("GPGGA,{},{},1,08,1.0,0.0,M,0.0,M,,", clock, place)) +
         framed_sentence(fmt::format("GPGNS,{},{},A,08,1.0,0.0,0.0,,", clock, place)) +
         framed_sentence(fmt::format("GPRMC,{},A,{},0.0,0.0,{},,,A", clock, place, date));
}

NmeaFeed::NmeaFeed(const std::string& path, double latitude_deg, double longitude_deg)
    // Open for reading too, a pipe neither waits for its reader nor ends the program when that goes.
    : descriptor_(::open(path.c_str(), O_RDWR | O_APPEND | O_NOCTTY | O_NONBLOCK | O_CLOEXEC)) {
  if (descriptor_ < 0) throw InputError(path, std::string(std::strerror(errno)));
  if (termios settings{}; tcgetattr(descriptor_, &settings) == 0) {
    cfmakeraw(&settings);
    cfsetspeed(&settings, B4800);
    settings.c_cflag |= CLOCAL;
    tcsetattr(descriptor_, TCSANOW, &settings);
  }
  thread_ = std::jthread([=, this](const std::stop_token& stop) {
    for (double due_s = host_s(); !stop.stop_requested(); sleep_for(0.1)) {
      if (host_s() < due_s) continue;
      const std::string sentences = position_sentences(latitude_deg, longitude_deg, utc_at(due_s++));
      if (::write(descriptor_, sentences.data(), sentences.size()) != std::ssize(sentences))
        has_failed_ = true;
    }
  });
}

NmeaFeed::~NmeaFeed() {
  thread_ = {};
  ::close(descriptor_);
}

}  // namespace bb::hw
