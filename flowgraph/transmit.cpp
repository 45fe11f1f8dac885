#include "flowgraph/transmit.h"

#include <algorithm>
#include <mutex>

#include "blocks/gr/sink_block.h"
#include "blocks/gr/source_block.h"
#include "flowgraph/top_block.h"

namespace bb {

void transmit(const BurstStream& stream) {
  const gr::top_block_sptr top = make_quiet_top_block("beaconbench_transmit");
  std::mutex mutex;
  std::exception_ptr failure;
  const auto fail = [&](std::exception_ptr error) {
    stream.on_error();
    const std::scoped_lock lock(mutex);
    if (!failure) failure = std::move(error);
  };
  const auto read = [&](std::span<Sample> buffer) -> SourceBlock::Reading {
    if (const std::scoped_lock lock(mutex); failure) return {};
    try {
      const BurstStream::Piece piece = stream.read(buffer);
      if (piece.ends_burst) return {1, Mark{}};
      if (!piece.burst) return {piece.count, std::nullopt};
      return {piece.count, Mark{piece.burst->start_s, Tuning{.center_hz = piece.burst->center_hz}}};
    } catch (...) {
      fail(std::current_exception());
      return {};
    }
  };
  const auto write = [&](std::span<const Sample> samples, const std::optional<Mark>& mark) {
    if (!mark) return stream.write(samples, {samples.size()});
    if (mark->tuning)
      return stream.write(samples, {samples.size(), hw::Capture{mark->t_s, mark->tuning->center_hz}});
    if (std::isfinite(mark->t_s)) stream.write({}, {.ends_burst = true});
  };
  top->connect(std::make_shared<SourceBlock>(read), 0,
               std::make_shared<SinkBlock>("beaconbench_sink", write, fail), 0);
  run_to_end(*top);
  if (failure) std::rethrow_exception(failure);
}

// The tracks share one stream, each piece marked with its tuning, as a radio that hops would send them.
void transmit(const Programme& programme, const std::vector<Output>& outputs) {
  std::vector<Track> tracks;
  std::ranges::transform(outputs, std::back_inserter(tracks), &Output::track);
  Renderer renderer(programme, tracks);
  hw::Sink* sink = nullptr;
  transmit(
      {[&](std::span<Sample> buffer) {
         const Renderer::Piece piece = renderer.read(buffer);
         return BurstStream::Piece{piece.count, hw::Capture{piece.t_s, tracks[piece.track].center_hz}};
       },
       [&](std::span<const Sample> samples, const BurstStream::Piece& piece) {
         if (piece.burst)
           sink =
               outputs[std::ranges::find(tracks, *piece.burst->center_hz, &Track::center_hz) - tracks.begin()]
                   .sink.get();
         sink->write(samples, piece.burst, false);
       }});
  for (const Output& output : outputs) output.sink->finish();
}

}  // namespace bb
