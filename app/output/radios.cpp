#include "app/output/radios.h"

#include <fmt/format.h>

#include "app/output/json_writer.h"
#include "app/radios/setup.h"

namespace bb {
namespace {

std::vector<std::string> bands_of(const std::optional<hw::Side>& side, std::string_view BandInfo::* name) {
  std::vector<std::string> names;
  for (const Band band : kBands) {
    if (side && side->reaches(info(band).center_hz)) names.emplace_back(info(band).*name);
  }
  return names;
}

std::string side_text(const std::optional<hw::Side>& side) {
  if (!side) return "no";
  std::string text = fmt::format("{}", fmt::join(bands_of(side, &BandInfo::name), ", "));
  for (const hw::GainStage& stage : side->stages)
    text += fmt::format("; {} {} to {} dB", stage.name, stage.least_db, stage.most_db);
  return text;
}

void write_calibration(JsonWriter& json, const hw::Calibration& calibration) {
  json.key("clocks").open('[');
  for (const auto& [reference, clock] : calibration.clocks) {
    json.open('{');
    json.member("reference", reference);
    json.member("error_ppm", clock.error_ppm);
    json.member("uncertainty_ppm", clock.uncertainty_ppm);
    json.member("date", hw::format_day(clock.date));
    json.close('}');
  }
  json.close(']');
  json.key("powers").open('[');
  for (const hw::Calibration::Power& power : calibration.powers) {
    json.open('{');
    json.member("band", power.band);
    json.member("gains", power.gains);
    json.member("full_scale_dbm", power.at_beacon().dbm);
    json.member("uncertainty_db", power.at_beacon().uncertainty_db);
    json.member("attenuator_db", power.attenuator_db);
    json.member("date", hw::format_day(power.date));
    json.close('}');
  }
  json.close(']');
}

}  // namespace

std::string to_text(const hw::RadioInfo& radio, const hw::Calibration& calibration) {
  return fmt::format(
      "{}\n  Open with    --device {}\n  Receives     {}\n  Transmits    {}\n  Timing       {}\n  Reference  "
      "  {}, within {:.2g} ppm\n  Input        {} dBm at most\n{}",
      radio.label(), radio.args, side_text(radio.receiver), side_text(radio.transmitter),
      radio.timed ? "time stamps and timed bursts"
                  : "no time stamps: good to a few milliseconds against another radio",
      radio.reference, live::reference_of(radio, calibration).uncertainty_ppm, radio.model.most_input_dbm,
      to_text(calibration));
}

std::string to_json(const hw::RadioInfo& radio, const hw::Calibration& calibration) {
  JsonWriter json;
  json.open('{');
  json.member("name", radio.name);
  json.member("serial", radio.serial);
  json.member("device", radio.args);
  json.member("receives", bands_of(radio.receiver, &BandInfo::file_name));
  json.member("transmits", bands_of(radio.transmitter, &BandInfo::file_name));
  json.member("timed", radio.timed);
  json.member("clock_uncertainty_ppm", live::reference_of(radio, calibration).uncertainty_ppm);
  json.member("most_input_dbm", radio.model.most_input_dbm);
  write_calibration(json, calibration);
  json.close('}');
  return json.take();
}

std::string to_text(const hw::Calibration& calibration) {
  std::string text;
  for (const auto& [reference, clock] : calibration.clocks)
    text += fmt::format("  Calibrated   {}: {} clock {:+.3f} ± {:.3f} ppm\n", hw::format_day(clock.date),
                        reference, clock.error_ppm, clock.uncertainty_ppm);
  for (const hw::Calibration::Power& power : calibration.powers) {
    text += fmt::format(
        "  Calibrated   {}: on {} at {}, 0 dBFS is {:.1f} ± {:.1f} dBm at the beacon, through {} dB\n",
        hw::format_day(power.date), power.band, power.gains, power.at_beacon().dbm,
        power.at_beacon().uncertainty_db, power.attenuator_db);
  }
  return text.empty() ? "  Calibrated   never, so power is in dBFS; see `beaconbench calibrate --help`\n"
                      : text;
}

std::string to_json(const hw::Calibration& calibration) {
  JsonWriter json;
  json.open('{');
  json.member("serial", calibration.serial);
  write_calibration(json, calibration);
  json.close('}');
  return json.take();
}

std::string to_text(const live::FieldCalibration& found) {
  std::string text;
  if (const auto error_ppm = found.error_ppm)
    text += fmt::format("The clock runs {:.2f} ± {:.2f} ppm {}.\n", std::abs(error_ppm->value),
                        error_ppm->uncertainty, error_ppm->value < 0 ? "slow" : "fast");
  for (const auto& [band, level] : found.full_scale_dbm)
    text += fmt::format("On {}, 0 dBFS is {:.1f} ± {:.1f} dBm at the beacon.\n", info(band).name, level.value,
                        level.uncertainty);
  for (const std::string& note : english(found.notes)) text += note + '\n';
  return text + (found.stored ? to_text(*found.stored) : "Nothing is stored from a recording.\n");
}

std::string to_json(const live::FieldCalibration& found) {
  JsonWriter json;
  json.open('{');
  if (found.error_ppm) {
    json.member("error_ppm", found.error_ppm->value);
    json.member("uncertainty_ppm", found.error_ppm->uncertainty);
  }
  json.key("full_scale_dbm").open('{');
  for (const auto& [band, level] : found.full_scale_dbm) {
    json.key(info(band).file_name).open('{');
    json.member("value", level.value);
    json.member("uncertainty", level.uncertainty);
    json.close('}');
  }
  json.close('}');
  json.member("notes", english(found.notes));
  json.member("stored", found.stored.has_value());
  if (found.stored) {
    json.member("serial", found.stored->serial);
    write_calibration(json, *found.stored);
  }
  json.close('}');
  return json.take();
}

}  // namespace bb
