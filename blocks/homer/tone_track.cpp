#include "blocks/homer/tone_track.h"

#include <algorithm>

#include "blocks/dsp/fft.h"
#include "blocks/dsp/filter.h"
#include "blocks/dsp/statistics.h"

namespace bb::homer {
namespace {

constexpr double kWindowS = 0.016;
// Wider than the limits, since a homer beyond them must still be measured.
constexpr double kLowestHz = 170;
constexpr double kHighestHz = 2400;
constexpr double kLeastDepth = 0.06;
constexpr double kGreatestStepHz = 60;
constexpr double kTurnHz = 120;
constexpr long kShortestFrames = 20;
/// Runs this close belong together: the gap is the sweep's flyback.
constexpr double kRunJoinS = 0.04;
/// The same between two sweeps, where the tone may rest.
constexpr double kRestJoinS = 0.2;

/// Puts the windowed audio from sample `first` on, less its level, in every other float. Gives the level.
float load_frame(const Signal& audio, long first, const std::vector<float>& window, float* output) {
  const long from = std::max(0L, -first);
  const long to = std::min(std::ssize(window), audio.size() - first);
  // Several sums at once keep the adders busy.
  std::array<float, 4> sums{};
  std::array<float, 4> weights{1e-9F};
  long i = from;
  for (; i + 4 <= to; i += 4) {
    for (long k = 0; k < 4; ++k) {
      sums[k] += audio.samples[first + i + k].real() * window[i + k];
      weights[k] += window[i + k];
    }
  }
  for (; i < to; ++i) {
    sums[0] += audio.samples[first + i].real() * window[i];
    weights[0] += window[i];
  }
  const float level =
      (sums[0] + sums[1] + sums[2] + sums[3]) / (weights[0] + weights[1] + weights[2] + weights[3]);
  for (i = from; i < to; ++i) output[2 * i] = (audio.samples[first + i].real() - level) * window[i];
  return level;
}

}  // namespace

ToneTrack::ToneTrack(const Signal& envelope, double noise_density) {
  find_frames(envelope, noise_density);
  find_runs();
  if (!is_regular() || swells_like_a_voice(noise_density * 3 / kWindowS)) runs_.clear();
}

ToneTrack ToneTrack::of_audio(const Signal& audio, double noise_density) {
  ToneTrack track;
  track.find_frames(audio, noise_density);
  track.runs_ = track.find_glides();
  std::erase_if(track.runs_, [&](const Run& run) {
    return run.steady || run.end - run.first < 5 * kShortestFrames ||
           std::abs(track.pitch_hz(run.end - kBlurFrames) - track.pitch_hz(run.first + kBlurFrames)) < 250;
  });
  return track;
}

void ToneTrack::find_frames(const Signal& envelope, double noise_density) {
  start_s_ = envelope.start_s;
  end_s_ = envelope.end_s();
  const Signal audio = narrow(envelope, 0, 8000, kHighestHz, 4000);
  const long size = std::lround(kWindowS * audio.rate_hz);
  const std::vector<float> window = hann_window(size);
  Fft fft(fast_fft_size(2.0 * size));
  const double bin_hz = audio.rate_hz / static_cast<double>(fft.size());
  const double noise = noise_density * 3 / kWindowS;
  std::vector<double> power(std::min(fft.size() / 2, std::lround(kHighestHz / bin_hz) + 2));
  const auto lowest = power.begin() + std::max(1L, std::lround(kLowestHz / bin_hz));
  frames_.resize(static_cast<size_t>((end_s_ - start_s_) / kStepS) + 1);
  std::vector<double> amplitudes;
  // Two frames share a transform, as its real and its imaginary part.
  std::array<float, 2> levels{};
  for (size_t n = 0; n < frames_.size(); ++n) {
    if (n % 2 == 0) {
      fft.load({});
      for (size_t part = 0; part < 2; ++part) {
        const long first =
            std::lround(static_cast<double>(n + part) * kStepS * audio.rate_hz - (size - 1) / 2.0);
        levels[part] = load_frame(audio, first, window, reinterpret_cast<float*>(fft.data().data()) + part);
      }
      fft.forward();
    }
    const double level = levels[n % 2];
    const float side = n % 2 == 0 ? 1 : -1;
    const auto scale = static_cast<float>(square(2.0 / size));
    double sum = 0;
    for (long k = 0; k < std::ssize(power); ++k)
      sum += power[k] =
          std::norm(fft.data()[k] + side * std::conj(fft.data()[k == 0 ? 0 : fft.size() - k])) * scale;
    const auto peak = std::max_element(lowest, power.end() - 1);
    // The sum counts a tone once for each bin of the window's noise bandwidth.
    const double band_noise = noise * kHighestHz * kWindowS / 1.5;
    const double total = sum * bin_hz * kWindowS / 1.5 - band_noise;
    Frame& frame = frames_[n];
    frame.pitch_hz =
        (peak - power.begin() + parabola_peak(to_db(peak[-1]), to_db(*peak), to_db(peak[1]))) * bin_hz;
    frame.amplitude = std::sqrt(*peak);
    frame.level = level;
    frame.modulated = total > square(kLeastDepth * level) && (*peak > 10 * noise || total > 1.5 * band_noise);
    frame.tonal = frame.modulated && *peak > 0.4 * total;
    if (frame.tonal) amplitudes.push_back(frame.amplitude);
  }
  if (!amplitudes.empty()) timing_noise_s_ = 1.5 * kWindowS * std::sqrt(noise) / median(amplitudes);
}

std::vector<Run> ToneTrack::find_glides() const {
  std::vector<Run> glides;
  const long size = std::ssize(frames_);
  for (long first = 0, end = 0; first < size; first = std::max(end, first + 1)) {
    end = first;
    if (!frames_[first].tonal) continue;
    // A sweep that goes up and down in turn has no jump, so it is split where it turns.
    long top = first;
    long bottom = first;
    for (++end;
         end < size && frames_[end].tonal && std::abs(pitch_hz(end) - pitch_hz(end - 1)) < kGreatestStepHz;
         ++end) {
      if (pitch_hz(end) > pitch_hz(top)) top = end;
      if (pitch_hz(end) < pitch_hz(bottom)) bottom = end;
      const long turn = std::max(top, bottom);
      if (pitch_hz(top) - pitch_hz(bottom) > kTurnHz && std::abs(pitch_hz(end) - pitch_hz(turn)) > kTurnHz) {
        end = turn + 1;
        break;
      }
    }
    if (end - first >= kBlurFrames) glides.push_back(run_of(first, end));
  }
  return glides;
}

size_t ToneTrack::count_steps(std::span<const Run> glides) const {
  // A flyback is longer than any step.
  constexpr double kLongestJumpHz = 550;
  std::optional<bool> rising;
  const auto goes_on = [&](bool rises) { return rises == (rising = rising.value_or(rises)); };
  size_t count = 1;
  for (; count < glides.size(); ++count) {
    const Run& from = glides[count - 1];
    const Run& to = glides[count];
    const double jump_hz = pitch_hz(to.first + kBlurFrames / 2) - pitch_hz(from.end - kBlurFrames / 2);
    const auto is_level = [&](const Run& run) {
      return run.steady ||
             std::abs(pitch_hz(run.end - kBlurFrames / 2) - pitch_hz(run.first + kBlurFrames / 2 - 1)) < 40;
    };
    if (to.first - from.end > 2 * kBlurFrames || std::abs(jump_hz) < 30 ||
        std::abs(jump_hz) > kLongestJumpHz || !(is_level(from) || goes_on(from.rising)) ||
        !goes_on(jump_hz > 0) || !(is_level(to) || goes_on(to.rising)))
      break;
  }
  return count;
}

std::vector<Run> ToneTrack::join_steps(std::span<const Run> glides, bool may_step) const {
  std::vector<Run> runs;
  while (!glides.empty()) {
    const auto steps = glides.first(may_step ? count_steps(glides) : 1);
    // Two notes are a sweep only beside another, as where the carrier stops part of the way through.
    const bool is_sweep = steps.size() > 2 || (steps.size() == 2 && std::ranges::any_of(runs, &Run::stepped));
    if (is_sweep) {
      runs.push_back(
          {steps.front().first, steps.back().end, false,
           pitch_hz(steps.back().end - kBlurFrames / 2) > pitch_hz(steps.front().first + kBlurFrames / 2),
           true});
    } else if (glides.front().end - glides.front().first >= kShortestFrames) {
      runs.push_back(glides.front());
    }
    glides = glides.subspan(is_sweep ? steps.size() : 1);
  }
  return runs;
}

void ToneTrack::find_runs() {
  const std::vector<Run> glides = find_glides();
  runs_ = join_steps(glides, true);
  // A voice skips among its harmonics too, but only a sweep comes back to the same note.
  const auto repeats = [&](const Run& a, const Run& b) {
    return a.stepped && b.stepped && a.rising == b.rising &&
           std::max(a.end - a.first, b.end - b.first) > 150 &&
           std::ranges::any_of(
               std::array{a, b},
               [&](const Run& run) {
                 return std::abs(pitch_hz(run.end - kBlurFrames) - pitch_hz(run.first + kBlurFrames)) > 400;
               }) &&
           (std::abs(pitch_hz(a.first + kBlurFrames) - pitch_hz(b.first + kBlurFrames)) < 15 ||
            std::abs(pitch_hz(a.end - kBlurFrames) - pitch_hz(b.end - kBlurFrames)) < 15);
  };
  long repeated = 0;
  for (size_t i = 1; i < runs_.size(); ++i) repeated += repeats(runs_[i - 1], runs_[i]) ? 1 : 0;
  // A sweep at either end may be cut short.
  if (repeated == 0 || repeated + 3 < std::ssize(runs_)) runs_ = join_steps(glides, false);
}

Run ToneTrack::run_of(long first, long end) const {
  const long quarter = (end - first) / 4;
  const auto pitch_near = [&](long frame) {
    std::vector<double> pitches_hz;
    for (long n = frame - quarter / 2; n <= frame + quarter / 2; ++n) pitches_hz.push_back(pitch_hz(n));
    return median(pitches_hz);
  };
  const double change_hz = pitch_near(end - 1 - quarter) - pitch_near(first + quarter);
  const double slope_hz_per_s = change_hz / (static_cast<double>(end - 1 - first - 2 * quarter) * kStepS);
  return {first, end, std::abs(slope_hz_per_s) < 250 && std::abs(change_hz) < 40, change_hz > 0};
}

bool ToneTrack::is_regular() const {
  const long modulated = std::ranges::count_if(frames_, &Frame::modulated);
  long in_runs = 0;
  long gliding = 0;
  double widest_hz = 0;
  for (const Run& run : runs_) {
    in_runs += run.end - run.first;
    if (run.steady) continue;
    gliding += run.end - run.first;
    widest_hz = std::max(widest_hz, std::abs(pitch_hz(run.end - 1) - pitch_hz(run.first)));
  }
  // A voice holds a note or glides a little; a homer goes on gliding for hundreds of hertz, unless cut short.
  const bool cut_short = 10 * gliding > 7 * std::ssize(frames_) && frames_.size() < 400;
  return 10 * in_runs > 8 * modulated && (gliding == 0 || widest_hz > 200 || cut_short);
}

/// A voice whose loudest formant glides has a sweep's pitch. But it is shallow and rises and falls with each
/// syllable, while even a faulty homer that is as shallow keeps its depth.
bool ToneTrack::swells_like_a_voice(double noise) const {
  std::vector<double> depths;
  std::vector<double> levels;
  for (const Run& run : runs_) {
    for (long n = run.first + kBlurFrames; !run.steady && n < run.end - kBlurFrames; ++n) {
      depths.push_back(frames_[n].amplitude / std::max(1e-30, frames_[n].level));
      levels.push_back(frames_[n].level);
    }
  }
  if (depths.empty()) return false;
  std::ranges::sort(depths);
  const double usual = depths[depths.size() / 2];
  const double spread = depths[9 * depths.size() / 10] - depths[depths.size() / 10];
  return usual < 0.5 && spread > 0.2 * usual + 3 * std::sqrt(noise) / median(levels);
}

Part ToneTrack::tone_part(const Run& run) const {
  std::vector<double> amplitudes;
  std::vector<double> pitches_hz;
  for (long n = run.first + kBlurFrames; n < run.end - kBlurFrames; ++n) {
    amplitudes.push_back(frames_[n].amplitude);
    pitches_hz.push_back(pitch_hz(n));
  }
  // The window is symmetric, so the tone shows at half its strength where it starts and stops.
  const double half = median(amplitudes) / 2;
  const auto edge_s = [&](long outwards) {
    long n = outwards < 0 ? run.first + kBlurFrames : run.end - 1 - kBlurFrames;
    const long limit = std::clamp(n + 3 * kBlurFrames * outwards, 0L, std::ssize(frames_) - 1);
    while (n != limit && frames_[n + outwards].amplitude > half) n += outwards;
    return time_s(n == limit ? n : n + 0.5 * outwards);
  };
  const double independent = std::max(1.0, static_cast<double>(pitches_hz.size()) * kStepS / kWindowS);
  return {Sound::tone, edge_s(-1), edge_s(1) - edge_s(-1), 0.8e-3 + timing_noise_s_,
          Measurement{mean(pitches_hz), 3 * deviation(pitches_hz) / std::sqrt(independent)}.widened(1)};
}

std::vector<Part> ToneTrack::parts() const {
  std::vector<Part> parts;
  double now_s = start_s_;
  const auto fill_until = [&](double t_s) {
    if (t_s <= now_s) return;
    const auto first = frames_.begin() + std::lround((now_s - start_s_) / kStepS - 0.49);
    const auto end = frames_.begin() + std::lround((t_s - start_s_) / kStepS - 0.49);
    // The window's blur into a pause is not sound.
    const long blur = runs_.empty() ? 0 : 2 * kBlurFrames;
    const bool loud =
        5 * (std::count_if(first, end, [](const Frame& frame) { return frame.modulated; }) - blur) >
        end - first;
    parts.push_back({loud ? Sound::other : Sound::silence, now_s, t_s - now_s, kWindowS / 2});
  };
  for (const Run& run : runs_) {
    Part part = run.steady
                    ? tone_part(run)
                    : Part{Sound::sweep, time_s(run.first), (run.end - run.first) * kStepS, kWindowS / 2};
    double end_s = part.end_s();
    const double slack_s = run.steady ? 3 * kStepS : kRunJoinS;
    if (end_s > end_s_ - slack_s) end_s = end_s_;
    const bool follows_sweep = !run.steady && !parts.empty() && parts.back().sound == Sound::sweep;
    if (part.t_s < now_s + (follows_sweep ? kRestJoinS : slack_s)) part.t_s = now_s;
    if (end_s <= part.t_s) continue;
    fill_until(part.t_s);
    part.duration_s = end_s - part.t_s;
    parts.push_back(part);
    now_s = end_s;
  }
  fill_until(end_s_);
  return parts;
}

}  // namespace bb::homer
