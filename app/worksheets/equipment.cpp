// The check lists of each kind of equipment, and the guided tests of a small craft's and a coast station's
// receiver.
#include "app/checks/packet_errors.h"
#include "app/worksheets/form.h"
#include "app/worksheets/parts.h"

namespace bb {
namespace equipment {

/// A stop-watch's, in a person's hand.
constexpr double kByHandS = 0.5;

Checks epirb_checks(const Worksheet& sheet) {
  Checks checks = Form(sheet).answers("epirb.");
  checks.insert(checks.begin(), {Form(sheet).check("epirb.activation_s", kByHandS),
                                 Form(sheet).check("epirb.drying_s", kByHandS)});
  return checks;
}

Check check_lost_calls(const Form& form) {
  const Limit& limit = limit_for("craft_receiver.lost_calls");
  const auto sent = form.number("calls_sent");
  const auto read = form.number("calls_read");
  if (!sent || !read) return not_filled_in(limit);
  if (*sent != std::floor(*sent) || *read != std::floor(*read))
    return not_observed(limit, phrase("A count of calls must be a whole number."));
  if (*read > *sent)
    return not_observed(limit, phrase("More calls were read than were sent; check the two counts."));
  Check check =
      judge(limit, lost_part({static_cast<int>(std::lround(*sent)), static_cast<int>(std::lround(*read))}));
  check.because(phrase("{} of {} were lost, and the value is the range of rates that could give that.",
                       *sent - *read, *sent));
  return check.verdict == Verdict::inconclusive
             ? check.because(phrase("More calls would narrow it; 400 without a loss pass."))
             : check;
}

Checks receiver_checks(const Worksheet& sheet) {
  // The step in which a generator is tuned by hand.
  constexpr double kTuningHz = 100;
  const Form form(sheet);
  const auto channel_mhz = form.number("channel_mhz");
  const Band band = band_near(1e6 * channel_mhz.value_or(0)).value_or(Band::ais);
  const unsigned traits = traits_of_band(band);
  const double doubt_db = form.uncertainty_db();
  const auto by_band = [&](std::string_view id, double uncertainty) {
    return is_craft(band)
               ? form.check(id, uncertainty, traits)
               : not_observed(limit_for(id),
                              phrase("The limit depends on the band; fill in a small-craft channel."));
  };
  return {check_lost_calls(form),
          form.check("craft_receiver.sinad", doubt_db),
          by_band("craft_receiver.pass_band", kTuningHz),
          by_band("craft_receiver.spurious_response", doubt_db),
          form.check("craft_receiver.adjacent", doubt_db),
          form.check("craft_receiver.adjacent_speech", doubt_db)};
}

Checks coast_checks(const Worksheet& sheet) {
  const Form form(sheet);
  Checks checks = form.answers("coast.");
  checks.push_back(form.check("coast.scan_s", *form.number("scan_uncertainty_s")));
  return checks;
}

}  // namespace equipment

std::vector<WorksheetKind> equipment_forms() {
  using enum FormLine::Kind;
  return {
      {"epirb-checks",
       phrase("EPIRB check list for type approval"),
       phrase("Keep the beacon in its chamber. Float it in water with 0.1 % of salt, and time its first "
              "flash. Then dry it, and time its last. For its searches, use a GNSS simulator that starts 25 "
              "minutes after switch-on, and "
              "then one that starts after 40. The last three lines rest on the maker's documents."),
       0,
       {},
       equipment::epirb_checks,
       {line_for("epirb.activation_s", 0, 3600), line_for("epirb.drying_s", 0, 3600),
        line_for("epirb.self_test_shown"), line_for("epirb.low_battery_shown"),
        line_for("epirb.shown_on_ais"), line_for("epirb.true_motion"), line_for("epirb.first_search"),
        line_for("epirb.later_search"), line_for("epirb.hdop"), line_for("epirb.receiver_report"),
        line_for("epirb.certificate")}},
      {"class-b-checks",
       phrase("Class B check list"),
       phrase("Watch the unit's indicators while it starts, while it cannot send, and while its antenna or "
              "its GNSS is disconnected. Have its maker show the cut-off."),
       0,
       {},
       [](const Worksheet& sheet) { return Form(sheet).answers("unit."); },
       {line_for("unit.power_shown"), line_for("unit.time_out_shown"), line_for("unit.error_shown"),
        line_for("unit.cut_off"), optional_line(line_for("unit.coast_station"))}},
      {"small-craft-receiver",
       phrase("Small-craft or coast receiver"),
       phrase("Work on a cable. 1: Send test calls, 70 % deep, at -93 dBm, from a generator or from the "
              "emulator's repeating preset, and count those that are read. 2: Read the SINAD of 1 kHz, 30 % "
              "deep, at that level. 3: Raise the calls by 6 dB, and find the two frequencies at which 1 % "
              "are lost again. 4: Tune from a third of the channel to three times it, and note the least "
              "rise of level at which calls are read there. 5: Send calls 3 dB above the sensitivity. Add a "
              "second generator 8 kHz higher (20 kHz on 150 MHz), with 400 Hz, 60 % deep, and note how much "
              "stronger it is when 1 % are lost, and for speech when the SINAD is 12 dB."),
       0,
       {},
       equipment::receiver_checks,
       {{"channel_mhz", phrase("Channel, MHz"), number, 26, 160},
        uncertainty_line(),
        {"calls_sent", phrase("Calls sent at -93 dBm"), number, 1, 1e6},
        {"calls_read", phrase("Calls that it read"), number, 0, 1e6},
        optional_line(line_for("craft_receiver.sinad", 0)),
        line_for("craft_receiver.pass_band", 0, 1e5),
        line_for("craft_receiver.spurious_response", 0),
        line_for("craft_receiver.adjacent", -50),
        optional_line(line_for("craft_receiver.adjacent_speech", -50))}},
      {"coast-station",
       phrase("Coast station's alarm and scan"),
       phrase("Take the station off watch, disconnect its antenna and its remote alarms, and work on a "
              "cable. Send it a test call. A real emergency call never goes to a radio here: if it tells the "
              "two apart, play a recording of one from a generator. Time its scan from the keying of its "
              "oscillator or its display, over ten rounds."),
       0,
       {},
       equipment::coast_checks,
       {line_for("coast.alarm"),
        line_for("coast.modes"),
        line_for("coast.answers"),
        optional_line(line_for("coast.scan_s", 0, 60)),
        {"scan_uncertainty_s", phrase("Uncertainty of that time, s"), number, 0, 10, 0.02}}}};
}

}  // namespace bb
