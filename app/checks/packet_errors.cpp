#include "app/checks/packet_errors.h"

#include <fmt/core.h>

#include "blocks/dsp/signal.h"

namespace bb {
namespace {

/// Wilson's 95 % interval for the part that is lost.
Measurement lost_part(PacketCount count) {
  constexpr double kZ = 1.96;
  const double n = count.sent;
  const double lost = n - count.heard;
  return Measurement{lost + square(kZ) / 2, kZ * std::sqrt(lost * count.heard / n + square(kZ) / 4)}.scaled(
      1 / (n + square(kZ)));
}

}  // namespace

Check judge_packets(const PacketCase& which, const PacketTally& tally, double noise_dbc) {
  const Limit& limit = which.limit();
  if (tally.harder.sent == 0 || tally.easier.sent == 0)
    return not_observed(limit, "The test ended before this was sent.");
  const Measurement harder = lost_part(tally.harder);
  const Measurement easier = lost_part(tally.easier);
  Check check = judge(limit, Measurement::between(std::min(harder.low(), easier.low()),
                                                  std::max(harder.high(), easier.high())));
  if (check.verdict == Verdict::inconclusive)
    check.because("More --packets, or a closer --output-dbm, would narrow it.");
  check.because(fmt::format(
      "It gave {} of {} at the harder end of the level's uncertainty, and {} of {} at the easier.",
      tally.harder.heard, tally.harder.sent, tally.easier.heard, tally.easier.sent));
  if (check.verdict != Verdict::fail) return check;
  if (3 * tally.pilots.heard < 2 * tally.pilots.sent)
    return not_observed(
        limit,
        "Even plain, strong packets did not come out of it; check the cables, --unit-nmea and --baud.");
  constexpr double kNeededDb = 13;
  const bool is_own_noise =
      which.interferer_offset_hz != 0 && *which.interferer_dbm + noise_dbc > which.wanted_dbm - kNeededDb;
  if (!tally.was_disturbed && !is_own_noise) return check;
  check.verdict = Verdict::inconclusive;
  return check.because(is_own_noise ? "The transmitter's own noise may be to blame; if it is below -83 dBc "
                                      "in the next channel, say so with --transmitter-noise-dbc."
                                    : "The transmitter was late; close other programs, and repeat.");
}

Check judge_channels(const PacketCase& which, std::array<PacketTally, 2> tallies, double noise_dbc) {
  // Either channel's pilots show that the output is being read.
  const PacketCount pilots = tallies[tallies[1].pilots.heard > tallies[0].pilots.heard ? 1 : 0].pilots;
  Checks findings;
  for (PacketTally& tally : tallies) {
    tally.pilots = pilots;
    findings.push_back(judge_packets(which, tally, noise_dbc)
                           .because(fmt::format("That is on AIS {}.", findings.size() + 1)));
  }
  return worst(findings);
}

}  // namespace bb
