#include "app/emulator/test_base_station.h"

#include <fmt/core.h>

#include <set>

#include "blocks/ais/test_traffic.h"
#include "blocks/messages/ais_layout.h"
#include "hw/input_error.h"

namespace bb::emulator {
namespace {

/// Well under the unit's level in a chamber, so that the unit would show above the traffic.
constexpr double kAmplitude = 0.15;
/// 162.000 MHz, which every receiver of both AIS channels holds.
constexpr int kSpareChannel = 2028;

constexpr long slots_in(double seconds) { return static_cast<long>(seconds * ais::kSlotsPerMinute / 60); }

class TestBaseStation : public Transceiver {
 public:
  TestBaseStation(const BaseStationSetup& base_station, hw::UtcTime start)
      : plan_(base_station), start_(start) {}

  void hear(const Event& frame) override {
    const ais::Message& message = *frame.ais();
    if (!ais::is_test_station(message.mmsi) && !ais::is_test_beacon(message.mmsi))
      strangers_.insert(message.mmsi);
    if (plan_.mmsi) strangers_.erase(*plan_.mmsi);
    // Its commands hold for every ship within 30 NM.
    if (plan_.mmsi && !strangers_.empty())
      throw InputError(
          fmt::format("AIS station {:09}", *strangers_.begin()),
          phrase("it is heard beside the unit, so the shield leaks and ships might obey the commands"));
    if (message.type != 18 || !message.report || !message.report->position ||
        plan_.mmsi.value_or(message.mmsi) != message.mmsi)
      return;
    plan_.mmsi = message.mmsi;
    if (!position_) {
      position_ = message.report->position;
      // The commands follow a report of the base station on each channel.
      const long first = std::max(slot_ + 1, slots_in(plan_.observe_s));
      for (const int side : {0, 1}) script_[first + 4 * side + 1] = {side, {}};
      give_commands(first + slots_in(1));
    }
    // Just after a report on A, so that whole attempts fall into the traffic.
    if (message.channel == ais::Channel::a && slot_ > busy_from_ && !has_been_busy_) make_busy();
  }

  std::vector<Emission> take_until(double t_s) override {
    std::vector<Emission> emissions;
    for (; time_s() < t_s && !has_finished(); ++slot_) {
      if (!has_been_busy_ && slot_ - slots_in(12) > busy_from_) make_busy();
      const auto line = script_.extract(slot_);
      const bool is_reporting = position_ && slot_ % (ais::kSlotsPerMinute / 6) == 0;
      if (line.empty() && !is_reporting) continue;
      const int side =
          line.empty() ? static_cast<int>(slot_ / (ais::kSlotsPerMinute / 6) % 2) : line.mapped().side;
      emissions.push_back(frame_at(
          time_s(), side == 0 ? ais::kChannelAHz : ais::kChannelBHz,
          line.empty() || line.mapped().bits.size() == 0 ? base_report() : line.mapped().bits, kAmplitude));
    }
    return emissions;
  }

  bool has_finished() const override { return slot_ > end_; }

 private:
  struct Line {
    int side;
    /// None for a base station report.
    Bits bits;
  };

  double time_s() const { return static_cast<double>(slot_) * ais::kSlotS; }

  Bits base_report() const {
    const std::string utc = hw::format_utc(hw::later(start_, time_s()));
    const auto part = [&](size_t first, size_t count) { return std::stoi(utc.substr(first, count)); };
    FieldValues values = {{"message_type", 4},     {"mmsi", ais::kTestBaseMmsi}, {"year", part(0, 4)},
                          {"month", part(5, 2)},   {"day", part(8, 2)},          {"hour", part(11, 2)},
                          {"minute", part(14, 2)}, {"second", part(17, 2)},      {"fix_device", 7}};
    values.merge(ais::position_values(*position_));
    return ais::encode(values, 168);
  }

  /// 60 NM a side, where a channel-management area must have 20 to 200.
  FieldValues area() const {
    const double half_deg = 0.5 / std::max(0.1, std::cos(position_->latitude_deg * kPi / 180));
    const auto steps = [](double deg) { return std::lround(deg * ais::kAreaStepsPerDegree); };
    return {{"east", steps(std::remainder(position_->longitude_deg + half_deg, 360))},
            {"west", steps(std::remainder(position_->longitude_deg - half_deg, 360))},
            {"north", steps(std::min(90.0, position_->latitude_deg + 0.5))},
            {"south", steps(std::max(-90.0, position_->latitude_deg - 0.5))}};
  }

  void command(long slot, int type, FieldValues values, int size) {
    values.insert({{"message_type", type}, {"mmsi", ais::kTestBaseMmsi}});
    if (type >= 22) values.merge(area());
    script_[slot] = {0, ais::encode(values, size)};
  }

  /// At an interval of 5 s, each later test takes seconds instead of minutes.
  void give_commands(long first) {
    command(first, 23, {{"station_type", 5}, {"interval", 8}}, 160);
    command(first + 10, 20, {{"offset_1", 1}, {"slots_1", 4}, {"increment_1", 5}, {"timeout_1", 2}}, 72);
    busy_from_ = first + slots_in(46);
  }

  void make_busy() {
    has_been_busy_ = true;
    for (int number = 0; number < slots_in(25); ++number)
      script_[slot_ + 1 + number] = {0, ais::numbered_report(number, *position_)};
    command(slot_ + slots_in(28), 22, {{"channel_b", kSpareChannel}}, 168);
    // The unit keeps a region's channels, so it is given the usual ones back; twice, to be sure.
    for (const double after_s : {46, 47}) command(slot_ + slots_in(after_s), 22, {}, 168);
    command(slot_ + slots_in(58), 23, {{"station_type", 5}, {"interval", 8}, {"quiet", 1}}, 160);
    command(slot_ + slots_in(61), 15, {{"mmsi_1", *plan_.mmsi}, {"type_1_1", 24}}, 88);
    end_ = slot_ + slots_in(128);
  }

  static constexpr long kLater = std::numeric_limits<long>::max();

  BaseStationSetup plan_;
  hw::UtcTime start_;
  std::optional<Position> position_;
  std::set<int> strangers_;

  long slot_ = 0;
  std::map<long, Line> script_;
  long busy_from_ = kLater;
  bool has_been_busy_ = false;
  long end_ = kLater;
};

}  // namespace

std::unique_ptr<Transceiver> make_test_base_station(const BaseStationSetup& base_station, hw::UtcTime start) {
  return std::make_unique<TestBaseStation>(base_station, start);
}

}  // namespace bb::emulator
