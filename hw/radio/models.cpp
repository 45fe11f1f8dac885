#include "hw/radio/models.h"

#include "hw/text.h"

namespace bb::hw {

Model model_of(const std::string& names) {
  const auto has = [lower = lower_case(names)](const char* part) {
    return lower.find(part) != std::string::npos;
  };
  if (has("hackrf"))
    return {.rate_hz = 8e6,
            .usual_gain_db = 16,
            .vhf_tuning_hz = 29,
            .uhf_tuning_hz = 29,
            .most_input_dbm = -5,
            .far_hop_s = 0.005,
            .near_hop_s = 0.005,
            .is_hackrf = true};
  if (has("rtl"))
    return {.usual_gain_db = 10,
            .clock_ppm = 50,
            .wander_ppm = 4,
            .vhf_tuning_hz = 170,
            .uhf_tuning_hz = 340,
            .most_input_dbm = 0,
            .is_rtlsdr = true};
  // A far hop makes a B2xx calibrate itself again.
  if (has("b20") || has("b21"))
    return {.rate_hz = 1e6,
            .usual_gain_db = 30,
            .clock_ppm = 2,
            .wander_ppm = 0.5,
            .vhf_tuning_hz = 2,
            .uhf_tuning_hz = 2,
            .near_hop_s = 0.005,
            .is_b2xx = true};
  if (has("x30") || has("x31"))
    return {.rate_hz = 1e6,
            .usual_gain_db = 10,
            .clock_ppm = 2.5,
            .wander_ppm = 0.5,
            .vhf_tuning_hz = 2,
            .uhf_tuning_hz = 2,
            .far_hop_s = 0.005,
            .near_hop_s = 0.005,
            .is_x3xx = true};
  return {};
}

}  // namespace bb::hw
