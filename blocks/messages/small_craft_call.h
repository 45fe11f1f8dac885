// Japan's small-craft emergency and data calls ("Class B" 2, attachments 3 and 4).
#pragma once

#include <optional>

#include "blocks/base/position.h"
#include "blocks/coding/field.h"

namespace bb::craft {

/// Each from 0 to 127.
using Characters = std::vector<uint8_t>;

inline constexpr int kSensorCall = 199;
inline constexpr int kSwitchCall = 299;
inline constexpr int kTestCall = 399;

struct Call {
  /// From the call type to the last character before EOS.
  Characters packet;
  /// Every character was read, and the ECC checks.
  bool valid = false;
  /// The regulation does not say whether it does.
  bool ecc_covers_eos = true;
  /// How many characters came from one of their two copies alone.
  int repaired = 0;
  /// Where the sync, the dots and the ending are not as prescribed.
  Phrases frame_faults;
  /// What a transmitter sends to be measured, in place of a call: 1 for dots without end, or 0 for a bare
  /// carrier.
  std::optional<int> test_signal;
};

/// What a packet says.
struct Content {
  int type = kTestCall;
  /// Ten digits.
  std::string station_id;
  // An emergency call's.
  std::optional<Position> position;
  std::optional<double> speed_kn;
  std::optional<double> course_deg;
  int spare = 0;
  // A data call's.
  std::string addressee;
  Characters data;

  bool is_emergency() const { return type == kSensorCall || type == kSwitchCall || type == kTestCall; }
};

/// A valid call's packet holds at least its type and station ID.
inline constexpr size_t kLeastPacket = 7;

/// Throws FieldError.
Characters encode(const Content& content);
Content decode(const Characters& packet);
/// Its bits are the packet's, seven to a character and the highest first.
std::vector<FieldView> explain(const Call& call);
/// Where the content breaks the regulation.
Phrases faults_in(const Characters& packet);
/// Prefecture, registration and kind.
Phrase describe_station(const std::string& id);
std::string_view describe_type(int type);

inline constexpr double kEmergencyChannelHz = 27.524e6;

/// The nearest step of the channels' raster, whether or not 2.1.1 (1) lists it.
double channel_near(double frequency_hz);
/// Nothing for the two channels that a slip in that list leaves in doubt.
std::optional<bool> is_listed(double channel_hz);
/// An emergency call needs more where a coast station may be scanning (attachment 4, Figure 2).
int least_dots(const Content& content, double channel_hz);

}  // namespace bb::craft
