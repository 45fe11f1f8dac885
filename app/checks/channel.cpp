#include "app/checks/channel.h"

#include <algorithm>

namespace bb {
namespace {

// T.012 Table H.2
constexpr double k025Hz = 406.025e6;
constexpr double k028Hz = 406.028e6;
constexpr double kSystemChannelHz = 406.022e6;

std::vector<double> channels_of(const BeaconMessage& message) {
  if (message.kind == BeaconKind::system) return {kSystemChannelHz};
  std::vector<double> channels_hz = {406.031e6, 406.037e6, 406.040e6, 406.076e6};
  // These closed to new models by 2007, before there was any RLS beacon or ELT(DT).
  if (message.kind == BeaconKind::ordinary) channels_hz.insert(channels_hz.begin(), {k025Hz, k028Hz});
  return channels_hz;
}

}  // namespace

Check judge_channel(const Evidence& evidence, const BeaconMessage& message, Measurement frequency_hz) {
  const auto judge_on = [&](double channel_hz) {
    const unsigned trait = channel_hz == k025Hz ? kChannel025 : channel_hz == k028Hz ? kChannel028 : 0U;
    return judge(evidence.limit("fgb.frequency_hz", trait).about(channel_hz), frequency_hz);
  };
  const std::vector<double> channels_hz = channels_of(message);
  if (evidence.options.channel_hz || channels_hz.size() == 1)
    return judge_on(evidence.options.channel_hz.value_or(channels_hz[0]));
  const auto nearest = [&](double hz) {
    return std::ranges::min(channels_hz, {}, [&](double channel_hz) { return std::abs(channel_hz - hz); });
  };
  const double best_hz = std::ranges::min(channels_hz, {}, [&](double channel_hz) {
    return std::pair(judge_on(channel_hz).verdict, std::abs(channel_hz - frequency_hz.value));
  });
  Check check = judge_on(best_hz);
  if (nearest(frequency_hz.low()) == nearest(frequency_hz.high()) || frequency_hz.uncertainty < 1000)
    return check.because(phrase("The channel is taken to be {:.3f} MHz; give {} if the label differs.",
                                best_hz / 1e6, setting::kChannel));
  // The bounds are then those of all the channels that it may be on.
  for (const double channel_hz : channels_hz) {
    const Check other = judge_on(channel_hz);
    if (other.verdict == Verdict::fail) continue;
    check.limit.low = std::min(check.limit.low, other.limit.low);
    check.limit.high = std::max(check.limit.high, other.limit.high);
  }
  check.limit.rule = N_("within its channel's tolerance");
  return check.because(phrase("The radio's clock is too uncertain to tell the channel."));
}

}  // namespace bb
