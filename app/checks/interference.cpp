#include "app/checks/interference.h"

#include <algorithm>

#include "app/checks/packet_errors.h"
#include "app/model/named.h"

namespace bb {
namespace {

constexpr double kWantedHz[] = {ais::kChannelAHz, ais::kChannelBHz};

/// The noise that an interferer may put into the wanted channel, in dBc, before it loses packets by itself.
double harmless_noise_dbc(const InterferencePoint& point) {
  constexpr double kNeededDb = 13;
  return kInterferedDbm - kNeededDb - point.level_dbm;
}

Check judge_point(const Limit& limit, const InterferenceTally& reading, PacketCount pilots,
                  const PacketReadings& readings) {
  const InterferencePoint& point = reading.point;
  if (!reading.obstacle.empty())
    return not_observed(limit,
                        phrase("{:.4f} MHz was left out: {}.", point.frequency_hz / 1e6, reading.obstacle));
  PacketTally tally = reading.tally;
  tally.pilots = pilots;
  Check check = judge_tally(limit, tally);
  if (!check.value) return check;
  check.because(phrase("That is on AIS {}, with the interferer at {:.4f} MHz.", point.side + 1,
                       point.frequency_hz / 1e6));
  check.figures = {{"wanted_hz", kWantedHz[point.side]}, {"interferer_hz", point.frequency_hz}};
  if (check.verdict == Verdict::pass && reading.had_gap)
    check.in_doubt(phrase("The interferer had gaps; close other programs, and repeat."));
  if (check.verdict != Verdict::fail) return check;
  // Noise can only lose packets, so it casts no doubt on a pass.
  const auto blame = [&](Setting noise) {
    check.in_doubt(
        phrase("The interferer's own noise may be to blame; if it is below {:.0f} dBc in the wanted "
               "channel, say so with {}.",
               harmless_noise_dbc(point), noise));
  };
  if (readings.interferer_noise_dbc > harmless_noise_dbc(point)) blame(setting::kInterfererNoise);
  if (point.carrier_offset_hz != 0 && readings.noise_dbc > harmless_noise_dbc(point))
    blame(setting::kTransmitterNoise);
  return check;
}

}  // namespace

std::vector<InterferencePoint> response_points(const ResponseHints& hints) {
  std::vector<InterferencePoint> points;
  for (size_t side = 0; side < 2; ++side) {
    const double wanted_hz = kWantedHz[side];
    std::vector<double> tried_hz = hints.stated_hz;
    if (const auto if_hz = hints.first_if_hz) {
      tried_hz.push_back(*if_hz);
      // The oscillator may lie on either side: the image, the half-IF, and the mixing with its harmonics.
      for (const double sense : {-1, 1}) {
        tried_hz.insert(tried_hz.end(), {wanted_hz + 2 * sense * *if_hz, wanted_hz + sense * *if_hz / 2});
        for (const double harmonic : {2, 3, 4}) {
          const double lo_hz = harmonic * (wanted_hz + sense * *if_hz);
          tried_hz.insert(tried_hz.end(), {lo_hz - *if_hz, lo_hz + *if_hz});
        }
      }
    }
    std::ranges::sort(tried_hz);
    tried_hz.erase(std::unique(tried_hz.begin(), tried_hz.end()), tried_hz.end());
    for (const double frequency_hz : tried_hz) {
      // Any nearer is the adjacent channel's case.
      if (frequency_hz > 0 && std::abs(frequency_hz - wanted_hz) >= 50e3)
        points.push_back({side, frequency_hz, -31});
    }
  }
  return points;
}

/// Below AIS 1 and above AIS 2, since the other way the carrier would lie on the other AIS channel.
std::vector<InterferencePoint> intermodulation_points(const ResponseHints& /*hints*/) {
  return {{0, kWantedHz[0] - 100e3, -36, false, -50e3}, {1, kWantedHz[1] + 100e3, -36, false, 50e3}};
}

std::vector<InterferencePoint> blocking_points(const ResponseHints& /*hints*/) {
  std::vector<InterferencePoint> points;
  for (const double offset_mhz : {-10.0, -5.0, -2.0, -1.0, -0.5, 0.5, 1.0, 2.0, 5.0, 10.0}) {
    const double level_dbm = std::abs(offset_mhz) < 5 ? -23 : -15;
    points.insert(points.end(), {{0, kWantedHz[0] + 1e6 * offset_mhz, level_dbm, true},
                                 {1, kWantedHz[1] + 1e6 * offset_mhz, level_dbm, true}});
  }
  return points;
}

void add_interference_checks(const PacketReadings& readings, Checks& checks) {
  for (const InterferenceRun& run : readings.interference) {
    const Limit& limit = limit_for("packet_error." + run.name);
    Checks findings;
    if (!run.obstacle.empty()) findings.push_back(not_observed(limit, run.obstacle));
    for (const InterferenceTally& reading : run.tallies)
      findings.push_back(judge_point(limit, reading, run.pilots, readings));
    Check& check = checks.emplace_back(worst(findings));
    check.is_required = run.is_required;
    if (run.tallies.empty()) continue;
    check.because(phrase("It passed at {} of {} settings of the interferer; no other frequency was searched.",
                         std::ranges::count(findings, Verdict::pass, &Check::verdict), run.tallies.size()));
  }
}

bool is_packet_case(std::string_view name) {
  return std::ranges::count(kPacketCases, name, &PacketCase::name) > 0 ||
         std::ranges::count(kInterferenceCases, name, &InterferenceCase::name) > 0;
}

std::string packet_case_names() { return names_of(kPacketCases) + ", " + names_of(kInterferenceCases); }

}  // namespace bb
