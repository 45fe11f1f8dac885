// The one interface to every radio's driver.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "hw/input_error.h"
#include "hw/radio/models.h"
#include "hw/source.h"

namespace bb::hw {

/// The radio is missing, busy or has stopped working.
class RadioError : public InputError {
 public:
  using InputError::InputError;
};

/// The radio works, but its oscillator did not lock at this frequency.
class LockError : public RadioError {
 public:
  LockError(const std::string& radio, double frequency_hz);
};

enum class Direction { receive, transmit };

struct GainStage {
  std::string name;
  double least_db = 0;
  double most_db = 0;
};

/// In dB, by the stage's name.
using Gains = std::map<std::string, double>;

/// What a radio can do in one direction.
struct Side {
  std::vector<std::pair<double, double>> reach_hz;
  std::vector<GainStage> stages;

  bool reaches(double frequency_hz) const;
};

struct RadioInfo {
  /// Opens it again.
  std::string args;
  std::string name;
  std::string serial;
  Model model;
  /// In the direction for which it was opened: its samples bear time stamps, or it sends at a set time.
  bool timed = false;
  /// Nothing for a direction that it lacks.
  std::optional<Side> receiver;
  std::optional<Side> transmitter;
  /// "internal", "external" or "gpsdo", found to be locked; "unstated" if it may be either of the first two.
  std::string reference = "internal";
  /// Its seconds begin on a pulse that other radios share.
  bool follows_pps = false;
  /// From its GPSDO, the time when its own clock stood at 0 s.
  std::optional<UtcTime> utc_at_zero;
  /// It can send and receive at once.
  bool is_duplex = false;
  /// Its firmware steps through several frequencies by itself, on its sample clock.
  bool can_sweep = false;
  /// How far from its LO a USRP's DSP can shift what it receives.
  double shift_reach_hz = 0;
  /// An X3xx with a second daughterboard, which has an LO of its own.
  bool has_two_boards = false;

  std::string label() const { return serial.empty() ? name : name + " " + serial; }
  const Side& side(Direction direction) const;
};

/// A driver, at its thinnest; RadioInput and RadioOutput work round its habits. Calls throw RadioError. They
/// wait about 0.1 s at most, and come from one thread at a time. Times are on the radio's own clock.
class Radio {
 public:
  struct Received {
    size_t count = 0;
    std::optional<double> t_s;
    /// Samples have been lost.
    bool overflow = false;
    /// Of `t_s`, where each stream is laid on host time afresh.
    std::optional<double> uncertainty_s;
    /// In a sweep, the LO of these samples.
    std::optional<double> sweep_hz;
    /// Later samples have already come.
    bool has_more = false;
    /// The converter clipped, which these filtered samples no longer show.
    bool clipped = false;
  };
  /// A short look at another frequency. The radio was retuning before and after it.
  struct Peek {
    double left_s = 0;
    double begin_s = 0;
    double end_s = 0;
    double back_s = 0;
  };
  struct Sweep {
    /// One for each frequency that was asked for, and a little above it.
    std::vector<double> los_hz;
    /// From the start of one block to that of the next.
    size_t step_samples = 0;
  };
  /// `wrong_band` is a retune that came after its burst had begun.
  enum class Mishap { late, underflow, wrong_band };

  virtual ~Radio() = default;
  const RadioInfo& info() const { return info_; }

  /// For open_radio(). The token lives until the device has been closed.
  void reserve(Direction direction, std::shared_ptr<const void> token) {
    opened_for_ = direction;
    token_ = std::move(token);
  }
  Direction opened_for() const { return opened_for_; }

  /// Both give the value that was really set. Tuning may throw LockError.
  virtual double set_rate(Direction direction, double rate_hz) = 0;
  virtual double tune(Direction direction, double frequency_hz) = 0;
  virtual void set_gain(Direction direction, const std::string& stage, double gain_db) = 0;
  virtual double time_s() = 0;

  /// Where the transmitter's LO stands when it is tuned to this frequency.
  virtual double sending_lo_hz(double frequency_hz) const { return frequency_hz; }
  /// Whether the transmitter can make this hop at a set time, and so between two bursts that are queued.
  virtual bool can_hop_on_time(double /*from_hz*/, double /*to_hz*/) const { return false; }
  virtual void tune_at(double /*frequency_hz*/, double /*t_s*/) { throw std::logic_error("no timed tuning"); }
  /// How long before a burst the transmitter needs its first samples, unless it hops on time.
  virtual double start_s() const { return 0; }

  /// In place of tune() for a receiver, which reaches the frequency from this LO by its DSP's shift.
  virtual double receive_shifted(double /*frequency_hz*/, double /*lo_hz*/) {
    throw std::logic_error("no shift");
  }
  /// Retunes a running receiver at a set time: by the shift alone after receive_shifted(), and else as an
  /// X3xx can. Later calls wait behind it, and this one may wait for those before.
  virtual void receive_at(double /*frequency_hz*/, double /*t_s*/) {
    throw std::logic_error("no timed tuning");
  }
  /// Retunes a running receiver, and back again after `length_s`. Nothing from one that cannot tell which of
  /// its samples those were.
  virtual std::optional<Peek> peek(double /*frequency_hz*/, double /*length_s*/) { return std::nullopt; }

  /// Streams from now on give their samples sooner, in smaller transfers.
  virtual void hurry() {}
  /// In place of start(). Each read then gives one block.
  virtual Sweep start_sweep(std::span<const double> /*centers_hz*/) { throw std::logic_error("no sweep"); }
  /// Begins with empty queues. Gives the number of samples that the driver moves at a time.
  virtual size_t start(Direction direction) = 0;
  /// Keys a transmitter off. It may be called at any time.
  virtual void stop(Direction direction) noexcept = 0;
  virtual Received read(std::span<Sample> buffer) = 0;
  /// Gives how many it took. `t_s` is that of a burst's first sample.
  virtual size_t write(std::span<const Sample> samples, std::optional<double> t_s, bool ends_burst) = 0;
  /// The transmitter's next complaint, without waiting.
  virtual std::optional<Mishap> poll() = 0;

 protected:
  RadioInfo info_;

 private:
  Direction opened_for_ = Direction::receive;
  std::shared_ptr<const void> token_;
};

/// `args` are KEY=VALUE pairs for UHD (`type=`) or SoapySDR (`driver=`). Those that would make a driver
/// search the network are refused. A radio that can do both at once may be open once in each direction, and
/// is then one device, with the first opening's clock and time. Throws InputError.
std::unique_ptr<Radio> open_radio(const std::string& args, Direction direction = Direction::receive);

struct UsbRadio {
  /// Such as "HackRF".
  std::string_view kind;
  std::string serial;
  std::string args;
  bool can_send = true;
};
/// A USRP that is plugged in but cannot be used comes last, with no serial number; opening it tells why.
std::vector<UsbRadio> find_usb_radios();

/// `wanted` over `gains`, over the model's usual ones for receiving or the least for sending. A value without
/// a stage's name is for the only or the main one. Throws InputError with what is allowed.
Gains choose_gains(const RadioInfo& info, Direction direction, const Gains& wanted, Gains gains = {});
std::string to_string(const Gains& gains);
double total_db(const Gains& gains);

}  // namespace bb::hw
