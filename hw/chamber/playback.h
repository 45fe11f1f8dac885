// Plays recordings into a chamber.
#pragma once

#include <deque>

#include "hw/chamber/air.h"
#include "hw/source.h"

namespace bb::chamber {

/// A folder of SigMF recordings on a chamber's air. All radios of one process on that air hear it, at one
/// time.
struct Show {
  std::string folder;
  double start_s = 0;
};

/// Starts `folder` at `start_s` unless it is already playing, and gives what is on, if anything.
std::shared_ptr<const Show> join_show(const std::filesystem::path& air, const std::string& folder,
                                      double start_s);

/// One radio's way through a show.
class Playback {
 public:
  /// Throws InputError.
  explicit Playback(std::shared_ptr<const Show> show);

  /// The times must not go backwards from one call to the next.
  void add_between(double from_s, double to_s, std::vector<Wave>& waves);

 private:
  struct Track {
    std::unique_ptr<hw::Source> source;
    double start_s = 0;
    bool ended = false;
    /// One for each capture.
    std::deque<Wave> waves;
  };

  std::shared_ptr<const Show> show_;
  std::deque<Track> tracks_;
};

}  // namespace bb::chamber
