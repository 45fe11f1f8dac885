// Sends datagrams to a chart plotter.
#pragma once

#include <string>

#include "blocks/base/phrase.h"

namespace bb::hw {

/// Datagrams to one address that the user has given.
class UdpSender {
 public:
  /// HOST:PORT, with an IPv6 address in brackets. Throws InputError.
  explicit UdpSender(std::string address);
  UdpSender(const UdpSender&) = delete;
  UdpSender& operator=(const UdpSender&) = delete;
  ~UdpSender();

  /// Never waits, and never throws.
  void send(const std::string& text);
  /// Why something was not sent; empty if all was.
  const Phrase& fault() const { return fault_; }

 private:
  std::string address_;
  /// A sockaddr's bytes.
  std::string target_;
  int socket_ = -1;
  Phrase fault_;
};

}  // namespace bb::hw
