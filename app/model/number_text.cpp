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

}  // namespace

std::string to_string(Measurement measurement, std::string_view unit) {
  if (measurement.uncertainty == 0) return to_string(measurement.value, unit);
  const Scale scale = scale_for(std::max(std::abs(measurement.value), measurement.uncertainty), unit);
  const Measurement shown = measurement.scaled(scale.factor);
  const int decimals = std::clamp(1 - static_cast<int>(std::floor(std::log10(shown.uncertainty))), 0, 8);
  // An uncertainty is never rounded down.
  const double step = std::pow(10.0, -decimals);
  const double value = std::abs(shown.value) < step / 2 ? 0 : shown.value;
  return fmt::format("{:.{}f} ± {:.{}f}{}", value, decimals,
                     std::ceil(shown.uncertainty / step - 1e-9) * step, decimals, scale.unit);
}

std::string to_string(double value, std::string_view unit) {
  const Scale scale = scale_for(std::abs(value), unit);
  return fmt::format("{:.{}g}{}", value * scale.factor, std::abs(value) >= 1e4 ? 10 : 5, scale.unit);
}

}  // namespace bb
