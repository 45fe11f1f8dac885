// Runs an emulated beacon straight into the tester, with no radio.
#pragma once

#include <atomic>
#include <stop_token>

#include "app/emulator/live_beacon.h"
#include "app/receive/listen.h"
#include "blocks/stream/waveform.h"

namespace bb::emulator {

/// A beacon and an imagined radio for each of its bands, on a clock that may run fast. Its samples take the
/// tester's whole path. It runs no faster than they are read. All calls may come from any thread.
class Simulation : public std::enable_shared_from_this<Simulation> {
 public:
  /// Above this speed at the start, the homer is sampled too narrowly for its mask.
  static constexpr double kFullSpeed = 20;

  /// Throws InputError.
  Simulation(Scenario scenario, double speed);

  LiveBeacon& beacon() { return beacon_; }
  bool is_narrow() const { return is_narrow_; }
  void set_speed(double speed) { speed_ = speed; }
  double now_s() const { return now_s_; }

  /// Once. A stop ends them all at one time.
  Sources open(const std::stop_token& stop);

 private:
  class Radio;
  struct BandState {
    std::vector<Transmission> on_air;
    double reached_s = 0;
  };

  /// Moves the clock on, and gives the band's transmissions that are known from `from_s` on.
  std::vector<Transmission> advance(Band band, double from_s);

  LiveBeacon beacon_;
  bool is_narrow_;
  std::atomic<double> speed_;
  std::atomic<double> now_s_ = 0;
  std::atomic<double> end_s_;
  std::mutex mutex_;
  std::stop_token stop_;
  double host_s_ = 0;
  std::array<BandState, kAllBands.size()> bands_;
};

}  // namespace bb::emulator
