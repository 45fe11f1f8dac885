// Reads the values that people type, on the command line and in the window.
#pragma once

#include <string>
#include <vector>

#include "blocks/base/band.h"
#include "blocks/base/measurement.h"

namespace bb {

// These throw std::invalid_argument with what is allowed.
double to_hertz(const std::string& text);
/// Of a radio signal, and so not one whose M has been forgotten.
double to_frequency(const std::string& text);
/// VALUE or VALUE:UNCERTAINTY.
Measurement to_decibels(const std::string& text, double least, double usual_uncertainty, double most = 200);
double to_number(const std::string& text, double least, double most);
Band to_band(const std::string& text);
int to_baud(const std::string& text);
long to_integer(const std::string& text, long least, long most);
/// The two sides of the first separator. `form` shows what is wanted, such as "LAT,LON".
std::pair<std::string, std::string> to_pair(const std::string& text, char separator, const std::string& form);

std::vector<std::string> split(const std::string& text, char separator);

/// BAND=DBM or BAND=DBM:UNCERTAINTY, separated by commas.
std::map<Band, Measurement> to_band_levels(const std::string& text);

}  // namespace bb
