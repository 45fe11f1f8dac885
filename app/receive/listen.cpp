#include "app/receive/listen.h"

#include <algorithm>
#include <future>
#include <numeric>

#include "app/receive/timeline_builder.h"
#include "blocks/stream/channel_plan.h"
#include "hw/radio/models.h"

namespace bb {
namespace {

/// The daughterboards of one X3xx do not drift apart.
bool share_clock(const Sources& sources) {
  return sources.size() > 1 && std::ranges::all_of(sources, [&](const auto& source) {
           const std::string& radio = source->info().provenance.radio;
           return radio == sources[0]->info().provenance.radio && hw::model_of(radio).is_x3xx;
         });
}

void warn_of_doubts(hw::Source& source, bool is_alone) {
  const hw::SourceInfo& info = source.info();
  if (!info.start && !is_alone)
    source.warn(phrase("it states no start time, so it is laid at 0 s and not timed against the others"));
  const auto is_wide_and_elsewhere = [&](std::optional<double> center_hz) {
    const auto plan = plan_channel(Feed::elsewhere, info.rate_hz, center_hz, 0);
    return plan && plan->decimation > 1;
  };
  if (std::ranges::any_of(info.centers_hz, is_wide_and_elsewhere)) {
    source.warn(
        phrase("it is on no known band, so only the 160 kHz about its centre is searched; give {} if that "
               "is wrong",
               setting::kCenter));
  }
}

}  // namespace

// Recordings go one after another, earliest first, so that threads and memory do not grow with their number.
Timeline listen(const Sources& sources, const ListenOptions& options, const ListenHandlers& handlers,
                const std::stop_token& stop) {
  TimelineBuilder builder(sources, options, handlers, share_clock(sources));
  const auto run = [&](int number) {
    warn_of_doubts(*sources[number], sources.size() == 1);
    receive(*sources[number], {builder.start_s(number), options.swap_iq, options.effort},
            builder.handlers_for(number), stop);
    builder.end_source(number);
  };
  std::vector<int> order(sources.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](int source) { return builder.start_s(source); });
  std::vector<std::future<void>> live;
  for (const int source : order) {
    if (sources[source]->info().is_live) {
      live.push_back(std::async(std::launch::async, run, source));
    } else {
      run(source);
    }
  }
  for (std::future<void>& each : live) each.get();
  return builder.finish();
}

}  // namespace bb
