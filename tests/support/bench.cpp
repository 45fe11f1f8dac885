#include "tests/support/bench.h"

#include <algorithm>

#include "blocks/fgb/codec.h"
#include "blocks/sgb/codec.h"
#include "blocks/stream/channel_plan.h"

namespace bb::test {
namespace {

Position random_position(Random& random) { return {random.between(-89, 89), random.between(-179, 179)}; }

}  // namespace

Signal read_all(hw::Source& source) {
  Signal signal{{}, source.info().rate_hz, 0};
  std::vector<Sample> buffer(50000);
  while (const size_t count = source.read(buffer).count)
    signal.samples.insert(signal.samples.end(), buffer.begin(), buffer.begin() + static_cast<long>(count));
  return signal;
}

Signal record(const Scene& scene, const Listener& listener) {
  Signal signal = read_all(*make_scene_source(scene, listener));
  signal.start_s = listener.begin_s;
  return signal;
}

std::vector<Event> receive_all(ReceiverMaker make, const Signal& signal, std::optional<double> center_hz) {
  const bool in_band = !plan_channel(Feed::elsewhere, signal.rate_hz, center_hz, 0);
  std::vector<Event> events;
  double settled_s = signal.start_s - kLookBackS;
  const auto receiver = make(
      {signal.rate_hz, signal.start_s, center_hz, center_hz.value_or(0), kFlatPart * signal.rate_hz, in_band},
      [&](Event event) {
        if (event.t_s < settled_s)
          throw std::logic_error("an event came after its time had been called settled");
        events.push_back(std::move(event));
      });
  Random random(1);
  for (auto rest = std::span(signal.samples); !rest.empty();) {
    const size_t count = std::min<size_t>(rest.size(), 1 + random.below(20000));
    receiver->push(rest.first(count));
    settled_s = std::max(settled_s, receiver->settled_s());
    rest = rest.subspan(count);
  }
  receiver->finish();
  std::ranges::stable_sort(events, {}, &Event::t_s);
  return events;
}

Signal with_iq_swapped(Signal signal) {
  for (Sample& sample : signal.samples) sample = {sample.imag(), sample.real()};
  return signal;
}

Signal discriminate(const Signal& signal) {
  Signal audio = signal;
  for (long i = 0; i < signal.size(); ++i) {
    const double turn_rad = std::arg(signal.samples[i] * std::conj(signal.samples[std::max(0L, i - 1)]));
    audio.samples[i] = static_cast<float>(turn_rad / kTwoPi * signal.rate_hz / 5000);
  }
  return audio;
}

Signal deemphasised(Signal audio, double time_constant_s) {
  const auto share = static_cast<float>(1 - std::exp(-1 / (time_constant_s * audio.rate_hz)));
  Sample level;
  for (Sample& sample : audio.samples) sample = level += share * (sample - level);
  return audio;
}

Signal clipped(Signal signal, float level) {
  for (Sample& sample : signal.samples)
    sample = {std::clamp(sample.real(), -level, level), std::clamp(sample.imag(), -level, level)};
  return signal;
}

Bits random_fgb_message(Random& random) {
  return fgb::encode({{{"country", 431}, {"protocol_code", 0b1110}, {"data", random.below(1 << 24)}},
                      random_position(random),
                      random.coin()});
}

Bits random_sgb_message(Random& random) {
  return sgb::encode({{{"country", 431},
                       {"test_protocol", 1},
                       {"tac", random.below(1 << 16)},
                       {"serial", random.below(1 << 14)}},
                      random_position(random)});
}

Bits random_ais_message(Random& random) {
  return ais::encode_position_report(static_cast<int>(974000000 + random.below(10000)),
                                     {ais::kStatusActive, random_position(random), random.between(0, 9),
                                      random.between(0, 359), 7, ais::CommState{0, 2, 1234}});
}

}  // namespace bb::test
