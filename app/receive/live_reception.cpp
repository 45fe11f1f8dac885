#include "app/receive/live_reception.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "app/radios/gain.h"
#include "app/receive/band_sharing.h"
#include "app/receive/interleave_schedule.h"
#include "app/receive/sweep.h"
#include "app/receive/unit_sweep.h"

namespace bb::live {
namespace {

/// The fastest at which a HackRF sweeps, and the slowest that is of use.
constexpr double kSweepRateHz = 20e6;
constexpr double kLeastSweepRateHz = 16e6;

bool shares_its_time(const ReceptionOptions& options, const RadioShare& share) {
  return options.plan.interleaves && share.is_alone && !options.radios.center_hz && share.bands.size() > 1;
}

bool splits_vhf(const ReceptionOptions& options) {
  return options.may_split_vhf && asks_for_wide_vhf(options.radios);
}

double rate_for(const ReceptionOptions& options, const RadioShare& share) {
  const hw::RadioInfo& radio = share.radio->info();
  if (options.radios.rate_hz) return *options.radios.rate_hz;
  if (options.plan.sweeps) return sweep_rate_hz(radio.model);
  // The homer's mask is 1 MHz wide.
  if (options.plan.is_wide) return std::max(radio.model.rate_hz, 2e6);
  return radio.can_sweep && shares_its_time(options, share) ? kSweepRateHz : radio.model.rate_hz;
}

/// Says, too, what this radio cannot settle by itself.
std::unique_ptr<TuningSchedule> plan_interleave(const hw::RadioInput& input, const std::vector<Band>& bands,
                                                const Say& say) {
  const hw::RadioInfo& radio = input.info();
  const bool sweeps = radio.can_sweep && input.rate_hz() >= kLeastSweepRateHz;
  const Phrase limits =
      sweeps
          ? phrase(
                "{} glimpses all three bands every few milliseconds. It may miss an overlap of under 10 ms, "
                "and "
                "one within the few transmissions that it stays to read.",
                radio.label())
          : phrase(
                "{} hears one band at a time. Once it has heard an AIS burst, it finds any AIS pulse within "
                "a "
                "406 MHz burst. It takes the homer's edges in turn, so it needs about five bursts, and finds "
                "only an overlap of the homer that recurs. It cannot settle when the homer and AIS start, or "
                "the length of the homer's gap around a burst.",
                radio.label());
  if (say)
    say({sentences({limits, std::ranges::count(bands, Band::homer_243) > 0
                                ? phrase("243 MHz needs a radio of its own.")
                                : Phrase()}),
         true});
  InterleaveTuning tuning = {std::ranges::count(bands, Band::ais) > 0,
                             std::ranges::count(bands, Band::homer) > 0, say};
  if (radio.model.is_b2xx && radio.shift_reach_hz >= hw::kB2xxShiftHz) tuning.vhf_lo_hz = hw::kVhfLoHz;
  return sweeps ? sweep_and_read(std::move(tuning))
                : hop_by_prediction(std::move(tuning), std::max(0.02, radio.model.far_hop_s));
}

void plan_tuning(const ReceptionOptions& options, const RadioShare& share, const Say& say,
                 ListeningPeriod& period, ReceiverSetup& receiver) {
  const ListeningPlan& plan = options.plan;
  const double duration_s = options.duration_s.value_or(plan.duration_s);
  const bool is_alone = share.is_alone;
  std::vector<Band> bands = share.bands;
  if (plan.sweeps) {
    const hw::RadioInput& input = *receiver.input;
    receiver.schedule = plan.search ? sweep_unit(*plan.search, input.info(), input.rate_hz(), say)
                                    : sweep(input.info(), input.rate_hz());
    receiver.is_wide = receiver.is_awaited = true;
    return;
  }
  if (plan.is_wide) {
    // The DC spike and the mirror image then lie where the mask sets no limit.
    Dwell dwell = dwell_for(bands.front());
    dwell.center_hz = options.radios.center_hz.value_or(info(bands.front()).center_hz - 3e3);
    receiver.schedule = stay_at(dwell);
    receiver.is_wide = true;
    return;
  }
  if (splits_vhf(options)) {
    receiver.schedule = stay_at(dwell_for(bands.front()));
    return;
  }
  if (shares_its_time(options, share)) {
    receiver.schedule = plan_interleave(*receiver.input, bands, say);
    return;
  }
  if (plan.visits_homer && is_alone && !options.radios.center_hz && std::ranges::any_of(bands, is_homer)) {
    std::erase_if(bands, std::not_fn(is_homer));
    receiver.schedule = visit_between_bursts(bands);
    return;
  }
  if (options.steering && !options.radios.center_hz) {
    receiver.schedule = steered_by(options.steering);
    return;
  }
  if (options.radios.center_hz || !plan.following) {
    receiver.schedule =
        stay_at(options.radios.center_hz ? dwell_at(*options.radios.center_hz) : dwell_for(bands.front()));
    return;
  }
  const Following& following = *plan.following;
  const bool has_406 = std::ranges::count(bands, Band::satellite) > 0;
  if (!following.hops_to_homer && bands.size() > 1) std::erase_if(bands, is_homer);
  if (bands.empty()) bands = {Band::homer};
  std::ranges::sort(bands, {}, [](Band band) { return info(band).center_hz; });
  const double last_quiet_s = is_alone ? 1.5 : following.last_quiet_s;
  const double patience_s = options.merges ? duration_s / static_cast<double>(bands.size())
                            : bands.size() == 1 || following.is_patient ? duration_s
                                                                        : 55;
  const auto can_shift_gain = [radio = receiver.input->info(), calibration = receiver.calibration](
                                  Band band, double change_db) {
    const hw::Gains used = receive_gains({}, radio, calibration, std::string(info(band).file_name));
    return shifted_gains(radio, used, change_db) != used;
  };
  receiver.schedule = follow({bands, following, lookout_of(receiver.input->info()), options.fitted,
                              options.merges, patience_s, last_quiet_s, options.repeats, can_shift_gain,
                              is_alone || has_406, say, [&period] { period.has_repeated = true; }});
  // A radio that shares its time between two fitted signals may need a self-test more.
  receiver.is_awaited = has_406 || is_alone || following.awaits_every_radio ||
                        (bands.size() > 1 && options.fitted && options.fitted->ais);
}

/// A radio that is alone must not wait for a signal that is not fitted, as it would miss the next.
std::vector<Band> bands_to_hear(const ReceptionOptions& options) {
  std::vector<Band> bands(options.plan.bands.begin(), options.plan.bands.end());
  if (!options.fitted || bands.front() != Band::satellite) return bands;
  const Fitted& fitted = *options.fitted;
  if (fitted.homer_243) bands.push_back(Band::homer_243);
  if (options.radios.devices.size() > 1) return bands;
  if (!fitted.ais) std::erase(bands, Band::ais);
  // Neither of the others comes without it.
  if (!fitted.homer && !fitted.ais && !fitted.homer_243) std::erase(bands, Band::homer);
  return bands;
}

void check_folder(const std::filesystem::path& folder) {
  std::error_code error;
  for (const auto& entry : std::filesystem::directory_iterator(folder, error)) {
    if (entry.path().extension() == ".sigmf-meta")
      throw InputError(given(setting::kRecord, folder.string()),
                       phrase("it already holds recordings; name a new folder"));
  }
}

}  // namespace

LiveReception::LiveReception(const ReceptionOptions& options, const Say& say) {
  const std::vector<std::string>& devices = options.radios.devices;
  const bool is_sweep = options.plan.sweeps;
  if (devices.size() > 1 && (options.radios.center_hz || options.merges || is_sweep))
    throw InputError(setting::kDevice, phrase("{}, {} and the spurious plan take one radio; band=406, ais or "
                                              "homer says where each of several listens",
                                              setting::kCenter, setting::kMerge));
  if (!options.folder.empty()) check_folder(options.folder);
  const double duration_s = options.duration_s.value_or(options.plan.duration_s);
  const bool takes_all_bands = (options.plan.interleaves || options.plan.following) && !options.merges;

  std::vector<ReceiverSetup> receivers;
  std::string cautioned;
  for (RadioShare& share : splits_vhf(options)
                               ? open_wide_vhf(options.radios)
                               : open_shares(options.radios, bands_to_hear(options), takes_all_bands, say)) {
    const double rate_hz = rate_for(options, share);
    ReceiverSetup receiver{.input = std::make_unique<hw::RadioInput>(std::move(share.radio), rate_hz),
                           .open_again = std::move(share.open_again),
                           .level_doubt_db = share.level_doubt_db};
    const hw::RadioInfo& info = receiver.input->info();
    if (options.is_calibrated) receiver.calibration = hw::load_calibration(info.serial);
    if (!options.folder.empty())
      receiver.recording = options.folder / fmt::format("radio{}", receivers.size() + 1);
    plan_tuning(options, share, say, *period_, receiver);
    period_->awaited += receiver.is_awaited ? 1 : 0;
    if (say && std::exchange(cautioned, info.label()) != info.label())
      say({phrase("{} takes {} dBm at most. A 5 W beacon on a cable needs 60 dB of attenuation, rated for "
                  "its power.",
                  info.label(), info.model.most_input_dbm),
           true});
    receivers.push_back(std::move(receiver));
  }
  // Time for every radio to tune and to start.
  period_->start_s = hw::host_s() + (devices.size() == 1 ? 0.15 : 0.4);
  period_->end_s = period_->start_s + duration_s;
  period_->start = hw::utc_at(period_->start_s, receivers[0].input->info(), receivers[0].input->clock());
  period_->on_stop.emplace(options.stop, [period = period_.get()] { period->close(); });
  for (ReceiverSetup& receiver : receivers)
    sources_.push_back(make_live_source(std::move(receiver), options.radios, period_, say));
}

}  // namespace bb::live
