#include "hw/sound_file.h"

#include <sndfile.h>

#include <algorithm>
#include <array>
#include <cstring>

#include "hw/guarded_source.h"
#include "hw/input_error.h"

namespace bb::hw {
namespace {

/// A pipe's length, for libsndfile, which insists on one.
constexpr sf_count_t kEndless = sf_count_t{1} << 60U;

/// Lets libsndfile read a ByteStream, and mends the header of a file whose recorder never closed it.
struct Reader {
  std::unique_ptr<ByteStream> bytes;
  /// Where a data size of zero stands, to be read as "all the rest".
  std::optional<uint64_t> open_size_at;
  std::string error;

  static Reader& of(void* self) { return *static_cast<Reader*>(self); }
  static sf_count_t length(void* self) {
    return static_cast<sf_count_t>(of(self).bytes->size().value_or(kEndless));
  }
  static sf_count_t tell(void* self) { return static_cast<sf_count_t>(of(self).bytes->position()); }
  static sf_count_t seek(sf_count_t offset, int whence, void* self) {
    of(self).bytes->seek(offset + (whence == SEEK_CUR ? tell(self) : whence == SEEK_END ? length(self) : 0));
    return tell(self);
  }
  static sf_count_t read(void* buffer, sf_count_t count, void* self) {
    Reader& reader = of(self);
    const std::span data(static_cast<char*>(buffer), static_cast<size_t>(count));
    const uint64_t first = reader.bytes->position();
    try {
      const size_t got = reader.bytes->read(data);
      for (uint64_t at = reader.open_size_at.value_or(0), end = reader.open_size_at ? at + 4 : 0; at < end;
           ++at) {
        if (at >= first && at < first + got) data[at - first] = '\xFF';
      }
      return static_cast<sf_count_t>(got);
    } catch (const InputError& failure) {
      reader.error = failure.what();
      return 0;
    }
  }
};

/// The 32-bit number at `offset` from the first place where a chunk's name stands.
std::optional<std::pair<size_t, uint32_t>> chunk_number(std::string_view head, std::string_view name,
                                                        size_t offset) {
  const size_t at = head.substr(0, 4096).find(name);
  if (at == std::string_view::npos || at + offset + 4 > head.size()) return std::nullopt;
  uint32_t number = 0;
  std::memcpy(&number, &head[at + offset], 4);
  return std::pair(at + offset, number);
}

/// I and Q are alike in power and unrelated. Audio has a silent track, or the same sound on both.
class TrackLikeness {
 public:
  void add(std::span<const Sample> samples) {
    for (size_t i = 1; i < samples.size(); ++i) {
      // Differences, since a DC offset would relate any two tracks.
      const Sample step = samples[i] - samples[i - 1];
      if (!is_sane(step)) continue;
      left_ += step.real() * step.real();
      right_ += step.imag() * step.imag();
      both_ += step.real() * step.imag();
    }
  }
  bool is_audio() const {
    return 100 * std::min(left_, right_) < std::max(left_, right_) || both_ * both_ > 0.95 * left_ * right_;
  }

 private:
  double left_ = 0;
  double right_ = 0;
  double both_ = 0;
};

class SoundFile : public GuardedSource {
 public:
  SoundFile(std::unique_ptr<ByteStream> bytes, const RecordingHints& hints)
      : reader_{std::move(bytes)}, center_hz_(hints.center_hz) {
    info_.name = reader_.bytes->name();
    const std::string_view head = reader_.bytes->head();
    if (const auto size = chunk_number(head, "data", 4);
        size && size->second == 0 && head.starts_with("RIFF") && head.size() > size->first + 4) {
      reader_.open_size_at = size->first;
      warn(phrase("cut short: its recorder did not finish the header"));
    }
    // SDR#, HDSDR and SDRuno keep the centre in this chunk, after two time stamps.
    if (const auto center = chunk_number(head, "auxi", 40);
        center && !center_hz_ && center->second > 10e6 && center->second < 1e9) {
      center_hz_ = center->second;
    }
    SF_VIRTUAL_IO io = {Reader::length, Reader::seek, Reader::read, nullptr, Reader::tell};
    file_.reset(sf_open_virtual(&io, SFM_READ, &header_, &reader_));
    if (!file_)
      throw InputError(
          info_.name,
          phrase("the header is cut or damaged ({}); record it again, or give bare samples with {} and {}",
                 sf_strerror(nullptr), setting::kFormat, setting::kRate));
    if (header_.channels > 2)
      throw InputError(info_.name,
                       phrase("it has {} tracks; audio has 1 or 2, and I and Q have 2", header_.channels));
    info_.rate_hz = hints.rate_hz.value_or(header_.samplerate);
    check_rate(info_.name, info_.rate_hz);
    info_.centers_hz = {center_hz_};
    if (reader_.bytes->size()) info_.sample_count = header_.frames;
    describe_samples();

    ahead_.resize(std::min(size_t{1} << 20U, static_cast<size_t>(2 * info_.rate_hz)));
    ahead_.resize(read_frames(ahead_));
    if (ahead_.empty()) throw InputError(info_.name, phrase("it holds no samples; record it again"));
    info_.content = content_of(hints.format);
  }

