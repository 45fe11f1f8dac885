#include "flowgraph/collector.h"

#include <algorithm>

namespace bb {
namespace {

constexpr double kForever = std::numeric_limits<double>::infinity();

}  // namespace

Collector::Collector(const ReceiveHandlers& handlers) : handlers_(handlers), sorter_(handlers.on_event) {}

size_t Collector::add_receiver() {
  settled_s_.push_back(-kForever);
  return settled_s_.size() - 1;
}

void Collector::add_event(Event event) {
  const std::lock_guard lock(mutex_);
  event.clipped = !event.from_audio && std::ranges::any_of(clipping_s_, [&](const auto& span) {
    return span.first < event.end_s() && span.second > event.t_s;
  });
  if (handlers_.on_sighting && (event.valid() || event.glimpse() != nullptr)) handlers_.on_sighting(event);
  sorter_.add(std::move(event));
}

void Collector::add_sighting(Event event) {
  const std::lock_guard lock(mutex_);
  if (handlers_.on_sighting) handlers_.on_sighting(std::move(event));
}

void Collector::add_listening(const Listening& listening, uint64_t samples,
                              std::span<const hw::Sample> latest) {
  const std::lock_guard lock(mutex_);
  handlers_.on_listening(listening, samples);
  if (handlers_.on_samples && listening.revisit_s == 0) handlers_.on_samples(listening, latest);
}

void Collector::add_clipping(double begin_s, double end_s) {
  const std::lock_guard lock(mutex_);
  if (!clipping_s_.empty() && begin_s <= clipping_s_.back().second + 1e-6) {
    clipping_s_.back().second = end_s;
  } else {
    clipping_s_.emplace_back(begin_s, end_s);
  }
}

void Collector::settle(size_t receiver, double t_s) {
  const std::lock_guard lock(mutex_);
  settled_s_[receiver] = t_s;
  const double all_s = std::ranges::min(settled_s_);
  while (!clipping_s_.empty() && clipping_s_.front().second < all_s) clipping_s_.pop_front();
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
