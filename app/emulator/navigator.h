// The position that an emulated beacon believes it has.
#pragma once

#include <memory>
#include <stop_token>

#include "app/emulator/profile.h"

namespace bb::emulator {

struct Fix {
  Position position;
  /// When it was taken.
  double t_s = 0;
  std::optional<double> speed_kn;
  std::optional<double> course_deg;
  std::optional<double> altitude_m;
  std::optional<double> hdop;
};

/// What a beacon knows of where it is.
struct Navigation {
  /// The position to send; nothing for the default.
  std::optional<Fix> fix;
  /// False once the fix is lost and the last one is only being held.
  bool current = false;
};

/// A beacon's GNSS receiver. Time must not go backwards from one question to the next.
class Navigator {
 public:
  virtual ~Navigator() = default;

  /// EPIRB 2.7 b; T.001 4.5.5.2
  static constexpr double kUsualHoldS = 4 * 3600;

  /// A lost fix is held for `hold_s`.
  Navigation at(double t_s, double hold_s = kUsualHoldS);
  /// What the user should know of the input so far.
  virtual std::vector<std::string> warnings() const { return {}; }

 private:
  /// The last good fix, however old.
  virtual Navigation latest(double t_s) = 0;
};

/// A navigator on a serial port waits for the real time to reach each question's. Throws InputError.
std::unique_ptr<Navigator> make_navigator(const PositionProfile& profile, const std::stop_token& stop = {});

}  // namespace bb::emulator
