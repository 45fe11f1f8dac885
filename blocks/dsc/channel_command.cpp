#include "blocks/dsc/channel_command.h"

#include <fmt/core.h>

#include <cmath>
#include <string>
#include <utility>

// M.1371 gives the symbols, the channels' four digits and the corners' tenths of a minute. The order of a
// corner's digits is that of M.493's positions; it and the area's address were not held against M.825.
namespace bb::dsc {
namespace {

constexpr int kAreaCall = 103;
constexpr int kIndividualCall = 120;
/// Such a call sounds no alarm (M.493 Table A1-3, note 3).
constexpr int kTrafficServiceCategory = 103;
constexpr int kExpansion = 104;
enum Expansion {
  kPower = 1,
  kPrimary = 9,
  kSecondary = 10,
  kListenOnly = 11,
  kNorthEast = 12,
  kSouthWest = 13
};

void add_digits(const std::string& digits, Symbols& call) {
  for (size_t first = 0; first < digits.size(); first += 2)
    call.push_back(std::stoi(digits.substr(first, 2)));
}

long steps_per_degree(int decimals) { return decimals == 1 ? 600 : 6000; }

/// The quadrant, and then degrees and minutes, with so many decimals of a minute.
std::string digits_of(Position position, int decimals) {
  const long steps = steps_per_degree(decimals);
  const long north = std::lround(position.latitude_deg * static_cast<double>(steps));
  const long east = std::lround(position.longitude_deg * static_cast<double>(steps));
  return fmt::format("{}{:02}{:0{}}{:03}{:0{}}", (north < 0 ? 2 : 0) + (east < 0 ? 1 : 0),
                     std::abs(north) / steps, std::abs(north) % steps, 2 + decimals, std::abs(east) / steps,
                     std::abs(east) % steps, 2 + decimals);
}

/// Reads on past any fault, and remembers that there was one.
class SymbolReader {
 public:
  explicit SymbolReader(const Symbols& call) : call_(call) {}

  bool is_sound() const { return is_sound_; }
  bool is_at_end() const { return next_ >= call_.size(); }
  void require(bool condition) { is_sound_ = is_sound_ && condition; }

  int symbol() {
    require(!is_at_end());
    return is_at_end() ? 0 : call_[next_++];
  }

  long number(int symbols) {
    long value = 0;
    for (int i = 0; i < symbols; ++i) {
      const int pair = symbol();
      require(pair >= 0 && pair < 100);
      value = 100 * value + pair;
    }
    return value;
  }

  /// Nine digits and a closing zero.
  int identity() {
    const long digits = number(5);
    require(digits % 10 == 0);
    return static_cast<int>(digits / 10);
  }

  Position position(int decimals) {
    long digits = number(5 + decimals);
    const auto take = [&](long modulus) { return std::exchange(digits, digits / modulus) % modulus; };
    const auto angle_deg = [&](long degrees_modulus) {
      const long steps = take(decimals == 1 ? 1000 : 10000);
      require(steps < steps_per_degree(decimals));
      return static_cast<double>(take(degrees_modulus)) +
             static_cast<double>(steps) / static_cast<double>(steps_per_degree(decimals));
    };
    const double longitude_deg = angle_deg(1000);
    const double latitude_deg = angle_deg(100);
    const Position position = {digits >= 2 ? -latitude_deg : latitude_deg,
                               digits % 2 == 1 ? -longitude_deg : longitude_deg};
    require(digits < 4 && position.on_earth());
    return position;
  }

  /// The north-western corner, and the sides to the south and to the east.
  Area area() {
    const Position corner = position(2);
    const double south_deg = corner.latitude_deg - static_cast<double>(number(2)) / 6000;
    const double east_deg = std::remainder(corner.longitude_deg + static_cast<double>(number(2)) / 6000, 360);
    return {{corner.latitude_deg, east_deg}, {south_deg, corner.longitude_deg}};
  }

 private:
  const Symbols& call_;
  size_t next_ = 0;
  bool is_sound_ = true;
};

}  // namespace

bool ChannelCommand::holds_for(int mmsi, Position position) const {
  return (to_mmsi ? to_mmsi == mmsi : called_area->holds(position)) && (!region || region->holds(position));
}

Symbols encode(const ChannelCommand& command) {
  Symbols call = {command.to_mmsi ? kIndividualCall : kAreaCall};
  if (command.to_mmsi) {
    add_digits(fmt::format("{:09}0", *command.to_mmsi), call);
  } else {
    const auto [north_east, south_west] = command.called_area.value();
    add_digits(
        fmt::format("{}{:04}{:04}", digits_of({north_east.latitude_deg, south_west.longitude_deg}, 2),
                    std::lround(6000 * (north_east.latitude_deg - south_west.latitude_deg)),
                    std::lround(6000 * degrees_east(south_west.longitude_deg, north_east.longitude_deg))),
        call);
  }
  call.push_back(kTrafficServiceCategory);
  add_digits(fmt::format("{:09}0", command.from_mmsi), call);
  const auto expand = [&](Expansion symbol, const std::string& digits) {
    call.insert(call.end(), {kExpansion, symbol});
    add_digits(digits, call);
  };
  expand(kPrimary, fmt::format("{:04}", command.primary));
  if (command.secondary)
    expand(command.sends_on_secondary ? kSecondary : kListenOnly, fmt::format("{:04}", *command.secondary));
  if (command.region) {
    expand(kNorthEast, digits_of(command.region->north_east, 1));
    expand(kSouthWest, digits_of(command.region->south_west, 1));
  }
  call.push_back(kEnd);
  return call;
}

std::optional<ChannelCommand> channel_command_in(const Symbols& call) {
  SymbolReader reader(call);
  ChannelCommand command{.primary = 0};
  const int format = reader.symbol();
  reader.require(format == kAreaCall || format == kIndividualCall);
  if (format == kAreaCall) command.called_area = reader.area();
  if (format == kIndividualCall) command.to_mmsi = reader.identity();
  reader.require(reader.symbol() == kTrafficServiceCategory);
  command.from_mmsi = reader.identity();
  std::optional<Position> north_east;
  std::optional<Position> south_west;
  int symbol = reader.symbol();
  for (; symbol == kExpansion && reader.is_sound(); symbol = reader.symbol()) {
    const int what = reader.symbol();
    if (what == kPrimary) {
      command.primary = static_cast<int>(reader.number(2));
    } else if (what == kSecondary || what == kListenOnly) {
      command.secondary = static_cast<int>(reader.number(2));
      command.sends_on_secondary = what == kSecondary;
    } else if (what == kNorthEast || what == kSouthWest) {
      (what == kNorthEast ? north_east : south_west) = reader.position(1);
    } else {
      reader.require(what == kPower);
      reader.number(1);
    }
  }
  if (north_east && south_west) command.region = {*north_east, *south_west};
  reader.require((symbol == kEnd || symbol == kEndAskingForAnswer) && reader.is_at_end() &&
                 command.primary != 0 && (command.region || (command.to_mmsi && !north_east && !south_west)));
  return reader.is_sound() ? std::optional(command) : std::nullopt;
}

}  // namespace bb::dsc
