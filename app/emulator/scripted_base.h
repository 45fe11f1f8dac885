// What the base stations that test a Class B unit have in common.
#pragma once

#include <map>
#include <set>

#include "app/emulator/test_base_station.h"
#include "blocks/dsc/channel_command.h"

namespace bb::emulator {

constexpr long slots_in(double seconds) { return static_cast<long>(seconds * ais::kSlotsPerMinute / 60); }

/// The fields of a message 23 that has Class B units report every 5 s, with any more. At that interval, each
/// test takes seconds instead of minutes.
inline FieldValues quick_reports(FieldValues more = {}) {
  more.insert({{"station_type", 5}, {"interval", 8}});
  return more;
}

/// It waits for the unit, stands at its position, marks the slots, and sends what its script holds.
class ScriptedBase : public Transceiver {
 public:
  /// Throws InputError on hearing a real station beside the unit.
  void hear(const Event& frame) final;
  std::vector<Emission> take_until(double t_s) final;
  bool has_finished() const final { return slot_ > end_; }
  std::optional<int> partner_mmsi() const final { return mmsi_; }

 protected:
  static constexpr long kLater = std::numeric_limits<long>::max();
  /// Well under the unit's level in a chamber, so that the unit would show above the traffic.
  static constexpr double kUsualAmplitude = 0.15;

  ScriptedBase(std::optional<int> mmsi, hw::UtcTime start, double amplitude = kUsualAmplitude)
      : mmsi_(mmsi), start_(start), amplitude_(amplitude) {}

  /// At the unit's first report with a position.
  virtual void begin() = 0;
  /// At each such report, the first included.
  virtual void follow(const Event& /*report*/) {}
  /// Before each slot, once it has begun.
  virtual void prepare() {}
  /// The channel, 0 or 1, on which a base station report is due in this slot.
  virtual std::optional<int> reporting_side() const;

  long slot() const { return slot_; }
  static double time_s(long slot) { return static_cast<double>(slot) * ais::kSlotS; }
  double time_of_day_s() const { return hw::time_of_day_s(hw::later(start_, time_s(slot_))); }
  Position position() const { return position_.value(); }
  /// 60 NM a side, where a channel-management area must have 20 to 200.
  dsc::Area region() const;

  /// Without bits, a base station report.
  void put(long slot, int side, Bits bits = {}) { script_[slot] = {side, std::move(bits)}; }
  /// From the base station. A message 22 or 23 holds for the region, unless it is addressed.
  void command(long slot, int type, FieldValues values, int size, int side = 0);
  /// Anything but an AIS message. It must begin in that slot.
  void put(long slot, Emission emission) { others_.emplace(slot, std::move(emission)); }
  void end_at(long slot) { end_ = slot; }

 private:
  struct Line {
    int side;
    Bits bits;
  };

  Bits base_report() const;

  std::optional<int> mmsi_;
  hw::UtcTime start_;
  double amplitude_;
  std::optional<Position> position_;
  std::set<int> strangers_;

  long slot_ = 0;
  std::map<long, Line> script_;
  std::map<long, Emission> others_;
  long end_ = kLater;
};

// The log must outlive them.
std::unique_ptr<Transceiver> make_dialogue_base(const BaseStationSetup& setup, hw::UtcTime start,
                                                DialogueLog& log);
std::unique_ptr<Transceiver> make_sensing_base(const BaseStationSetup& setup, hw::UtcTime start,
                                               DialogueLog& log);

}  // namespace bb::emulator
