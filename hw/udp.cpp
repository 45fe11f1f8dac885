#include "hw/udp.h"

#include <netdb.h>
#include <sys/socket.h>
#include <unistd.h>

#include <cstring>

#include "hw/input_error.h"

namespace bb::hw {

UdpSender::UdpSender(std::string address) : address_(std::move(address)) {
  const auto refusal = [&](const std::string& cause) {
    return InputError(given(setting::kUdp, address_), cause);
  };
  const size_t colon = address_.rfind(':');
  const std::string port = colon == std::string::npos ? "" : address_.substr(colon + 1);
  if (colon == 0 || port.empty() || port.size() > 5 ||
      port.find_first_not_of("0123456789") != std::string::npos || std::stoi(port) < 1 ||
      std::stoi(port) > 65535)
    throw refusal("give HOST:PORT, such as 127.0.0.1:10110");
  std::string host = address_.substr(0, colon);
  if (host.starts_with('[') && host.ends_with(']')) host = host.substr(1, host.size() - 2);
  const addrinfo hints{.ai_flags = AI_NUMERICSERV, .ai_socktype = SOCK_DGRAM};
  addrinfo* found = nullptr;
  if (const int error = getaddrinfo(host.c_str(), port.c_str(), &hints, &found); error != 0)
    throw refusal(gai_strerror(error));
  target_.assign(reinterpret_cast<const char*>(found->ai_addr), found->ai_addrlen);
  const int family = found->ai_family;
  freeaddrinfo(found);
  socket_ = ::socket(family, SOCK_DGRAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
  if (socket_ < 0) throw refusal(std::strerror(errno));
  // A boat's plotters often listen on its broadcast address.
  const int yes = 1;
  setsockopt(socket_, SOL_SOCKET, SO_BROADCAST, &yes, sizeof yes);
}

UdpSender::~UdpSender() { ::close(socket_); }

void UdpSender::send(const std::string& text) {
  if (sendto(socket_, text.data(), text.size(), 0, reinterpret_cast<const sockaddr*>(target_.data()),
             target_.size()) < 0)
    fault_ = about(given(setting::kUdp, address_),
                   phrase("not every sentence was sent ({})", std::strerror(errno)));
}

}  // namespace bb::hw
