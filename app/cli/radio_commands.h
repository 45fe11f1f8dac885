// The `devices` and `calibrate` commands.
#pragma once

#include "app/bench/field_calibration.h"
#include "app/cli/cli.h"
#include "app/cli/commands.h"
#include "app/cli/option.h"
#include "app/receive/calibrate.h"

namespace bb::cli {

Option device_option(std::vector<std::string>& devices);
/// `--device` and `--gain`.
Options radio_options(live::RadioOptions& radios);

/// What the command line said to `calibrate`, beside its source.
struct CalibrateRequest {
  live::Standard standard;
  std::optional<Against> against;
  std::map<Band, Measurement> beacon_dbm;
};
/// Those of the source go into `test`.
Options calibrate_options(CalibrateRequest& request, TestDescription& test);

/// Lists those that are named, or else those on USB.
int devices(const std::vector<std::string>& named, bool json, const Console& console);
int calibrate(const CalibrateRequest& wanted, const Request& request, const Console& console);

}  // namespace bb::cli
