#include "app/emulator/test_base_station.h"

#include "app/emulator/scripted_base.h"
#include "blocks/ais/test_traffic.h"

namespace bb::emulator {
namespace {

/// 162.000 MHz, which every receiver of both AIS channels holds.
constexpr int kSpareChannel = 2028;

class CommandingBase : public ScriptedBase {
 public:
  CommandingBase(const BaseStationSetup& setup, hw::UtcTime start)
      : ScriptedBase(setup.mmsi, start), observe_s_(setup.observe_s) {}

 private:
  void begin() override {
    // The commands follow a report of the base station on each channel.
    const long first = std::max(slot() + 1, slots_in(observe_s_));
    for (const int side : {0, 1}) put(first + 4 * side + 1, side);
    give_commands(first + slots_in(1));
  }

  void follow(const Event& report) override {
    // Just after a report on A, so that whole attempts fall into the traffic.
    if (report.ais()->channel == ais::Channel::a && slot() > busy_from_ && !has_been_busy_) make_busy();
  }

  void prepare() override {
    if (!has_been_busy_ && slot() - slots_in(12) > busy_from_) make_busy();
  }

  void give_commands(long first) {
    command(first, 23, quick_reports(), 160);
    command(first + 10, 20, {{"offset_1", 1}, {"slots_1", 4}, {"increment_1", 5}, {"timeout_1", 2}}, 72);
    busy_from_ = first + slots_in(46);
  }

  void make_busy() {
    has_been_busy_ = true;
    for (int number = 0; number < slots_in(25); ++number)
      put(slot() + 1 + number, 0, ais::numbered_report(number, position()));
    command(slot() + slots_in(28), 22, {{"channel_b", kSpareChannel}}, 168);
    // The unit keeps a region's channels, so it is given the usual ones back; twice, to be sure.
    for (const double after_s : {46, 47}) command(slot() + slots_in(after_s), 22, {}, 168);
    command(slot() + slots_in(58), 23, quick_reports({{"quiet", 1}}), 160);
    command(slot() + slots_in(61), 15, {{"mmsi_1", *partner_mmsi()}, {"type_1_1", 24}}, 88);
    end_at(slot() + slots_in(128));
  }

  double observe_s_;
  long busy_from_ = kLater;
  bool has_been_busy_ = false;
};

}  // namespace

std::unique_ptr<Transceiver> make_test_base_station(const BaseStationSetup& base_station, hw::UtcTime start,
                                                    DialogueLog& log) {
  check_setup(base_station);
  if (base_station.script == BaseScript::dialogue) return make_dialogue_base(base_station, start, log);
  if (base_station.script == BaseScript::sensing) return make_sensing_base(base_station, start, log);
  return std::make_unique<CommandingBase>(base_station, start);
}

}  // namespace bb::emulator
