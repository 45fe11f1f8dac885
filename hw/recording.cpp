#include "hw/recording.h"

#include <algorithm>
#include <filesystem>
#include <set>

#include "hw/file_hints.h"
#include "hw/input_error.h"
#include "hw/raw_source.h"
#include "hw/sdriq.h"
#include "hw/sigmf.h"
#include "hw/sound_file.h"
#include "hw/tar.h"
#include "hw/text.h"

namespace bb::hw {
namespace {

namespace fs = std::filesystem;

std::unique_ptr<Source> open_raw(std::unique_ptr<ByteStream> bytes, const RecordingHints& hints) {
  const std::string name = bytes->name();
  // Raw audio is as rtl_fm writes it.
  const bool audio = hints.format == "audio";
  auto format = parse_sample_format(audio ? "ri16" : hints.format);
  if (const auto kind = foreign_kind(bytes->head())) {
    throw InputError(
        name, phrase("this is {}, not a recording; give SigMF, WAV, or raw samples with {} and {}", *kind,
                     setting::kFormat, setting::kRate));
  }
  if (!format && looks_like_floats(bytes->head())) format = parse_sample_format("cf32");
  if (!format) {
    throw InputError(name, hints.rate_hz
                               ? phrase("the kind of file is not known; if it holds raw samples, give {} "
                                        "(cu8, cs8, cs16, cf32 or audio)",
                                        setting::kFormat)
                               : phrase("the kind of file is not known; if it holds raw samples, give {} "
                                        "(cu8, cs8, cs16, cf32 or audio) and the sample rate with {}",
                                        setting::kFormat, setting::kRate));
  }
  if (!hints.rate_hz)
    throw InputError(name, phrase("the sample rate is not known; give it with {}, such as {} 2.048M",
                                  setting::kRate, setting::kRate));
  check_rate(name, *hints.rate_hz);
  return make_raw_source(
      std::move(bytes), *format,
      {.rate_hz = *hints.rate_hz, .content = format->tracks == 1 ? Content::mono_audio : Content::iq},
      {{.capture = {0, hints.center_hz}}});
}

std::unique_ptr<Source> open_file(std::unique_ptr<ByteStream> bytes, const fs::path& path,
                                  const RecordingHints& options) {
  if (bytes->head().empty()) throw InputError(bytes->name(), phrase("it is empty; record it again"));
  const std::string extension = lower_case(path.extension().string());
  if (is_sdriq(bytes->head())) return open_sdriq(std::move(bytes), options);
  if (extension == ".sdriq" && options.format.empty())
    throw InputError(
        bytes->name(),
        phrase("its header is damaged, or is from before SDRangel 4; mend it with SDRangel's rescuesdriq"));
  if (is_unreadable_sound(bytes->head()) || extension == ".aac")
    throw InputError(bytes->name(), phrase("this kind of sound or video file cannot be read; convert it to "
                                           "WAV first, as with `ffmpeg -i FILE sound.wav`"));
  RecordingHints hints = hints_for(path, options);
  // An MP3 file without a tag has no signature that raw samples could not have.
  if (!is_sound_file(bytes->head()) && extension != ".mp3") return open_raw(std::move(bytes), hints);
  // A sound file's header knows its rate better than its name does.
  hints.rate_hz = options.rate_hz;
  return open_sound_file(std::move(bytes), hints);
}

std::vector<fs::path> sigmf_in_folder(const fs::path& folder) {
  std::vector<fs::path> found;
  std::error_code error;
  for (const auto& entry : fs::directory_iterator(folder, error)) {
    if (entry.path().extension() == ".sigmf-meta") found.push_back(entry.path());
  }
  if (error) throw InputError(folder.string(), error.message());
  if (found.empty())
    throw InputError(folder.string(), phrase("this folder holds no SigMF recording; name the files to read"));
  std::ranges::sort(found);
  return found;
}

}  // namespace

void check_rate(const std::string& name, double rate_hz) {
  if (!(rate_hz >= kLeastRateHz && rate_hz <= kMostRateHz)) {
    throw InputError(name, phrase("a sample rate of {} S/s is outside 4k to 250M; give the right one with {}",
                                  rate_hz, setting::kRate));
  }
}

std::vector<std::unique_ptr<Source>> open_recordings(const std::vector<std::string>& paths,
                                                     const RecordingHints& options) {
  std::vector<std::unique_ptr<Source>> sources;
  // A shell pattern names both files of a SigMF pair.
  std::set<fs::path> opened;
  const auto is_new = [&](const fs::path& path) {
    return opened.insert(fs::absolute(path).lexically_normal()).second;
  };
  for (const std::string& path : paths) {
    if (path.empty()) throw InputError("\"\"", phrase("a recording's name cannot be empty"));
    std::error_code error;
    std::vector<fs::path> metas;
    if (fs::is_directory(path, error)) metas = sigmf_in_folder(path);
    if (const auto meta = sigmf_meta_for(path); meta && metas.empty()) metas.push_back(*meta);
    for (const fs::path& meta : metas) {
      if (is_new(meta)) sources.push_back(open_sigmf(meta, options));
    }
    if (!metas.empty() || !is_new(path)) continue;
    auto bytes = std::make_unique<ByteStream>(path);
    if (is_tar(bytes->head()) && fs::is_regular_file(path, error)) {
      std::ranges::move(open_sigmf_archive(path, options), std::back_inserter(sources));
    } else {
      sources.push_back(open_file(std::move(bytes), path, options));
    }
  }
  return sources;
}

}  // namespace bb::hw
