// Whole self-tests through a modelled radio that has never been calibrated, for their verdicts.
#pragma once

#include "app/checks/report.h"
#include "blocks/messages/beacon_message.h"

namespace bb::test {

struct Verdicts {
  Report self_test;
  Verdict annual = Verdict::not_observed;
};

/// A lawful beacon with quirks, anywhere in the inner four fifths of its tolerances, at 70 to 100 dB-Hz. The
/// radio's flaws are drawn over 10 dB either way, and in every third test a hand moves.
Verdicts judge_good_beacon(Generation generation, std::string_view model, uint64_t seed);

/// The checks whose limit judge_first_generation() can put a beacon beyond.
inline constexpr std::array<std::string_view, 8> kSpoilable = {
    "fgb.phase_pos_rad", "fgb.phase_neg_rad",  "fgb.rise_s",          "fgb.fall_s",
    "fgb.bit_rate_hz",   "homer.sweep_low_hz", "homer.sweep_high_hz", "homer.sweep_rate_hz"};

/// At 85 dB-Hz and the model's usual flaws. The beacon is nominal, but a tenth beyond a limit of this check
/// if one is named: the upper and the lower in turn.
Report judge_first_generation(std::string_view spoiled, std::string_view model, uint64_t seed);

}  // namespace bb::test
