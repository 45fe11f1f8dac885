// The homer's Morse: its tone, its timing, its place and its letter.
#include <algorithm>
#include <utility>

#include "app/checks/homer_timing.h"
#include "app/model/morse_code.h"

namespace bb {
namespace {

using homer::Part;

/// Between a dot and a dash.
constexpr double kLongestDotS = 0.22;

/// An AIS pulse may interrupt Morse (EPIRB 2.5 e), and so split an element or shave its edge.
bool is_interrupted(const Evidence& evidence, double t_s) {
  return any_within(evidence.pulses, about_homer(evidence, Band::ais, {t_s - 0.04, t_s + 0.04}));
}

Check check_placement(const Evidence& evidence, const std::vector<Part>& tones,
                      const std::vector<Part>& sweeps) {
  const Limit& limit = limit_for("homer.morse_placement");
  Checks findings;
  for (const Event* burst : evidence.bursts) {
    const Interval exact = {burst->end_s(), burst->end_s()};
    const Interval end = evidence.hops() ? exact : evidence.on_axis_of(Band::homer, exact, *burst);
    // The sweep that follows the burst is one of these.
    const auto first = std::ranges::lower_bound(sweeps, end.begin_s, {}, &Part::t_s);
    const auto last = std::ranges::lower_bound(sweeps, end.end_s, {}, &Part::t_s);
    // The homer may not have started yet.
    if (last == sweeps.end() || end.begin_s < evidence.stretches.front()->t_s - 3) continue;
    // No element is as short as the time that a hopping radio takes to come.
    const double from_s = end.begin_s + (evidence.hops() ? 0.08 : 0);
    if (!evidence.shares_time() || !evidence.heard(Band::homer, {from_s, last->t_s})) continue;
    const auto count_placed = [&](double after_s) {
      long count = 0;
      for (auto sweep = first; sweep <= last; ++sweep) {
        const auto tone = std::ranges::lower_bound(
            tones, sweep == first ? after_s : std::max(after_s, sweep[-1].t_s), {}, &Part::t_s);
        count += tone != tones.end() && tone->t_s < sweep->t_s ? 1 : 0;
      }
      return count;
    };
    // A tone that begins after the burst's latest start did not come before it.
    const bool placed = count_placed(std::max(end.begin_s, end.end_s - burst->duration_s)) > last - first;
    if (!placed && count_placed(end.begin_s) > 0) continue;
    findings.push_back(
        placed ? found(limit, Verdict::pass)
               : found(limit, Verdict::fail,
                       phrase("No Morse comes between the burst at {:.3f} s and the sweep.", burst->t_s))
                     .at(burst->t_s));
  }
  return findings.empty()
             ? not_observed(limit,
                            phrase("No 406 MHz burst was heard together with the homer that follows it."))
             : worst(findings);
}

/// The letters of one unbroken run of tones; nothing if their code is none.
std::optional<std::string> letters_of(std::span<const Part> tones) {
  // An AIS pulse breaks an element for less than this, and the space between two is longer.
  constexpr double kBreakS = 0.07;
  std::string letters;
  std::string code;
  for (size_t i = 0; i < tones.size(); ++i) {
    const double begin_s = tones[i].t_s;
    while (i + 1 < tones.size() && tones[i + 1].t_s - tones[i].end_s() < kBreakS) ++i;
    code += tones[i].end_s() - begin_s < kLongestDotS ? '.' : '-';
    if (i + 1 < tones.size() && tones[i + 1].t_s - tones[i].end_s() < kLongestDotS) continue;
    const auto letter = morse_character(std::exchange(code, {}));
    if (!letter) return std::nullopt;
    letters += *letter;
  }
  return letters;
}

Check check_letter(const Evidence& evidence, const std::vector<Part>& tones,
                   const std::vector<Part>& sweeps) {
  const Limit& limit = limit_for("homer.morse_letter");
  std::string wanted = evidence.options.expected_morse;
  Checks findings;
  for (auto first = tones.begin(); first != tones.end();) {
    const auto sweep = std::ranges::lower_bound(sweeps, first->t_s, {}, &Part::t_s);
    if (sweep == sweeps.end()) break;
    const std::span run(first, std::ranges::lower_bound(tones, sweep->t_s, {}, &Part::t_s));
    first += std::max<long>(1, std::ssize(run));
    if (run.empty()) continue;
    // Far enough back for an earlier element to have shown, unless the burst that it follows leaves no room
    // for one.
    double from_s = run.front().t_s - 0.5;
    for (const Event* burst : evidence.bursts) {
      if (burst->end_s() < run.front().t_s) from_s = std::max(from_s, burst->end_s() + 0.08);
    }
    if (!evidence.heard(Band::homer, {std::min(from_s, run.front().t_s), sweep->t_s})) continue;
    const std::optional<std::string> sent = letters_of(run);
    if (sent && wanted.empty()) wanted = *sent;
    const Interval for_pulses = about_homer(evidence, Band::ais, {from_s, sweep->t_s});
    if (sent != wanted && any_within(evidence.pulses, for_pulses)) continue;
    const bool may_be_cut = evidence.outfit.ais != Fit::absent && !evidence.heard(Band::ais, for_pulses);
    findings.push_back(
        (sent == wanted ? found(limit, Verdict::pass, phrase("It sends {}.", wanted))
         : may_be_cut
             ? not_observed(limit,
                            phrase("An AIS pulse may have cut the element; hear AIS at the same time."))
         : sent ? found(limit, Verdict::fail, phrase("It sends {}, not {}.", *sent, wanted))
                : found(limit, Verdict::fail, phrase("Its dots and dashes make no letter.")))
            .at(run.front().t_s));
  }
  if (std::ranges::count(findings, Verdict::pass, &Check::verdict) > 0)
    std::erase_if(findings, [](const Check& check) { return check.verdict == Verdict::not_observed; });
  Check check =
      findings.empty()
          ? not_observed(limit, phrase("No Morse was heard through to the sweep; listen for longer."))
          : worst(findings);
  if (!evidence.options.expected_morse.empty()) return check;
  return check
      .because(phrase("To compare it with the letter that is required, give {}.", setting::kExpectedMorse))
      .not_required();
}

}  // namespace

void add_morse_checks(const Evidence& evidence, Checks& checks) {
  const std::vector<Part> tones = parts_of(evidence, homer::Sound::tone);
  const std::vector<Part> sweeps = parts_of(evidence, homer::Sound::sweep);
  if (tones.empty() && !evidence.options.expected_morse.empty())
    checks.emplace_back(check_placement(evidence, tones, sweeps)).limit = limit_for("homer.morse_letter");
  if (tones.empty()) return;
  std::map<std::string_view, Checks> findings;
  const auto add = [&](std::string_view id, Measurement value, double t_s) {
    findings[id].push_back(judge(limit_for(id), value).at(t_s));
  };
  for (auto tone = tones.begin(); tone != tones.end(); ++tone) {
    add("homer.morse_tone_hz", tone->tone_hz, tone->t_s);
    const bool ends_cleanly = !is_interrupted(evidence, tone->end_s());
    if (!evidence.heard(Band::homer, {tone->t_s - 0.02, tone->end_s() + 0.02})) continue;
    if (ends_cleanly && !is_interrupted(evidence, tone->t_s)) {
      add(tone->duration_s < kLongestDotS ? "homer.morse_dot_s" : "homer.morse_dash_s",
          {tone->duration_s, 1.5 * tone->uncertainty_s}, tone->t_s);
    }
    const auto sweep = std::ranges::lower_bound(sweeps, tone->t_s, {}, &Part::t_s);
    const bool is_last = sweep != sweeps.end() && (tone + 1 == tones.end() || tone[1].t_s > sweep->t_s);
    if (is_last && ends_cleanly && !is_interrupted(evidence, sweep->t_s) &&
        evidence.heard(Band::homer, {tone->end_s(), sweep->t_s})) {
      add("homer.morse_space_s",
          {sweep->t_s - tone->end_s(), std::hypot(tone->uncertainty_s, sweep->uncertainty_s)}, tone->end_s());
    }
  }
  if (findings["homer.morse_space_s"].empty()) {
    findings["homer.morse_space_s"].push_back(
        not_observed(limit_for("homer.morse_space_s"),
                     phrase("No Morse was heard through to the sweep; listen for longer.")));
  }
  for (const auto& [id, each] : findings) {
    Check& check = checks.emplace_back(worst_of_many(each));
    if (check.verdict != Verdict::fail ||
        evidence.heard(Band::ais, about_homer(evidence, Band::ais, {*check.t_s, *check.t_s + 0.4})) ||
        id == "homer.morse_tone_hz")
      continue;
    check = not_observed(check.limit,
                         phrase("An AIS pulse may have cut the element; hear AIS at the same time."));
  }
  checks.insert(checks.end(),
                {check_placement(evidence, tones, sweeps), check_letter(evidence, tones, sweeps)});
}

}  // namespace bb
