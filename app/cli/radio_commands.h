// The `devices` and `calibrate` commands.
#pragma once

#include "app/cli/cli.h"
#include "app/cli/option.h"
#include "app/receive/calibrate.h"

namespace bb::cli {

Option device_option(std::vector<std::string>& devices);
/// `--device` and `--gain`.
Options radio_options(live::RadioOptions& radios);
Options calibrate_options(live::Standard& standard);

/// Lists those that are named, or else those on USB.
int devices(const std::vector<std::string>& named, bool json, const Console& console);
int calibrate(const live::RadioOptions& radios, const live::Standard& standard, bool json,
              const Console& console);

}  // namespace bb::cli
