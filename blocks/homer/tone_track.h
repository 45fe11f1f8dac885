// Follows the pitch of a homer's tone.
#pragma once

#include "blocks/dsp/signal.h"
#include "blocks/messages/homer_stretch.h"

namespace bb::homer {

/// Frames `first` to `end` - 1, in which the tone is steady or moves one way.
struct Run {
  long first = 0;
  long end = 0;
  bool steady = false;
  bool rising = false;
  /// It goes from note to note.
  bool stepped = false;
};

/// The pitch of an AM envelope, a frame each millisecond.
class ToneTrack {
 public:
  static constexpr double kStepS = 1e-3;
  /// A frame this near a run's end also holds some of what lies beyond.
  static constexpr long kBlurFrames = 8;

  /// `envelope` is real. `noise_density` is that of the radio signal.
  ToneTrack(const Signal& envelope, double noise_density);
  /// A receiver's audio has no carrier to judge the depth by, and noise where no homer is. Its runs are the
  /// long, wide glides alone.
  static ToneTrack of_audio(const Signal& audio, double noise_density);

  /// Empty if the sound is too irregular to be a homer's, as speech is.
  const std::vector<Run>& runs() const { return runs_; }
  std::vector<Part> parts() const;

  double time_s(double frame) const { return start_s_ + frame * kStepS; }
  /// What noise adds to the time of a run's end.
  double timing_noise_s() const { return timing_noise_s_; }
  double pitch_hz(long frame) const { return frames_[frame].pitch_hz; }

 private:
  struct Frame {
    double pitch_hz = 0;
    double amplitude = 0;
    /// The carrier's.
    double level = 0;
    bool modulated = false;
    bool tonal = false;
  };
  ToneTrack() = default;
  void find_frames(const Signal& envelope, double noise_density);
  /// The runs without a jump of the pitch, however short.
  std::vector<Run> find_glides() const;
  Run run_of(long first, long end) const;
  /// How many glides, from the first, are the steps of one sweep.
  size_t count_steps(std::span<const Run> glides) const;
  std::vector<Run> join_steps(std::span<const Run> glides, bool may_step) const;
  void find_runs();
  bool is_regular() const;
  bool swells_like_a_voice(double noise) const;
  Part tone_part(const Run& run) const;

  double start_s_ = 0;
  double end_s_ = 0;
  double timing_noise_s_ = 0;
  std::vector<Frame> frames_;
  std::vector<Run> runs_;
};

}  // namespace bb::homer
