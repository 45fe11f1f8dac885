// What receiving and sending on radios have in common.
#pragma once

#include <functional>

#include "blocks/base/band.h"
#include "hw/calibration.h"
#include "hw/radio/radio.h"

namespace bb::live {

/// The name by which the top of the spurious sweep is calibrated; the others are the bands' own.
inline constexpr const char* kLBand = "lband";

inline constexpr const char* kTraining = "training";

struct RadioOptions {
  /// Each one's arguments.
  std::vector<std::string> devices;
  std::optional<double> rate_hz;
  /// By the band's name; "" is for all bands.
  std::map<std::string, hw::Gains> gains;
  /// Where one radio listens; or the training frequency on which all is sent.
  std::optional<double> center_hz;
};

struct Notice {
  Phrase text;
  /// It holds for the whole test. Otherwise the next notice takes its place.
  bool is_caution = false;
};

/// Tells the operator something at once. It may be called from any thread.
using Say = std::function<void(const Notice&)>;

/// Reads [BAND:][STAGE=]DB,... Throws std::invalid_argument with what is allowed.
void add_gains(std::string text, RadioOptions& radios);

/// Throws InputError.
hw::Gains gains_for(const RadioOptions& options, const hw::RadioInfo& info, hw::Direction direction,
                    const std::string& band);

/// Opens all the radios, and refuses a real one that is named twice. Throws InputError.
std::vector<std::unique_ptr<hw::Radio>> open_radios(const std::vector<std::string>& devices,
                                                    hw::Direction direction = hw::Direction::receive);

/// The bands of each device: the one that its `band=` names, or else the next of `order`. Those left over go
/// to the last device without a `band=`. Throws InputError.
std::vector<std::vector<Band>> share_bands(const std::vector<std::string>& devices, std::vector<Band> order);

/// The radio's reference, by its calibration if it has one.
struct Reference {
  /// Its true frequency over the nominal one.
  double ratio = 1;
  double uncertainty_ppm = 0;
  std::optional<hw::UtcTime> calibrated;
};
Reference reference_of(const hw::RadioInfo& info, const hw::Calibration& calibration);

/// How a radio's stream holds a narrow one. The LO lies above the narrow band by a whole number of its rate,
/// which keeps the DC spike, the LO's leak and the mirror image off the channel.
struct Framing {
  /// Throws InputError for a rate that has no room for that.
  explicit Framing(double radio_rate_hz);

  int factor;
  int shift;
};

}  // namespace bb::live
