// The interface to wherever samples come from.
#pragma once

#include <complex>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "blocks/base/glimpsing.h"
#include "hw/input_error.h"
#include "hw/utc.h"

namespace bb::hw {

using Sample = std::complex<float>;

enum class Content {
  iq,
  /// A discriminator's output. Stereo has its left track in the real part and its right in the imaginary.
  mono_audio,
  stereo_audio,
  /// Two tracks that could be either.
  iq_or_stereo_audio,
};

/// An unbroken run of samples at one frequency, or an unbroken sweep.
struct Capture {
  /// From the source's start.
  double start_s = 0;
  std::optional<double> center_hz;
  /// Of its start, against other captures and sources.
  double uncertainty_s = 0;
  /// In place of a centre.
  std::optional<Glimpsing> glimpsing;

  /// What is left of it from this sample on.
  Capture from(uint64_t sample, double rate_hz) const {
    Capture rest = *this;
    const auto count = static_cast<double>(sample);
    rest.start_s += glimpsing ? glimpsing->span_s(count) : count / rate_hz;
    if (rest.glimpsing && sample > 0) rest.glimpsing->centers_hz.clear();
    return rest;
  }
};

/// A level with its 95 % uncertainty.
struct Level {
  double dbm = 0;
  double uncertainty_db = 0;
};

/// What is known of the radio that gave the samples.
struct Provenance {
  /// Its model and serial number.
  std::string radio;
  /// The date of its oldest calibration in use; empty if there is none.
  std::string calibrated;
  std::optional<double> clock_uncertainty_ppm;
  /// The beacon's power that gives 0 dBFS, by the band's name on the command line.
  std::map<std::string, Level> full_scale;
};

struct SourceInfo {
  std::string name;
  double rate_hz = 0;
  Content content = Content::iq;
  /// Every frequency that a capture will have.
  std::vector<std::optional<double>> centers_hz;
  std::optional<UtcTime> start;
  std::optional<uint64_t> sample_count;
  /// The greatest value that the samples' integer format holds, 1 being full scale. None for floats.
  std::optional<float> ceiling;
  /// Nothing was on the air between two captures at one frequency. Otherwise that time is unheard.
  bool gaps_are_silent = false;
  /// It comes in real time, and so must be read alongside any other.
  bool is_live = false;
  Provenance provenance;
  /// One radio shares its time among a beacon's bands, so that some transmissions are seen and not read.
  bool hops = false;
};

struct Block {
  /// 0 at the end of the source.
  size_t count = 0;
  /// Set when the block's first sample begins a capture, as the source's first does.
  std::optional<Capture> capture;
  /// The radio's converter clipped, which filtered samples no longer show.
  bool clipped = false;
};

/// Where samples come from.
class Source {
 public:
  virtual ~Source() = default;

  const SourceInfo& info() const { return info_; }
  /// Fills the start of the buffer with finite samples. Throws InputError.
  virtual Block read(std::span<Sample> buffer) = 0;
  /// What the user should know. More may be added until the end has been read.
  const Phrases& warnings() const { return warnings_; }
  void warn(const Phrase& text) { warnings_.push_back(about(info_.name, text)); }

 protected:
  /// For a source that wraps another.
  void take_warnings_of(Source& inner) {
    for (Phrase& warning : inner.warnings_) warnings_.push_back(std::move(warning));
    inner.warnings_.clear();
  }

  SourceInfo info_;

 private:
  Phrases warnings_;
};

using Sources = std::vector<std::unique_ptr<Source>>;

}  // namespace bb::hw
