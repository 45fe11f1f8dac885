#include "app/bench/demo.h"

#include <cstdlib>

#include "app/emulator/presets.h"
#include "app/emulator/recorder.h"
#include "app/emulator/scene.h"
#include "app/receive/live_reception.h"
#include "blocks/ais/modulator.h"
#include "blocks/fgb/codec.h"
#include "blocks/fgb/modulator.h"
#include "blocks/homer/modulator.h"
#include "blocks/sgb/codec.h"
#include "blocks/sgb/modulator.h"
#include "hw/input_error.h"

namespace bb {

emulator::Scenario demo_scenario(Generation generation, const Plan& plan) {
  if (!plan.demo)
    throw InputError(looked_up(plan.title),
                     phrase("there is no demo of this plan; choose a radio or a recording"));
  const std::string preset(!plan.demo->preset.empty()        ? plan.demo->preset
                           : generation == Generation::first ? "fgb-epirb"
                                                             : "sgb-epirb");
  emulator::Scenario scenario{
      emulator::preset_profile(preset), {{0, plan.demo->action}}, plan.demo->duration_s};
  if (scenario.profile.is_epirb()) scenario.profile.position = {Position{34.6, 139.9}, 1.5, 70};
  return scenario;
}

emulator::Scenario practice_scenario() {
  emulator::Scenario scenario{emulator::preset_profile("fgb-epirb-no-ais"), {}};
  for (const double t_s : {1, 16, 31}) scenario.steps.push_back({t_s, emulator::Action::self_test});
  return scenario;
}

StagedBeacon::StagedBeacon(const emulator::Scenario& scenario)
    : folder_(std::filesystem::temp_directory_path() / "beaconbench-demo-XXXXXX") {
  if (mkdtemp(folder_.data()) == nullptr)
    throw InputError(folder_, phrase("no temporary folder can be made here"));
  try {
    emulator::Emulator beacon(scenario);
    record(beacon, {.folder = folder_}, nullptr);
    end_s_ = beacon.end_s();
  } catch (const std::exception&) {
    remove();
    throw;
  }
}

StagedBeacon::~StagedBeacon() { remove(); }

void StagedBeacon::remove() const {
  std::error_code ignored;
  std::filesystem::remove_all(folder_, ignored);
}

std::string StagedBeacon::device() const {
  return "driver=chamber,model=hackrf,air=demo,delay=0.15,play=" + folder_;
}

Sources demo_hackrf(const emulator::Scenario& scenario, const Plan& plan, const std::stop_token& stop) {
  // The chamber keeps the files open, so their names can go once the radio is open.
  const StagedBeacon beacon(scenario);
  return live::LiveReception({.radios = {{beacon.device()}},
                              .plan = plan.listening,
                              .duration_s = beacon.end_s(),
                              .is_calibrated = false,
                              .stop = stop},
                             nullptr)
      .take_sources();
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
