// AIS messages (ITU-R M.1371-5 Annex 8). Bits are numbered from 1, in the order of the standard's tables.
#pragma once

#include <optional>

#include "blocks/base/position.h"
#include "blocks/coding/field.h"
#include "blocks/messages/ais_constants.h"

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

/// Messages 1, 2, 3, 18 and 19.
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
  /// Messages 12 and 14.
  std::optional<std::string> text;
  /// What a transmitter sends to be measured, in place of a message: signal 1, 2 or 3, or 0 for a bare
  /// carrier.
  std::optional<int> test_signal;
};

inline constexpr int kHeaderBits = 38;
inline constexpr int kStatusActive = 14;
inline constexpr int kStatusUndefined = 15;

/// Reads a message whose CRC checks and that holds at least the header.
Message decode(Bits bits);
std::vector<FieldView> explain(const Message& message);

/// A message's fields by their keys; nothing for one that it lacks. The bits must outlive it.
class Fields {
 public:
  explicit Fields(const Bits& bits);

  std::optional<int> number(std::string_view key) const;
  std::optional<std::string> text(std::string_view key) const;
  std::optional<Position> position() const;
  /// Whether the area of a message 22 or 23 holds this position.
  bool covers(Position position) const;

 private:
  const Bits& bits_;
  Layout layout_;
};

/// Any message of `size` bits, by the keys that explain() shows. Throws FieldError.
Bits encode(const FieldValues& values, int size);
FieldValues position_values(Position position);
/// Position, speed, course and time stamp.
FieldValues motion_values(const PositionReport& report);

Bits encode_position_report(int mmsi, const PositionReport& report);
Bits encode_safety_text(int mmsi, const std::string& text);

Station station_of(int mmsi);
/// Empty for Station::other.
std::string_view station_name(Station station);
inline double frequency_of(Channel channel) { return channel == Channel::a ? kChannelAHz : kChannelBHz; }
/// Of a channel as message 22 numbers it (ITU-R M.1084).
std::optional<double> frequency_of_number(int number);
/// "A", "B", or empty.
std::string_view channel_name(Channel channel);

}  // namespace bb::ais
