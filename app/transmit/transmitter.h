// One radio's transmitter, behind the interlock.
#pragma once

#include <condition_variable>
#include <deque>

#include "app/emulator/profile.h"
#include "app/radios/setup.h"
#include "blocks/stream/waveform.h"
#include "flowgraph/transmit.h"
#include "hw/radio/radio_output.h"

namespace bb::live {

/// One radio's share of a run: it turns transmissions into keyed bursts. It is the interlock's alone.
class Transmitter {
 public:
  Transmitter(std::unique_ptr<hw::Radio> radio, const std::vector<emulator::BandCenter>& centers,
              const RadioOptions& options, hw::RadioOutput::MishapHandler on_mishap);

  const hw::RadioInfo& radio() const { return output_.info(); }
  hw::UtcTime utc_at(double t_s) const { return hw::utc_at(t_s, radio(), output_.clock()); }
  /// `shift_hz` takes the radio so far from the band's centre, for a signal that lies outside it.
  double lo_hz(Band band, double shift_hz = 0) const {
    return output_.lo_hz(setting_of({band, shift_hz})) * reference_.ratio;
  }
  double turnaround_s(Band from, Band to) const;

  /// Sends until it is closed or keyed off. `on_error` is called before the error is thrown.
  void run(double zero_s, const std::function<void()>& on_error);

  // These come from other threads.
  void push(Band band, Transmission transmission, double shift_hz = 0);
  /// Ends, at this time, a homer that has been pushed.
  void cut_homer(double t_s);
  void close();
  void key_off();
  /// For how long it has been keyed on 406 MHz.
  double on_406_s() const;
  /// The same on any band.
  double keyed_s() const;

 private:
  struct Place {
    Band band;
    double shift_hz;

    bool operator==(const Place&) const = default;
  };

  hw::RadioOutput::Setting setting_of(Place place) const;
  BurstStream::Piece render(std::span<Sample> buffer, double zero_s);
  /// Takes into the open burst what follows too closely for the radio to key off between.
  void join_waiting();

  Reference reference_;
  hw::RadioOutput output_;
  Framing framing_;
  double rate_hz_;
  std::map<Band, hw::RadioOutput::Setting> settings_;
  std::map<Band, double> centers_hz_;

  std::mutex mutex_;
  std::condition_variable changed_;
  std::deque<std::pair<Place, Transmission>> waiting_;
  /// Of the bursts that have been rendered, and not yet begun on the radio.
  std::deque<Place> rendered_;
  std::optional<double> cut_s_;
  bool is_closed_ = false;
  bool is_off_ = false;

  // The open burst.
  std::vector<Transmission> on_air_;
  Place place_ = {Band::homer, 0};
  double begin_s_ = 0;
  double end_s_ = 0;
  long position_ = 0;
};

}  // namespace bb::live
