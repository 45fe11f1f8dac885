#include "app/cli/radio_commands.h"

#include "app/cli/terminal.h"
#include "app/cli/test_options.h"
#include "app/output/radios.h"

namespace bb::cli {

Option device_option(std::vector<std::string>& devices) {
  return {"--device", "ARGS",
          "A radio, such as driver=hackrf, driver=rtlsdr, type=b200 or driver=chamber,model=b200",
          [&](auto& text) { devices.push_back(text); }, true};
}

Options radio_options(live::RadioOptions& radios) {
  return {device_option(radios.devices),
          {"--gain", "[BAND:][STAGE=]DB,...", "Such as 30, LNA=16,VGA=20 or 406:VGA=8",
           [&](auto& text) { live::add_gains(text, radios); }, true}};
}

Options calibrate_options(CalibrateRequest& request, TestDescription& test) {
  static const std::map<std::string, Against> standards = {
      {"ais", Against::ais}, {"computer", Against::computer}, {"beacon", Against::beacon}};
  live::Standard& standard = request.standard;
  Options options = {
      device_option(test.devices),
      {"--against", "ais|computer|beacon",
       "The clock by ships' slots or by this computer's time; or the level by a beacon's self-test",
       [&](auto& text) {
         if (!standards.contains(text)) throw std::invalid_argument("give ais, computer or beacon");
         request.against = standards.at(text);
       }},
      {"--beacon-dbm", "BAND=DBM[:DB],...",
       "That beacon's known power and its uncertainty (default: 1), such as 406=37:0.5,homer=17",
       [&](auto& text) { request.beacon_dbm = to_band_levels(text); }},
      {"--carrier", "HZ", "A plain carrier at the radio's input",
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
  for (Option& option : test_options(SettingRow::Group::source, test)) {
    if (option.name == setting::kDuration.option)
      option.help = "How long a radio listens (default: 180 against AIS, 600 against the computer)";
    for (const Setting wanted : {setting::kGain, setting::kRate, setting::kCenter, setting::kFormat,
                                 setting::kDuration, setting::kSwapIq}) {
      if (option.name == wanted.option) options.push_back(option);
    }
  }
  return options;
}

int devices(const std::vector<std::string>& named, bool json, const Console& console) {
  std::vector<std::string> all = named;
  if (named.empty())
    std::ranges::transform(hw::find_usb_radios(), std::back_inserter(all), &hw::UsbRadio::args);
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

int calibrate(const CalibrateRequest& wanted, const Request& request, const Console& console) {
  const TestDescription& test = request.test;
  const live::Standard& standard = wanted.standard;
  if (!wanted.against) {
    if (!test.recordings.empty() || !wanted.beacon_dbm.empty() || test.duration_s)
      throw InputError("calibrate", "a recording, --duration and --beacon-dbm go with --against");
    const hw::Calibration calibration =
        live::calibrate({test.devices, test.hints.rate_hz, test.gains}, standard);
    console.out << (request.json ? to_json(calibration) + '\n' : to_text(calibration));
    return kDone;
  }
  if (standard.carrier_hz || standard.carrier_ppm || standard.level_dbm || standard.reference_ppm ||
      standard.attenuator_db.value != 0)
    throw InputError("--against", "it takes the place of a generator; leave out the options for one");
  Terminal terminal(test, console);
  const live::FieldCalibration found = calibrate_in_field({*wanted.against, wanted.beacon_dbm}, test,
                                                          terminal.observer(nullptr), terminal.stop());
  terminal.finish({});
  console.out << (request.json ? to_json(found) + '\n' : to_text(found));
  return kDone;
}

}  // namespace bb::cli
