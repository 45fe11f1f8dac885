#include "blocks/stream/channel_plan.h"

#include <algorithm>

#include "blocks/base/mask.h"
#include "blocks/dsp/filter.h"

namespace bb {
namespace {

constexpr double kHalfWidthHz = 80e3;
constexpr double kMaskHalfWidthHz = mask::kHomerReachHz + 20e3;
/// A band this near the radio's centre keeps that centre, and with it the DC spike, at 0 Hz.
constexpr double kNearHz = 120e3;
constexpr double kPassedPart = 0.4;

bool reaches(Band band, double rate_hz, std::optional<double> center_hz) {
  return center_hz && std::abs(info(band).center_hz - *center_hz) < rate_hz / 2 + info(band).search_hz;
}

}  // namespace

std::optional<ChannelPlan> plan_channel(Feed feed, double rate_hz, std::optional<double> center_hz,
                                        double start_s) {
  double offset_hz = 0;
  const bool is_on_craft = is_on_craft_band(center_hz.value_or(0));
  if (feed == Feed::craft) {
    if (!is_on_craft) return std::nullopt;
    return ChannelPlan{.tuning = {rate_hz, start_s, center_hz, *center_hz, kFlatPart * rate_hz, true}};
  }
  if (feed == Feed::elsewhere) {
    if (is_on_craft || std::ranges::any_of(kAllBands, [&](Band band) {
          return !is_craft(band) && reaches(band, rate_hz, center_hz);
        }))
      return std::nullopt;
  } else {
    const Band band = feed == Feed::homer || feed == Feed::homer_near ? Band::homer
                      : feed == Feed::ais                             ? Band::ais
                      : feed == Feed::homer_243                       ? Band::homer_243
                                                                      : Band::satellite;
    if (!reaches(band, rate_hz, center_hz)) return std::nullopt;
    offset_hz = (info(band).center_hz - *center_hz) * (feed == Feed::satellite_mirror ? -1 : 1);
  }
  const bool near = std::abs(offset_hz) <= kNearHz;
  const double half_width_hz = feed == Feed::homer ? kMaskHalfWidthHz : kHalfWidthHz;
  ChannelPlan plan{.decimation = decimation_for(
                       rate_hz, (half_width_hz + (near ? std::abs(offset_hz) : 0)) / kPassedPart)};
  if (!near && plan.decimation > 1) {
    const double room_hz = rate_hz / 2 - kHalfWidthHz;
    plan.shift_hz = std::clamp(offset_hz, -room_hz, room_hz);
  }
  if (feed == Feed::satellite_mirror && plan.shift_hz == 0) return std::nullopt;
  const double output_rate_hz = rate_hz / plan.decimation;
  const double flat_hz = kFlatPart * rate_hz - std::abs(plan.shift_hz);
  plan.tuning = {.rate_hz = output_rate_hz,
                 .start_s = start_s,
                 .center_hz = center_hz ? std::optional(*center_hz + plan.shift_hz) : std::nullopt,
                 .radio_center_hz = center_hz.value_or(0),
                 .half_span_hz = plan.decimation == 1
                                     ? flat_hz
                                     : std::clamp(flat_hz, kHalfWidthHz / 2, kPassedPart * output_rate_hz),
                 .in_band = feed != Feed::elsewhere};
  return plan;
}

}  // namespace bb
