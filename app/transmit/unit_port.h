// Reads the messages that a Class B unit passes on through its IEC 61162 port.
#pragma once

#include <mutex>
#include <thread>

#include "blocks/messages/ais_message.h"
#include "hw/line_port.h"

namespace bb::live {

class UnitPort {
 public:
  /// Throws InputError.
  UnitPort(const std::string& path, int baud);

  /// What has come since the last call. Throws InputError if the port has been lost.
  std::vector<ais::Message> take();

 private:
  void read(const std::stop_token& stop);

  std::string path_;
  hw::LinePort port_;
  std::mutex mutex_;
  std::vector<ais::Message> messages_;
  bool has_failed_ = false;
  std::jthread reader_;
};

}  // namespace bb::live
