#include "app/bench/controls.h"

#include <algorithm>

#include "app/bench/test_description.h"
#include "app/checks/packet_errors.h"

namespace bb {
namespace {

using Choices = std::vector<Control::Choice>;

Choices sample_formats() {
  return {{"cu8", phrase("I and Q, 8 bits unsigned (RTL-SDR)")},
          {"cs8", phrase("I and Q, 8 bits signed (HackRF)")},
          {"cs16", phrase("I and Q, 16 bits")},
          {"cf32", phrase("I and Q, floating point")},
          {"iq", phrase("I and Q in a sound file")},
          {"audio", phrase("Audio from a receiver's discriminator")}};
}

Choices rule_sets() {
  Choices all;
  for (const Rules rules : {Rules::cospas_sarsat, Rules::epirb, Rules::radio_tests})
    all.push_back({name_of(rules), title_of(rules)});
  return all;
}

Choices packet_cases() {
  Choices all;
  for (const PacketCase& each : kPacketCases)
    all.push_back({each.name, looked_up(limit_for("packet_error." + std::string(each.name)).title)});
  for (const InterferenceCase& each : kInterferenceCases)
    all.push_back({each.name, looked_up(each.limit().title)});
  return all;
}

std::vector<Control> make_controls() {
  using enum Control::Kind;
  using namespace setting;
  const TestDescription usual;
  const Phrase automatic = phrase("automatic");
  const Phrase unset = phrase("not stated");
  const Phrase none = phrase("none");
  // clang-format off
  return {
      {kGain, gains, automatic, phrase("Leave it alone unless the signal is too weak or too strong. A HackRF's goes in steps of 2 dB."), {0, 76, "dB", 0, 16}},
      {kRate, number, automatic, phrase("A recording that does not state its own rate needs it."), {4, 250e3, "kS/s", 3, 2000, 1e3}},
      {kCenter, number, automatic, phrase("The frequency that a recording was tuned to, or at which a radio is to stay."), {0.01, 6000, "MHz", 6, 406.05, 1e6}},
      {kFormat, choice, automatic, phrase("How a recording that does not say so holds its samples."), {}, sample_formats()},
      {kDuration, number, phrase("as the plan needs"), phrase("The radio stops listening after this time."), {0.1, 1e7, "s", 1, 120}},
      {kMerge, tick, {}, phrase("The radio listens to one band at a time, and asks for a self-test for each.")},
      {kRecord, folder, none, phrase("What the radio hears is kept there, and can be judged again later.")},
      {kUdp, address, none, phrase("Each AIS message is also sent to a chart plotter at this network address.")},
      {kChangedAt, number, phrase("you are asked"), phrase("The time from the start of the test until a Class B unit's static data was changed."), {0, 1e6, "s", 0}},
      {kSwapIq, tick, {}, phrase("For a recording whose spectrum is mirrored.")},
      {kClockUncertainty, number, phrase("as calibrated"), phrase("How far the radio's clock may be off. State it only if you know it better than the calibration does."), {0, 1000, "ppm", 3, 1}},
      {kFullScale, band_levels, phrase("as calibrated"), phrase("The beacon's power that just fills the radio's input, with its uncertainty."), {-200, 200, "dBm", 1, 40}},

      {kExpectedId, text, unset, phrase("It has 15 or 23 digits. It also picks one beacon out of several.")},
      {kExpectedMmsi, number, unset, phrase("The ship's, or the AIS device's own."), {1, 999999999, "", 0, 431000000}},
      {kExpectedCallSign, text, unset, phrase("The ship's call sign, or the aircraft's registration.")},
      {kFitted, fitted, phrase("as the message or the history says"), phrase("A signal that is fitted must be heard. The history remembers this for each beacon.")},
      {kRules, choice, phrase("by the beacon's kind"), phrase("Whose limits the beacon is held to."), {}, rule_sets()},
      {kTruePosition, position, unset, phrase("Where the beacon really is. The positions that it sends are then judged.")},
      {kAntennaGain, level, phrase("any likely antenna"), phrase("It narrows the limits on a second-generation beacon's power."), {-20, 20, "dBi", 1, 0}},
      {kIsNew, tick, {}, phrase("A new beacon is held to a closer frequency than one in service.")},
      {kChannel, number, phrase("the nearest"), phrase("The channel of a first-generation beacon or of a small craft's radio."), {26, 406.1, "MHz", 4, 406.037, 1e6}},
      {kSwitchOn, number, unset, phrase("The time from the start of the test until the beacon was switched on."), {-1e6, 1e6, "s", 1}},
      {kCancelledAt, number, unset, phrase("The time from the start of the test until its alert was cancelled."), {-1e6, 1e6, "s", 1}},
      {kClockStability, number, phrase("as its accuracy"), phrase("How far the radio's clock may wander during the test."), {0, 1e6, "ppb", 2, 1}},
      {kCabled, tick, {}, phrase("No hand or reflection can then move its level, so more can be judged.")},
      {kCondition, choice, phrase("normal"), phrase("At an extreme of temperature or supply, some limits on AIS are wider."), {}, {{"normal", phrase("normal")}, {"extreme", phrase("extreme")}}},
      {kExpectedMorse, text, unset, phrase("Some countries require a letter after each 406 MHz burst. What is sent is compared with it.")},
      {kHomerGain, level, none, phrase("For a beacon on a cable: it turns the homer's power into the radiated one."), {-40, 20, "dBd", 1, 0}},
      {kPowerDifference, level, none, phrase("For a unit that was modified to send AIS test signals. Its maker states it."), {-20, 20, "dB", 1, 0}},
      {kAnalyser, level, unset, phrase("For a search for emissions: what an analyser finds in the ranges that the result lists as unheard."), {-200, 200, "dBm", 1, -60}},
      {kFeed, port, none, phrase("The serial port of the beacon's navigation input. The true position must be stated too.")},

      {kTransmitter, radio, none, phrase("The radio that gives a Class B unit its commands or its packets.")},
      {kTransmitterGain, number, phrase("the least"), phrase("Raise it only if the unit does not hear the transmitter."), {0, 90, "dB", 0, 0}},
      {kShielded, tick, {}, phrase("This is step 1, and Start is step 2. Nothing is sent without it.")},
      {kObserve, number, verbatim(usual.base_station.observe_s), phrase("How long the unit is left to itself before the commands."), {0, 86400, "s", 0, usual.base_station.observe_s}},
      {kUnitPort, port, none, phrase("Where the unit reports the messages that it has received.")},
      {kBaud, choice, verbatim(usual.packets.baud), phrase("The speed of that port."), {}, baud_rates()},
      {kOutputLevel, level, unset, phrase("The level at the unit when the transmitter is at full scale."), {-200, 200, "dBm", 1, -60}},
      {kPackets, number, verbatim(usual.packets.packets), phrase("How many are sent at each end of that level's uncertainty."), {10, 10000, "", 0, 1.0 * usual.packets.packets}},
      {kCases, choices, {}, phrase("With none ticked, all are run."), {}, packet_cases()},
      {kInterferer, radio, none, phrase("A second radio, which sends the strong signal for spurious response, intermodulation and blocking.")},
      {kInterfererGain, number, phrase("the least"), phrase("The gain at which that radio's level was measured."), {0, 90, "dB", 0, 0}},
      {kInterfererLevel, level, unset, phrase("The level at the unit when that radio is at full scale. About -8 dBm suits all three cases."), {-200, 200, "dBm", 1, -8}},
      {kGenerator, tick, {}, phrase("In place of a second radio. You are told each frequency and level, and confirm when it is set.")},
      {kInterfererNoise, number, verbatim(usual.packets.interferer.noise_dbc), phrase("How much of its power the interferer spills into the wanted channel."), {-200, 0, "dBc", 0, usual.packets.interferer.noise_dbc}},
      {kUnitIf, number, unset, phrase("From the unit's manual. The frequencies of its spurious responses follow from it."), {0.1, 300, "MHz", 4, 21.4, 1e6}},
      {kResponses, text, none, phrase("Any others that the maker names, with commas between them, such as 119.2 MHz.")},
      {kTransmitterNoise, number, verbatim(usual.packets.noise_dbc), phrase("How much of its power the transmitter spills into the next channel."), {-200, 0, "dBc", 0, usual.packets.noise_dbc}}};
  // clang-format on
}

}  // namespace

const Control& control_of(Setting setting) {
  static const std::vector<Control> controls = make_controls();
  const auto found = std::ranges::find(controls, setting, &Control::setting);
  if (found == controls.end())
    throw std::logic_error("there is no control for " + std::string(setting.option));
  return *found;
}

std::vector<Control::Choice> baud_rates() {
  Choices all;
  for (const char* rate : {"4800", "9600", "19200", "38400", "57600", "115200"})
    all.push_back({rate, verbatim(rate)});
  return all;
}

}  // namespace bb
