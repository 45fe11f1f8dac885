#include "tests/support/trials.h"

#include "app/model/radio_error.h"
#include "blocks/ais/gmsk.h"
#include "blocks/ais/modulator.h"
#include "blocks/ais/receiver.h"
#include "blocks/fgb/modulator.h"
#include "blocks/fgb/receiver.h"
#include "blocks/homer/modulator.h"
#include "blocks/homer/receiver.h"
#include "blocks/sgb/modulator.h"
#include "blocks/sgb/receiver.h"
#include "blocks/stream/event_sorter.h"
#include "tests/support/bench.h"
#include "tests/support/modelled_radio.h"
#include "tests/support/quirks.h"

namespace bb::test {
namespace {

struct Setup {
  Transmission transmission;
  ReceiverMaker make = nullptr;
  double center_hz = 0;
  double duration_s = 0;
  Bits bits;
  std::map<Quantity, double> truth;
  std::optional<fgb::Modulation> first;
};

Setup fgb_setup(Random& r, bool nominal) {
  const fgb::Modulation m =
      nominal ? fgb::Modulation{}
              : fgb::Modulation{r.between(0.155, 0.165), r.between(388, 412),      r.between(0.8, 1.35),
                                -r.between(0.8, 1.35),   r.between(40e-6, 320e-6), r.between(40e-6, 320e-6),
                                r.between(-0.08, 0.08),  r.between(0.3e-3, 7e-3)};
  const Bits bits = random_fgb_message(r);
  const Placement at = {.t_s = r.between(0.25, 0.35),
                        .phase_rad = r.between(0, kTwoPi),
                        .drift_hz_per_s = nominal ? 0 : r.between(-2, 2)};
  const double frequency_hz = r.between(406.02e6, 406.08e6);
  const double length_s = m.carrier_s + 144 / m.bit_rate_hz;
  return {{fgb::modulate(bits, m), frequency_hz, at},
          fgb::make_receiver,
          406.05e6,
          1.1,
          bits,
          {{Quantity::frequency_hz, frequency_hz + at.drift_hz_per_s * length_s / 2},
           {Quantity::phase_pos_rad, m.phase_pos_rad},
           {Quantity::phase_neg_rad, m.phase_neg_rad},
           {Quantity::rise_s, m.rise_s},
           {Quantity::fall_s, m.fall_s},
           {Quantity::symmetry, std::abs(m.symmetry)},
           {Quantity::bit_rate_hz, m.bit_rate_hz},
           {Quantity::carrier_s, m.carrier_s},
           {Quantity::length_s, length_s},
           {Quantity::power_rise_s, m.power_rise_s},
           {Quantity::power_dbfs, to_db(square(at.amplitude))}},
          m};
}

Setup sgb_setup(Random& r, bool nominal) {
  sgb::Modulation m = {r.coin(), r.one_of({sgb::PulseShape::half_sine, sgb::PulseShape::root_raised_cosine}),
                       sgb::kChipRateHz + r.between(-0.8, 0.8)};
  if (!nominal) {
    m = {m.self_test,
         m.pulse,
         sgb::kChipRateHz + r.between(-1.5, 1.5),
         r.between(-1, 1),
         r.between(0.46, 0.54),
         r.between(0.8, 1.2),
         r.between(0, 0.05),
         r.between(0.1e-3, 0.7e-3),
         r.between(0.1e-3, 0.7e-3)};
  }
  const Bits bits = random_sgb_message(r);
  // The modulator leaves room for its peaks, and the level is to be that of the mean power.
  const double scale = (m.pulse == sgb::PulseShape::half_sine ? 1 : 0.75) / std::max(1.0, m.iq_ratio) *
                       std::sqrt((1 + square(m.iq_ratio)) / 2);
  const Placement at = {
      .t_s = r.between(0.2, 0.3), .amplitude = 0.5 / scale, .phase_rad = r.between(0, kTwoPi)};
  const double frequency_hz = sgb::kCarrierHz + r.between(-9000, 9000);
  const PowerEnvelope ramps(0, m.power_rise_s, m.power_fall_s);
  return {{sgb::modulate(bits, m), frequency_hz, at},
          sgb::make_receiver,
          sgb::kCarrierHz,
          1.4,
          bits,
          {{Quantity::frequency_hz, frequency_hz},
           {Quantity::chip_rate_hz, m.chip_rate_hz},
           {Quantity::chip_drift_hz_per_s, m.chip_drift_hz_per_s},
           {Quantity::preamble_chip_rate_hz, m.chip_rate_hz - m.chip_drift_hz_per_s * 5 / 12},
           {Quantity::preamble_chip_drift_hz_per_s, m.chip_drift_hz_per_s},
           {Quantity::iq_offset_chips, m.iq_offset_chips},
           {Quantity::iq_ratio, m.iq_ratio},
           {Quantity::evm, m.evm},
           {Quantity::short_term, 0},
           {Quantity::length_s, (sgb::kChips + 0.5) / m.chip_rate_hz + ramps.begin_s() - ramps.end_s()},
           {Quantity::power_rise_s, m.power_rise_s},
           {Quantity::power_fall_s, m.power_fall_s},
           {Quantity::power_dbfs, to_db(0.25)}}};
}

Setup homer_setup(Random& r, bool nominal) {
  const double low_hz = r.between(260, 700);
  const double high_hz = low_hz + r.between(550, 1100);
  const bool up = r.coin();
  const homer::Modulation m =
      nominal ? homer::Modulation{}
              : homer::Modulation{up ? low_hz : high_hz,    up ? high_hz : low_hz, r.between(1.7, 4.5),
                                  r.between(0, 0.5),        r.between(0.28, 0.6),  r.between(0.7, 0.99),
                                  r.between(110e-6, 150e-6)};
  const double frequency_hz = 121.5e6 + r.between(-8000, 8000);
  const double begin_s = r.between(0.1, 0.5);
  return {{homer::modulate(begin_s, begin_s + 1.9, m),
           frequency_hz,
           {.amplitude = 0.5 / std::sqrt(m.duty), .phase_rad = r.between(0, kTwoPi)}},
          homer::make_receiver,
          121.5e6,
          2.6,
          {},
          {{Quantity::frequency_hz, frequency_hz},
           {Quantity::sweep_low_hz, low_hz},
           {Quantity::sweep_high_hz, high_hz},
           {Quantity::sweep_rate_hz, m.sweep_rate_hz},
           {Quantity::modulation_duty, m.duty},
           {Quantity::modulation_factor, m.factor},
           {Quantity::length_s, 1.9},
           {Quantity::power_dbfs, to_db(0.25 / m.duty)}}};
}

Setup ais_setup(Random& r, bool nominal) {
  const ais::Modulation m =
      nominal ? ais::Modulation{} : ais::Modulation{r.between(2050, 2750), r.between(0.32, 0.5)};
  const Bits bits = random_ais_message(r);
  const ais::Levels levels = ais::frame_levels(bits);
  const double channel_hz = r.one_of({ais::kChannelAHz, ais::kChannelBHz});
  const double frequency_hz = channel_hz + r.between(-1, 1) * (nominal ? 500 : 1500);
  const Placement at = {.t_s = r.between(0.05, 0.06), .phase_rad = r.between(0, kTwoPi)};
  const Waveform waveform = ais::modulate(levels, m);
  // The half-power points lie half a ramp in from its ends.
  const double length_s = waveform.end_s - waveform.begin_s -
                          m.ramp_s / (raised_cosine_inverse(0.9) - raised_cosine_inverse(0.1));
  return {{waveform, frequency_hz, at},
          ais::make_receiver,
          162e6,
          0.14,
          bits,
          {{Quantity::frequency_hz, frequency_hz},
           {Quantity::slot_time_s, at.t_s},
           {Quantity::deviation_hz, m.deviation_hz},
           {Quantity::alternating_deviation_hz, m.deviation_hz * ais::alternating_deviation_ratio(m.bt)},
           {Quantity::length_s, length_s},
           {Quantity::power_dbfs, to_db(0.25)}}};
}

Setup setup_of(EventType type, Random& random, bool nominal) {
  return (type == EventType::fgb   ? fgb_setup
          : type == EventType::sgb ? sgb_setup
          : type == EventType::ais ? ais_setup
                                   : homer_setup)(random, nominal);
}

Listener listener_for(const Setup& setup, Random& random, double cn0_dbhz, uint64_t seed) {
  return {"",
          setup.center_hz,
          random.one_of({192e3, 200e3, 240e3, 250e3}),
          setup.duration_s,
          noise_for(cn0_dbhz),
          seed};
}

Trial trial_of(const Setup& setup, const std::vector<Event>& events) {
  Trial trial{.truth = setup.truth};
  int right = 0;
  for (const Event& event : events) {
    if (!event.valid()) continue;
    const BeaconMessage* message = event.beacon();
    // Without its second field, a message is incomplete rather than wrong.
    const bool partial = message != nullptr && (message->second_field == SecondField::bad ||
                                                message->second_field == SecondField::missing);
    const Bits heard = message != nullptr       ? message->bits
                       : event.ais() != nullptr ? event.ais()->bits
                                                : Bits{};
    if (partial ? heard.slice(1, 106) != setup.bits.slice(1, 106) : heard != setup.bits) {
      ++trial.wrong;
    } else if (!partial && ++right == 1) {
      trial.event = event;
    }
  }
  if (right != 1) trial.event.reset();
  return trial;
}

void add_scores(const Trial& trial, std::map<Quantity, Score>& scores) {
  for (const auto& [name, truth] : trial.truth) {
    Score& score = scores[name];
    const auto measured = trial.event ? trial.event->measurement(name) : std::nullopt;
    score.missed += measured ? 0 : 1;
    if (!measured) continue;
    score.errors.push_back(std::abs(measured->value - truth));
    score.uncertainties.push_back(measured->uncertainty);
    score.held += score.errors.back() <= measured->uncertainty ? 1 : 0;
  }
}

/// The level in the samples, which the radio's ripple and compression have had their part in.
double level_through(const ModelledRadio& radio, const Setup& setup, double rate_hz) {
  const chamber::Impairment& front_end = radio.impairment();
  const double offset_hz = setup.transmission.frequency_hz - setup.center_hz * radio.clock_ratio();
  const double amplitude = std::sqrt(from_db(setup.truth.at(Quantity::power_dbfs)));
  double power = 0;
  for (const double side : {-1, 1})
    power += square(front_end.response(amplitude, offset_hz + side * 1500, rate_hz)) / 2;
  return to_db(power);
}

}  // namespace

Trial run_trial(EventType type, double cn0_dbhz, uint64_t seed, bool nominal) {
  Random random(seed * 1000 + static_cast<uint64_t>(cn0_dbhz));
  const Setup setup = setup_of(type, random, nominal);
  return trial_of(setup, hear(setup.make, {setup.transmission}, listener_for(setup, random, cn0_dbhz, seed)));
}

Trial run_narrow_trial(EventType type, double cn0_dbhz, uint64_t seed, bool skips_meter) {
  Random random(seed * 1000 + static_cast<uint64_t>(cn0_dbhz));
  const Setup setup = setup_of(type, random, true);
  Listener listener = listener_for(setup, random, cn0_dbhz, seed);
  listener.rate_hz = type == EventType::fgb ? 16e3 : 96e3;
  if (type == EventType::fgb)
    listener.center_hz = setup.transmission.frequency_hz + random.between(-5e3, 5e3);
  const ReceiverMaker only_reading = [](const Tuning& tuning, EventHandler on_event) {
    Tuning reading = tuning;
    reading.effort.only_reads = true;
    return sgb::make_receiver(reading, std::move(on_event));
  };
  return trial_of(setup, hear(skips_meter && type == EventType::sgb ? only_reading : setup.make,
                              {setup.transmission}, listener));
}

Trial run_radio_trial(EventType type, std::string_view model, uint64_t seed) {
  Random random(seed * 1000 + static_cast<uint64_t>(model[0]));
  Setup setup = setup_of(type, random, false);
  Waveform& waveform = setup.transmission.waveform;
  if (setup.first) waveform = ringing(setup.bits, *setup.first, random.between(0, 0.05));
  waveform = with_quirks(waveform, type, random);
  // Clear of full scale.
  constexpr double kBackOffDb = 4;
  setup.transmission.placement.amplitude /= std::sqrt(from_db(kBackOffDb));
  setup.truth[Quantity::power_dbfs] -= kBackOffDb;

  const double stated_ppm = seed % 2 == 0 ? 0.1 : hw::model_of(std::string(model)).clock_ppm;
  ModelledRadio radio(model, random, 10, 0.9 * stated_ppm);
  const Listener listener = listener_for(setup, random, random.between(70, 100) + kBackOffDb, seed);
  if (seed % 3 == 0) radio.flaws.hand_db = random.between(0.4, 3);
  setup.truth[Quantity::power_dbfs] = level_through(radio, setup, listener.rate_hz);
  if (setup.truth.contains(Quantity::slot_time_s)) setup.truth[Quantity::slot_time_s] *= radio.clock_ratio();
  if (radio.flaws.hand_db > 0) setup.truth.erase(Quantity::power_dbfs);
  const Signal signal = radio.record({setup.transmission}, listener);
  if (type == EventType::sgb && radio.flaws.hand_db == 0) {
    // It spreads over much of the ripple, so its level is read from the samples.
    const double t_s = setup.transmission.placement.t_s;
    setup.truth[Quantity::power_dbfs] =
        to_db(mean_power(signal.between(t_s + 0.01, t_s + 0.99)) - mean_power(signal.between(0, t_s - 0.01)));
  }
  // The sorter drops the mirror image.
  std::vector<Event> events;
  EventSorter sorter([&](Event event) { events.push_back(std::move(event)); });
  for (Event& event : receive_all(setup.make, signal, setup.center_hz)) sorter.add(std::move(event));
  sorter.release(1e9);
  Trial trial = trial_of(setup, events);
  if (!trial.event) return trial;
  add_reference_error(stated_ppm, *trial.event);
  add_tuning_error(radio.known.tuning_error_hz(setup.center_hz), *trial.event);
  // As its check does.
  if (const auto change = trial.event->measurement(Quantity::short_term))
    trial.event->measurements[Quantity::short_term] = change->widened(kFastWander);
  return trial;
}

std::vector<std::pair<Quantity, double>> accuracy_targets(EventType type) {
  switch (type) {
    case EventType::fgb:
      return {
          {Quantity::frequency_hz, 0.05},   {Quantity::phase_pos_rad, 0.01}, {Quantity::phase_neg_rad, 0.01},
          {Quantity::rise_s, 10e-6},        {Quantity::fall_s, 10e-6},       {Quantity::symmetry, 0.004},
          {Quantity::bit_rate_hz, 0.05},    {Quantity::carrier_s, 0.2e-3},   {Quantity::length_s, 0.2e-3},
          {Quantity::power_rise_s, 0.1e-3}, {Quantity::power_dbfs, 0}};
    case EventType::sgb:
      return {{Quantity::frequency_hz, 0.5},
              {Quantity::chip_rate_hz, 0.05},
              {Quantity::iq_offset_chips, 0.003},
              {Quantity::iq_ratio, 0.01},
              {Quantity::chip_drift_hz_per_s, 0},
              {Quantity::preamble_chip_rate_hz, 0},
              {Quantity::preamble_chip_drift_hz_per_s, 0},
              {Quantity::evm, 0},
              {Quantity::short_term, 0},
              {Quantity::length_s, 0},
              {Quantity::power_rise_s, 0},
              {Quantity::power_fall_s, 0},
              {Quantity::power_dbfs, 0}};
    case EventType::homer:
      return {{Quantity::frequency_hz, 1},       {Quantity::sweep_low_hz, 25},
              {Quantity::sweep_high_hz, 25},     {Quantity::sweep_rate_hz, 0.02},
              {Quantity::modulation_duty, 0.02}, {Quantity::modulation_factor, 0.02},
              {Quantity::length_s, 0},           {Quantity::power_dbfs, 0}};
    default:
      return {{Quantity::frequency_hz, 20}, {Quantity::slot_time_s, 20e-6},
              {Quantity::deviation_hz, 0},  {Quantity::alternating_deviation_hz, 0},
              {Quantity::length_s, 0},      {Quantity::power_dbfs, 0}};
  }
}

std::map<Quantity, Score> score_trials(EventType type, double cn0_dbhz, int trials) {
  std::map<Quantity, Score> scores;
  for (int seed = 1; seed <= trials; ++seed) add_scores(run_trial(type, cn0_dbhz, seed), scores);
  return scores;
}

std::map<Quantity, Score> score_radio_trials(EventType type, std::string_view model, int trials) {
  std::map<Quantity, Score> scores;
  for (int seed = 1; seed <= trials; ++seed) add_scores(run_radio_trial(type, model, seed), scores);
  return scores;
}

}  // namespace bb::test
