#include "app/plots/picture.h"

#include <algorithm>
#include <utility>

#include "app/checks/glimpses.h"
#include "app/model/describe.h"

namespace bb::plots {
namespace {

constexpr int kHomer243Lane = 4;
constexpr int kCraftLane = 5;
constexpr int kOtherChannelLane = 6;

}  // namespace

int lane_of(Band band, ais::Channel channel) {
  if (band == Band::ais) return channel == ais::Channel::b ? 2 : 1;
  return band == Band::satellite   ? 0
         : band == Band::homer     ? kHomerLane
         : band == Band::homer_243 ? kHomer243Lane
                                   : kCraftLane;
}

Mark mark_of(const Event& event, int index) {
  if (const Glimpse* glimpse = event.glimpse())
    return {lane_of(glimpse->band, glimpse->channel), {event.t_s, event.end_s()}, index, true, "", true};
  const ais::Channel channel = event.ais() != nullptr ? event.ais()->channel : ais::Channel::a;
  const bool is_aside = channel == ais::Channel::unknown && band_near(channel_hz(event)) == Band::ais;
  const bool is_homer = event.homer() != nullptr;
  // A carrier that is still on has not been judged, and Morse is a homer's too.
  const bool is_valid =
      event.valid() ||
      (is_homer && (event.homer()->parts.empty() || event.homer()->time_s(homer::Sound::tone) > 0));
  return {is_aside ? kOtherChannelLane : lane_of(event.band(), channel),
          {event.t_s, event.end_s()},
          index,
          is_valid,
          is_homer ? "" : identity_of(event)};
}

Overlay overlay_of(const Timeline& timeline, const CheckOptions& options) {
  const Evidence evidence = gather_evidence(timeline, options, false);
  Overlay overlay{{}, find_absences(with_glimpses(evidence))};
  check_collisions(evidence, overlay.collisions);
  return overlay;
}

void Picture::add(const Mark& mark) {
  marks[mark.lane].push_back(mark);
  longest_s[mark.lane] = std::max(longest_s[mark.lane], mark.time.length_s());
}

void Picture::cover(const Coverage& coverage) {
  watched = {coverage.partly_heard(frequencies_of(Band::satellite)),
             coverage.partly_heard(frequencies_of(ais::Channel::a)),
             coverage.partly_heard(frequencies_of(ais::Channel::b)),
             coverage.partly_heard(frequencies_of(Band::homer)),
             coverage.partly_heard(frequencies_of(Band::homer_243)),
             {},
             coverage.partly_heard(frequencies_of(Band::ais))};
  for (const Band band : {Band::craft_27, Band::craft_40, Band::craft_150}) {
    if (watched[kCraftLane].empty()) watched[kCraftLane] = coverage.partly_heard(frequencies_of(band));
  }
  const Frequencies swept[] = {frequencies_of(Band::satellite), frequencies_of(ais::Channel::a),
                               frequencies_of(ais::Channel::b), frequencies_of(Band::homer)};
  for (int lane = 0; lane <= kHomerLane; ++lane) {
    glimpsed[lane] = coverage.glimpsed(swept[lane]);
    if (!glimpsed[lane].empty()) watched[lane] = coverage.watched(swept[lane], kLongestBlinkS);
  }
  extent = coverage.extent();
}

std::vector<int> Picture::shown_lanes() const {
  std::vector<int> lanes;
  for (int lane = 0; lane < kLanes; ++lane) {
    if (lane <= kHomerLane || !marks[lane].empty() ||
        std::ranges::count(fresh, lane, &Mark::lane) + std::ranges::count(planned, lane, &Mark::lane) > 0)
      lanes.push_back(lane);
  }
  return lanes;
}

std::span<const Mark> Picture::near(int lane, Interval view) const {
  const std::vector<Mark>& all = marks[lane];
  const auto begin_s = [](const Mark& mark) { return mark.time.begin_s; };
  const auto first = std::ranges::lower_bound(all, view.begin_s - longest_s[lane], {}, begin_s);
  const auto end = std::ranges::upper_bound(all, view.end_s, {}, begin_s);
  // One more on each side, for the gaps.
  return {first == all.begin() ? first : first - 1, end == all.end() ? end : end + 1};
}

Picture picture_of(const Timeline& timeline, Overlay overlay) {
  Picture picture{.overlay = std::move(overlay)};
  for (size_t i = 0; i < timeline.events.size(); ++i)
    picture.add(mark_of(timeline.events[i], static_cast<int>(i)));
  picture.cover(timeline.coverage);
  // An exported test has events, and no coverage.
  for (const Event& event : timeline.events)
    picture.extent.end_s = std::max(picture.extent.end_s, event.end_s());
  return picture;
}

}  // namespace bb::plots
