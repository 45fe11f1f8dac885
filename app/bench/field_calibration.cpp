#include "app/bench/field_calibration.h"

#include <fmt/ranges.h>

#include <algorithm>

#include "app/model/slot_grid.h"
#include "app/radios/gain.h"
#include "app/receive/calibrate.h"
#include "app/receive/live_reception.h"
#include "app/receive/sample_counter.h"
#include "hw/host_clock.h"
#include "hw/recording.h"

namespace bb {
using live::FieldCalibration;
namespace {

constexpr Setting kAgainstShips = {"--against ais", N_("Clock, from passing ships")};
constexpr Setting kBeaconPower = {"--beacon-dbm", N_("Level, from a known beacon")};
/// Over a longer time, the clock that is found would be an average of a radio that was still warming up.
constexpr double kLongestSurveyS = 600;
/// How well a beacon is put back into a fixture.
constexpr double kCouplingDb = 0.5;

/// The most frames that lie in one unbroken run of samples, and of those the last.
Events longest_run_of(const Timeline& timeline) {
  std::vector<Events> runs;
  for (const Event& event : timeline.events) {
    if (event.ais() == nullptr) continue;
    const auto run =
        std::ranges::find_if(runs, [&](const Events& each) { return is_unbroken(*each.front(), event); });
    (run != runs.end() ? *run : runs.emplace_back()).push_back(&event);
  }
  if (runs.empty()) return {};
  Events frames = std::ranges::max(runs, {}, &Events::size);
  std::erase_if(frames, [end_s = frames.back()->t_s](const Event* frame) {
    return frame->t_s < end_s - kLongestSurveyS;
  });
  return frames;
}

Measurement clock_by_ships(const TestDescription& test, const TestObserver& observer,
                           const std::stop_token& stop, Phrases& notes) {
  static constexpr Band kAis[] = {Band::ais};
  Sources sources;
  if (test.recordings.empty()) {
    sources = live::LiveReception({.radios = test.receiving_radios(),
                                   .plan = {kAis, kShipsS},
                                   .duration_s = test.duration_s,
                                   .is_calibrated = false,
                                   .stop = stop},
                                  nullptr)
                  .take_sources();
    observer.say({phrase("Listening to ships for {:.0f} s; the radio needs an antenna.",
                         test.duration_s.value_or(kShipsS))});
  } else {
    sources = hw::open_recordings(test.recordings, test.hints);
  }
  const Timeline timeline =
      listen(sources, {.swap_iq = test.listening.swap_iq}, {.on_progress = observer.listening.on_progress});
  const Events frames = longest_run_of(timeline);
  if (!frames.empty() && std::ranges::all_of(frames, &Event::from_audio))
    throw InputError(kAgainstShips, "audio shows the sound card's clock and not the radio's; record I and Q");
  if (frames.empty() && timeline.coverage.partly_heard(frequencies_of(Band::ais)).empty())
    throw InputError(
        kAgainstShips,
        phrase("the AIS channels were not heard; record about 162 MHz, or correct {}", setting::kCenter));
  const SlotSurvey survey = survey_slots(frames);
  notes = timeline.warnings;
  if (!survey.unsynchronised.empty())
    notes.push_back(phrase("Left out, as they do not keep UTC: {}.",
                           fmt::format("{:09}", fmt::join(survey.unsynchronised, ", "))));
  if (!survey.grid)
    throw InputError(kAgainstShips,
                     sentences({phrase("{}; listen for longer, or where more ships are heard.", survey.fault),
                                sentences(notes)}));
  if (!survey.dissenting.empty())
    notes.push_back(phrase("Left out, as their slots disagree with the others': {}.",
                           fmt::format("{:09}", fmt::join(survey.dissenting, ", "))));
  notes.push_back(phrase("{} stations agree.", survey.grid->stations));
  return survey.grid->error_ppm;
}

void take_clock(const hw::RadioInfo& radio, hw::UtcTime now, FieldCalibration& result) {
  const Measurement error_ppm = *result.error_ppm;
  if (error_ppm.uncertainty > radio.model.clock_ppm || std::abs(error_ppm.value) > 2 * kWorstClockPpm)
    throw InputError(radio.label(), phrase("{:+.1f} ± {:.1f} ppm says no more than is known of any such "
                                           "radio, and was not stored; give a longer {}",
                                           error_ppm.value, error_ppm.uncertainty, setting::kDuration));
  const live::Reference known = live::reference_of(radio, *result.stored);
  const bool agrees =
      std::abs(1e6 * (known.ratio - 1) - error_ppm.value) <= known.uncertainty_ppm + error_ppm.uncertainty;
  if (known.calibrated && agrees && known.uncertainty_ppm < error_ppm.uncertainty) {
    result.notes.push_back(phrase("The stored calibration agrees with this and is closer, so it is kept."));
  } else {
    result.stored->clocks["internal"] = {error_ppm.value, error_ppm.uncertainty, now};
  }
}

/// Gives the gains that the self-test turned out to need.
std::map<std::string, hw::Gains> level_by_beacon(const std::map<Band, Measurement>& beacon_dbm,
                                                 TestDescription test, const TestObserver& observer,
                                                 const std::stop_token& stop, FieldCalibration& result) {
  test.plan = &first_look_plan();
  test.checking.fitted = {.ais = beacon_dbm.contains(Band::ais),
                          .homer = beacon_dbm.contains(Band::homer),
                          .homer_243 = beacon_dbm.contains(Band::homer_243)};
  const TestOutcome outcome = run_test(test, observer, stop);
  const Evidence evidence = evidence_for(*test.plan, outcome.test.timeline, outcome.test.options);
  for (const auto& [band, power_dbm] : beacon_dbm) {
    Events heard = is_craft(band) ? Events{} : evidence.own(band);
    std::erase_if(heard, [&](const Event* event) {
      return !event->measurement(Quantity::power_dbfs) || evidence.is_disturbed(*event);
    });
    if (heard.empty())
      throw InputError(kBeaconPower, phrase("the beacon was not heard by itself on {}; nothing was stored",
                                            info(band).name));
    if (std::ranges::any_of(heard, &Event::clipped))
      throw InputError(kBeaconPower,
                       phrase("the input clips on {}; lower the gain or add attenuation. Nothing was stored",
                              info(band).name));
    const auto [least, most] =
        std::ranges::minmax(heard, {}, [](const Event* event) { return power_db(*event); });
    const Measurement level_dbfs = Measurement::between(least->measurement(Quantity::power_dbfs)->low(),
                                                        most->measurement(Quantity::power_dbfs)->high());
    result.full_scale_dbm[band] = (power_dbm - level_dbfs).widened(kCouplingDb);
  }
  result.notes = outcome.test.timeline.warnings;
  return outcome.found_gains;
}

}  // namespace

FieldCalibration calibrate_in_field(const FieldStandard& standard, TestDescription test,
                                    const TestObserver& observer, const std::stop_token& stop) {
  if (test.devices.size() + (test.recordings.empty() ? 0 : 1) != 1)
    throw InputError("calibrate", "give either recordings, or one radio with --device");
  if ((standard.against == Against::beacon) == standard.beacon_dbm.empty())
    throw InputError(
        "--beacon-dbm",
        "it goes with --against beacon, and gives that beacon's power, such as 406=37:0.5,homer=17");
  if (standard.against == Against::computer && test.devices.empty())
    throw InputError("--against computer", "it counts samples as they come; give a radio with --device");
  for (const auto& [band, power_dbm] : standard.beacon_dbm) {
    const double usual_dbm = band == Band::satellite ? 37 : band == Band::ais ? 30 : 17;
    if (std::abs(power_dbm.value - usual_dbm) > 12)
      throw InputError(kBeaconPower, phrase("no beacon sends {} dBm on {}. Give dBm and not watts: 5 "
                                            "W is 37 dBm, 1 W is 30, and 50 mW is 17",
                                            power_dbm.value, info(band).name));
  }
  std::optional<hw::RadioInfo> radio;
  FieldCalibration result;
  if (!test.devices.empty()) {
    radio = hw::open_radio(test.devices[0])->info();
    if (standard.against != Against::beacon) live::require_own_clock(*radio, "--against");
    result.stored = hw::load_calibration(radio->serial);
  }

  if (standard.against == Against::ais) {
    result.error_ppm = clock_by_ships(test, observer, stop, result.notes);
  } else if (standard.against == Against::computer) {
    result.error_ppm =
        live::count_samples(test.receiving_radios(), test.duration_s.value_or(kCountS), observer.say, stop);
  } else {
    test.gains.merge(level_by_beacon(standard.beacon_dbm, test, observer, stop, result));
  }
  if (!radio) return result;

  const hw::UtcTime now = std::chrono::floor<std::chrono::seconds>(hw::utc_at(hw::host_s()));
  if (result.error_ppm) take_clock(*radio, now, result);
  for (const auto& [band, level] : result.full_scale_dbm) {
    const std::string name(info(band).file_name);
    result.stored->add(
        {name,
         hw::to_string(live::receive_gains(test.receiving_radios(), *radio, *result.stored, name)),
         {level.value, level.uncertainty},
         0,
         0,
         now});
  }
  hw::save_calibration(*result.stored);
  return result;
}

}  // namespace bb
