#include "blocks/ais/commands.h"

#include <cmath>

namespace bb::ais {

std::vector<Request> requests_in(const Message& message, int mmsi) {
  std::vector<Request> requests;
  if (message.type != 15) return requests;
  const Fields fields(message.bits);
  for (const std::string place : {"1_1", "1_2", "2_1"}) {
    const int type = fields.number("type_" + place).value_or(0);
    if (type != 0 && fields.number("mmsi_" + place.substr(0, 1)) == mmsi)
      requests.push_back({type, fields.number("offset_" + place).value_or(0)});
  }
  return requests;
}

bool Reservation::holds(long slot) const {
  const long in_frame = (slot - offset) % kSlotsPerMinute;
  return slot >= offset && static_cast<double>(slot) * kSlotS < timeout_s &&
         (increment > 0 ? in_frame % increment : in_frame) < length;
}

std::vector<Reservation> reservations_in(const Message& message) {
  std::vector<Reservation> reservations;
  if (message.type != 20) return reservations;
  const Fields fields(message.bits);
  for (const char block : {'1', '2', '3', '4'}) {
    const auto value = [&](const std::string& key) { return fields.number(key + block).value_or(0); };
    // Three minutes, if none is stated (4.3.1.5).
    if (value("offset_") > 0 && value("slots_") > 0)
      reservations.push_back({value("offset_"), value("slots_"), value("increment_"),
                              60.0 * (value("timeout_") > 0 ? value("timeout_") : 3)});
  }
  return reservations;
}

std::optional<Channels> channels_in(const Message& message, const Vessel& vessel) {
  if (message.type != 22) return std::nullopt;
  const Fields fields(message.bits);
  if (!fields.number("zone") || fields.number("mode") > 2 ||
      !(fields.covers(vessel.position) || fields.number("mmsi_1") == vessel.mmsi ||
        fields.number("mmsi_2") == vessel.mmsi))
    return std::nullopt;
  return Channels{{frequency_of_number(*fields.number("channel_a")).value_or(0),
                   frequency_of_number(*fields.number("channel_b")).value_or(0)},
                  *fields.number("mode")};
}

bool is_addressed(const Message& message) { return Fields(message.bits).number("addressed") == 1; }

double until_dsc_watch_s(double time_of_day_s) {
  const double past_s = std::fmod(time_of_day_s, 900);
  for (const double start_s : {330, 390}) {
    if (past_s < start_s + kDscWatchS) return start_s - past_s;
  }
  return 900 + 330 - past_s;
}

std::optional<Assignment> assignment_in(const Message& message, const Vessel& vessel, double usual_s) {
  if (message.type != 23) return std::nullopt;
  const Fields fields(message.bits);
  if (!fields.number("quiet") || !fields.covers(vessel.position)) return std::nullopt;
  const int stations = *fields.number("station_type");
  const int ships = *fields.number("ship_type");
  if ((stations != 0 && stations != 2 && stations != 5) || (ships != 0 && ships != vessel.ship_type))
    return std::nullopt;
  // Table 77
  constexpr double kIntervalsS[] = {600, 360, 180, 60, 30, 15, 10, 5};
  const int code = *fields.number("interval");
  const long usual = std::ranges::find(kIntervalsS, usual_s) - std::begin(kIntervalsS);
  const long place = code == 9 ? usual + 1 : code == 10 ? usual - 1 : code - 1;
  return Assignment{
      *fields.number("mode") % 3,
      place >= 0 && place < std::ssize(kIntervalsS) ? std::optional(kIntervalsS[place]) : std::nullopt,
      60.0 * *fields.number("quiet")};
}

bool is_sync_source(const Message& message) {
  if (!message.valid || (message.type > 4 && message.type != 18)) return false;
  const Fields fields(message.bits);
  return fields.number("repeat") == 0 && fields.position() && fields.number("carrier_sense") != 1;
}

}  // namespace bb::ais
