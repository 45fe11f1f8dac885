#include "app/emulator/faults.h"

#include <fmt/core.h>

#include <cmath>

#include "app/model/named.h"
#include "hw/input_error.h"
#include "hw/text.h"

namespace bb::emulator {
namespace {

void set_offset(Profile& p, double hz) { p.burst.offset_hz = hz; }
void set_drift(Profile& p, double hz_per_s) { p.misbehaviour.drift_hz_per_s = hz_per_s; }
void set_wrong_bits(Profile& p, double count) {
  p.misbehaviour.wrong_bits = static_cast<int>(std::lround(count));
}
void set_tail(Profile& p, double s) { p.burst.first.tail_s = p.burst.second.tail_s = s; }
void set_steady(Profile& p, double /*amount*/) { p.misbehaviour.steady_period = true; }

constexpr Fault::Showing kSelfTest = {"self-test", false};
constexpr Fault::Showing kPerformance = {"performance", true};
constexpr Fault::Showing kActive = {"active", true};

// The frequency errors are large enough to fail on a tester whose own reference may be 20 ppm off.
// clang-format off
constexpr Fault kFaults[] = {
    {"frequency-offset", N_("406 MHz is off its channel"), kSelfTest, Band::satellite,
     {"fgb.frequency_hz", "Hz off the channel", -21000, -25000, 25000, set_offset},
     {"sgb.frequency_hz", "Hz off the channel", -9600, -10000, 10000, set_offset}},
    {"frequency-drift", N_("406 MHz drifts"), kPerformance, Band::satellite,
     {"fgb.slope", "Hz a second, from switch-on", 0.05, -0.1, 0.1, set_drift},
     {"sgb.short_term", "Hz a second, within each burst", 40, -200, 200, set_drift}},
    {"phase", N_("Wrong phase modulation"), kSelfTest, Band::satellite,
     {"fgb.phase_pos_rad", "rad of phase deviation", 1.35, 0.5, 1.5,
      [](Profile& p, double rad) { p.burst.first.phase_pos_rad = rad; p.burst.first.phase_neg_rad = -rad; }},
     {"sgb.iq_offset_chips", "chip by which Q lags I", 0.56, -1, 1,
      [](Profile& p, double chips) { p.burst.second.iq_offset_chips = chips; }}},
    {"edges", N_("Slow edges"), kSelfTest, Band::satellite,
     {"fgb.rise_s", "s for each phase edge", 350e-6, 10e-6, 500e-6,
      [](Profile& p, double s) { p.burst.first.rise_s = p.burst.first.fall_s = s; }},
     {"sgb.power_rise_s", "s for the power to rise", 0.8e-3, 10e-6, 5e-3,
      [](Profile& p, double s) { p.burst.second.power_rise_s = s; }}},
    {"bit-rate", N_("Wrong bit rate"), kSelfTest, Band::satellite,
     {"fgb.bit_rate_hz", "bit/s", 405, 380, 420, [](Profile& p, double hz) { p.burst.first.bit_rate_hz = hz; }},
     {"sgb.chip_rate_hz", "chip/s", 38402, 38390, 38410,
      [](Profile& p, double hz) { p.burst.second.chip_rate_hz = hz; }}},
    {"bit-errors", N_("Wrong bits in the message"), kSelfTest, Band::satellite,
     {"fgb.message", "wrong bits in the first field", 2, 1, 20, set_wrong_bits},
     {"sgb.message", "wrong bits", 4, 1, 20, set_wrong_bits}},
    {"stuck-carrier", N_("The transmitter sticks on"), kSelfTest, Band::satellite,
     {"fgb.length_s", "s of carrier after a self-test's message", 8, 0.01, 60, set_tail},
     {"sgb.length_s", "s of signal after a self-test's message", 8, 0.01, 60, set_tail}},
    {"steady-period", N_("The period is not random"), kPerformance, Band::satellite,
     {"fgb.period", "the period is not randomised", 0, 0, 0, set_steady},
     {"sgb.period", "the period is not randomised", 0, 0, 0, set_steady}},
    {"collision", N_("AIS collides with 406 MHz"), kActive, Band::ais,
     {"interleave.collision", "AIS does not yield, and its first burst meets a 406 MHz one", 0, 0, 0,
      [](Profile& p, double) { p.misbehaviour.collides = true; }}},
    {"wrong-ais-id", N_("AIS gives a wrong Hex ID"), kSelfTest, Band::ais,
     {"ais.hex_id", "one digit of the Hex ID in message 14 is wrong", 0, 0, 0,
      [](Profile& p, double) { p.misbehaviour.wrong_ais_id = true; }}},
    {"missing-ais-pulses", N_("AIS messages are missing"), kActive, Band::ais,
     {"ais.sequence", "pulses missing from each burst", 2, 1, 7,
      [](Profile& p, double count) { p.misbehaviour.missing_pulses = static_cast<int>(std::lround(count)); }}},
    {"ais-frequency", N_("AIS is off its channel"), kSelfTest, Band::ais,
     {"ais.frequency_hz", "Hz off the channel", 3900, -4000, 4000, [](Profile& p, double hz) { p.ais.offset_hz = hz; }}},
    {"homer-gaps", N_("The homer falls silent"), kActive, Band::homer,
     {"homer.off_time", "s of silence in each 406 MHz period", 4, 0.1, 15,
      [](Profile& p, double s) { p.misbehaviour.homer_gap_s = s; }}},
    {"bad-sweep", N_("The homer's sweep is too narrow"), kSelfTest, Band::homer,
     {"homer.sweep_span_hz", "Hz swept, about 1000 Hz", 500, 300, 1600,
      [](Profile& p, double hz) {
        homer::Modulation& m = p.homer.modulation;
        const double half_hz = m.sweep_end_hz > m.sweep_start_hz ? hz / 2 : -hz / 2;
        m.sweep_start_hz = 1000 - half_hz;
        m.sweep_end_hz = 1000 + half_hz;
      }}},
    {"shallow-homer", N_("The homer's tone is too faint"), kSelfTest, Band::homer,
     {"homer.modulation_factor", "modulation factor", 0.6, 0.3, 1,
      [](Profile& p, double factor) { p.homer.modulation.factor = factor; }}},
    {"homer-frequency", N_("The homer is off 121.5 MHz"), kSelfTest, Band::homer,
     {"homer.frequency_hz", "Hz off 121.5 MHz", 9000, -10000, 10000,
      [](Profile& p, double hz) { p.homer.offset_hz = hz; }}},
};
// clang-format on

/// Why the scenario could not show the fault; empty if it can.
Phrase obstacle(const Fault& fault, const Scenario& scenario) {
  const bool is_active = scenario.may_activate();
  if (!scenario.profile.is_epirb()) return phrase("faults are an EPIRB's; change the profile instead");
  if (fault.band == Band::ais && !scenario.profile.ais.enabled) return phrase("this beacon has no AIS");
  if (fault.band == Band::homer && !scenario.profile.homer.enabled) return phrase("this beacon has no homer");
  if (fault.shown_by.needs_active && !is_active) return verbatim("it shows only with --mode active");
  if (fault.band == Band::homer && !is_active && !scenario.has_step(Action::self_test))
    return verbatim("a GNSS self-test sends no homer");
  const PositionProfile& position = scenario.profile.position;
  if (!is_active && !scenario.has_step(Action::self_test) && !position.start && position.nmea.empty() &&
      !scenario.profile.message)
    return verbatim("a GNSS self-test sends nothing without --position");
  if (fault.first.apply == set_tail && is_active)
    return verbatim("it would run into the next burst; give --mode self-test");
  return {};
}

}  // namespace

std::span<const Fault> faults() { return kFaults; }

void inject(const std::string& text, Scenario& scenario) {
  const auto refusal = [&](const std::string& cause) { return InputError("--fault " + text, cause); };
  const size_t equals = text.find('=');
  const Fault* fault = std::ranges::find(kFaults, text.substr(0, equals), &Fault::name);
  if (fault == std::end(kFaults)) throw refusal("there is no such fault; give one of " + names_of(kFaults));
  if (const Phrase cause = obstacle(*fault, scenario); !cause.empty())
    throw InputError(Setting{interned("--fault " + text), fault->title}, cause);
  const Fault::Form& form = fault->form(scenario.profile.generation);
  std::optional<double> amount = form.amount;
  if (equals != std::string::npos) {
    if (!form.has_amount()) throw refusal("this fault takes no amount");
    amount = hw::parse_hertz(text.substr(equals + 1));
    if (!amount || *amount < form.least || *amount > form.most)
      throw refusal(fmt::format("give {} to {} ({})", form.least, form.most, form.what));
  }
  form.apply(scenario.profile, *amount);
}

}  // namespace bb::emulator
