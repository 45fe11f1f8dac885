// Fourier transforms, windows and the search for a spectral line.
#pragma once

#include <memory>

#include "blocks/dsp/signal.h"

struct fftwf_plan_s;

namespace bb {

/// An unscaled FFT of one size, in place on its own buffer.
class Fft {
 public:
  explicit Fft(long size);

  long size() const { return size_; }
  std::span<Sample> data() { return {buffer_.get(), static_cast<size_t>(size_)}; }
  std::span<const Sample> data() const { return {buffer_.get(), static_cast<size_t>(size_)}; }
  /// Copies `samples` in, and pads with zeros.
  void load(std::span<const Sample> samples);
  void forward();
  void inverse();
  /// All of a thread's FFTs share it, so it must be transformed before another is made or used.
  std::span<Sample> input() const;
  /// These two transform input() into data(), and so save a copy.
  void forward_from_input();
  void inverse_from_input();
  /// Negative bins count from the top.
  Sample bin(long index) const {
    if (index < 0) index += size_;
    return buffer_.get()[index >= 0 && index < size_ ? index : (index % size_ + size_) % size_];
  }

 private:
  long size_;
  std::unique_ptr<Sample, void (*)(void*)> buffer_;
  fftwf_plan_s* forward_;
  fftwf_plan_s* inverse_;
};

/// The least size at or above `count` that transforms quickly.
long fast_fft_size(double count);
std::vector<float> hann_window(long size);

/// Where the parabola through three evenly spaced values peaks, from -0.5 to 0.5 about the middle one.
double parabola_peak(double before, double middle, double after);

struct Line {
  double frequency_hz = 0;
  /// As from a steady tone that fills the signal.
  double power = 0;
  /// The median of the lines searched, on the same scale.
  double floor = 0;
};

/// The strongest spectral line between two frequencies.
class LineSearch {
 public:
  LineSearch(std::span<const Sample> samples, double rate_hz);
  Line strongest(double low_hz, double high_hz) const;

 private:
  double count_;
  double rate_hz_;
  Fft fft_;
};

inline Line strongest_line(std::span<const Sample> samples, double rate_hz, double low_hz, double high_hz) {
  return LineSearch(samples, rate_hz).strongest(low_hz, high_hz);
}

}  // namespace bb
