#include "app/output/emulation.h"

#include <fmt/core.h>

#include "app/emulator/live_beacon.h"
#include "app/model/describe.h"
#include "app/output/json.h"
#include "app/output/json_writer.h"

namespace bb::emulator {
namespace {

std::string_view sound_of(const Slot& slot) {
  return slot.kind == Slot::Kind::morse     ? "tone"
         : slot.kind == Slot::Kind::carrier ? "plain carrier"
                                            : "swept";
}

std::string amount_text(const Fault::Form& form) {
  return form.has_amount() ? fmt::format("{} {} ({} to {})", form.amount, form.what, form.least, form.most)
                           : std::string(form.what);
}

}  // namespace

void Tally::add(const Emission& emission) {
  const Slot& slot = emission.slot;
  if (slot.kind == Slot::Kind::burst) {
    ++bursts;
  } else if (slot.kind == Slot::Kind::pulse) {
    ++pulses;
  } else if (slot.kind == Slot::Kind::call) {
    ++calls;
  } else if (!slot.is_twin) {
    homer_s += slot.time.length_s();
  }
  duration_s = slot.time.end_s;
  if (slot.avoidance) ++(slot.avoidance->shift_s ? bursts_moved : pulses_left_out);
}

std::string to_text(const Emission& emission) {
  const Slot& slot = emission.slot;
  const Event event = event_of(emission);
  std::string text =
      fmt::format("{:11.4f} s {:8.3f} s  {:<17}  ", event.t_s, event.duration_s, english(signal_name(event)));
  if (const auto* test = std::get_if<AisTest>(&emission.message)) {
    text += test->signal == 0 ? "plain carrier" : fmt::format("test signal {}", test->signal);
  } else if (event.homer() == nullptr) {
    text += identity_of(event) + "  " + english(summary_of(event));
  } else {
    text += sound_of(slot);
    if (slot.yields_to) text += fmt::format(", then makes way for {}", info(*slot.yields_to).name);
  }
  if (const auto& avoided = slot.avoidance) {
    text += fmt::format("\n{:26}Collision avoided: {}", "",
                        avoided->shift_s
                            ? fmt::format("moved by {:+.3f} s for the AIS pulse at {:.3f} s",
                                          *avoided->shift_s, avoided->pulse_s)
                            : fmt::format("the AIS pulse at {:.3f} s is left out", avoided->pulse_s));
  }
  return text + '\n';
}

std::string to_json(const Emission& emission) {
  const Slot& slot = emission.slot;
  const Event event = event_of(emission);
  JsonWriter json;
  json.open('{');
  json.member("type", name_of(event.type()));
  json.member("t", event.t_s);
  json.member("duration_s", event.duration_s);
  json.member("frequency_hz", emission.frequency_hz);
  if (event.beacon() != nullptr) write_message(json, *event.beacon());
  if (event.ais() != nullptr) write_message(json, *event.ais());
  if (event.call() != nullptr) write_message(json, *event.call());
  if (const auto* test = std::get_if<AisTest>(&emission.message)) json.member("test_signal", test->signal);
  if (event.homer() != nullptr) {
    json.member("sound", sound_of(slot));
    json.member_if(slot.yields_to.has_value(), "yields_to",
                   info(slot.yields_to.value_or(Band::ais)).file_name);
  }
  if (const auto& avoided = slot.avoidance) {
    json.key("avoided_collision").open('{');
    json.member("by", avoided->shift_s ? "shift" : "omit");
    json.member("pulse_t", avoided->pulse_s);
    json.member("shift_s", avoided->shift_s);
    json.close('}');
  }
  json.close('}');
  return json.take();
}

std::string to_text(const Emulator& emulator, const Tally& tally) {
  if (emulator.scenario().ais_test) return fmt::format("AIS test transmissions: {}.\n", tally.pulses);
  if (const Profile& profile = emulator.scenario().profile; !profile.is_epirb())
    return fmt::format("Station {}, {:.1f} s. {}: {}.\n", emulator.identity(), tally.duration_s,
                       profile.class_b ? "AIS messages" : "Calls", tally.pulses + tally.calls);
  return fmt::format(
      "Beacon {}, seed {}, {:.1f} s. 406 MHz bursts: {}. AIS pulses: {}. Homer: {:.1f} s.\n"
      "Collisions avoided: {} by moving the burst, {} by leaving out the pulse.\n",
      emulator.identity().empty() ? "with an unreadable message" : emulator.identity(),
      emulator.scenario().seed, tally.duration_s, tally.bursts, tally.pulses, tally.homer_s,
      tally.bursts_moved, tally.pulses_left_out);
}

std::string to_json(const Emulator& emulator, const Tally& tally) {
  JsonWriter json;
  json.open('{');
  const Profile& profile = emulator.scenario().profile;
  json.member_if(profile.is_epirb() && !emulator.identity().empty(), "hex_id", emulator.identity());
  if (profile.class_b) json.member("mmsi", profile.class_b->mmsi);
  if (profile.small_craft) json.member("station_id", emulator.identity());
  json.member("seed", static_cast<int64_t>(emulator.scenario().seed));
  json.member("duration_s", tally.duration_s);
  json.member("bursts", tally.bursts);
  json.member("ais_pulses", tally.pulses);
  json.member("calls", tally.calls);
  json.member("homer_s", tally.homer_s);
  json.member("bursts_moved", tally.bursts_moved);
  json.member("pulses_left_out", tally.pulses_left_out);
  json.member("late", tally.late);
  json.member("split", tally.split);
  json.member("wrong_band", tally.wrong_band);
  json.close('}');
  return json.take();
}

std::string to_text(const Fault& fault) {
  std::string text = fmt::format("{:<19} {:<24} {:<12} {}\n", fault.name, fault.first.check,
                                 fault.shown_by.plan, amount_text(fault.first));
  if (fault.second.apply != nullptr)
    text += fmt::format("{:<19} {:<24} {:<12} {}\n", "", fault.second.check, "", amount_text(fault.second));
  return text;
}

std::string to_json(const Fault& fault) {
  JsonWriter json;
  json.open('{');
  json.member("name", fault.name);
  json.member("plan", fault.shown_by.plan);
  json.member("mode", fault.shown_by.needs_active ? "active" : "self-test");
  json.member("check", fault.first.check);
  json.member("description", amount_text(fault.first));
  json.member("sgb_check", fault.form(Generation::second).check);
  json.member("sgb_description", amount_text(fault.form(Generation::second)));
  json.close('}');
  return json.take();
}

std::string to_text(const Preset& preset) {
  return fmt::format("{:<16} {}\n", preset.name, preset.summary());
}

std::string to_json(const Preset& preset) {
  JsonWriter json;
  json.open('{');
  json.member("name", preset.name);
  json.member("description", preset.summary());
  json.close('}');
  return json.take();
}

}  // namespace bb::emulator
