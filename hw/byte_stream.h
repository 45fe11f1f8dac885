// Reads a file or a pipe.
#pragma once

#include <algorithm>
#include <optional>
#include <span>
#include <string>

namespace bb::hw {

/// A file or a pipe. Its first bytes are kept, so that even a pipe can be examined and then read.
class ByteStream {
 public:
  /// "-" is standard input. Throws InputError.
  explicit ByteStream(const std::string& path);
  ByteStream(const ByteStream&) = delete;
  ByteStream& operator=(const ByteStream&) = delete;
  ~ByteStream();

  const std::string& name() const { return name_; }
  /// Up to 64 KiB.
  std::string_view head() const { return head_; }
  /// Nothing for a pipe that has not ended within its head.
  std::optional<uint64_t> size() const { return size_; }

  /// Gives fewer bytes only at the end. A pipe gives none after a seek beyond what it has reached.
  size_t read(std::span<char> buffer);
  void seek(uint64_t position) { position_ = position; }
  uint64_t position() const { return position_; }
  /// What lies beyond is no part of it.
  void end_at(uint64_t position) { size_ = end_ = std::min(position, size_.value_or(position)); }

 private:
  size_t read_file(std::span<char> buffer);

  std::string name_;
  int descriptor_;
  bool seekable_ = false;
  std::optional<uint64_t> size_;
  std::optional<uint64_t> end_;
  std::string head_;
  uint64_t position_ = 0;
  uint64_t pipe_position_ = 0;
};

}  // namespace bb::hw
