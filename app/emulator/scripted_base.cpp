#include "app/emulator/scripted_base.h"

#include <fmt/core.h>

#include "blocks/ais/commands.h"
#include "blocks/ais/test_traffic.h"
#include "blocks/messages/ais_layout.h"
#include "hw/input_error.h"

namespace bb::emulator {

void ScriptedBase::hear(const Event& frame) {
  const ais::Message& message = *frame.ais();
  if (!ais::is_test_station(message.mmsi) && !ais::is_test_beacon(message.mmsi))
    strangers_.insert(message.mmsi);
  if (mmsi_) strangers_.erase(*mmsi_);
  // Its commands hold for every ship within 30 NM.
  if (mmsi_ && !strangers_.empty())
    throw InputError(
        fmt::format("AIS station {:09}", *strangers_.begin()),
        phrase("it is heard beside the unit, so the shield leaks and ships might obey the commands"));
  if (message.type != 18 || !message.report || !message.report->position || ais::is_repeated(message) ||
      mmsi_.value_or(message.mmsi) != message.mmsi)
    return;
  mmsi_ = message.mmsi;
  if (!position_) {
    position_ = message.report->position;
    begin();
  }
  follow(frame);
}

std::vector<Emission> ScriptedBase::take_until(double t_s) {
  std::vector<Emission> emissions;
  for (; time_s(slot_) < t_s && !has_finished(); ++slot_) {
    if (!position_) continue;
    prepare();
    if (const auto other = others_.extract(slot_)) emissions.push_back(std::move(other.mapped()));
    const auto line = script_.extract(slot_);
    const std::optional<int> side = line ? line.mapped().side : reporting_side();
    if (!side) continue;
    emissions.push_back(frame_at(time_s(slot_), side == 0 ? ais::kChannelAHz : ais::kChannelBHz,
                                 line && line.mapped().bits.size() > 0 ? line.mapped().bits : base_report(),
                                 amplitude_));
  }
  return emissions;
}

std::optional<int> ScriptedBase::reporting_side() const {
  constexpr long kEvery = slots_in(10);
  return slot_ % kEvery == 0 ? std::optional(static_cast<int>(slot_ / kEvery % 2)) : std::nullopt;
}

dsc::Area ScriptedBase::region() const {
  const auto [latitude_deg, longitude_deg] = position();
  const double half_deg = 0.5 / std::max(0.1, std::cos(latitude_deg * kPi / 180));
  return {{std::min(90.0, latitude_deg + 0.5), std::remainder(longitude_deg + half_deg, 360)},
          {std::max(-90.0, latitude_deg - 0.5), std::remainder(longitude_deg - half_deg, 360)}};
}

void ScriptedBase::command(long slot, int type, FieldValues values, int size, int side) {
  values.insert({{"message_type", type}, {"mmsi", ais::kTestBaseMmsi}});
  if (type >= 22 && !values.contains("addressed")) {
    const auto steps = [](double deg) { return std::lround(deg * ais::kAreaStepsPerDegree); };
    const dsc::Area area = region();
    values.insert({{"east", steps(area.north_east.longitude_deg)},
                   {"west", steps(area.south_west.longitude_deg)},
                   {"north", steps(area.north_east.latitude_deg)},
                   {"south", steps(area.south_west.latitude_deg)}});
  }
  put(slot, side, ais::encode(values, size));
}

Bits ScriptedBase::base_report() const {
  const std::string utc = hw::format_utc(hw::later(start_, time_s(slot_)));
  const auto part = [&](size_t first, size_t count) { return std::stoi(utc.substr(first, count)); };
  FieldValues values = {{"message_type", 4},     {"mmsi", ais::kTestBaseMmsi}, {"year", part(0, 4)},
                        {"month", part(5, 2)},   {"day", part(8, 2)},          {"hour", part(11, 2)},
                        {"minute", part(14, 2)}, {"second", part(17, 2)},      {"fix_device", 7}};
  values.merge(ais::position_values(position()));
  return ais::encode(values, 168);
}

}  // namespace bb::emulator
