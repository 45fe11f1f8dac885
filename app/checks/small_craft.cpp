#include "app/checks/small_craft.h"

#include <algorithm>

#include "app/checks/signal_checks.h"
#include "app/checks/test_signals.h"

namespace bb {
namespace {

/// Above this, noise turns no bit in either mode.
constexpr double kCleanCallCn0Dbhz = 68;

std::string station_in(const Event& event) { return craft::decode(event.call()->packet).station_id; }

Check check_call(const Evidence& evidence, const Event& event) {
  const Limit& limit = limit_for("small_craft.format");
  const craft::Call& call = *event.call();

  if (const auto faults = call.valid ? craft::faults_in(call.packet) : Phrases{}; !faults.empty())
    return found(limit, Verdict::fail,
                 phrase("The call at {:.3f} s is wrongly coded: {}.", event.t_s, semicolon_list(faults)));
  if (event.cut_at_start || event.cut_at_end ||
      (!call.valid && event.end_s() > evidence.timeline.coverage.extent().end_s - 1))
    return not_observed(limit, phrase("The recording cuts the call; start earlier and stop later."));
  Phrases faults = call.frame_faults;
  if (!call.valid) faults = {phrase("a character is lost in both its copies, or the ECC is wrong")};
  if (call.valid && call.repaired > 0)
    faults.push_back(plural("{} character came right in only one copy",
                            "{} characters came right in only one copy", call.repaired));
  if (faults.empty())
    return found(limit, Verdict::pass,
                 call.ecc_covers_eos ? phrase("Its ECC covers EOS.") : phrase("Its ECC leaves EOS out."));
  const bool is_clean =
      event.cn0_dbhz >= kCleanCallCn0Dbhz && !event.clipped && !evidence.is_disturbed(event);
  return found(limit, is_clean ? Verdict::fail : Verdict::inconclusive,
               phrase("The call at {:.3f} s is faulty: {}.", event.t_s, semicolon_list(faults)))
      .because(is_clean ? Phrase() : phrase("Reception may be to blame; repeat with a strong signal."));
}

Check check_craft_channel(const Evidence& evidence, const Events& signals) {
  const Limit& limit = limit_for("small_craft.channel");
  Checks findings;
  for (const Event* signal : signals) {
    const auto frequency_hz = signal->measurement(Quantity::frequency_hz);
    if (!frequency_hz || band_near(frequency_hz->value) != signal->band()) continue;
    const double channel_hz = evidence.options.channel_hz.value_or(craft::channel_near(frequency_hz->value));
    const std::optional<bool> is_listed = craft::is_listed(channel_hz);
    Check check =
        !is_listed
            ? found(limit, Verdict::inconclusive,
                    phrase("The regulation's list leaves {:.0f} kHz in doubt; look at the unit's licence.",
                           channel_hz / 1e3))
        : *is_listed
            ? found(limit, Verdict::pass)
            : found(limit, Verdict::fail, phrase("{:.0f} kHz is not a listed channel.", channel_hz / 1e3));
    if (signal->band() == Band::craft_150 && signal->valid() &&
        craft::decode(signal->call()->packet).is_emergency())
      check =
          found(limit, Verdict::fail,
                phrase("The 150 MHz channels are for position data alone, and this is an emergency call."));
    findings.push_back(check.at(signal->t_s));
  }
  return findings.empty() ? not_observed(limit, phrase("No frequency in a small-craft band was measured."))
                          : worst(findings);
}

/// It is only recommended, so another length is remarked on, and fails nothing.
Check check_lead_tone_length(const Evidence& evidence, const Events& calls) {
  Check check = check_limit(evidence, calls, "small_craft.lead_tone_s").not_required();
  if (check.verdict != Verdict::fail) return check;
  return check.in_doubt(phrase("That length is only recommended."));
}

}  // namespace

void add_small_craft_carrier_checks(const Evidence& evidence, const Events& signals, Checks& checks) {
  checks.push_back(check_craft_channel(evidence, signals));
  add_limits(evidence, signals, {"small_craft.frequency_hz", "small_craft.power_dbm"}, checks);
  checks.push_back(
      check_out_of_band(evidence, signals, "emissions.small_craft_out_of_band", "small_craft.power_dbm"));
  add_limits_if_sent(evidence, modulated_signals(signals),
                     {"small_craft.modulation_factor", "small_craft.occupied_bandwidth_hz"}, checks);
}

std::string add_small_craft_checks(const Evidence& evidence, Checks& checks) {
  const Limit& format = limit_for("small_craft.format");
  Events calls;
  bool has_carrier = false;
  for (const Event& event : evidence.timeline.events) {
    has_carrier = has_carrier || event.call() != nullptr;
    if (event.call() != nullptr && event.measurement(Quantity::bit_rate_hz)) calls.push_back(&event);
  }
  std::string id;
  Checks findings;
  if (!calls.empty()) {
    const Event& strongest = *std::ranges::max(
        calls, {}, [](const Event* call) { return std::pair(call->valid(), power_db(*call)); });
    if (strongest.valid()) id = station_in(strongest);
    if (std::erase_if(calls, [&](const Event* call) { return call->valid() && station_in(*call) != id; }) > 0)
      findings.push_back(
          found(format, Verdict::inconclusive,
                phrase("Another station called too, and the stronger was judged; test this one by itself.")));
    // One that cannot be read is this station's only if it is as strong.
    std::erase_if(calls, [&](const Event* call) {
      return !call->valid() && power_db(*call) < power_db(strongest) - 6;
    });
  }
  for (const Event* call : calls) findings.push_back(check_call(evidence, *call).at(call->t_s));
  checks.push_back(
      !findings.empty() ? worst(findings)
      : has_carrier
          ? found(format, Verdict::inconclusive,
                  phrase("A carrier was heard, but no call in it; press the test switch, at a good level."))
          : not_observed(
                format,
                phrase("No call was heard; give the unit's channel with {}, and press its test switch.",
                       setting::kCenter)));
  if (const Events signals = craft_test_signals(evidence); calls.empty() && !signals.empty()) {
    add_small_craft_carrier_checks(evidence, signals, checks);
    return id;
  }
  checks.push_back(check_craft_channel(evidence, calls));
  add_limits(evidence, calls,
             {"small_craft.frequency_hz", "small_craft.modulation_factor", "small_craft.mark_hz",
              "small_craft.space_hz", "small_craft.bit_rate_hz", "small_craft.occupied_bandwidth_hz",
              "small_craft.power_dbm"},
             checks);
  // The lead tone is only recommended.
  std::erase_if(calls, [](const Event* call) { return !call->measurement(Quantity::lead_tone_hz); });
  if (!calls.empty())
    checks.insert(checks.end(), {check_limit(evidence, calls, "small_craft.lead_tone_hz"),
                                 check_lead_tone_length(evidence, calls)});
  return id;
}

}  // namespace bb
