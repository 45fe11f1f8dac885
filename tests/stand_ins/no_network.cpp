// Preloaded, it refuses every Internet socket and says so.
#include <sys/socket.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>

extern "C" int socket(int domain, int type, int protocol) noexcept {
  if (domain != AF_INET && domain != AF_INET6)
    return static_cast<int>(syscall(SYS_socket, domain, type, protocol));
  std::fputs("A NETWORK SOCKET WAS ASKED FOR\n", stderr);
  errno = EACCES;
  return -1;
}