 private:
  Block read_unguarded(std::span<Sample> buffer) override {
    Block block;
    if (replayed_ == 0) block.capture = Capture{0, center_hz_};
    block.count = std::min(buffer.size(), ahead_.size() - replayed_);
    std::copy_n(ahead_.begin() + static_cast<long>(replayed_), block.count, buffer.begin());
    replayed_ += block.count;
    if (block.count == 0) block.count = read_frames(buffer);
    return block;
  }

  void describe_samples() {
    const int kind = header_.format & SF_FORMAT_SUBMASK;
    if (kind == SF_FORMAT_PCM_U8 || kind == SF_FORMAT_PCM_S8) info_.ceiling = 127.0F / 128;
    if (kind == SF_FORMAT_PCM_16 || kind == SF_FORMAT_PCM_24 || kind == SF_FORMAT_PCM_32)
      info_.ceiling = 32767.0F / 32768;
    // libsndfile reads what there is, and says only in its log that the header promised more.
    std::array<char, 4096> log{};
    sf_command(file_.get(), SFC_GET_LOG_INFO, log.data(), log.size() - 1);
    const std::string_view text = log.data();
    const size_t data = std::min(text.find("\ndata :"), text.find(" SSND :"));
    const bool short_data =
        data != std::string_view::npos &&
        text.substr(data, text.find('\n', data + 1) - data).find("should be") != std::string_view::npos;
    if (!reader_.open_size_at &&
        (short_data || text.find("does not match value from 'ds64'") != std::string_view::npos)) {
      warn(phrase("cut short: it holds less than its header says"));
    }
  }

  /// A recording may begin with minutes of quiet, so a file is read on and then wound back.
  bool looks_like_audio() {
    constexpr double kLongestLookS = 600;
    TrackLikeness likeness;
    likeness.add(ahead_);
    if (!reader_.bytes->size() || header_.seekable == 0) return likeness.is_audio();
    std::vector<Sample> more(ahead_.size());
    for (size_t count = 0, all = 0; all < kLongestLookS * info_.rate_hz && (count = read_frames(more)) > 0;
         all += count)
      likeness.add(std::span(more).first(count));
    sf_seek(file_.get(), std::ssize(ahead_), SEEK_SET);
    return likeness.is_audio();
  }

  Content content_of(const std::string& format) {
    if (header_.channels == 1) {
      if (format == "iq")
        throw InputError(info_.name, phrase("it has one track, and I and Q need two; for audio give {} audio",
                                            setting::kFormat));
      return Content::mono_audio;
    }
    if (format == "audio") return Content::stereo_audio;
    if (!format.empty() || info_.rate_hz > 192000) return Content::iq;
    if (looks_like_audio()) return Content::stereo_audio;
    return center_hz_ ? Content::iq : Content::iq_or_stereo_audio;
  }

  size_t read_frames(std::span<Sample> buffer) {
    auto* values = reinterpret_cast<float*>(buffer.data());
    const auto count = static_cast<size_t>(sf_readf_float(file_.get(), values, std::ssize(buffer)));
    if (!reader_.error.empty()) throw std::runtime_error(reader_.error);
    for (size_t i = count; header_.channels == 1 && i-- > 0;) buffer[i] = Sample(values[i], 0);
    return count;
  }

  Reader reader_;
  std::optional<double> center_hz_;
  SF_INFO header_{};
  std::unique_ptr<SNDFILE, int (*)(SNDFILE*)> file_{nullptr, sf_close};
  /// The first samples, read to see what they are.
  std::vector<Sample> ahead_;
  size_t replayed_ = 0;
};

}  // namespace

bool is_sound_file(std::string_view head) {
  constexpr std::string_view kSignatures[] = {"RIFF", "RIFX", "RF64", "BW64",  "riff",  "fLaC", "OggS",
                                              "FORM", "caff", ".snd", "ID3\2", "ID3\3", "ID3\4"};
  return std::ranges::count(kSignatures, head.substr(0, 4)) != 0;
}

bool is_unreadable_sound(std::string_view head) {
  return (head.size() > 8 && head.substr(4, 4) == "ftyp") || head.starts_with("#!AMR") ||
         head.starts_with("\x1A\x45\xDF\xA3") || head.starts_with("\x30\x26\xB2\x75\x8E\x66");
}

std::unique_ptr<Source> open_sound_file(std::unique_ptr<ByteStream> bytes, const RecordingHints& hints) {
  return std::make_unique<SoundFile>(std::move(bytes), hints);
}

}  // namespace bb::hw
