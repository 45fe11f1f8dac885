#pragma once

#include <optional>

#include "blocks/ais/constants.h"
#include "blocks/common/field.h"
#include "blocks/common/position.h"

// AIS messages (ITU-R M.1371-5 Annex 8). Bits are numbered from 1, in the order of the standard's tables.
namespace bb::ais {

enum class Channel { unknown, a, b };

/// What the user ID says of the sender (ITU-R M.585).
enum class Station { other, sart, mob, epirb };

/// SOTDMA communication state (Annex 2, 3.3.7.2.2). The time-out says what the sub-message holds.
struct CommState {
  int sync_state = 0;
  int slot_timeout = 0;
  int sub_message = 0;
};

/// Messages 1, 2 and 3.
struct PositionReport {
  int status = 15;
  std::optional<Position> position;
  std::optional<double> speed_kn;
  std::optional<double> course_deg;
  int time_stamp = 60;
  /// Message 3 has another kind, which only its fields show, and some devices stop short of it.
  std::optional<CommState> comm_state;
};

struct Message {
  Bits bits;
  /// The frame's CRC checks. Otherwise only `bits` is filled in.
  bool valid = false;
  Channel channel = Channel::unknown;
  int type = 0;
  int mmsi = 0;
  std::optional<PositionReport> report;
  /// Message 14.
  std::optional<std::string> text;
};

inline constexpr int kHeaderBits = 38;
inline constexpr int kStatusActive = 14;
inline constexpr int kStatusUndefined = 15;

/// Reads a message whose CRC checks and that holds at least the header.
Message decode(Bits bits);
std::vector<FieldView> explain(const Message& message);
/// False if the standard does not define this type, or not at this length.
bool has_standard_length(const Bits& bits);

Bits encode_position_report(int mmsi, const PositionReport& report);
Bits encode_safety_text(int mmsi, const std::string& text);

Station station_of(int mmsi);
/// Empty for Station::other.
std::string_view station_name(Station station);
inline double frequency_of(Channel channel) { return channel == Channel::a ? kChannelAHz : kChannelBHz; }
/// "A", "B", or empty.
std::string_view channel_name(Channel channel);

}  // namespace bb::ais
