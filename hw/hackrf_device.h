// A HackRF as libhackrf and firmware 2022.09 offer it. The real library and the chamber both stand behind
// this.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>

namespace bb::hw {

namespace hackrf {

inline constexpr size_t kTransferBytes = 262144;
inline constexpr int kTransfersInFlight = 4;
/// A sweep keeps one block in three, and overwrites its first bytes with two marks and its frequency.
inline constexpr size_t kBlockBytes = 16384;
inline constexpr int kBlocksPerStep = 3;
inline constexpr size_t kHeaderBytes = 10;
inline constexpr int8_t kHeaderMark = 0x7F;
/// From the start of one kept block to that of the next.
inline constexpr int64_t kStepSamples = kBlocksPerStep * kBlockBytes / 2;

}  // namespace hackrf

/// Calls throw std::runtime_error, and may come from any thread but the callback's.
class HackRfDevice {
 public:
  enum class Mode { receive, sweep, transmit };
  enum class Stage { amplifier, lna, vga, transmit_vga };
  /// On the library's thread, with I and Q in turn. A transmitter's gives how many bytes it has filled, which
  /// must be a multiple of 512.
  using Callback = std::function<size_t(std::span<int8_t>)>;

  /// The firmware's, since the stream began.
  struct Counts {
    /// What has passed the converter, a sweep's discarded blocks too. It wraps, and it stands still in a
    /// shortfall.
    uint32_t bytes = 0;
    uint32_t shortfalls = 0;
  };

  virtual ~HackRfDevice() = default;

  virtual void set_rate(double rate_hz) = 0;
  /// It takes effect at once, within a running stream too.
  virtual void set_frequency(uint64_t frequency_hz) = 0;
  virtual void set_gain(Stage stage, int gain_db) = 0;
  /// The next sweep visits these in turn, each with the offset added.
  virtual void plan_sweep(std::span<const uint16_t> frequencies_mhz, uint32_t offset_hz) = 0;
  virtual void start(Mode mode, Callback callback) = 0;
  /// Cancels the transfers in flight, and switches the RF path off. The callback is not called afterwards.
  virtual void stop() noexcept = 0;
  /// Nothing from firmware before 2022.09.
  virtual std::optional<Counts> counts() = 0;
  virtual bool has_reference() = 0;
};

}  // namespace bb::hw
