#include "blocks/dsp/trace.h"

#include <algorithm>

namespace bb {
namespace {

template <typename Value>
Trace in_blocks(const TraceSpan& span, Value value) {
  const Signal& signal = span.signal;
  const long first = signal.index_at(span.zero_s + span.from_s);
  const auto samples = signal.between(span.zero_s + span.from_s, span.zero_s + span.to_s);
  const long block = std::max(1L, std::ssize(samples) / span.points);
  Trace trace{signal.time_s(static_cast<double>(first) + static_cast<double>(block - 1) / 2) - span.zero_s,
              static_cast<double>(block) / signal.rate_hz};
  for (long i = 0; i + block < std::ssize(samples); i += block)
    trace.y.push_back(static_cast<float>(value(samples.subspan(i, block), samples[i + block])));
  return trace;
}

}  // namespace

void Trace::add(double at, double value) {
  x.push_back(static_cast<float>(at));
  y.push_back(static_cast<float>(value));
}

Trace power_trace(const TraceSpan& span, double reference) {
  return in_blocks(
      span, [&](auto block, Sample) { return std::max(-100.0, to_db(mean_power(block) / reference)); });
}

Trace phase_trace(const TraceSpan& span) {
  return in_blocks(span, [](auto block, Sample) { return std::arg(mean(block)); });
}

Trace frequency_trace(const TraceSpan& span) {
  return in_blocks(span, [&](auto block, Sample next) {
    return std::arg(next * std::conj(block[0])) / kTwoPi * span.signal.rate_hz /
           static_cast<double>(block.size());
  });
}

Trace real_trace(const TraceSpan& span) {
  return in_blocks(span, [](auto block, Sample) { return mean(block).real(); });
}

}  // namespace bb
