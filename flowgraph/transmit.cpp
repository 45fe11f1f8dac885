#include "flowgraph/transmit.h"

#include <algorithm>
#include <mutex>

#include "blocks/gr/sink_block.h"
#include "blocks/gr/source_block.h"
#include "flowgraph/top_block.h"

namespace bb {

// The tracks share one stream, each piece marked with its tuning, as a radio that hops would send them.
void transmit(const Programme& programme, const std::vector<Output>& outputs) {
  const gr::top_block_sptr top = make_quiet_top_block("beaconbench_transmit");
  std::vector<Track> tracks;
  std::ranges::transform(outputs, std::back_inserter(tracks), &Output::track);
  Renderer renderer(programme, tracks);
  std::mutex mutex;
  std::exception_ptr failure;
  const auto fail = [&](std::exception_ptr error) {
    const std::scoped_lock lock(mutex);
    if (!failure) failure = std::move(error);
  };

  const auto render = [&](std::span<Sample> buffer) -> SourceBlock::Reading {
    if (const std::scoped_lock lock(mutex); failure) return {};
    try {
      const Renderer::Piece piece = renderer.read(buffer);
      const Track& track = tracks[piece.track];
      return {piece.count, Mark{piece.t_s, Tuning{track.rate_hz, piece.t_s, track.center_hz}}};
    } catch (...) {
      fail(std::current_exception());
      return {};
    }
  };
  hw::Sink* sink = nullptr;
  const auto store = [&](std::span<const Sample> samples, const std::optional<Mark>& mark) {
    if (!mark) return sink->write(samples, std::nullopt);
    if (!mark->tuning) return;
    sink = outputs[std::ranges::find(tracks, *mark->tuning->center_hz, &Track::center_hz) - tracks.begin()]
               .sink.get();
    sink->write(samples, hw::Capture{mark->t_s, mark->tuning->center_hz});
  };
  top->connect(std::make_shared<SourceBlock>(render), 0,
               std::make_shared<SinkBlock>("beaconbench_store", store, fail), 0);
  top->run();
  if (failure) std::rethrow_exception(failure);
  for (const Output& output : outputs) output.sink->finish();
}

}  // namespace bb
