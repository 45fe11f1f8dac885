#include "hw/file_hints.h"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <regex>
#include <sstream>

#include "hw/input_error.h"
#include "hw/sample_format.h"
#include "hw/tar.h"
#include "hw/text.h"

namespace bb::hw {
namespace {

namespace fs = std::filesystem;
using namespace std::string_view_literals;

RecordingHints hints_from_name(const fs::path& path) {
  const std::string name = lower_case(path.filename().string());
  const auto find = [&](const char* pattern) {
    std::smatch match;
    return std::regex_search(name, match, std::regex(pattern)) ? match.str(1) : "";
  };
  RecordingHints hints;
  // gqrx_DATE_TIME_CENTRE_RATE_fc.raw holds I and Q; gqrx_DATE_TIME_CENTRE.wav holds audio.
  if (const std::string center = find(R"(gqrx_[\d.]+_[\d.:]+_(\d+))"); !center.empty()) {
    hints = {parse_hertz(find(R"(_(\d+)_fc)")), parse_hertz(center), ""};
    hints.format = hints.rate_hz ? "cf32" : name.ends_with(".wav") ? "audio" : "";
    return hints;
  }
  hints.center_hz = parse_hertz(find(R"((\d+(?:\.\d+)? ?[kmg]?)hz)"));
  hints.rate_hz = parse_hertz(find(R"((\d+(?:\.\d+)?[km]?)sps)"));
  if (const std::string center = find(R"(_(\d+(?:\.\d+)?m)_\d+k\.)"); !center.empty()) {
    hints = {parse_hertz(find(R"(m_(\d+k)\.)")), parse_hertz(center), ""};
  }
  // A small figure in hertz is a rate or a tone, and SDR# writes 0 when it does not know.
  if (hints.center_hz < 10e6) hints.center_hz.reset();
  if (!find(R"((^audio_\d+hz|hz_af\.))").empty()) hints.format = "audio";
  if (!find(R"((^baseband_|_iq\.))").empty()) hints.format = "iq";
  if (const std::string extension = find(R"(\.(\w+)$)"); parse_sample_format(extension))
    hints.format = extension;
  // SatDump names I and Q after one of their numbers.
  if (const std::string number = find(R"(\.([su]8|s16|f32)$)"); !number.empty()) hints.format = "c" + number;
  return hints;
}

void read_portapack_text(fs::path path, const RecordingHints& options, RecordingHints& hints) {
  std::error_code error;
  if (!fs::exists(path.replace_extension(".TXT"), error) &&
      !fs::exists(path.replace_extension(".txt"), error))
    return;
  std::istringstream lines(read_text_file(path));
  for (std::string line; std::getline(lines, line);) {
    const size_t equals = line.find('=');
    const std::string key = lower_case(trimmed(line.substr(0, equals)));
    const bool is_rate = key == "sample_rate";
    if (equals == std::string::npos || (!is_rate && key != "center_frequency")) continue;
    if (is_rate ? options.rate_hz : options.center_hz) continue;
    const auto value = parse_hertz(line.substr(equals + 1));
    if (!value) {
      throw InputError(path.string(),
                       phrase("\"{}\" does not give a number; mend it, or give {}", line.substr(0, 80),
                              is_rate ? setting::kRate : setting::kCenter));
    }
    (is_rate ? hints.rate_hz : hints.center_hz) = value;
  }
}

}  // namespace

RecordingHints hints_for(const fs::path& path, const RecordingHints& options) {
  RecordingHints hints = hints_from_name(path);
  if (hints.format == "c16" || hints.format == "c8") read_portapack_text(path, options, hints);
  if (options.rate_hz) hints.rate_hz = options.rate_hz;
  if (options.center_hz) hints.center_hz = options.center_hz;
  if (!options.format.empty()) hints.format = options.format;
  return hints;
}

std::optional<std::string> foreign_kind(std::string_view head) {
  constexpr std::pair<std::string_view, const char*> kSignatures[] = {
      {"%PDF-", "a PDF document"},
      {"\x89PNG\r\n", "a PNG picture"},
      {"\xFF\xD8\xFF\xE0", "a JPEG picture"},
      {"\xFF\xD8\xFF\xE1", "a JPEG picture"},
      {"GIF89a", "a GIF picture"},
      {"PK\x03\x04", "a ZIP archive"},
      {"\x1F\x8B\x08\x00"sv, "a gzip archive, to be unpacked first"},
      {"\x1F\x8B\x08\x08", "a gzip archive, to be unpacked first"},
      {"\xFD"
       "7zXZ",
       "an xz archive"},
      {"\177ELF", "a program"}};
  for (const auto& [signature, kind] : kSignatures) {
    if (head.starts_with(signature)) return kind;
  }
  if (is_tar(head)) return "an archive, which cannot be read from a pipe";
  // Samples that stay printable hold no line ends and no spaces.
  const auto printable = [](char c) { return (c >= ' ' && c <= '~') || c == '\n' || c == '\r' || c == '\t'; };
  if (std::ranges::all_of(head, printable) && head.find_first_of(" \n") != std::string_view::npos)
    return "text";
  return std::nullopt;
}

bool looks_like_floats(std::string_view head) {
  size_t sane = 0;
  for (size_t at = 0; at + sizeof(float) <= head.size(); at += sizeof(float)) {
    float value = 0;
    std::memcpy(&value, &head[at], sizeof(float));
    if (value != 0 && !(std::abs(value) > 1e-20F && std::abs(value) < 1e5F)) return false;
    sane += value != 0 ? 1 : 0;
  }
  return sane >= 256;
}

}  // namespace bb::hw
