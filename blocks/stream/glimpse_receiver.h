// Sees when each of a beacon's three bands is in use, through all the hops of one radio.
#pragma once

#include <array>
#include <map>

#include "blocks/dsp/fft.h"
#include "blocks/stream/keying.h"
#include "blocks/stream/receiver.h"

namespace bb {

/// It takes a sweep's glimpses and the captures on one band alike, and keeps each band's noise and what is on
/// the air from one to the next. Its events have edges and a power, and no content.
class GlimpseReceiver : public Receiver {
 public:
  explicit GlimpseReceiver(EventHandler on_event);

  bool retune(const Tuning& tuning) override;
  void push(std::span<const Sample> samples) override;
  void finish() override;
  double settled_s() const override;
  std::optional<Event> ongoing() const override { return on_air(Band::homer); }

  /// Of the homer or of 406 MHz: what is on, as far as it has been seen.
  std::optional<Event> on_air(Band band) const;
  /// The end of the last look.
  double now_s() const { return now_s_; }

 private:
  /// The least that a level's recent mean has been, since a strong signal lifts all that is about it.
  class Floor {
   public:
    double follow(double level);

   private:
    double recent_db_ = 0;
    double least_db_ = 0;
    int looks_ = 0;
  };
  /// What is there when the beacon is not: the band's noise density, and the power in each of its channels.
  struct Background {
    Floor noise;
    std::array<Floor, 2> channels;
  };

  void look(double center_hz, double begin_s);
  /// The sum of the powers within `reach_hz` of an offset.
  double power_near(double offset_hz, double reach_hz) const;
  double strongest_hz(double offset_hz, double reach_hz) const;
  double median_density() const;
  void leave(Band band);
  void report(const Keyed& keyed, Glimpse glimpse) const;

  EventHandler on_event_;
  Tuning tuning_;
  std::optional<Fft> fft_;
  std::vector<float> window_;
  std::vector<Sample> frame_;
  std::vector<double> powers_;
  /// Samples since the capture's start.
  size_t position_ = 0;
  double now_s_ = -1e9;

  /// By the band, and by whether it is swept, since a sweep may have another gain than a stay on the band.
  std::map<std::pair<Band, bool>, Background> backgrounds_;
  std::map<Band, double> looked_s_;
  std::optional<double> homer_hz_;
  double other_s_ = -1e9;
  SteadyKeying burst_;
  std::array<SteadyKeying, 2> pulses_;
  HomerKeying homer_;
};

}  // namespace bb
