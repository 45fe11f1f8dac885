#include "tests/support/files.h"

#include <sys/wait.h>

#include <algorithm>
#include <array>
#include <bit>
#include <fstream>
#include <sstream>

namespace bb::test {
namespace {

std::string little_endian(uint64_t value, int bytes) {
  std::string text;
  for (int i = 0; i < bytes; ++i) text += static_cast<char>(value >> (8 * i) & 255U);
  return text;
}

std::string variable(const char* name, const char* otherwise) {
  const char* value = std::getenv(name);
  return value != nullptr ? value : otherwise;
}

int bytes_in(const std::string& format) { return std::stoi(format.substr(2)) / 8; }

}  // namespace

bool is_ci() { return variable("CI", "") == "true"; }

std::string data_path(const std::string& name) {
  if (std::string kept = variable("BEACONBENCH_KEPT_DATA", "tests/data") + "/" + name;
      std::filesystem::exists(kept))
    return kept;
  return variable("BEACONBENCH_TEST_DATA", "../shared/data") + "/" + name;
}

std::string read_file(const std::string& path) {
  std::ostringstream bytes;
  bytes << std::ifstream(path, std::ios::binary).rdbuf();
  return bytes.str();
}

std::vector<std::string> split(const std::string& text, char separator) {
  std::vector<std::string> parts;
  std::istringstream stream(text);
  for (std::string part; std::getline(stream, part, separator);) parts.push_back(part);
  return parts;
}

Folder::Folder() {
  std::string pattern = (std::filesystem::temp_directory_path() / "beaconbench-test-XXXXXX").string();
  if (mkdtemp(pattern.data()) == nullptr) throw std::runtime_error("cannot make a temporary folder");
  path_ = pattern;
}

Folder::~Folder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

std::string Folder::write(const std::string& name, const std::string& bytes) const {
  std::ofstream(path(name), std::ios::binary) << bytes;
  return path(name);
}

std::string pack(const Signal& signal, const std::string& format, int tracks) {
  const int bytes = bytes_in(format);
  const double half = std::ldexp(1, 8 * bytes - 1);
  std::string packed;
  for (const Sample sample : signal.samples) {
    for (int track = 0; track < tracks; ++track) {
      const float value = track == 0 ? sample.real() : sample.imag();
      const double whole =
          std::clamp(std::round(value * half), -half, half - 1) + (format == "cu8" ? half : 0);
      packed += little_endian(
          format == "cf32" ? std::bit_cast<uint32_t>(value) : static_cast<uint64_t>(std::llround(whole)),
          bytes);
    }
  }
  return packed;
}

std::string wav(const Signal& signal, const std::string& format, int tracks, bool rf64,
                const std::string& extra_chunk) {
  const std::string data = pack(signal, format, tracks);
  const auto rate = static_cast<uint64_t>(signal.rate_hz);
  const int frame = tracks * bytes_in(format);
  const std::string chunks = "fmt " + little_endian(16, 4) + little_endian(format == "cf32" ? 3 : 1, 2) +
                             little_endian(tracks, 2) + little_endian(rate, 4) +
                             little_endian(rate * frame, 4) + little_endian(frame, 2) +
                             little_endian(8 * bytes_in(format), 2) + extra_chunk + "data" +
                             little_endian(rf64 ? 0xFFFFFFFF : data.size(), 4) + data;
  if (!rf64) return "RIFF" + little_endian(chunks.size() + 4, 4) + "WAVE" + chunks;
  return "RF64" + little_endian(0xFFFFFFFF, 4) + "WAVEds64" + little_endian(28, 4) +
         little_endian(chunks.size() + 40, 8) + little_endian(data.size(), 8) +
         little_endian(signal.size(), 8) + little_endian(0, 4) + chunks;
}

Outcome run_shell(const std::string& command) {
  FILE* pipe = popen(command.c_str(), "r");
  if (pipe == nullptr) throw std::runtime_error("cannot run " + command);
  Outcome outcome;
  std::array<char, 4096> buffer{};
  while (const size_t count = fread(buffer.data(), 1, buffer.size(), pipe))
    outcome.out.append(buffer.data(), count);
  const int status = pclose(pipe);
  outcome.status = WIFEXITED(status) ? WEXITSTATUS(status) : -1;
  return outcome;
}

}  // namespace bb::test
