#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <functional>

#include "hw/input_error.h"
#include "hw/raw_source.h"
#include "hw/sigmf.h"
#include "hw/tar.h"
#include "hw/text.h"

namespace bb::hw {
namespace {

namespace fs = std::filesystem;
using nlohmann::json;

/// Typed access to the metadata, with errors that name the file and the key.
class Metadata {
 public:
  Metadata(std::string name, const std::string& text) : name_(std::move(name)) {
    if (text.find_first_not_of(" \t\n") == std::string::npos)
      fail(phrase("it is empty; read the data file with {} and {}", setting::kFormat, setting::kRate));
    try {
      root_ = json::parse(text, [&](int depth, json::parse_event_t, json&) {
        if (depth > 32) fail("its JSON is nested more than 32 deep");
        return true;
      });
    } catch (const json::exception& error) {
      const std::string what = error.what();
      fail("it is not SigMF's JSON, or is cut short (" + what.substr(what.find("] ") + 2, 160) + ")");
    }
    if (!root_.is_object() || !root_["global"].is_object())
      fail("it has no \"global\" object, so it is not SigMF metadata");
    if (!root_["captures"].is_null() && !root_["captures"].is_array()) fail("\"captures\" must be a list");
  }

  [[noreturn]] void fail(const Phrase::Argument& cause) const { throw InputError(name_, cause); }
  const std::string& name() const { return name_; }
  const json& global() const { return root_["global"]; }
  const json& captures() const { return root_["captures"]; }
  json annotations() const { return root_.value("annotations", json()); }

  std::optional<double> number(const json& object, const char* key) const {
    if (!has(object, key)) return std::nullopt;
    if (!object[key].is_number()) fail(fmt::format("{} must be a number", key));
    return object[key].get<double>();
  }

  std::optional<uint64_t> count(const json& object, const char* key) const { return size(object, key); }

  std::optional<double> size(const json& object, const char* key) const {
    const auto value = number(object, key);
    if (value && !(*value >= 0 && *value < 9e15)) fail(fmt::format("{} must be a number from zero up", key));
    return value;
  }

  std::optional<std::string> text(const json& object, const char* key) const {
    if (!has(object, key)) return std::nullopt;
    if (!object[key].is_string()) fail(fmt::format("{} must be text", key));
    return object[key].get<std::string>();
  }

 private:
  bool has(const json& object, const char* key) const {
    if (!object.is_object()) fail("each capture must be an object");
    return object.contains(key) && !object[key].is_null();
  }

