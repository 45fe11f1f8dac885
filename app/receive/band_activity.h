// Tells within milliseconds when something is on a band, long before any receiver has read it.
#pragma once

#include <optional>

#include "blocks/base/band.h"
#include "blocks/dsp/fft.h"

namespace bb::live {

/// Samples that hold a band.
struct BandSamples {
  std::span<const Sample> samples;
  double rate_hz = 0;
  double start_s = 0;
  /// Of the band's centre.
  double offset_hz = 0;
};

/// It takes the noise from the spectrum beside the signal, and so knows a transmission that is already on.
class BandActivity {
 public:
  /// A time in which the band's strongest signal kept within 10 dB.
  struct Run {
    double begin_s = 0;
    double end_s = 0;
    double power = 0;
    double cn0_dbhz = 0;
    /// It was on when the band was first looked at, or looked at again.
    bool was_joined = false;
    /// Of a carrier on a homer's band: how many looks there were, and in how many it was modulated as deeply
    /// as a homer, or not at all. Speech is neither.
    int looks = 0;
    int deep_looks = 0;
    int plain_looks = 0;
    /// On 406 MHz, those in which its envelope was steady, as a burst's is and that of noise is not.
    int steady_looks = 0;
    /// A bit for each of the last eight looks that was deep.
    uint8_t lately_deep = 0;

    double length_s() const { return end_s - begin_s; }
    bool is_deep() const;
    bool is_plain() const;
    bool is_steady() const { return 5 * (steady_looks + 1) >= 3 * looks; }
  };

  /// Each look takes `look_s` of unbroken samples, and searches `reach_hz` either way.
  BandActivity(Band band, double look_s, double reach_hz)
      : band_(band), look_s_(look_s), reach_hz_(reach_hz) {}
  /// With looks that suit the band's own signal.
  explicit BandActivity(Band band);

  /// Gives the runs that have ended.
  std::vector<Run> hear(const BandSamples& heard);
  const std::optional<Run>& run() const { return run_; }

 private:
  struct Level {
    /// 0 if nothing stands out from the noise.
    double power = 0;
    double noise_density = 0;
    bool is_deep = false;
    bool is_plain = false;
    bool is_steady = false;
  };

  Level measure(double rate_hz, double offset_hz);
  /// Of the last look's bins within `half_width` of `center`: 1 for a steady envelope, and 2 for noise.
  double kurtosis(long center, long half_width);
  void take(Level level, double begin_s, double end_s, std::vector<Run>& ended);

  Band band_;
  double look_s_;
  double reach_hz_;
  std::optional<Fft> fft_;
  std::vector<float> window_;
  std::vector<Sample> frame_;
  std::vector<double> powers_;
  /// When the next sample is due, and when the last look ended.
  double next_s_ = -1e9;
  double looked_s_ = -1e9;
  std::optional<Run> run_;
};

}  // namespace bb::live
