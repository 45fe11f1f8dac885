// The worksheets on an antenna: its pattern, its radiated power, and what an open or a shorted one does.
#include <fmt/core.h>

#include <algorithm>

#include "app/model/number_text.h"
#include "app/worksheets/form.h"
#include "app/worksheets/parts.h"
#include "blocks/dsp/signal.h"

namespace bb {
namespace antennas {

/// What differs from one reading to the next.
constexpr double kEachReadingDb = 0.2;

/// The directions in which a pattern is read.
struct Grid {
  int first_elevation_deg;
  int last_elevation_deg;
  int elevation_step_deg;
  int azimuth_step_deg;
  Band band;
  /// Its results are gains, and not radiated powers.
  bool is_of_gain;

  std::vector<int> elevations_deg() const {
    std::vector<int> all;
    for (int deg = first_elevation_deg; deg <= last_elevation_deg; deg += elevation_step_deg)
      all.push_back(deg);
    return all;
  }
  std::vector<std::string> keys_at(int elevation_deg) const {
    std::vector<std::string> keys;
    for (int deg = 0; deg < 360; deg += azimuth_step_deg)
      keys.push_back(fmt::format("e{}a{}", elevation_deg, deg));
    return keys;
  }
};

constexpr Grid kSatellite = {10, 50, 10, 30, Band::satellite, true};
constexpr Grid kHomer = {5, 20, 5, 30, Band::homer, true};
/// T.018 Table 2.5 gives the elevations, and no azimuths.
constexpr Grid kEirp = {10, 85, 5, 90, Band::satellite, false};

std::vector<FormLine> lines_of(const Grid& grid, std::string_view polarisation) {
  using enum FormLine::Kind;
  std::vector<FormLine> lines = {
      {"distance_m", phrase("Distance to the search antenna, m"), number, 1, 1000, 10},
      {"antenna_gain_db", phrase("Gain of the search antenna, dBi"), number, -50, 50, 0},
      {"cable_loss_db", phrase("Loss of its cable, dB"), number, -50, 200, 0},
      uncertainty_line()};
  if (grid.is_of_gain)
    lines.push_back({"power_dbm", phrase("Power into the beacon's antenna, dBm"), number, -30, 60});
  lines.push_back(line_for(polarisation));
  for (const int elevation_deg : grid.elevations_deg()) {
    for (int azimuth_deg = 0; const std::string& key : grid.keys_at(elevation_deg)) {
      lines.push_back({key,
                       phrase("Reading at {}° elevation and {}° azimuth, dBm", elevation_deg, azimuth_deg),
                       two_levels, -200, 100});
      azimuth_deg += grid.azimuth_step_deg;
    }
  }
  return lines;
}

/// The radio tests subtract one part's square from the other's, by a slip.
std::optional<Measurement> result_at(const Form& form, const Grid& grid, const std::string& key) {
  const auto reading_dbm = form.level_dbm(key);
  const auto fed_dbm = grid.is_of_gain ? form.number("power_dbm") : 0;
  if (!reading_dbm || !fed_dbm) return std::nullopt;
  const double path_db = to_db(
      square(2 * kTwoPi * *form.number("distance_m") * info(grid.band).center_hz / kLightMetresPerSecond));
  return Measurement{
      *reading_dbm - *form.number("antenna_gain_db") + *form.number("cable_loss_db") + path_db - *fed_dbm,
      form.uncertainty_db()}
      .widened(kEachReadingDb);
}

template <const Grid& kGrid>
Phrase shown_result(const Worksheet& sheet, const FormLine& line) {
  const auto result =
      line.kind == FormLine::Kind::two_levels ? result_at(Form(sheet), kGrid, line.key) : std::nullopt;
  return result ? verbatim(to_string(*result, kGrid.is_of_gain ? "dBi" : "dBm")) : Phrase();
}

/// The part of the directions below this elevation that lie within their bounds, from those that surely do to
/// those that may.
Check check_share(const Form& form, const Grid& grid, std::string_view id, int below_deg,
                  Limit (*bounds_at)(int elevation_deg)) {
  std::map<Verdict, double> counts;
  double all = 0;
  for (const int elevation_deg : grid.elevations_deg()) {
    for (const std::string& key :
         elevation_deg < below_deg ? grid.keys_at(elevation_deg) : std::vector<std::string>()) {
      const auto result = result_at(form, grid, key);
      ++counts[result ? judge(bounds_at(elevation_deg), *result).verdict : Verdict::not_observed];
      ++all;
    }
  }
  const Limit& limit = limit_for(id);
  const double least = counts[Verdict::pass] / all;
  const double most = (all - counts[Verdict::fail]) / all;
  if (counts[Verdict::not_observed] > 0 && most >= limit.low) return not_filled_in(limit);
  // By the counts themselves, since 54 of 60 is exactly on the limit.
  Check check{limit,
              least >= limit.low ? Verdict::pass
              : most < limit.low ? Verdict::fail
                                 : Verdict::inconclusive,
              Measurement::between(least, most)};
  return check.because(phrase("{} of {} passed.", counts[Verdict::pass], all));
}

/// At each elevation, between the highest reading and the lowest but `spared`.
Check check_spread(const Form& form, const Grid& grid, std::string_view id, size_t spared) {
  const Limit& limit = limit_for(id);
  Checks findings;
  for (const int elevation_deg : grid.elevations_deg()) {
    std::vector<double> readings_dbm;
    for (const std::string& key : grid.keys_at(elevation_deg)) {
      if (const auto reading_dbm = form.level_dbm(key)) readings_dbm.push_back(*reading_dbm);
    }
    std::ranges::sort(readings_dbm);
    findings.push_back(
        readings_dbm.size() < grid.keys_at(elevation_deg).size()
            ? not_filled_in(limit)
            : judge(limit, Measurement{readings_dbm.back() - readings_dbm[spared], kEachReadingDb}.widened(
                               kEachReadingDb))
                  .because(phrase("That is at {}° elevation.", elevation_deg)));
  }
  return worst(findings);
}

Checks satellite_checks(const Worksheet& sheet) {
  const Form form(sheet);
  return {check_share(form, kSatellite, "antenna.gain_share", 90,
                      [](int) { return Limit{.low = -3, .high = 4}; }),
          check_spread(form, kSatellite, "antenna.azimuth_spread", 0), form.check("antenna.polarisation")};
}

Checks homer_checks(const Worksheet& sheet) {
  const Form form(sheet);
  return {check_spread(form, kHomer, "antenna.homer_spread", 1), form.check("antenna.vertical")};
}

Checks eirp_checks(const Worksheet& sheet) {
  const Form form(sheet);
  const auto bounds_at = [](int elevation_deg) {
    return Limit{.low = elevation_deg <= 60 ? 34.0 : 33.0, .high = elevation_deg <= 50 ? 45.0 : 44.0};
  };
  return {check_share(form, kEirp, "antenna.eirp_share", 90, bounds_at),
          check_share(form, kEirp, "antenna.low_eirp_share", 55, bounds_at),
          form.check("antenna.polarisation")};
}

Checks mismatch_checks(const Worksheet& sheet) {
  const Form form(sheet);
  Checks checks = form.answers("antenna.");
  const Limit& limit = limit_for("antenna.power_change");
  const auto before_dbm = form.number("before_dbm");
  const auto after_dbm = form.number("after_dbm");
  checks.push_back(
      before_dbm && after_dbm
          ? by_our_own_limit(
                judge(limit, Measurement{*after_dbm - *before_dbm, kEachReadingDb}.widened(kEachReadingDb)))
          : not_filled_in(limit));
  return checks;
}

}  // namespace antennas

std::vector<WorksheetKind> antenna_forms() {
  using namespace antennas;
  const Phrase reading = phrase(
      "Keep the search antenna at one distance. Type its vertical reading, or that and its horizontal one "
      "with a stroke between them, as in -20.5/-31.");
  const Phrase grounded = sentences({phrase("In an anechoic room, stand the beacon up to its water line in a "
                                            "ground plane of 125 cm radius, 75 cm above the floor."),
                                     reading});
  return {
      {"antenna-406",
       phrase("406 MHz antenna's pattern"),
       grounded,
       0,
       {},
       satellite_checks,
       lines_of(kSatellite, "antenna.polarisation"),
       shown_result<kSatellite>},
      {"antenna-121",
       phrase("121.5 MHz antenna's pattern"),
       grounded,
       0,
       {},
       homer_checks,
       lines_of(kHomer, "antenna.vertical"),
       shown_result<kHomer>},
      {"eirp-second-generation",
       phrase("Second-generation radiated power"),
       sentences(
           {phrase(
                "Stand the beacon as it is to be used, and read the level of its bursts in each direction."),
            reading}),
       0,
       {},
       eirp_checks,
       lines_of(kEirp, "antenna.polarisation"),
       shown_result<kEirp>},
      {"open-short",
       phrase("Open and shorted antenna"),
       phrase("In a shielded room, measure the power. Let the unit send for 5 minutes with its antenna "
              "terminal open. When it has cooled, let it send for 5 minutes with the terminal shorted. Then "
              "measure the power again in the same way."),
       0,
       {},
       mismatch_checks,
       {{"before_dbm", phrase("Power before, dBm")},
        line_for("antenna.open"),
        line_for("antenna.short"),
        {"after_dbm", phrase("Power afterwards, dBm")}}}};
}

}  // namespace bb
