#include "blocks/stream/renderer.h"

#include <algorithm>

namespace bb {

void Renderer::TrackState::want(double from_s, double to_s) {
  if (index_at(from_s) > wanted) position = index_at(from_s);
  wanted = std::max(wanted, index_at(to_s));
}

Renderer::Renderer(Programme programme, const std::vector<Track>& tracks) : programme_(std::move(programme)) {
  for (const Track& track : tracks) tracks_.emplace_back(TrackState{track, {}}).want(0, track.margin_s);
}

void Renderer::take_next() {
  if (ending_) {
    // Nothing is on the air beyond the end but a last ramp, so the margins may stop there.
    for (TrackState& state : tracks_) {
      state.want(horizon_s_ - state.track.margin_s, horizon_s_);
      state.wanted = state.index_at(horizon_s_);
    }
    horizon_s_ = std::numeric_limits<int>::max();
    ended_ = true;
    return;
  }
  if (coming_) {
    TrackState& state = *std::ranges::min_element(tracks_, {}, [&](const TrackState& each) {
      return std::abs(each.track.center_hz - coming_->frequency_hz);
    });
    coming_->placement.offset_hz += coming_->frequency_hz - state.track.center_hz;
    state.want(coming_->begin_s() - state.track.margin_s, coming_->end_s() + state.track.margin_s);
    state.on_air.push_back(std::move(*coming_));
  }
  coming_ = programme_.next();
  ending_ = !coming_;
  horizon_s_ = coming_ ? coming_->begin_s() : programme_.end_s();
}

Renderer::Piece Renderer::read(std::span<Sample> buffer) {
  for (;; take_next()) {
    for (size_t number = 0; number < tracks_.size(); ++number) {
      TrackState& state = tracks_[number];
      const long known = state.index_at(horizon_s_ - state.track.margin_s);
      const long count = std::min(std::ssize(buffer), std::min(state.wanted, known) - state.position);
      if (count <= 0) continue;
      Signal signal{std::vector<Sample>(count), state.track.rate_hz,
                    static_cast<double>(state.position) / state.track.rate_hz};
      for (const Transmission& on_air : state.on_air) add_waveform(on_air.waveform, on_air.placement, signal);
      std::erase_if(state.on_air,
                    [&](const Transmission& on_air) { return on_air.end_s() < signal.end_s(); });
      std::ranges::copy(signal.samples, buffer.begin());
      state.position += count;
      return {static_cast<size_t>(count), number, signal.start_s};
    }
    if (ended_) return {};
  }
}

}  // namespace bb
