// Receives from a radio, and works round its driver's habits.
#pragma once

#include "hw/radio/radio_clock.h"
#include "hw/radio/shift_sweep.h"

namespace bb::hw {

/// A radio's received samples in unbroken captures, on host time. Calls throw RadioError.
class RadioInput {
 public:
  struct Piece {
    /// Valid until the next call. Empty if nothing has come yet.
    std::span<const Sample> samples;
    /// Set on the first samples after a retune or a loss.
    std::optional<Capture> capture;
    /// In a sweep, a piece is one block. This is its place among the sweep's frequencies.
    std::optional<size_t> step;
    /// Later samples have already come, and a retune now would lose them.
    bool has_more = false;
    bool clipped = false;
    /// These are all the samples of a peek, and part of no capture.
    bool is_peek = false;
  };

  RadioInput(std::unique_ptr<Radio> radio, double rate_hz);

  const RadioInfo& info() const { return radio_->info(); }
  const RadioClock& clock() const { return clock_; }
  double rate_hz() const { return rate_hz_; }
  int overflows() const { return overflows_; }
  /// Its samples have at some time stood at one value, and were left out.
  bool has_dropped_out() const { return has_dropped_out_; }

  /// No sample from before, or from while it settles, is given afterwards. After a LockError, nothing is
  /// given until another tuning has succeeded.
  /// With `lo_hz`, the radio's DSP shifts from there.
  void tune(double frequency_hz, const Gains& gains, std::optional<double> lo_hz = std::nullopt);
  /// In place of tune(), by the radio's firmware, or by its DSP's shifts from `lo_hz`. A capture then goes on
  /// for as long as no block is lost.
  const Radio::Sweep& sweep(std::span<const double> centers_hz, const Gains& gains,
                            std::optional<double> lo_hz = std::nullopt);
  /// Looks at another frequency for a moment, at the same gain, and comes back. For a HackRF or an X3xx,
  /// after a piece that has no more behind it.
  void peek(double frequency_hz);
  /// For a radio that is to hop; call it before the first tuning.
  void hurry() { radio_->hurry(); }
  Piece read();

 private:
  void start();
  void set_gains(const Gains& gains);
  void start_sweep();
  Piece read_block();
  std::optional<Radio::Peek> peek_on_time(double frequency_hz);
  /// Takes the part of `rest_` that lies within the peek, and gives the peek once it is over.
  Piece read_peek();
  /// How many samples of `rest_` lie before this time.
  size_t count_before(double t_s) const;
  /// Reads the driver, and leaves what came in `rest_`.
  void fetch();
  std::span<const Sample> take(size_t count);
  void leave_out(size_t count);
  /// Gives those of the samples that were taken once the radio had settled.
  Piece give(std::span<const Sample> samples, double t_s);
  /// The time of the first of the samples that have just come.
  double time_of(const Radio::Received& received);

  std::unique_ptr<Radio> radio_;
  double rate_hz_;
  RadioClock clock_;
  size_t longest_run_;
  /// Room for a run that was held back, and then a transfer.
  std::vector<Sample> buffer_;
  /// What has been read but not yet given, and its time.
  std::span<const Sample> rest_;
  double rest_s_ = 0;
  /// The value of a dropout; or of a shorter run that ended a transfer, and is held back until the next shows
  /// whether it is one.
  Sample level_;
  size_t held_ = 0;
  bool in_dropout_ = false;
  /// Nothing while its oscillator is not locked.
  std::optional<double> center_hz_;
  /// Empty unless it sweeps.
  std::vector<double> swept_hz_;
  Radio::Sweep sweep_;
  std::optional<ShiftSweep> shift_sweep_;
  /// On host time, until it has been read.
  std::optional<Radio::Peek> peek_;
  std::vector<Sample> peeked_;
  Gains gains_;
  bool has_more_ = false;
  bool is_clipped_ = false;
  bool is_running_ = false;
  double started_s_ = 0;
  double heard_s_ = 0;
  double settled_s_ = 0;
  /// How long the samples have stood at one value.
  double dead_s_ = 0;
  bool has_dropped_out_ = false;
  /// When the next sample is due, if the stream is unbroken; and whether a capture has begun on it.
  std::optional<double> next_s_;
  bool in_capture_ = false;
  int overflows_ = 0;
};

}  // namespace bb::hw
