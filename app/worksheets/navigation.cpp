// The worksheets on the chamber for GNSS tests, and on a beacon's external navigation input (EPIRB Annex B).
#include "app/model/number_text.h"
#include "app/worksheets/form.h"
#include "app/worksheets/parts.h"

namespace bb {
namespace navigation {

/// EPIRB B.4.3.3
std::optional<Measurement> chamber_gain_db(const Form& form) {
  const auto sent_dbm = form.number("sent_dbm");
  const auto received_dbm = form.number("received_dbm");
  const auto reference_db = form.number("reference_gain_db");
  if (!sent_dbm || !received_dbm || !reference_db) return std::nullopt;
  return Measurement{*received_dbm - *sent_dbm -
                         (*reference_db + *form.number("line_gain_db") + *form.number("polarisation_db")),
                     form.uncertainty_db()};
}

std::optional<Measurement> level_at_beacon_dbm(const Form& form) {
  const auto gain_db = chamber_gain_db(form);
  if (!gain_db) return std::nullopt;
  return gain_db->shifted(*form.number("scenario_dbm") + *form.number("port_gain_db") +
                          *form.number("amplifier_db"));
}

Phrase chamber_result(const Worksheet& sheet, const FormLine& line) {
  const Form form(sheet);
  const auto gain_db = chamber_gain_db(form);
  if (gain_db && line.key == "polarisation_db")
    return phrase("the chamber's gain is {}", to_string(*gain_db, "dB"));
  if (gain_db && line.key == "amplifier_db")
    return phrase("the beacon gets {}", to_string(*level_at_beacon_dbm(form), "dBm"));
  return {};
}

Checks chamber_checks(const Worksheet& sheet) {
  const Form form(sheet);
  Checks checks;
  for (const char* id :
       {"chamber.gnss_shielding", "chamber.406_shielding", "chamber.vhf_shielding", "chamber.reflection"})
    checks.push_back(form.check(id, form.uncertainty_db()));
  const Limit& limit = limit_for("chamber.level_error");
  const auto level_dbm = level_at_beacon_dbm(form);
  checks.push_back(level_dbm ? by_our_own_limit(judge(limit, level_dbm->shifted(-*form.number("wanted_dbm"))))
                             : not_filled_in(limit));
  return checks;
}

}  // namespace navigation

std::vector<WorksheetKind> navigation_forms() {
  using enum FormLine::Kind;
  return {
      {"gnss-chamber",
       phrase("GNSS chamber's calibration"),
       phrase("Measure the chamber's shielding. Then put a reference antenna in the beacon's place, feed the "
              "chamber's antenna with a carrier from a generator, and read its level. The polarisation term "
              "is 0 dB if the two antennas are alike, -3 dB for a linear reference and a circular beacon "
              "antenna, and +3 dB for the reverse. Change nothing afterwards."),
       0,
       {},
       navigation::chamber_checks,
       {uncertainty_line(),
        line_for("chamber.gnss_shielding", 0),
        line_for("chamber.406_shielding", 0),
        line_for("chamber.vhf_shielding", 0),
        line_for("chamber.reflection", 0),
        {"sent_dbm", phrase("Generator's level, dBm")},
        {"received_dbm", phrase("Level at the analyser, dBm")},
        {"reference_gain_db", phrase("Gain of the reference antenna, dBi"), number, -50, 50},
        {"line_gain_db", phrase("Gain of its cable, negative for a loss, dB"), number, -100, 100, 0},
        {"polarisation_db", phrase("Polarisation term, dB"), number, -3, 3, 0},
        {"scenario_dbm", phrase("Scenario's level at the simulator's usual port, dBm"), number, -200, 0,
         -130},
        {"port_gain_db", phrase("Gain of its high-power port, dB"), number, 0, 150, 0},
        {"amplifier_db", phrase("Gain of any amplifier or attenuator, dB"), number, -150, 150, 0},
        {"wanted_dbm", phrase("Level that the beacon is to get, dBm"), number, -200, 0, -130}},
       navigation::chamber_result},
      {"external-gnss",
       phrase("External GNSS input"),
       phrase("Keep the beacon's own receiver from the sky. Run the test of the position from the navigation "
              "input for each line that asks what it sends: with each kind of sentence alone, with the input "
              "shorted, with damaged sentences, and with an approved receiver while the beacon radiates."),
       0,
       {},
       [](const Worksheet& sheet) { return Form(sheet).answers("navigation."); },
       {line_for("navigation.receivers"), line_for("navigation.sentences"), line_for("navigation.port_fault"),
        line_for("navigation.bad_data"), line_for("navigation.real_receiver")}}};
}

}  // namespace bb
