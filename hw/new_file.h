// Writes files so that a failure leaves the older one as it was.
#pragma once

#include <cstring>
#include <filesystem>
#include <fstream>

#include "hw/input_error.h"

namespace bb::hw {

/// Throws InputError.
inline void make_folder_for(const std::filesystem::path& file) {
  std::error_code error;
  if (file.has_parent_path()) std::filesystem::create_directories(file.parent_path(), error);
  if (error) throw InputError(file.parent_path().string(), "the folder cannot be made: " + error.message());
}

/// A file that takes its name only when it is whole, so that a failure leaves the older one as it was.
class NewFile {
 public:
  explicit NewFile(std::string path) : path_(std::move(path)), stream_(draft(), std::ios::binary) { check(); }
  NewFile(const NewFile&) = delete;
  NewFile& operator=(const NewFile&) = delete;
  ~NewFile() { std::remove(draft().c_str()); }

  void write(std::string_view bytes) {
    stream_ << bytes;
    check();
  }
  void close() {
    stream_.close();
    check();
  }
  void publish() {
    if (std::rename(draft().c_str(), path_.c_str()) != 0) fail();
  }

 private:
  std::string draft() const { return path_ + ".part"; }
  [[noreturn]] void fail() const {
    throw InputError(path_, std::string("cannot be written: ") + std::strerror(errno));
  }
  void check() const {
    if (!stream_) fail();
  }

  std::string path_;
  std::ofstream stream_;
};

inline void write_whole_file(const std::filesystem::path& path, std::string_view bytes) {
  make_folder_for(path);
  NewFile file(path);
  file.write(bytes);
  file.close();
  file.publish();
}

}  // namespace bb::hw
