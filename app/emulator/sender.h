// What each kind of emulated equipment offers to the emulator.
#pragma once

#include <memory>

#include "app/emulator/scenario.h"
#include "blocks/dsc/frame.h"
#include "blocks/stream/event.h"

namespace bb::emulator {

/// One kind of equipment, as what it sends when it hears nothing.
class Sender {
 public:
  virtual ~Sender() = default;
  /// In time order; nothing once the last episode is over.
  virtual std::optional<Emission> next() = 0;
  /// Its Hex ID, MMSI or station ID; empty if it has none that can be read.
  virtual std::string identity() const = 0;
  virtual std::vector<std::string> warnings() const { return {}; }
};

// The references must outlive them. They throw InputError.
std::unique_ptr<Sender> make_epirb(const Scenario& scenario, const std::vector<Episode>& episodes);
std::unique_ptr<Sender> make_class_b(const Scenario& scenario, const std::vector<Episode>& episodes);
std::unique_ptr<Sender> make_small_craft(const Scenario& scenario, const std::vector<Episode>& episodes);

/// A station whose transmissions depend on what it hears.
class Transceiver {
 public:
  virtual ~Transceiver() = default;
  /// A valid AIS frame, as soon as it is known.
  virtual void hear(const Event& frame) = 0;
  /// The same for a call on channel 70.
  virtual void hear_dsc(const dsc::Symbols& /*call*/) {}
  /// Where its one receiver is to be at this time.
  virtual double listening_hz(double /*t_s*/) const { return info(Band::ais).center_hz; }
  /// The unit that it tests, once that is known.
  virtual std::optional<int> partner_mmsi() const { return std::nullopt; }
  /// In time order, all that starts before this time and has not been given out yet.
  virtual std::vector<Emission> take_until(double t_s) = 0;
  virtual bool has_finished() const { return false; }
};

/// A Class B carrier-sense station that is switched on at `on_s`. The scenario must outlive it.
std::unique_ptr<Transceiver> make_class_b_station(const Scenario& scenario, double on_s);

}  // namespace bb::emulator
