#include "app/cli/inputs.h"

namespace bb::cli {

live::ReceptionOptions Request::watch_options(const std::string& for_plan) const {
  live::ReceptionOptions options = watching;
  options.plan = for_plan;
  options.radios.rate_hz = hints.rate_hz;
  options.radios.center_hz = hints.center_hz;
  options.base_station.mmsi = checking.expected_mmsi;
  return options;
}

Inputs::Inputs(const Request& request, const std::string& plan, const Console& console) {
  live::ReceptionOptions options = request.watching;
  if (options.radios.devices.empty() == request.inputs.empty())
    throw InputError("SOURCE", "give either recordings or --device ARGS");
  if (!request.inputs.empty()) {
    if (options.duration_s || options.merges || !options.folder.empty() || !options.radios.gains.empty() ||
        !options.plan.empty() || request.checking.has_transmitter)
      throw InputError("--duration, --follow, --gain, --merge, --record and --transmitter",
                       "they are for a radio, given with --device");
    sources_ = hw::open_recordings(request.inputs, request.hints);
    return;
  }
  options = request.watch_options(plan);
  options.stop = interrupt_.emplace().token();
  live::LiveReception watch(options, [&console](const std::string& text) { console.say(text); });
  sources_ = watch.take_sources();
  window_ = watch.period();
}

}  // namespace bb::cli
