#include "hw/byte_stream.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cstring>

#include "hw/input_error.h"

namespace bb::hw {

ByteStream::ByteStream(const std::string& path)
    : name_(path == "-" ? "standard input" : path),
      descriptor_(path == "-" ? dup(STDIN_FILENO) : open(path.c_str(), O_RDONLY | O_CLOEXEC)) {
  if (descriptor_ < 0) throw InputError(name_, std::strerror(errno));
  struct stat status{};
  seekable_ = fstat(descriptor_, &status) == 0 && S_ISREG(status.st_mode);
  if (seekable_) size_ = status.st_size;
  std::string head(size_t{1} << 16U, '\0');
  try {
    if (isatty(descriptor_) != 0)
      throw InputError(name_, "it is a terminal; pipe samples in, or name a file");
    const size_t count = read_file(head);
    if (count < head.size()) size_ = count;
    head_ = head.substr(0, count);
  } catch (const InputError&) {
    close(descriptor_);
    throw;
  }
  position_ = 0;
}

ByteStream::~ByteStream() { close(descriptor_); }

size_t ByteStream::read_file(std::span<char> buffer) {
  size_t done = 0;
  while (done < buffer.size() && (seekable_ || position_ == pipe_position_)) {
    const ssize_t count =
        seekable_ ? pread(descriptor_, &buffer[done], buffer.size() - done, static_cast<off_t>(position_))
                  : ::read(descriptor_, &buffer[done], buffer.size() - done);
    if (count < 0 && errno == EINTR) continue;
    if (count < 0) throw InputError(name_, std::strerror(errno));
    if (count == 0) break;
    done += count;
    position_ += count;
    pipe_position_ += count;
  }
  return done;
}

size_t ByteStream::read(std::span<char> buffer) {
  if (end_) buffer = buffer.first(std::min<uint64_t>(buffer.size(), *end_ - std::min(*end_, position_)));
  const size_t kept = position_ < head_.size() ? head_.copy(buffer.data(), buffer.size(), position_) : 0;
  position_ += kept;
  return kept + read_file(buffer.subspan(kept));
}

}  // namespace bb::hw
