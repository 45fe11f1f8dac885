#include "flowgraph/collector.h"

#include <algorithm>

#include "blocks/gr/findings.h"

namespace bb {
namespace {

constexpr double kForever = std::numeric_limits<double>::infinity();

}  // namespace

Collector::Collector(const ReceiveHandlers& handlers) : handlers_(handlers), sorter_(handlers.on_event) {}

void Collector::take(const Finding& finding) {
  if (const auto* error = std::get_if<std::exception_ptr>(&finding.what)) return fail(*error);
  const std::lock_guard lock(mutex_);
  if (std::holds_alternative<Finding::Joined>(finding.what)) settled_s_[finding.receiver] = -kForever;
  if (const auto* event = std::get_if<Event>(&finding.what)) add_event(*event);
  if (const auto* settled = std::get_if<Finding::Settled>(&finding.what))
    settle(finding.receiver, settled->t_s);
  if (const auto* sighted = std::get_if<Finding::Sighted>(&finding.what);
      sighted != nullptr && handlers_.on_sighting)
    handlers_.on_sighting(sighted->event);
}

void Collector::add_event(Event event) {
  event.clipped |= !event.from_audio && clipped_.overlap(event.t_s, event.end_s());
  if (handlers_.on_sighting && (event.valid() || event.glimpse() != nullptr)) handlers_.on_sighting(event);
  sorter_.add(std::move(event));
}

void Collector::add_listening(const Listening& listening, uint64_t samples,
                              std::span<const hw::Sample> latest) {
  const std::lock_guard lock(mutex_);
  handlers_.on_listening(listening, samples);
  if (handlers_.on_samples && listening.revisit_s == 0) handlers_.on_samples(listening, latest);
}

void Collector::add_clipping(double begin_s, double end_s) {
  const std::lock_guard lock(mutex_);
  clipped_.add(begin_s, end_s);
}

void Collector::settle(long receiver, double t_s) {
  settled_s_[receiver] = t_s;
  double all_s = kForever;
  for (const auto& each : settled_s_) all_s = std::min(all_s, each.second);
  clipped_.forget_before(all_s);
  handlers_.on_settled(sorter_.release(all_s));
}

void Collector::fail(std::exception_ptr error) {
  const std::lock_guard lock(mutex_);
  if (!error_) error_ = std::move(error);
}

bool Collector::failed() {
  const std::lock_guard lock(mutex_);
  return error_ != nullptr;
}

void Collector::finish() {
  sorter_.release(kForever);
  if (error_) std::rethrow_exception(error_);
}

}  // namespace bb
