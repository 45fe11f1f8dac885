// Finds when a homer's carrier is on.
#pragma once

#include <optional>

#include "blocks/stream/receiver.h"

namespace bb::homer {

/// A time in which a carrier was on.
struct Span {
  double begin_s = 0;
  double end_s = 0;
  /// Of either edge.
  double uncertainty_s = 0;
  double offset_hz = 0;
  /// The radio's DC offset meanwhile.
  Complex dc;
};

/// Finds the likeliest carrier near 121.5 or 243 MHz and when it is on, a chunk of the stream at a time.
class CarrierGate {
 public:
  /// How much of the stream is needed on either side of a chunk.
  static constexpr double kMarginS = 0.1;

  explicit CarrierGate(const Tuning& tuning) : tuning_(tuning) {}

  /// The spans between `from_s` and `to_s`. One that runs on beyond either is cut there.
  std::vector<Span> scan(const Signal& stream, double from_s, double to_s);

 private:
  struct Carrier {
    double offset_hz;
    Complex dc;
    double noise_density;
    /// It is weak and plain, as a spur of the radio's is.
    bool may_be_spur = false;
  };
  std::pair<double, double> searched_hz() const;
  std::optional<Carrier> find_carrier(const Signal& chunk);
  /// The last chunk's, if a glance shows that it is still the strongest. That costs far less than a search.
  std::optional<Carrier> find_carrier_again(const Signal& chunk) const;

  Tuning tuning_;
  /// The DC offset when last no carrier was on.
  std::optional<Complex> idle_dc_;
  std::optional<Carrier> last_;
  /// Of the carrier that was on at the end of the last chunk.
  std::optional<double> on_at_hz_;
};

}  // namespace bb::homer
