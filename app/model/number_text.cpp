#include "app/model/number_text.h"

#include <fmt/core.h>

#include <algorithm>

namespace bb {
namespace {

struct Scale {
  double factor;
  std::string unit;
};

Scale scale_for(double size, std::string_view unit) {
  if (unit == "Hz" && size >= 1e6) return {1e-6, " MHz"};
  if (unit == "s" && size > 0 && size < 1e-3) return {1e6, " µs"};
  if (unit == "s" && size > 0 && size < 0.9) return {1e3, " ms"};
  if (unit.empty() && size > 0 && size < 1e-4) return {1e9, " ppb"};
  if (unit == "W" && size > 0 && size < 1e-3) return {1e6, " µW"};
  if (unit == "W" && size > 0 && size < 1) return {1e3, " mW"};
  if (unit == "/min") return {1e9, " ppb/min"};
  return {1, unit.empty() ? "" : " " + std::string(unit)};
}

std::string digits_of(Measurement measurement, const Scale& scale, double finest) {
  const Measurement shown = measurement.scaled(scale.factor);
  const auto place_of = [](double size) {
    // Unlike std::clamp, these leave no NaN.
    return static_cast<int>(std::fmax(-20, std::fmin(20, std::floor(std::log10(size)))));
  };
  const int warranted = std::clamp(1 - place_of(shown.uncertainty), 0, 8);
  const int decimals =
      finest > 0 ? std::clamp(-place_of(finest * scale.factor * (1 + 1e-9)), 0, warranted) : warranted;
  const double step = std::pow(10.0, -decimals);
  const double rounding = decimals < warranted ? std::abs(std::remainder(shown.value, step)) : 0;
  // An uncertainty is never rounded down.
  return fmt::format("{:.{}f} ± {:.{}f}{}", std::abs(shown.value) < step / 2 ? 0 : shown.value, decimals,
                     std::max(1.0, std::ceil((shown.uncertainty + rounding) / step - 1e-9)) * step, decimals,
                     scale.unit);
}

}  // namespace

std::string to_string(Measurement measurement, std::string_view unit, double finest) {
  if (measurement.uncertainty == 0) return to_string(measurement.value, unit);
  const Scale scale = scale_for(std::max(std::abs(measurement.value), measurement.uncertainty), unit);
  return digits_of(measurement, scale, scale.unit == " MHz" ? std::max(1.0, finest) : finest);
}

std::string offset_text(Measurement offset_hz, double finest_hz) {
  const Scale scale = std::max(std::abs(offset_hz.value), offset_hz.uncertainty) >= 1e3 ? Scale{1e-3, " kHz"}
                                                                                        : Scale{1, " Hz"};
  if (offset_hz.uncertainty == 0) return fmt::format("{:+.5g}{}", offset_hz.value * scale.factor, scale.unit);
  const std::string digits = digits_of(offset_hz, scale, finest_hz);
  const bool is_zero = digits.find_first_of("123456789") > digits.find(' ');
  return is_zero || digits.starts_with('-') ? digits : '+' + digits;
}

std::string to_string(double value, std::string_view unit) {
  const Scale scale = scale_for(std::abs(value), unit);
  return fmt::format("{:.{}g}{}", value * scale.factor, std::abs(value) >= 1e4 ? 10 : 5, scale.unit);
}

}  // namespace bb
