#include "app/gnuradio/timeline_sink.h"

#include <fmt/format.h>

#include "app/receive/timeline_builder.h"
#include "flowgraph/collector.h"

namespace bb {
namespace {

/// A source whose samples other blocks have read.
class ChannelSource : public hw::Source {
 public:
  ChannelSource(size_t place, std::optional<hw::UtcTime> start) {
    info_ = {.name = fmt::format("channel {}", place + 1), .start = start};
  }

  hw::Block read(std::span<hw::Sample> /*buffer*/) override { return {}; }
};

}  // namespace

struct TimelineSink::Run {
  struct Channel {
    explicit Channel(ReceiveHandlers own) : handlers(std::move(own)), collector(handlers) {}

    ReceiveHandlers handlers;
    Collector collector;
    /// The receiver whose hearing counts, since a second of its kind would say the same.
    std::optional<long> watcher;
  };

  Sources sources;
  Timeline frame;
  ListenHandlers handlers;
  std::optional<TimelineBuilder> builder;
  /// By the number of its origin.
  std::map<long, Channel> channels;
  /// What the streams' separate clocks add to the time of each capture.
  double alignment_s = 0;

  Timeline dated(Timeline timeline) const {
    timeline.start = frame.start;
    return timeline;
  }
};

TimelineSink::TimelineSink(const std::string& name, ListenOptions options, std::optional<double> alignment_s)
    : FindingsSink(name), options_(std::move(options)), alignment_s_(alignment_s) {
  if (const double seconds = alignment_s.value_or(0); !(seconds >= 0 && seconds <= 3600))
    throw std::invalid_argument("alignment_s: give 0 to 3600");
}

TimelineSink::~TimelineSink() = default;

void TimelineSink::take(const Finding& finding) {
  if (const auto* error = std::get_if<std::exception_ptr>(&finding.what)) {
    tell_user(*error);
    has_failed_ = true;
  }
  if (has_failed_) return;
  if (run_) return route(finding);
  if (std::holds_alternative<Finding::Joined>(finding.what)) {
    origins_[finding.receiver] = nullptr;
    return;
  }
  if (finding.origin) {
    origins_[finding.receiver] = finding.origin;
    early_.push_back(finding);
  } else {
    origins_.erase(finding.receiver);
  }
  if (!origins_.empty() &&
      std::ranges::all_of(origins_, [](const auto& each) { return each.second != nullptr; }))
    begin();
}

void TimelineSink::begin() {
  std::map<long, const Origin*> origins;
  for (const auto& [receiver, origin] : origins_) origins[origin->number] = origin.get();
  const Origin& first = *origins.begin()->second;
  const auto all = [&](auto member) {
    return std::ranges::all_of(origins,
                               [&](const auto& each) { return each.second->*member == first.*member; });
  };
  const bool is_one_stream = all(&Origin::stream);
  const bool share_time = is_one_stream || (alignment_s_ && all(&Origin::epoch_s));
  if (alignment_s_ && !share_time)
    tell_user(name() + ": the streams' times lie on different days, and are not compared");
  const hw::UtcTime start{std::chrono::seconds(first.epoch_s.value_or(0))};

  run_ = std::make_unique<Run>();
  run_->alignment_s = is_one_stream ? 0 : alignment_s_.value_or(0) / 2;
  for (size_t place = 0; place < origins.size(); ++place)
    run_->sources.push_back(
        std::make_unique<ChannelSource>(place, share_time ? std::optional(start) : std::nullopt));
  run_->frame = empty_timeline(run_->sources, options_);
  // A radio's clock that nobody has set counts from when it was switched on.
  if (first.epoch_s.value_or(0) < 1'000'000'000) run_->frame.start.reset();
  run_->handlers.on_event = [this](const Event& event) { on_event(event, run_->frame); };
  TimelineBuilder& builder = run_->builder.emplace(run_->sources, options_, run_->handlers, share_time);
  for (int place = 0; const auto& each : origins)
    run_->channels.try_emplace(each.first, builder.handlers_for(place++));
  for (const auto& [receiver, origin] : origins_) route({receiver, origin, Finding::Joined{}});
  for (const Finding& finding : std::exchange(early_, {})) route(finding);
}

void TimelineSink::route(const Finding& finding) {
  if (!finding.origin) return;
  Run::Channel& channel = run_->channels.at(finding.origin->number);
  channel.collector.take(finding);
  const auto* heard = std::get_if<Finding::Heard>(&finding.what);
  if (heard == nullptr || channel.watcher.value_or(finding.receiver) != finding.receiver) return;
  channel.watcher = finding.receiver;
  const Tuning& tuning = *heard->start.tuning;
  // A small craft's channel is the radio's whole stream, which may reach bands that nothing listens to.
  const double half_span_hz = std::min(tuning.half_span_hz, 1e6);
  channel.handlers.on_listening({.begin_s = heard->start.t_s,
                                 .end_s = heard->end_s,
                                 .center_hz = tuning.center_hz,
                                 .rate_hz = half_span_hz / kFlatPart,
                                 .uncertainty_s = heard->start.uncertainty_s + run_->alignment_s},
                                0);
}

std::optional<Timeline> TimelineSink::so_far() const {
  if (has_failed_) return std::nullopt;
  return run_ ? run_->dated(run_->builder->so_far()) : Timeline();
}

void TimelineSink::end() {
  try {
    if (run_ && !has_failed_) {
      for (auto& [number, channel] : run_->channels) channel.collector.finish();
      for (int place = 0; place < std::ssize(run_->sources); ++place) run_->builder->end_source(place);
    }
    if (!has_failed_) on_end(run_ ? run_->dated(run_->builder->finish()) : Timeline());
  } catch (const std::exception& error) {
    tell_user(error.what());
  }
  run_.reset();
  origins_.clear();
  early_.clear();
  has_failed_ = false;
}

}  // namespace bb
