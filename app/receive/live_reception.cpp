#include "app/receive/live_reception.h"

#include <fmt/core.h>

#include <algorithm>

#include "app/bench/attentive_source.h"
#include "app/plans/plans.h"
#include "app/receive/sweep.h"

namespace bb::live {
namespace {

bool is_self_test(const std::string& plan) { return plan == "self-test" || plan == "gnss-self-test"; }

double usual_duration_s(const std::string& plan) {
  // A second-generation beacon's 35 bursts, or 18 of the first after a minute's wait.
  if (plan == "performance") return 1020;
  if (plan == "active") return 960;
  if (plan == "class-b" || plan == "gnss-scenario") return 790;
  if (plan == "homer" || plan == "small-craft") return 30;
  return plan == "gnss-self-test" || plan == "quick" || plan == kSweepPlan ? 360 : plan.empty() ? 60 : 120;
}

void plan_tuning(const ReceptionOptions& options, std::vector<Band> bands, double duration_s, const Say& say,
                 ReceiverSetup& receiver) {
  const std::string& plan = options.plan;
  const bool is_alone = options.radios.devices.size() == 1;
  if (plan == kSweepPlan) {
    receiver.schedule = sweep(receiver.input->info(), receiver.input->rate_hz());
    receiver.is_wide = receiver.is_awaited = true;
    return;
  }
  if (options.radios.center_hz || !(is_self_test(plan) || plan == "quick")) {
    receiver.schedule =
        stay_at(options.radios.center_hz ? dwell_at(*options.radios.center_hz) : dwell_for(bands.front()));
    return;
  }
  const bool has_406 = std::ranges::count(bands, Band::satellite) > 0;
  if (plan == "gnss-self-test" && bands.size() > 1) std::erase(bands, Band::homer);
  std::ranges::sort(bands);
  // With every band heard, a GNSS self-test may send its AIS after its burst.
  const double last_quiet_s = is_alone ? 1.5 : plan == "gnss-self-test" ? 17 : 3;
  const double patience_s = options.merges ? duration_s / static_cast<double>(bands.size())
                            : bands.size() == 1 || plan == "gnss-self-test" ? duration_s
                                                                            : 40;
  receiver.schedule =
      follow({bands, options.merges, plan == "gnss-self-test" ? 8 : 2, patience_s, last_quiet_s},
             is_alone || has_406 ? say : nullptr);
  receiver.is_awaited = has_406 || is_alone || plan == "quick";
}

void check_folder(const std::filesystem::path& folder) {
  std::error_code error;
  for (const auto& entry : std::filesystem::directory_iterator(folder, error)) {
    if (entry.path().extension() == ".sigmf-meta")
      throw InputError(given(setting::kRecord, folder.string()), "it already holds recordings; name a new folder");
  }
}

}  // namespace

LiveReception::LiveReception(const ReceptionOptions& options, const Say& say) {
  const std::vector<std::string>& devices = options.radios.devices;
  const bool is_sweep = options.plan == kSweepPlan;
  if (devices.size() > 1 && (options.radios.center_hz || options.merges || is_sweep))
    throw InputError(setting::kDevice,
                     "--center, --merge and the spurious plan take one radio; band=406, ais or homer says "
                     "where each of several listens");
  if (!options.folder.empty()) check_folder(options.folder);
  const auto shares = share_bands(devices, bands_of_plan(options.plan));
  const bool examines = !options.transmitter.radios.devices.empty();
  if (examines && (options.plan != "class-b" || devices.size() > 1))
    throw InputError("--transmitter",
                     "it goes with the plan class-b and one --device, or with the plan packet-error");
  // A slow unit may take its minute of listening and three more to show itself.
  const double duration_s = options.duration_s.value_or(
      examines ? std::max(250.0, options.base_station.observe_s) + emulator::kCommandsS + 10
               : usual_duration_s(options.plan));
  std::unique_ptr<Interlock> interlock;
  if (examines) {
    interlock = std::make_unique<Interlock>(options.transmitter, emulator::Profile{}, duration_s,
                                            [say](const Mishap& mishap) {
                                              if (say) say(to_string(mishap));
                                            });
  }
  std::vector<ReceiverSetup> receivers;
  for (auto& radio : open_radios(devices)) {
    const hw::Model model = radio->info().model;
    ReceiverSetup receiver{std::make_unique<hw::RadioInput>(
        std::move(radio),
        options.radios.rate_hz.value_or(is_sweep && !model.is_rtlsdr ? kSweepRateHz : model.rate_hz))};
    const hw::RadioInfo& info = receiver.input->info();
    if (options.is_calibrated) receiver.calibration = hw::load_calibration(info.serial);
    if (!options.folder.empty())
      receiver.recording = options.folder / fmt::format("radio{}", receivers.size() + 1);
    plan_tuning(options, shares[receivers.size()], duration_s, say, receiver);
    period_->awaited += receiver.is_awaited ? 1 : 0;
    if (say)
      say(fmt::format(
          "{} takes {} dBm at most. A 5 W beacon on a cable needs 60 dB of attenuation, rated for its power.",
          info.label(), model.most_input_dbm));
    receivers.push_back(std::move(receiver));
  }
  // Time for every radio to tune and to start.
  period_->start_s = hw::host_s() + (receivers.size() == 1 ? 0.15 : 0.4);
  period_->end_s = period_->start_s + duration_s;
  period_->start = hw::utc_at(period_->start_s, receivers[0].input->info(), receivers[0].input->clock());
  period_->on_stop.emplace(options.stop, [period = period_.get()] { period->close(); });
  for (ReceiverSetup& receiver : receivers)
    sources_.push_back(make_live_source(std::move(receiver), options.radios, period_, say));
  if (examines && say) say("ON AIR as a base station, once the unit has been heard.");
  if (examines)
    sources_[0] =
        examining(std::move(sources_[0]), period_, std::move(interlock), options.base_station, options.stop);
  if (options.plan != "gnss-scenario") return;
  sources_[0] = until_position(std::move(sources_[0]), period_);
  if (say) say("Start the scenario, and switch the beacon on now.");
}

}  // namespace bb::live
