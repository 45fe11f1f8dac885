#include "app/cli/radio_commands.h"

#include "app/output/radios.h"

namespace bb::cli {

void add_gains(std::string text, live::RadioOptions& radios) {
  std::string band;
  if (text.find(':') != std::string::npos) {
    std::tie(band, text) = to_pair(text, ':', "");
    if (band != live::kLBand) band = info(to_band(band)).file_name;
  }
  for (const std::string& item : split(text, ',')) {
    const auto [stage, value] =
        item.find('=') == std::string::npos ? std::pair{std::string(), item} : to_pair(item, '=', "");
    radios.gains[band][stage] = to_number(value, -100, 200);
  }
}

Options radio_options(live::RadioOptions& radios) {
  return {{"--device", "ARGS",
           "A radio, such as driver=hackrf, driver=rtlsdr, type=b200 or driver=chamber,model=b200",
           [&](auto& text) { radios.devices.push_back(text); }, true},
          {"--gain", "[BAND:][STAGE=]DB,...", "Such as 30, LNA=16,VGA=20 or 406:VGA=8",
           [&](auto& text) { add_gains(text, radios); }, true}};
}

Options calibrate_options(live::Standard& standard) {
  return {{"--carrier", "HZ", "A plain carrier at the radio's input",
           [&](auto& text) { standard.carrier_hz = to_frequency(text); }},
          {"--carrier-ppm", "PPM", "How far its frequency may be off; calibrates the clock",
           [&](auto& text) { standard.carrier_ppm = to_number(text, 0, 100); }},
          {"--level-dbm", "DBM[:DB]",
           "Its power there, and the uncertainty (default: 1); calibrates this band and gain",
           [&](auto& text) { standard.level_dbm = to_decibels(text, -200, 1); }},
          {"--attenuator-db", "DB[:DB]",
           "The loss from the beacon to the radio, and its uncertainty (default: 0.5)",
           [&](auto& text) { standard.attenuator_db = to_decibels(text, 0, 0.5); }},
          {"--reference-ppm", "PPM", "How far the reference that clock=external selects may be off",
           [&](auto& text) { standard.reference_ppm = to_number(text, 0, 100); }}};
}

int devices(const std::vector<std::string>& named, bool json, const Console& console) {
  const std::vector<std::string> all = named.empty() ? hw::find_usb_radios() : named;
  for (const std::string& args : all) {
    try {
      const hw::RadioInfo radio = hw::open_radio(args)->info();
      const hw::Calibration calibration = hw::load_calibration(radio.serial);
      console.out << (json ? to_json(radio, calibration) : to_text(radio, calibration)) << '\n';
    } catch (const InputError& error) {
      if (!named.empty()) throw;
      console.warn(error.what());
    }
  }
  if (all.empty()) {
    (json ? console.err : console.out)
        << "No HackRF, RTL-SDR or USRP B2xx was found on USB. One that another program is using may not "
           "show.\n"
           "A network USRP is opened by its address: --device type=x300,addr=ADDRESS\n"
           "A virtual radio needs no hardware: --device driver=chamber,model=hackrf|b200|x310|rtlsdr\n";
  }
  return kDone;
}

int calibrate(const live::RadioOptions& radios, const live::Standard& standard, bool json,
              const Console& console) {
  const hw::Calibration calibration = live::calibrate(radios, standard);
  console.out << (json ? to_json(calibration) + '\n' : to_text(calibration));
  return kDone;
}

}  // namespace bb::cli
