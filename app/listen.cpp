#include "app/listen.h"

#include <algorithm>
#include <numeric>

#include "blocks/common/channel_plan.h"

namespace bb {
namespace {

constexpr double kForever = std::numeric_limits<double>::infinity();
constexpr double kUnknownSoundCardPpm = 200;

/// One reference drives the radio's tuning and its sample clock, so one figure serves for all.
void add_reference_error(double ppm, Event& event) {
  for (auto& [name, measurement] : event.measurements) {
    if (name == "slot_time_s" || !(name.ends_with("_hz") || name.ends_with("_s"))) continue;
    measurement = measurement.widened(
        1e-6 * ppm * (name == "offset_hz" ? info(event.band()).center_hz : measurement.value));
  }
}

void add_notes(Event& event) {
  if (event.iq_swapped)
    event.notes.emplace_back(
        "the spectrum is mirrored: I and Q are swapped, or the beacon modulates in the wrong sense");
  if (event.clipped) event.notes.emplace_back("the input clips: lower the gain or add attenuation");
}

class Session {
 public:
  Session(const Sources& sources, const ListenOptions& options, const ListenHandlers& handlers)
      : sources_(sources), options_(options), handlers_(handlers) {
    for (const auto& source : sources) {
      const hw::SourceInfo& info = source->info();
      if (info.start) timeline_.start = std::min(*info.start, timeline_.start.value_or(*info.start));
      timeline_.sources.push_back({info.name, info.start.has_value()});
      if (total_samples_ && info.sample_count) {
        *total_samples_ += *info.sample_count;
      } else {
        total_samples_.reset();
      }
    }
  }

  /// One source after another, earliest first, so that threads and memory do not grow with their number.
  Timeline run(const std::stop_token& stop) {
    std::vector<int> order(sources_.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, [&](int source) { return start_s(source); });
    for (size_t i = 0; i < order.size(); ++i) {
      run_source(order[i], i + 1 < order.size() ? start_s(order[i + 1]) - kLookBackS : kForever, stop);
    }
    release(kForever);
    return std::move(timeline_);
  }

 private:
  double start_s(int source) const {
    const auto& start = sources_[source]->info().start;
    return start ? hw::seconds_between(*timeline_.start, *start) : 0;
  }

  void run_source(int number, double others_s, const std::stop_token& stop) {
    hw::Source& source = *sources_[number];
    const hw::SourceInfo& info = source.info();
    if (!info.start && sources_.size() > 1)
      source.warn("it states no start time, so it is laid at 0 s and not timed against the others");
    const auto is_wide_and_elsewhere = [&](std::optional<double> center_hz) {
      const auto plan = plan_channel(Feed::elsewhere, info.rate_hz, center_hz, 0);
      return plan && plan->decimation > 1;
    };
    if (std::ranges::any_of(info.centers_hz, is_wide_and_elsewhere)) {
      source.warn(
          "it is on no known band, so only the 160 kHz about its centre is searched; give --center if that "
          "is wrong");
    }
    const uint64_t samples_before = samples_read_;
    captures_s_.clear();
    heard_.reset();
    const ReceiveHandlers handlers = {
        [&](Event event) { add(number, std::move(event)); },
        [&](const Listening& listening, uint64_t samples) {
          cover(number, listening);
          samples_read_ = samples_before + samples;
          if (!handlers_.on_progress) return;
          handlers_.on_progress(total_samples_ ? std::optional(static_cast<double>(samples_read_) /
                                                               static_cast<double>(*total_samples_))
                                               : std::nullopt,
                                listening.end_s);
        },
        [&](double t_s) { release(std::min(t_s, others_s)); }};
    receive(source, {start_s(number), options_.swap_iq}, handlers, stop);
    timeline_.warnings.insert(timeline_.warnings.end(), source.warnings().begin(), source.warnings().end());
  }

  void cover(int source, const Listening& listening) {
    if (captures_s_.empty() || captures_s_.back() != listening.begin_s)
      captures_s_.push_back(listening.begin_s);
    if (heard_ && heard_->center_hz == listening.center_hz && sources_[source]->info().gaps_are_silent) {
      heard_->end_s = listening.end_s;
    } else {
      heard_ = listening;
    }
    timeline_.coverage.add(source, *heard_);
  }

  void add(int source, Event event) {
    event.source = source;
    const double ppm =
        options_.clock_uncertainty_ppm.value_or(event.from_audio ? kUnknownSoundCardPpm : kUnknownClockPpm);
    add_reference_error(ppm, event);
    if (const auto later = std::ranges::lower_bound(captures_s_, event.end_s()); later != captures_s_.begin())
      event.clock_error_s = 1e-6 * ppm * (event.end_s() - later[-1]);
    const auto full_scale = options_.full_scale_dbm.find(event.band());
    if (const auto power = event.measurement("power_dbfs");
        power && full_scale != options_.full_scale_dbm.end()) {
      event.measurements["power_dbm"] =
          power->shifted(full_scale->second.value).widened(full_scale->second.uncertainty);
    }
    add_notes(event);
    const double t_s = event.t_s;
    waiting_.emplace(t_s, std::move(event));
  }

  void release(double before_s) {
    while (!waiting_.empty() && waiting_.begin()->first < before_s) {
      auto node = waiting_.extract(waiting_.begin());
      if (handlers_.on_event) handlers_.on_event(node.mapped());
      if (options_.keep_events) timeline_.events.push_back(std::move(node.mapped()));
    }
  }

  const Sources& sources_;
  const ListenOptions& options_;
  const ListenHandlers& handlers_;
  Timeline timeline_;
  std::multimap<double, Event> waiting_;
  std::optional<uint64_t> total_samples_ = 0;
  uint64_t samples_read_ = 0;
  /// Of the source being read: when each capture began, and the latest time heard without a break.
  std::vector<double> captures_s_;
  std::optional<Listening> heard_;
};

}  // namespace

Timeline listen(const Sources& sources, const ListenOptions& options, const ListenHandlers& handlers,
                const std::stop_token& stop) {
  return Session(sources, options, handlers).run(stop);
}

}  // namespace bb
