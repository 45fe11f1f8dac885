// What `devices` and `calibrate` print. Each text ends in a line end, and no JSON does.
#pragma once

#include "app/receive/calibrate.h"
#include "hw/calibration.h"
#include "hw/radio/radio.h"

namespace bb {

std::string to_text(const hw::RadioInfo& radio, const hw::Calibration& calibration);
std::string to_json(const hw::RadioInfo& radio, const hw::Calibration& calibration);
std::string to_text(const hw::Calibration& calibration);
std::string to_json(const hw::Calibration& calibration);

std::string to_text(const live::FieldCalibration& found);
std::string to_json(const live::FieldCalibration& found);

}  // namespace bb
