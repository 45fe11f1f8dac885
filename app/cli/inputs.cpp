#include "app/cli/inputs.h"

namespace bb::cli {

Inputs::Inputs(const Request& request, const std::string& plan, const Console& console) {
  live::WatchOptions options = request.watching;
  if (options.radios.devices.empty() == request.inputs.empty())
    throw InputError("SOURCE", "give either recordings or --device ARGS");
  if (!request.inputs.empty()) {
    if (options.duration_s || options.merges || !options.folder.empty() || !options.radios.gains.empty() ||
        !options.plan.empty())
      throw InputError("--duration, --follow, --gain, --merge and --record",
                       "they are for a radio, given with --device");
    sources_ = hw::open_recordings(request.inputs, request.hints);
    return;
  }
  options.plan = plan;
  options.radios.rate_hz = request.hints.rate_hz;
  options.radios.center_hz = request.hints.center_hz;
  options.stop = interrupt_.emplace().token();
  live::Watch watch(options, [&console](const std::string& text) { console.say(text); });
  sources_ = watch.take_sources();
  window_ = watch.window();
}

}  // namespace bb::cli
