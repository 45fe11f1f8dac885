#include "app/transmit/unit_port.h"

#include <utility>

#include "blocks/ais/nmea.h"
#include "hw/host_clock.h"
#include "hw/input_error.h"

namespace bb::live {

UnitPort::UnitPort(const std::string& path, int baud)
    : path_(path), port_(path, baud), reader_([this](const std::stop_token& stop) { read(stop); }) {}

void UnitPort::read(const std::stop_token& stop) {
  ais::SentenceReader reader;
  for (std::vector<std::string> lines; !stop.stop_requested(); lines.clear()) {
    if (!port_.read(0, lines)) hw::sleep_for(0.02);
    const std::scoped_lock lock(mutex_);
    has_failed_ = port_.has_failed();
    for (const std::string& line : lines) {
      try {
        if (auto message = reader.push(line)) messages_.push_back(std::move(*message));
      } catch (const std::invalid_argument&) {
        // A damaged sentence is a lost message.
        continue;
      }
    }
  }
}

std::vector<ais::Message> UnitPort::take() {
  const std::scoped_lock lock(mutex_);
  if (has_failed_) throw InputError(path_, phrase("it was closed or unplugged during the test"));
  return std::exchange(messages_, {});
}

}  // namespace bb::live
