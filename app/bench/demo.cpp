#include "app/bench/demo.h"

#include "app/emulator/presets.h"
#include "app/emulator/scene.h"
#include "app/language/translate.h"
#include "blocks/ais/modulator.h"
#include "blocks/fgb/codec.h"
#include "blocks/fgb/modulator.h"
#include "blocks/homer/modulator.h"
#include "blocks/sgb/codec.h"
#include "blocks/sgb/modulator.h"
#include "hw/input_error.h"

namespace bb {

emulator::Scenario demo_scenario(Generation generation, const std::string& plan) {
  using emulator::Action;
  const auto preset = [](const std::string& name) {
    return emulator::parse_profile(std::string(emulator::preset_named(name).text), name);
  };
  if (plan == "class-b" || plan == "small-craft") return {preset(plan), {{}}, plan == "class-b" ? 520 : 8};
  if (plan == "sart" || plan == "spurious" || plan == "packet-error" || plan == "gnss-scenario")
    throw InputError(plan, tr("there is no demo of this plan; choose a radio or a recording"));
  const bool is_long = plan == "active" || plan == "performance";
  const bool is_gnss = plan == "gnss-self-test";
  emulator::Scenario scenario{preset(generation == Generation::first ? "fgb-epirb" : "sgb-epirb"),
                              {{0, is_long   ? Action::on
                                   : is_gnss ? Action::gnss_self_test
                                             : Action::self_test}},
                              is_long   ? 1020
                              : is_gnss ? 21
                                        : 7};
  scenario.profile.position = {Position{34.6, 139.9}, 1.5, 70};
  return scenario;
}

Sources demo_sources(Generation generation) {
  constexpr int kCountry = 431;
  constexpr int kAisId = 406;
  constexpr int kMmsi = 974000000 + kAisId;
  constexpr double kBurstS = 2.4;

  Scene scene = {{homer::modulate(0, 0.95), info(Band::homer).center_hz, {.t_s = 0.3, .offset_hz = 350}}};
  std::string hex_id;
  if (generation == Generation::first) {
    const Bits bits = fgb::encode(
        {.fields = {{"country", kCountry}, {"protocol_code", 0b1110}, {"data", 0xBEAC0}}, .self_test = true});
    hex_id = fgb::decode(bits).hex_id;
    scene.push_back({fgb::modulate(bits), 406.031e6, {.t_s = kBurstS, .offset_hz = 140}});
  } else {
    const Bits bits = sgb::encode({.fields = {{"tac", 9999},
                                              {"serial", 406},
                                              {"country", kCountry},
                                              {"test_protocol", 1},
                                              {"vessel_id_type", 1},
                                              {"ais_id", kAisId}}});
    hex_id = sgb::decode(bits, true).hex_id.substr(0, 15);
    scene.push_back(
        {sgb::modulate(bits, {.self_test = true}), sgb::kCarrierHz, {.t_s = kBurstS, .offset_hz = 140}});
  }
  const auto pulse = [](const std::string& text) {
    return ais::modulate(ais::frame_levels(ais::encode_safety_text(kMmsi, text)));
  };
  scene.push_back({pulse("T" + hex_id), ais::kChannelAHz, {.t_s = 1.7, .offset_hz = 60}});
  scene.push_back({pulse("EPIRB TEST"), ais::kChannelBHz, {.t_s = 1.9, .offset_hz = 60}});

  Sources sources;
  for (const Band band : kBands) {
    sources.push_back(make_scene_source(scene, {std::string(info(band).file_name), info(band).center_hz,
                                                240e3, 4, 0.25 / from_db(100), sources.size() + 1}));
  }
  return sources;
}

}  // namespace bb
