#include "app/model/parse.h"

#include <fmt/core.h>

#include <cerrno>
#include <stdexcept>

#include "hw/bad_value.h"
#include "hw/line_port.h"
#include "hw/text.h"

namespace bb {

double to_hertz(const std::string& text) {
  const auto hertz = hw::parse_hertz(text);
  if (!hertz || *hertz < 0) throw BadValue(phrase("give hertz, such as 406.04M, 2e6 or 48000"));
  return *hertz;
}

double to_number(const std::string& text, double least, double most) {
  char* end = nullptr;
  const double number = std::strtod(text.c_str(), &end);
  if (text.empty() || *end != '\0' || !(number >= least && number <= most))
    throw BadValue(phrase("give a number from {} to {}", least, most));
  return number;
}

double to_frequency(const std::string& text) {
  const double hertz = to_hertz(text);
  if (hertz > 0 && hertz < 10e3) throw BadValue(phrase("that is in hertz; for megahertz, give {}M", text));
  return hertz;
}

Measurement to_decibels(const std::string& text, double least, double usual_uncertainty, double most) {
  const size_t colon = text.find(':');
  return {to_number(text.substr(0, colon), least, most),
          colon == std::string::npos ? usual_uncertainty : to_number(text.substr(colon + 1), 0, 50)};
}

Band to_band(const std::string& text) {
  for (const Band band : kAllBands) {
    if (info(band).file_name == hw::lower_case(text)) return band;
  }
  throw std::invalid_argument("a band is 406, ais, homer, 243, 27, 40 or 150");
}

int to_baud(const std::string& text) {
  const auto baud = static_cast<int>(to_integer(text, 1, 1000000));
  if (!hw::is_baud_rate(baud)) throw std::invalid_argument(hw::kBaudRateAdvice);
  return baud;
}

long to_integer(const std::string& text, long least, long most) {
  char* end = nullptr;
  errno = 0;
  const long number = std::strtol(text.c_str(), &end, 10);
  if (text.empty() || *end != '\0' || errno != 0 || number < least || number > most)
    throw BadValue(phrase("give a whole number from {} to {}", least, most));
  return number;
}

std::pair<std::string, std::string> to_pair(const std::string& text, char separator,
                                            const std::string& form) {
  const size_t at = text.find(separator);
  if (at == std::string::npos) throw std::invalid_argument("give " + form);
  return {hw::trimmed(text.substr(0, at)), hw::trimmed(text.substr(at + 1))};
}

std::vector<std::string> split(const std::string& text, char separator) {
  std::vector<std::string> parts(1);
  for (const char character : text) {
    if (character == separator) {
      parts.emplace_back();
    } else {
      parts.back() += character;
    }
  }
  return parts;
}

std::map<Band, Measurement> to_band_levels(const std::string& text) {
  std::map<Band, Measurement> levels;
  for (const std::string& item : split(text, ',')) {
    const auto [band, level] = to_pair(item, '=', "BAND=DBM[:UNCERTAINTY]");
    levels[to_band(band)] = to_decibels(level, -200, 1);
  }
  return levels;
}

}  // namespace bb
