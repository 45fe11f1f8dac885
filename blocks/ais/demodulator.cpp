#include "blocks/ais/demodulator.h"

#include <utility>

#include "blocks/ais/gmsk.h"
#include "blocks/ais/repair.h"
#include "blocks/ais/trellis.h"
#include "blocks/dsp/fft.h"
#include "blocks/dsp/filter.h"
#include "blocks/messages/ais_layout.h"

namespace bb::ais {
namespace {

constexpr int kSamplesPerBit = 4;
constexpr double kRateHz = kSamplesPerBit * kBitRateHz;
/// As far as the channel's filter lets a frame be read.
constexpr double kSearchHz = 5000;

struct Pattern {
  Levels levels;
  std::vector<Sample> conjugate;
};

const std::vector<Pattern>& patterns() {
  static const std::vector<Pattern> all = [] {
    std::vector<Pattern> made;
    for (unsigned variant = 0; variant < 4; ++variant) {
      Pattern& pattern =
          made.emplace_back(Pattern{preamble_variant((variant & 1U) != 0, (variant & 2U) != 0), {}});
      const GmskPhase phase(pattern.levels);
      // The last half bit depends on the data.
      for (int i = 0; i < kPreambleBits * kSamplesPerBit - 2; ++i) {
        pattern.conjugate.emplace_back(phasor(-phase.at((i + 0.5) / kSamplesPerBit)));
      }
    }
    return made;
  }();
  return all;
}

Signal bit_samples(const Signal& channel, double start_s, int bits) {
  return resample(channel, start_s + 0.5 / kRateHz, kRateHz, bits * kSamplesPerBit);
}

Demodulation match_pattern(std::span<const Sample> samples, const Pattern& pattern, double start_s) {
  std::vector<Sample> wiped = pattern.conjugate;
  for (size_t i = 0; i < wiped.size(); ++i) wiped[i] *= samples[i];
  const Line line = strongest_line(wiped, kRateHz, -kSearchHz, kSearchHz);
  return {start_s, line.frequency_hz, line.power / std::max(1e-30, mean_power(wiped)), pattern.levels, {}};
}

Demodulation find_preamble(const Signal& channel, double near_s) {
  constexpr int kReachBits = 3;
  const double first_s = near_s - kReachBits * kBitS;
  const Signal samples = bit_samples(channel, first_s, kPreambleBits + 2 * kReachBits);
  Demodulation best;
  const Pattern* best_pattern = patterns().data();
  for (int shift = 0; shift <= 2 * kReachBits * kSamplesPerBit; shift += 2) {
    for (const Pattern& pattern : patterns()) {
      Demodulation trial =
          match_pattern(std::span(samples.samples).subspan(shift), pattern, first_s + shift / kRateHz);
      if (trial.match > best.match) {
        best = std::move(trial);
        best_pattern = &pattern;
      }
    }
  }
  const auto match_at = [&](double start_s) {
    return match_pattern(bit_samples(channel, start_s, kPreambleBits).samples, *best_pattern, start_s);
  };
  const double step_s = 2 / kRateHz;
  return match_at(best.start_s + step_s * parabola_peak(match_at(best.start_s - step_s).match, best.match,
                                                        match_at(best.start_s + step_s).match));
}

/// Each path holds its own carrier phase, an average that forgets by `memory` each bit.
Levels read_levels(const Signal& samples, const Levels& preamble, double memory) {
  using Shapes = std::array<std::array<Complex, kSamplesPerBit>, 8>;
  static const Shapes shapes = [] {
    Shapes made;
    for (unsigned index = 0; index < made.size(); ++index) {
      for (int k = 0; k < kSamplesPerBit; ++k) {
        double turns = 0;
        for (unsigned age = 0; age < 3; ++age) {
          turns +=
              ((index >> age & 1U) != 0 ? 1 : -1) * phase_step((k + 0.5) / kSamplesPerBit + age - 1.5, kBt);
        }
        made[index][k] = phasor(-turns * kPi / 2);
      }
    }
    return made;
  }();
  struct Carrier {
    Complex sum;
    double size = 0;
  };
  // Two branches share each shape.
  std::array<Complex, 8> matched;
  int matched_bit = -1;
  const auto extend = [&](Carrier& carrier, int bit, int before, int level, int after) {
    if (std::exchange(matched_bit, bit) != bit) {
      for (size_t index = 0; index < shapes.size(); ++index) {
        matched[index] = 0;
        for (int k = 0; k < kSamplesPerBit; ++k)
          matched[index] += Complex(samples.samples[bit * kSamplesPerBit + k]) * shapes[index][k];
      }
    }
    const Complex sum =
        carrier.sum + matched[(before > 0 ? 4 : 0) + (level > 0 ? 2 : 0) + (after > 0 ? 1 : 0)];
    const double size = std::sqrt(std::norm(sum));
    const double gain = size - carrier.size;
    carrier = {Complex(-sum.imag(), sum.real()) * (memory * before), memory * size};
    return gain;
  };
  return search_levels(preamble, static_cast<int>(samples.size() / kSamplesPerBit), Carrier{}, extend);
}

/// The start and the offset that best fit the levels that were read. A wrong pair of levels turns the rest by
/// half a turn, which squaring undoes.
Demodulation refine(const Signal& samples, Demodulation lock) {
  constexpr double kShiftBits = 0.25;
  const GmskPhase phase(lock.levels);
  const double end_s =
      lock.start_s + std::min<double>(220, lock.frame ? lock.frame->length_bits : 220) * kBitS;
  std::array<Line, 3> lines;
  for (int i = 0; i < 3; ++i) {
    Signal wiped = samples.cut(samples.start_s, end_s);
    phase.wipe(wiped, lock.start_s + (i - 1) * kShiftBits * kBitS, kBitS, 0);
    constexpr long kGroup = 8 * kSamplesPerBit;
    std::vector<Sample> squares;
    for (long first = 0; first + kGroup <= wiped.size(); first += kGroup) {
      const Complex sum = mean(std::span(wiped.samples).subspan(first, kGroup));
      squares.emplace_back(sum * sum / (std::abs(sum) + 1e-30));
    }
    lines[i] = strongest_line(squares, kRateHz / kGroup, -400, 400);
  }
  lock.start_s += kShiftBits * kBitS * parabola_peak(lines[0].power, lines[1].power, lines[2].power);
  lock.offset_hz += lines[1].frequency_hz / 2;
  return lock;
}

/// Whether the preamble stands some 8 dB above the noise, judged by its envelope alone.
bool is_steady(const Signal& samples) {
  const auto part = samples.between(samples.start_s, samples.start_s + 80 * kBitS);
  double sum = 0;
  for (const Sample sample : part) sum += std::sqrt(std::norm(sample));
  return square(sum / static_cast<double>(part.size())) > 0.93 * mean_power(part);
}

Signal discriminated(Signal samples) {
  for (long i = samples.size() - 1; i > 0; --i)
    samples.samples[i] = std::arg(samples.samples[i] * std::conj(samples.samples[i - 1]));
  samples.samples[0] = 0;
  samples.start_s -= 0.5 / samples.rate_hz;
  return samples;
}

}  // namespace

std::optional<Demodulation> demodulate(const Signal& channel, double near_s) {
  Demodulation result = find_preamble(channel, near_s);
  if (result.match < 0.4) return std::nullopt;
  const Levels preamble = result.levels;
  const auto bits_at = [&](const Demodulation& lock, int count) {
    Signal samples =
        bit_samples(channel, lock.start_s,
                    std::min(count, static_cast<int>((channel.end_s() - lock.start_s) * kBitRateHz) + 2));
    mix_down(samples, lock.offset_hz);
    return samples;
  };
  const Signal one_slot = bits_at(result, kSlotBits);

  const auto take = [&](Levels levels) {
    const auto frame = read_frame(levels);
    if (!result.frame || (frame && frame->crc_ok)) {
      result.levels = std::move(levels);
      result.frame = frame;
    }
    return result.crc_ok();
  };
  const auto attempt = [&](const Signal& bits, double memory) {
    return take(read_levels(bits, preamble, memory));
  };
  // Most frames fill one slot, and the search stops at the end flag.
  if (attempt(one_slot, 0.93)) return result;
  Signal samples = bits_at(result, kMaxSlots * kSlotBits);
  if (!result.frame && attempt(samples, 0.93)) return result;
  // With time and frequency from the whole frame, a longer memory reaches further into noise.
  const Demodulation refined = refine(one_slot, result);
  const Signal steadied = bits_at(refined, kMaxSlots * kSlotBits);
  const Levels levels = read_levels(steadied, preamble, 0.965);
  // In a strong frame a wrong symbol is the transmitter's, and must stay wrong.
  if (!take(levels) && !is_steady(one_slot))
    result.was_repaired = take(repaired(steadied, levels).value_or(levels));
  if (result.crc_ok()) {
    result.start_s = refined.start_s;
    result.offset_hz = refined.offset_hz;
    return result;
  }
  // Every further try is one more chance for the CRC to let a wrong frame through, and helps only a strong
  // one.
  if (!is_steady(one_slot)) return result;
  // A short memory follows a wrong deviation, and a discriminator does not care about it at all.
  if (attempt(samples, 0.7)) return result;
  if (const auto heard = demodulate_audio(discriminated(std::move(samples)), result.start_s);
      heard && heard->crc_ok()) {
    result.start_s = heard->start_s;
    result.levels = heard->levels;
    result.frame = heard->frame;
  }
  return result;
}

std::optional<Event> event_of(const Demodulation& demodulation, Channel channel, double least_match) {
  const auto& frame = demodulation.frame;
  const bool clear = demodulation.match >= least_match;
  // Sixteen bits of CRC let noise through now and then, so a faint frame must also look like a message.
  const bool valid = demodulation.crc_ok() && frame->message.size() >= kHeaderBits &&
                     (clear || has_standard_length(frame->message));
  if (!valid && !clear) return std::nullopt;
  Message message = valid ? decode(frame->message) : Message{.bits = frame ? frame->message : Bits{}};
  message.channel = channel;

  // Errors can fake an end flag or hide one; a damaged frame of no likely length is taken to fill one slot.
  constexpr int kUsualBits = 224;
  const bool whole = frame && (valid || has_standard_length(frame->message));
  Event event{.content = std::move(message),
              .t_s = demodulation.start_s - kRampBits * kBitS,
              .duration_s = (kRampBits + (whole ? frame->length_bits : kUsualBits)) * kBitS,
              .start_uncertainty_s = kRampBits * kBitS,
              .end_uncertainty_s = whole ? kRampBits * kBitS : kSlotS / 2};
  if (valid && demodulation.was_repaired)
    event.notes.push_back(phrase("noise had turned one symbol, which its CRC has put right"));
  if (!valid)
    event.notes.emplace_back(frame ? phrase("the frame fails its CRC") : phrase("the frame has no end flag"));
  return event;
}

}  // namespace bb::ais
