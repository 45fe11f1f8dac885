#include "app/receive/timeline_builder.h"

#include <algorithm>
#include <utility>

#include "app/model/radio_error.h"
#include "hw/radio/models.h"

namespace bb {
namespace {

constexpr double kUnknownSoundCardPpm = 200;

/// Whether nobody has measured or stated the clock, so that its uncertainty is only that of its kind.
bool is_clock_assumed(const hw::Provenance& known, const ListenOptions& options) {
  if (options.clock_uncertainty_ppm) return false;
  return !known.clock_uncertainty_ppm ||
         (!known.radio.empty() && (*known.clock_uncertainty_ppm == hw::model_of(known.radio).clock_ppm ||
                                   *known.clock_uncertainty_ppm == kUnknownClockPpm));
}

void add_notes(Event& event) {
  if (event.iq_swapped)
    event.notes.push_back(
        phrase("the spectrum is mirrored: I and Q are swapped, or the beacon modulates in the wrong sense"));
  if (event.clipped) event.notes.push_back(phrase("the input clips: lower the gain or add attenuation"));
}

double clock_ppm(const hw::Source& source, const ListenOptions& options, double unknown_ppm) {
  return options.clock_uncertainty_ppm.value_or(
      source.info().provenance.clock_uncertainty_ppm.value_or(unknown_ppm));
}

}  // namespace

TimelineBuilder::TimelineBuilder(const Sources& sources, const ListenOptions& options,
                                 const ListenHandlers& handlers, bool share_clock)
    : sources_(sources),
      options_(options),
      handlers_(handlers),
      share_clock_(share_clock),
      states_(sources.size()),
      timeline_(empty_timeline(sources, options)) {
  if (!options.nmea_address.empty()) plotter_.emplace(options.nmea_address);
  for (const auto& source : sources) {
    const hw::SourceInfo& info = source->info();
    if (total_samples_ && info.sample_count) {
      *total_samples_ += *info.sample_count;
    } else {
      total_samples_.reset();
    }
  }
  for (size_t i = 0; i < sources.size(); ++i)
    states_[i].settled_s = start_s(static_cast<int>(i)) - kLookBackS;
}

double TimelineBuilder::start_s(int source) const {
  const auto& start = sources_[source]->info().start;
  return start ? hw::seconds_between(*timeline_.start, *start) : 0;
}

ReceiveHandlers TimelineBuilder::handlers_for(int number) {
  ReceiveHandlers handlers = {
      [this, number](Event event) { add(number, std::move(event)); },
      [this, number](const Listening& listening, uint64_t samples) { cover(number, listening, samples); },
      [this, number](double t_s) { settle(number, t_s); }};
  auto* attentive = dynamic_cast<Attentive*>(sources_[number].get());
  if (handlers_.on_sighting || attentive != nullptr || plotter_) {
    handlers.on_sighting = [this, number, attentive](Event sighted) {
      const std::scoped_lock lock(mutex_);
      const Event event = completed(number, std::move(sighted));
      if (handlers_.on_sighting) handlers_.on_sighting(event);
      if (attentive != nullptr) attentive->hear(event);
      if (!plotter_ || event.ais() == nullptr) return;
      for (const std::string& sentence : sentences_.of(*event.ais())) plotter_->send(sentence + "\r\n");
    };
  }
  if (handlers_.on_samples) {
    handlers.on_samples = [this, number](const Listening& listening, std::span<const hw::Sample> samples) {
      const std::scoped_lock lock(mutex_);
      handlers_.on_samples(number, listening, samples);
    };
  }
  return handlers;
}

void TimelineBuilder::end_source(int source) {
  settle(source, std::numeric_limits<double>::infinity());
  const std::scoped_lock lock(mutex_);
  const Phrases& warnings = sources_[source]->warnings();
  timeline_.warnings.insert(timeline_.warnings.end(), warnings.begin(), warnings.end());
}

double TimelineBuilder::settled_s() const {
  return std::ranges::min_element(states_, {}, &State::settled_s)->settled_s;
}

Timeline TimelineBuilder::so_far() {
  const std::scoped_lock lock(mutex_);
  Timeline timeline = timeline_;
  timeline.coverage = timeline.coverage.before(settled_s());
  return timeline;
}

Timeline TimelineBuilder::finish() {
  if (plotter_ && !plotter_->fault().empty()) timeline_.warnings.push_back(plotter_->fault());
  return std::move(timeline_);
}

void TimelineBuilder::cover(int source, const Listening& listening, uint64_t samples) {
  const std::scoped_lock lock(mutex_);
  State& state = states_[source];
  if (state.captures_s.empty() || state.captures_s.back().value != listening.begin_s)
    state.captures_s.push_back({listening.begin_s, listening.uncertainty_s});
  if (state.heard && state.heard->center_hz == listening.center_hz &&
      sources_[source]->info().gaps_are_silent) {
    state.heard->end_s = listening.end_s;
  } else {
    state.heard = listening;
  }
  timeline_.coverage.add(source, *state.heard);
  if (handlers_.on_coverage) handlers_.on_coverage(source, *state.heard);
  samples_read_ += samples - std::exchange(state.samples, samples);
  if (!handlers_.on_progress) return;
  handlers_.on_progress(total_samples_ ? std::optional(static_cast<double>(samples_read_) /
                                                       static_cast<double>(*total_samples_))
                                       : std::nullopt,
                        listening.end_s);
}

Event TimelineBuilder::completed(int source, Event event) const {
  event.source = source;
  const double ppm =
      clock_ppm(*sources_[source], options_, event.from_audio ? kUnknownSoundCardPpm : kUnknownClockPpm);
  add_reference_error(ppm, event);
  add_tuning_error(
      hw::model_of(sources_[source]->info().provenance.radio).tuning_error_hz(info(event.band()).center_hz),
      event);
  const std::vector<Measurement>& captures_s = states_[source].captures_s;
  if (const auto later = std::ranges::lower_bound(captures_s, event.end_s(), {}, &Measurement::value);
      later != captures_s.begin()) {
    event.capture = static_cast<int>(later - captures_s.begin()) - 1;
    event.alignment_s = later[-1].uncertainty;
    event.clock_error_s =
        event.alignment_s + (share_clock_ ? 0 : 1e-6 * ppm * (event.end_s() - later[-1].value));
  }
  const auto full_scale = full_scale_of(*sources_[source], options_, info(event.band()).file_name);
  if (const auto power = event.measurement(Quantity::power_dbfs); power && full_scale)
    event.measurements[Quantity::power_dbm] =
        power->shifted(full_scale->value).widened(full_scale->uncertainty);
  add_notes(event);
  return event;
}

void TimelineBuilder::add(int source, Event event) {
  const std::scoped_lock lock(mutex_);
  const double t_s = event.t_s;
  waiting_.emplace(t_s, completed(source, std::move(event)));
}

void TimelineBuilder::settle(int source, double t_s) {
  const std::scoped_lock lock(mutex_);
  states_[source].settled_s = t_s;
  const double before_s = settled_s();
  while (!waiting_.empty() && waiting_.begin()->first < before_s) {
    auto node = waiting_.extract(waiting_.begin());
    if (handlers_.on_event) handlers_.on_event(node.mapped());
    if (options_.keep_events) timeline_.events.push_back(std::move(node.mapped()));
  }
  if (handlers_.on_settled) handlers_.on_settled(before_s);
}

Timeline empty_timeline(const Sources& sources, const ListenOptions& options) {
  Timeline timeline;
  for (const auto& source : sources) {
    const hw::SourceInfo& info = source->info();
    if (info.start) timeline.start = std::min(*info.start, timeline.start.value_or(*info.start));
    timeline.sources.push_back({info.name, info.start.has_value(), info.provenance, info.hops});
    timeline.clock_is_assumed = timeline.clock_is_assumed || is_clock_assumed(info.provenance, options);
    timeline.clock_uncertainty_ppm =
        std::max(timeline.clock_uncertainty_ppm, clock_ppm(*source, options, kUnknownClockPpm));
  }
  return timeline;
}

std::optional<Measurement> full_scale_of(const hw::Source& source, const ListenOptions& options,
                                         std::string_view band) {
  for (const auto& [each, level] : options.full_scale_dbm) {
    if (info(each).file_name == band) return level;
  }
  const auto& stored = source.info().provenance.full_scale;
  const auto found = stored.find(std::string(band));
  return found == stored.end() ? std::nullopt
                               : std::optional(Measurement{found->second.dbm, found->second.uncertainty_db});
}

}  // namespace bb
