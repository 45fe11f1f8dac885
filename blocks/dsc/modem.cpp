#include "blocks/dsc/modem.h"

#include <algorithm>

namespace bb::dsc {

Waveform modulate(const Bits& bits) {
  constexpr double kIndex = 2;
  constexpr double kBareS = 0.02;
  std::vector<double> cycles = {0};
  cycles.reserve(bits.size() + 1);
  for (int number = 1; number <= bits.size(); ++number)
    cycles.push_back(cycles.back() + (bits.bit(number) ? kOneHz : kZeroHz) / kBitRateHz);
  const double length_s = bits.size() / kBitRateHz;
  const PowerEnvelope envelope(length_s + 2 * kBareS, 2e-3, 2e-3);
  return {envelope.begin_s() - kBareS, envelope.end_s() - kBareS, [=](double t_s) {
            const double place = std::clamp(t_s, 0.0, length_s) * kBitRateHz;
            const long bit = std::min(static_cast<long>(place), std::ssize(cycles) - 2);
            const double turns = std::lerp(cycles[bit], cycles[bit + 1], place - static_cast<double>(bit));
            return envelope.amplitude(t_s + kBareS) * phasor(kIndex * std::sin(kTwoPi * turns));
          }};
}

AudioReader::AudioReader(double rate_hz) : rate_hz_(rate_hz), recent_(std::lround(rate_hz / kBitRateHz)) {}

std::vector<Symbols> AudioReader::push(std::span<const float> audio) {
  constexpr long kReadEveryBits = 240;
  // A carrier that is off its channel is a steady offset here.
  const double follow = kTwoPi * 60 / rate_hz_;
  std::vector<Symbols> calls;
  for (const float value : audio) {
    offset_ += follow * (value - offset_);
    const double t_s = static_cast<double>(count_) / rate_hz_;
    std::array<Complex, 2>& oldest = recent_[count_++ % std::ssize(recent_)];
    for (size_t tone = 0; tone < 2; ++tone) {
      const Complex fresh = (value - offset_) * phasor(-kTwoPi * (tone == 1 ? kOneHz : kZeroHz) * t_s);
      sums_[tone] += fresh - oldest[tone];
      oldest[tone] = fresh;
    }
    while (static_cast<double>(decisions_) < t_s * kBitRateHz * kPhases) {
      bits_[decisions_++ % kPhases].push_back(std::norm(sums_[1]) > std::norm(sums_[0]));
      if (decisions_ % (kReadEveryBits * kPhases) == 0) read(calls);
    }
  }
  return calls;
}

void AudioReader::read(std::vector<Symbols>& calls) {
  constexpr int kKeptBits = 2000;
  for (const Bits& bits : bits_) {
    for (Reading& reading : read_calls(bits)) {
      // Several phases read the same call.
      if (forgotten_bits_ + reading.first_bit < last_call_bit_ + kCharacterBits) continue;
      last_call_bit_ = forgotten_bits_ + reading.first_bit;
      calls.push_back(std::move(reading.symbols));
    }
  }
  const int old = bits_[0].size() - kKeptBits;
  if (old <= 0) return;
  for (Bits& bits : bits_) bits = bits.slice(old + 1, bits.size());
  forgotten_bits_ += old;
}

RadioReader::RadioReader(double rate_hz)
    : channel_(rate_hz, 0, decimation_for(rate_hz, 40e3), 13e3, 19e3), audio_(channel_.output_rate_hz()) {}

std::vector<Symbols> RadioReader::push(std::span<const Sample> samples) {
  std::vector<Sample> narrow;
  channel_.push(samples, narrow);
  std::vector<float> audio;
  audio.reserve(narrow.size());
  for (const Sample sample : narrow) {
    audio.push_back(std::arg(sample * std::conj(last_)));
    last_ = sample;
  }
  return audio_.push(audio);
}

}  // namespace bb::dsc