  std::string name_;
  json root_;
};

/// A later major version of our extension may mean something else by its keys, so it vouches for nothing.
bool has_our_extension(const Metadata& meta) {
  const json extensions = meta.global().value("core:extensions", json());
  return extensions.is_array() && std::ranges::any_of(extensions, [](const json& extension) {
           if (!extension.is_object() || extension.value("name", json()) != kExtensionName) return false;
           const json version = extension.value("version", json());
           return version.is_string() && version.get<std::string>().starts_with("1.");
         });
}

Provenance read_provenance(const Metadata& meta) {
  if (!has_our_extension(meta)) return {};
  const json& global = meta.global();
  Provenance known{meta.text(global, "core:hw").value_or(""), meta.text(global, kCalibratedKey).value_or(""),
                   meta.size(global, kClockKey)};
  const json levels = global.value(kFullScaleKey, json::object());
  for (const auto& [band, level] : levels.items()) {
    const auto dbm = meta.number(level, "value");
    const auto uncertainty_db = meta.size(level, "uncertainty");
    if (dbm && uncertainty_db) known.full_scale[band] = {*dbm, *uncertainty_db};
  }
  return known;
}

SampleRanges read_clipping(const Metadata& meta) {
  SampleRanges ranges;
  for (const json& note : meta.annotations()) {
    if (!note.is_object() || note.value(kClippedKey, json()) != true) continue;
    const uint64_t first = meta.count(note, "core:sample_start").value_or(0);
    ranges.emplace_back(first, first + meta.count(note, "core:sample_count").value_or(0));
  }
  std::ranges::sort(ranges);
  return ranges;
}

std::optional<Glimpsing> read_glimpsing(const Metadata& meta, const json& capture, double rate_hz) {
  if (!has_our_extension(meta) || !capture.contains(kGlimpsesKey)) return std::nullopt;
  const json& entry = capture[kGlimpsesKey];
  Glimpsing sweep{{}, meta.count(entry, "sample_count").value_or(0), meta.size(entry, "step_s").value_or(0)};
  const json centers = entry.value("frequencies_hz", json());
  if (!centers.is_array() || centers.size() > 10 || !std::ranges::all_of(centers, &json::is_number) ||
      sweep.samples < 16 || sweep.samples > 65536 || sweep.step_s > 1 ||
      sweep.step_s < static_cast<double>(sweep.samples) / rate_hz)
    meta.fail(
        fmt::format("{} needs up to 10 frequencies_hz, a sample_count of 16 or more, and a step_s of up to 1 "
                    "that holds those samples",
                    kGlimpsesKey));
  centers.get_to(sweep.centers_hz);
  return sweep;
}

struct Schedule {
  std::optional<UtcTime> start;
  std::vector<RawCapture> captures;
  bool overlaps = false;
};

Schedule read_captures(const Metadata& meta, double rate_hz, std::optional<double> given_center_hz) {
  Schedule schedule{.captures = {{.capture = {0, given_center_hz}}}};
  const uint64_t offset = meta.count(meta.global(), "core:offset").value_or(0);
  std::optional<double> dropped;
  for (const json& entry : meta.captures()) {
    const RawCapture last = schedule.captures.back();
    RawCapture raw{meta.count(entry, "core:sample_start").value_or(0),
                   meta.count(entry, "core:header_bytes").value_or(0), last.capture};
    if (raw.first_sample >= offset) raw.first_sample -= offset;
    if (raw.first_sample < last.first_sample)
      meta.fail("the captures are not in the order of their core:sample_start");
    if (const auto center_hz = meta.number(entry, "core:frequency"); center_hz && !given_center_hz)
      raw.capture.center_hz = center_hz;
    raw.capture.glimpsing = read_glimpsing(meta, entry, rate_hz);
    if (raw.capture.glimpsing) raw.capture.center_hz.reset();
    raw.capture.uncertainty_s = meta.size(entry, kAlignmentKey).value_or(last.capture.uncertainty_s);
    // A sweep ends with its last glimpse, and not with that one's step.
    const auto& sweep = last.capture.glimpsing;
    const double follows_s = std::max(
        last.capture.start_s, last.capture.from(raw.first_sample - last.first_sample, rate_hz).start_s -
                                  (sweep ? sweep->step_s : 0));
    raw.capture.start_s = follows_s;
    // The global index counts the samples that were lost as well.
    bool is_counted = false;
    if (const auto index = meta.count(entry, "core:global_index")) {
      is_counted = dropped.has_value();
      const double lost = static_cast<double>(*index) - static_cast<double>(raw.first_sample);
      raw.capture.start_s += (lost - dropped.value_or(lost)) / rate_hz;
      dropped = lost;
    }
    if (const auto text = meta.text(entry, "core:datetime"); text && !trimmed(*text).empty()) {
      const auto time = parse_utc(*text);
      if (!time)
        meta.fail(
            fmt::format("core:datetime \"{:.40}\" is not a time such as 2026-03-01T12:00:00.000Z", *text));
      if (!schedule.start) schedule.start = later(*time, -raw.capture.start_s);
      // A host's time stamps jitter; the count does not.
      constexpr double kJitterS = 0.05;
      const double stamped_s = seconds_between(*schedule.start, *time);
      if (!is_counted || std::abs(stamped_s - raw.capture.start_s) > kJitterS)
        raw.capture.start_s = stamped_s;
    }
    const double gap_s = raw.capture.start_s - follows_s;
    const double rounding_s = std::max(1.5 / rate_hz, 1.5e-6);
    schedule.overlaps = schedule.overlaps || gap_s < -rounding_s;
    if (gap_s < rounding_s) raw.capture.start_s = follows_s;
    if (raw.first_sample == last.first_sample) {
      raw.header_bytes += last.header_bytes;
      schedule.captures.back() = raw;
    } else if (gap_s >= rounding_s || raw.capture.center_hz != last.capture.center_hz ||
               raw.header_bytes > 0 || raw.capture.glimpsing || sweep) {
      schedule.captures.push_back(raw);
    }
  }
  return schedule;
}

fs::path data_path_of(const Metadata& meta, const fs::path& meta_path) {
  const auto dataset = meta.text(meta.global(), "core:dataset");
  return dataset ? meta_path.parent_path() / fs::path(*dataset).filename()
                 : fs::path(meta_path).replace_extension(".sigmf-data");
}

std::unique_ptr<Source> open_samples(const Metadata& meta, const RecordingHints& options,
                                     const std::function<std::unique_ptr<ByteStream>()>& open_data) {
  auto format = parse_sample_format(options.format);
  if (!format) {
    const std::string datatype = meta.text(meta.global(), "core:datatype").value_or("");
    format = parse_sample_format(datatype);
    if (!format)
      meta.fail(phrase("core:datatype \"{:.40}\" is not a sample format; give one with {}", datatype,
                       setting::kFormat));
  }
  // A WAV file of I and Q is converted to two real channels, just as one of stereo audio is.
  const uint64_t channels = meta.count(meta.global(), "core:num_channels").value_or(1);
  const bool is_two_tracks =
      channels == 2 && meta.text(meta.global(), "core:datatype").value_or("").starts_with('r');
  if (is_two_tracks) format->tracks = 2;
  if (channels != 1 && !is_two_tracks)
    meta.fail("it holds several channels; save each as a recording of its own");
  const auto rate_hz = options.rate_hz ? options.rate_hz : meta.number(meta.global(), "core:sample_rate");
  if (!rate_hz)
    meta.fail(phrase("it gives no core:sample_rate; give the sample rate with {}", setting::kRate));
  check_rate(meta.name(), *rate_hz);

  Schedule schedule = read_captures(meta, *rate_hz, options.center_hz);
  const bool may_be_audio = is_two_tracks && options.format.empty() && *rate_hz <= 192000;
  const Content content = format->tracks == 1         ? Content::mono_audio
                          : options.format == "audio" ? Content::stereo_audio
                          : may_be_audio              ? Content::iq_or_stereo_audio
                                                      : Content::iq;
  std::unique_ptr<ByteStream> bytes = open_data();
  if (const auto trailing = meta.count(meta.global(), "core:trailing_bytes");
      trailing && bytes->size() > trailing)
    bytes->end_at(*bytes->size() - *trailing);
  auto source = make_raw_source(
      std::move(bytes), *format,
      {.rate_hz = *rate_hz,
       .content = content,
       .start = schedule.start,
       .gaps_are_silent = has_our_extension(meta) && meta.global().value(kSilenceKey, json()) == true,
       .provenance = read_provenance(meta),
       .hops = has_our_extension(meta) && meta.global().value(kHopsKey, json()) == true},
      std::move(schedule.captures), read_clipping(meta));
  if (schedule.overlaps)
    source->warn(phrase(
        "a capture's core:datetime lies before the end of the one before it; it is taken to follow on"));
  return source;
}

}  // namespace

std::optional<fs::path> sigmf_meta_for(const fs::path& path) {
  std::error_code error;
  if (path.extension() == ".sigmf-meta") return path;
  const bool is_data = path.extension() == ".sigmf-data";
  const fs::path meta =
      is_data ? fs::path(path).replace_extension(".sigmf-meta") : fs::path(path.string() + ".sigmf-meta");
  if (!is_data && fs::exists(path, error)) return std::nullopt;
  return fs::exists(meta, error) ? std::optional(meta) : std::nullopt;
}

std::unique_ptr<Source> open_sigmf(const fs::path& meta_path, const RecordingHints& options) {
  const Metadata meta(meta_path.string(), read_text_file(meta_path));
  return open_samples(meta, options,
                      [&] { return std::make_unique<ByteStream>(data_path_of(meta, meta_path).string()); });
}

Sources open_sigmf_archive(const fs::path& path, const RecordingHints& options) {
  ByteStream archive(path.string());
  const std::vector<TarMember> members = list_tar(archive);
  Sources sources;
  for (const TarMember& member : members) {
    // macOS adds a file of attributes beside each.
    if (!member.name.ends_with(".sigmf-meta") || fs::path(member.name).filename().string().starts_with("._"))
      continue;
    std::string text(std::min<uint64_t>(member.bytes, LineReader::kLongestLine), '\0');
    archive.seek(member.first_byte);
    text.resize(archive.read(text));
    const Metadata meta(path.string() + ": " + member.name, text);
    const auto data = std::ranges::find(members, data_path_of(meta, member.name).string(), &TarMember::name);
    if (data == members.end()) meta.fail(phrase("the archive lacks its data file, or is cut short"));
    sources.push_back(open_samples(meta, options, [&] {
      auto bytes = std::make_unique<ByteStream>(path.string());
      bytes->seek(data->first_byte);
      bytes->end_at(data->first_byte + data->bytes);
      return bytes;
    }));
    if (data->first_byte + data->bytes > archive.size())
      sources.back()->warn(phrase("cut short: it holds less than its header says"));
  }
  if (sources.empty() && !members.empty() && members.back().name.ends_with(".sigmf-data"))
    throw InputError(path.string(), phrase("the archive is cut short before its metadata"));
  if (sources.empty())
    throw InputError(
        path.string(),
        phrase("this archive holds no SigMF recording; unpack it with tar -xf, and name the files to read"));
  return sources;
}

}  // namespace bb::hw
