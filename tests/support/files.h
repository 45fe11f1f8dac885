// Files, folders and commands for tests.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "blocks/dsp/signal.h"
#include "tests/support/printers.h"

/// For a test that reads a file which is not kept in tests/data. Without it the test is skipped, or fails in
/// CI.
#define REQUIRE_DATA(name)                                                                   \
  if (!std::filesystem::exists(bb::test::data_path(name))) {                                 \
    ASSERT_FALSE(bb::test::is_ci()) << "no reference data at " << bb::test::data_path(name); \
    GTEST_SKIP() << "no reference data at " << bb::test::data_path(name);                    \
  }

namespace bb::test {

bool is_ci();
/// In tests/data, or else in the folder of reference data.
std::string data_path(const std::string& name);
std::string read_file(const std::string& path);
std::vector<std::string> split(const std::string& text, char separator);

/// A temporary folder, removed with its contents.
class Folder {
 public:
  Folder();
  Folder(const Folder&) = delete;
  Folder& operator=(const Folder&) = delete;
  ~Folder();

  std::string path(const std::string& name = "") const { return (path_ / name).string(); }
  /// Gives the file's path.
  std::string write(const std::string& name, const std::string& bytes) const;

 private:
  std::filesystem::path path_;
};

/// `format` is cu8, cs8, cs16, cs24 or cf32.
std::string pack(const Signal& signal, const std::string& format, int tracks = 2);
/// A WAV file, written byte by byte so as to share nothing with the reader.
std::string wav(const Signal& signal, const std::string& format, int tracks, bool rf64 = false,
                const std::string& extra_chunk = "");

struct Outcome {
  int status = 0;
  std::string out;
  std::string err;
};
/// Runs the command line in this process.
Outcome run_cli(const std::vector<std::string>& arguments, const std::string& input = "");
/// Runs a shell command; standard error is not kept.
Outcome run_shell(const std::string& command);

}  // namespace bb::test
