#include "blocks/stream/event_sorter.h"

#include <algorithm>

namespace bb {
namespace {

constexpr double kSlackS = 0.05;

double power_db(const Event& event) {
  return event.measurement(Quantity::power_dbfs).value_or(Measurement{-300, 0}).value;
}

const Bits* bits_of(const Event& event) {
  if (event.beacon() != nullptr) return &event.beacon()->bits;
  return event.ais() != nullptr ? &event.ais()->bits : nullptr;
}

/// Whether `copy` is `original` heard a second time.
bool is_copy(const Event& copy, const Event& original, bool original_came_first) {
  const double weaker_db = power_db(original) - power_db(copy);
  // A strong burst's spurs bear its modulation, but their start is lost, or is a spur of the radio's.
  if (copy.beacon() != nullptr && original.beacon() != nullptr && original.valid() && weaker_db > 20 &&
      overlap_s(copy, original) > std::min(0.1, copy.duration_s / 2) &&
      (copy.valid() ? copy.beacon()->hex_id == original.beacon()->hex_id : weaker_db > 30))
    return true;
  // A mirror image, or a spur.
  if (copy.call() != nullptr && original.call() != nullptr)
    return weaker_db > 10 && overlap_s(copy, original) > copy.duration_s / 2 &&
           (!copy.valid() || copy.call()->packet == original.call()->packet);
  // The same sound on both tracks.
  if (copy.homer() != nullptr && original.homer() != nullptr && copy.from_audio)
    return original_came_first && overlap_s(copy, original) > copy.duration_s / 2;
  if (copy.type() != original.type() || bits_of(copy) == nullptr) return false;
  const double apart_s = std::abs(copy.t_s - original.t_s);
  if (apart_s > copy.start_uncertainty_s + original.start_uncertainty_s + (copy.ais() != nullptr ? 0 : 0.01))
    return false;
  const bool tie_lost = weaker_db > 0 || (weaker_db == 0 && original_came_first);
  if (!copy.valid()) return weaker_db > 12 || (copy.from_audio && (original.valid() || tie_lost));
  if (!original.valid()) return false;
  // One frame on both AIS channels at like strength is a test signal, not an image.
  if (copy.ais() != nullptr)
    return *bits_of(copy) == *bits_of(original) && (copy.from_audio ? tie_lost : weaker_db > 10);
  return copy.beacon()->hex_id == original.beacon()->hex_id && tie_lost;
}

/// Whether two events are on one band, or on an unknown frequency where every receiver listens.
bool share_band(const Event& a, const Event& b) {
  const auto a_hz = a.measurement(Quantity::frequency_hz);
  const auto b_hz = b.measurement(Quantity::frequency_hz);
  const auto at_home = [](const Event& event, std::optional<Measurement> hz) {
    return hz && std::abs(hz->value - info(event.band()).center_hz) < 1e6;
  };
  return a.band() == b.band() || !(at_home(b, b_hz) && (at_home(a, a_hz) || a.type() == EventType::unknown));
}

/// Whether a receiver has said all there is of a transmission, or as much as can be read.
bool is_read(const Event& event) {
  return event.glimpse() == nullptr &&
         (event.valid() || event.homer() != nullptr || !(event.cut_at_start || event.cut_at_end));
}

/// Whether a glimpse is of a transmission that was read too.
bool is_glimpse_of(const Event& glimpse, const Event& read) {
  if (!is_read(read) || read.band() != glimpse.band() || power_db(read) < power_db(glimpse) - 20)
    return false;
  const double shared_s = overlap_s(glimpse, read);
  if (read.ais() != nullptr)
    return read.ais()->channel == glimpse.glimpse()->channel && shared_s > glimpse.duration_s / 2;
  if (read.homer() != nullptr) return shared_s > glimpse.duration_s - 0.008;
  return shared_s > std::min(0.1, glimpse.duration_s / 2);
}

}  // namespace

void EventSorter::add(Event event) {
  waiting_.insert(std::ranges::upper_bound(waiting_, event.t_s, {}, &Event::t_s), std::move(event));
}

void EventSorter::lend_start() {
  const Event& glimpse = waiting_.front();
  if (glimpse.glimpse() == nullptr || glimpse.cut_at_start) return;
  const auto joined = std::ranges::find_if(waiting_, [&](const Event& burst) {
    return burst.type() == EventType::fgb && burst.cut_at_start && is_glimpse_of(glimpse, burst);
  });
  if (joined == waiting_.end()) return;
  Event burst = std::move(*joined);
  burst.duration_s = burst.end_s() - glimpse.t_s;
  burst.t_s = glimpse.t_s;
  // The power may take 5 ms from where a glimpse sees it to the 90 % point (T.001 2.3.2).
  burst.start_uncertainty_s = glimpse.start_uncertainty_s + 2.5e-3;
  burst.cut_at_start = false;
  burst.notes.push_back(phrase("its start was only glimpsed"));
  waiting_.erase(joined);
  waiting_.front() = std::move(burst);
}

bool EventSorter::is_echo(const Event& event) const {
  const bool is_glimpse = event.glimpse() != nullptr;
  const bool is_bare =
      (event.type() == EventType::unknown && !is_glimpse) || (event.homer() != nullptr && !event.valid());
  double explained_s = 0;
  for (const auto* events : {&released_, &waiting_}) {
    for (const Event& other : *events) {
      if (other.t_s > event.end_s() + kSlackS) break;
      if (&other == &event) continue;
      if (is_glimpse && is_glimpse_of(event, other)) return true;
      // What is left of a transmission that a hop has cut.
      if (!is_glimpse && !is_read(event) && other.glimpse() != nullptr && other.band() == event.band() &&
          overlap_s(event, other) > 0)
        return true;
      if (is_copy(event, other, events == &released_)) return true;
      if (is_bare && other.type() != EventType::unknown && other.type() != event.type() &&
          share_band(event, other)) {
        explained_s += std::max(0.0, overlap_s(event, other) + kSlackS / 2);
      }
    }
  }
  return explained_s > 0 && explained_s > event.duration_s - kSlackS;
}

double EventSorter::release(double settled_s) {
  for (; !waiting_.empty() && waiting_.front().end_s() + kSlackS < settled_s; waiting_.pop_front()) {
    lend_start();
    const double t_s = waiting_.front().t_s;
    std::erase_if(released_, [&](const Event& event) { return event.end_s() + kSlackS < t_s; });
    if (is_echo(waiting_.front())) continue;
    released_.push_back(waiting_.front());
    on_event_(waiting_.front());
  }
  return waiting_.empty() ? settled_s : std::min(settled_s, waiting_.front().t_s);
}

}  // namespace bb
