// Receives a set of sources onto one timeline.
#pragma once

#include <memory>

#include "app/model/timeline.h"
#include "blocks/base/effort.h"

namespace bb {

using hw::Sources;

/// What an unknown reference is taken to be: the crystal of a HackRF.
inline constexpr double kUnknownClockPpm = 20;

struct ListenOptions {
  /// How far the radio's reference may be off. It outranks what a source says of itself.
  std::optional<double> clock_uncertainty_ppm;
  bool swap_iq = false;
  /// The power in dBm that gives 0 dBFS, for each band that has been calibrated.
  std::map<Band, Measurement> full_scale_dbm;
  /// False leaves the timeline's events empty, so that memory stays flat.
  bool keep_events = true;
  Effort effort;
  /// HOST:PORT, to which each AIS message goes as AIVDM over UDP; empty for none.
  std::string nmea_address;
};

/// A source that acts on what is heard in it.
class Attentive {
 public:
  virtual ~Attentive() = default;
  virtual void hear(const Event& event) = 0;
};

/// All are called from other threads, one at a time.
struct ListenHandlers {
  /// In time order across all sources.
  std::function<void(const Event&)> on_event;
  /// The part of the samples that has been read, where their number is known, and the time reached.
  std::function<void(std::optional<double> fraction, double t_s)> on_progress;
  /// As Coverage::add() takes them.
  std::function<void(int source, const Listening&)> on_coverage;
  /// Every event that starts before this time has been handed over.
  std::function<void(double t_s)> on_settled;
  /// As ReceiveHandlers has them.
  std::function<void(const Event&)> on_sighting;
  std::function<void(int source, const Listening&, std::span<const hw::Sample>)> on_samples;
};

/// A timeline with all that is known before any source is read.
Timeline empty_timeline(const Sources& sources, const ListenOptions& options);

/// What the options say of a band, or else the source's own calibration.
std::optional<Measurement> full_scale_of(const hw::Source& source, const ListenOptions& options,
                                         std::string_view band);

/// Receives every source to its end, and puts what they hold on one time axis.
Timeline listen(const Sources& sources, const ListenOptions& options, const ListenHandlers& handlers = {},
                const std::stop_token& stop = {});

}  // namespace bb
