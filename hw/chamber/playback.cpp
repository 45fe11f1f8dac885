#include "hw/chamber/playback.h"

#include <algorithm>
#include <map>
#include <mutex>

#include "hw/input_error.h"
#include "hw/recording.h"

namespace bb::chamber {

std::shared_ptr<const Show> join_show(const std::filesystem::path& air, const std::string& folder,
                                      double start_s) {
  static std::mutex mutex;
  static std::map<std::filesystem::path, std::map<std::string, std::weak_ptr<const Show>>> all;
  const std::scoped_lock lock(mutex);
  auto& shows = all[air];
  std::erase_if(shows, [](const auto& entry) { return entry.second.expired(); });
  if (folder.empty()) return shows.empty() ? nullptr : shows.begin()->second.lock();
  auto show = shows[folder].lock();
  if (!show) shows[folder] = show = std::make_shared<const Show>(Show{folder, start_s});
  return show;
}

Playback::Playback(std::shared_ptr<const Show> show) : show_(std::move(show)) {
  std::optional<hw::UtcTime> earliest;
  for (auto& source : hw::open_recordings({show_->folder}, {})) {
    const hw::SourceInfo& info = source->info();
    if (std::ranges::count(info.centers_hz, std::optional<double>()) > 0 || info.content != hw::Content::iq)
      throw InputError(info.name, "only I and Q with a centre frequency can be played");
    if (info.start) earliest = std::min(*info.start, earliest.value_or(*info.start));
    tracks_.push_back({std::move(source)});
  }
  for (Track& track : tracks_) {
    const auto& start = track.source->info().start;
    track.start_s = show_->start_s + (start ? hw::seconds_between(*earliest, *start) : 0);
  }
}

void Playback::add_between(double from_s, double to_s, std::vector<Wave>& waves) {
  for (Track& track : tracks_) {
    const auto forget = [&] {
      while (track.waves.size() > 1 && track.waves.front().signal.end_s() < from_s) track.waves.pop_front();
      if (track.waves.empty()) return;
      Wave& wave = track.waves.front();
      const long gone = wave.signal.index_at(from_s);
      wave.signal.samples.erase(wave.signal.samples.begin(), wave.signal.samples.begin() + gone);
      // From the origin, so that rounding does not add up.
      wave.signal.start_s =
          wave.origin_s + std::round((wave.signal.start_s - wave.origin_s) * wave.signal.rate_hz +
                                     static_cast<double>(gone)) /
                              wave.signal.rate_hz;
    };
    for (; !track.ended && (track.waves.empty() || track.waves.back().signal.end_s() < to_s); forget()) {
      std::vector<Sample> samples(8192);
      const hw::Block block = track.source->read(samples);
      track.ended = block.count == 0;
      if (block.capture) {
        const double start_s = track.start_s + block.capture->start_s;
        track.waves.push_back(
            {{{}, track.source->info().rate_hz, start_s}, *block.capture->center_hz, start_s});
      }
      if (!track.ended)
        track.waves.back().signal.samples.insert(track.waves.back().signal.samples.end(), samples.begin(),
                                                 samples.begin() + static_cast<long>(block.count));
    }
    for (const Wave& wave : track.waves) {
      if (wave.signal.start_s < to_s && wave.signal.end_s() > from_s)
        waves.push_back({wave.signal.cut(from_s, to_s), wave.center_hz, wave.origin_s});
    }
  }
}

}  // namespace bb::chamber
