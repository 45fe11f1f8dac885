#include "app/checks/packet_errors.h"

#include "blocks/dsp/signal.h"

namespace bb {

Measurement lost_part(PacketCount count) {
  constexpr double kZ = 1.96;
  const double n = count.sent;
  const double lost = n - count.heard;
  return Measurement{lost + square(kZ) / 2, kZ * std::sqrt(lost * count.heard / n + square(kZ) / 4)}.scaled(
      1 / (n + square(kZ)));
}

std::pair<double, double> PacketCase::outputs_dbm(double uncertainty_db) const {
  constexpr double kLeastRoomDb = 3;
  const double strongest_dbm = std::max(wanted_dbm, interferer_dbm.value_or(-kNoBound));
  return {strongest_dbm + kLeastRoomDb + uncertainty_db, strongest_dbm + kMostRoomDb};
}

bool PacketCase::can_be_sent_from(Measurement output_dbm) const {
  const auto [least_dbm, most_dbm] = outputs_dbm(output_dbm.uncertainty);
  return output_dbm.value >= least_dbm && output_dbm.value <= most_dbm;
}

Check judge_tally(const Limit& limit, const PacketTally& tally) {
  if (tally.harder.sent == 0 || tally.easier.sent == 0)
    return not_observed(limit, phrase("The test ended before this was sent."));
  const Measurement harder = lost_part(tally.harder);
  const Measurement easier = lost_part(tally.easier);
  Check check = judge(limit, Measurement::between(std::min(harder.low(), easier.low()),
                                                  std::max(harder.high(), easier.high())));
  if (check.verdict == Verdict::inconclusive)
    check.because(
        phrase("More {}, or a closer {}, would narrow it.", setting::kPackets, setting::kOutputLevel));
  check.because(
      phrase("It gave {} of {} at the harder end of the level's uncertainty, and {} of {} at the easier.",
             tally.harder.heard, tally.harder.sent, tally.easier.heard, tally.easier.sent));
  if (check.verdict != Verdict::fail) return check;
  if (3 * tally.pilots.heard < 2 * tally.pilots.sent)
    return not_observed(
        limit, phrase("Even plain, strong packets did not come out of it; check the cables, {} and {}.",
                      setting::kUnitPort, setting::kBaud));
  if (!tally.was_disturbed) return check;
  return check.in_doubt(phrase("The transmitter was late; close other programs, and repeat."));
}

Check judge_packets(const PacketCase& which, const PacketTally& tally, double noise_dbc) {
  Check check = judge_tally(which.limit(), tally);
  constexpr double kNeededDb = 13;
  if (check.verdict != Verdict::fail || which.interferer_offset_hz == 0 ||
      *which.interferer_dbm + noise_dbc <= which.wanted_dbm - kNeededDb)
    return check;
  return check.in_doubt(
      phrase("The transmitter's own noise may be to blame; if it is below "
             "-83 dBc in the next channel, say so with {}.",
             setting::kTransmitterNoise));
}

Check judge_channels(const PacketCase& which, std::array<PacketTally, 2> tallies, double noise_dbc) {
  // Either channel's pilots show that the output is being read.
  const PacketCount pilots = tallies[tallies[1].pilots.heard > tallies[0].pilots.heard ? 1 : 0].pilots;
  Checks findings;
  for (PacketTally& tally : tallies) {
    tally.pilots = pilots;
    findings.push_back(
        judge_packets(which, tally, noise_dbc).because(phrase("That is on AIS {}.", findings.size() + 1)));
  }
  return worst(findings);
}

void add_packet_checks(const PacketReadings& readings, Checks& checks) {
  Checks sent;
  for (const PacketCase& which : kPacketCases) {
    const auto tallies = readings.tallies.find(which.name);
    if (tallies == readings.tallies.end()) continue;
    if (which.can_be_sent_from(readings.output_dbm)) {
      sent.push_back(judge_channels(which, tallies->second, readings.noise_dbc));
      continue;
    }
    const auto [least_dbm, most_dbm] = which.outputs_dbm(readings.output_dbm.uncertainty);
    checks.push_back(
        not_observed(which.limit(), phrase("It needs an attenuator that makes {} {:.0f} to {:.0f}.",
                                           setting::kOutputLevel, std::ceil(least_dbm), most_dbm)));
  }
  checks.insert(checks.end(), sent.begin(), sent.end());
}

}  // namespace bb
