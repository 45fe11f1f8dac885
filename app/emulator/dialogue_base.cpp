// The base station that holds the whole dialogue with a Class B unit ("Class B" 1.1 (8), attachment 1).
#include "app/emulator/scripted_base.h"
#include "blocks/ais/commands.h"
#include "blocks/ais/test_traffic.h"

namespace bb::emulator {
namespace {

/// 161.500 MHz, the foot of the band, and 161.625 MHz, which is of the interleaved series.
constexpr int kFarChannels[] = {2018, 2080};
/// 161.750 MHz. No message 22 names it, so only DSC can have sent the unit there.
constexpr int kDscChannel = 2023;
/// For the computer's clock, on both sides of a DSC watch.
constexpr double kWatchMarginS = 3;
constexpr double kModeS = 24;

/// One message of each kind that a unit must receive, but for 4 and the commands, which it gets anyway.
std::vector<Bits> samples_near(Position position) {
  const Position place = sailed(position, position.latitude_deg > 0 ? 180 : 0, 5 * 1852);
  const auto make = [](int type, int mmsi, FieldValues values, int size) {
    values.insert({{"message_type", type}, {"mmsi", mmsi}});
    return ais::encode(values, size);
  };
  const FieldValues moving = ais::motion_values({0, place, 0, 0});
  FieldValues repeated = moving;
  repeated["repeat"] = 1;
  FieldValues aid = ais::position_values(place);
  aid.insert({{"name", ais::kTestText}, {"aid_type", 1}, {"virtual", 1}});
  constexpr int kShip = ais::kTestTrafficMmsi;
  constexpr int kBase = ais::kTestBaseMmsi;
  return {make(1, kShip, moving, 168),
          make(2, kShip, moving, 168),
          make(3, kShip, moving, 168),
          make(5, kShip, {{"name", ais::kTestText}}, 424),
          make(8, kBase, {}, 72),
          ais::encode_safety_text(kBase, ais::kTestText),
          make(18, kShip, moving, 168),
          make(20, kBase, {{"offset_1", 1000}, {"slots_1", 1}, {"timeout_1", 1}}, 72),
          make(21, kBase, aid, 272),
          make(24, kShip, {{"name", ais::kTestText}}, 160),
          make(24, kShip, {{"part", 1}, {"call_sign", "TEST"}}, 168),
          make(1, kShip, repeated, 168)};
}

class DialogueBase : public ScriptedBase {
 public:
  DialogueBase(const BaseStationSetup& setup, hw::UtcTime start, DialogueLog& log)
      : ScriptedBase(setup.mmsi, start), reads_port_(setup.reads_port), log_(log) {}

  double listening_hz(double t_s) const override {
    return t_s > away_.begin_s && t_s < away_.end_s ? away_hz_ : ScriptedBase::listening_hz(t_s);
  }

 private:
  struct Step {
    double length_s;
    std::function<void()> write;
  };

  void begin() override {
    // A unit with a DSC receiver of its own need not be waited for.
    steps_ = {{7, [] {}},
              {kDscS, [this] { call_by_dsc(false); }},
              {68, [this] { ask_and_tell(); }},
              {3 * kModeS, [this] { set_modes(23); }},
              {3 * kModeS + 4, [this] { set_modes(22); }}};
    for (const int channel : kFarChannels) steps_.push_back({31, [this, channel] { send_to(channel); }});
    step_end_ = slot() + 1;
  }

  void follow(const Event& report) override {
    says_dsc_ = ais::Fields(report.ais()->bits).number("dsc") == 1;
    if (std::abs(channel_hz(report) - *ais::frequency_of_number(kDscChannel)) < 50e3) has_obeyed_dsc_ = true;
    // As a repeater. A real ship's identity may not go to a radio.
    if (slot() < repeats_from_ || slot() > step_end_ - slots_in(2) ||
        !ais::is_test_station(report.ais()->mmsi))
      return;
    Bits bits = report.ais()->bits;
    bits.set(7, 8, 1);
    put(slot() + 20, report.ais()->channel == ais::Channel::b ? 1 : 0, bits);
    repeats_from_ = kLater;
  }

  /// Nothing but DSC is sent while a unit may have lent a receiver to it.
  void prepare() override {
    if (slot() != step_end_) return;
    const double watch_s = ais::until_dsc_watch_s(time_of_day_s());
    const bool wants_watch = says_dsc_ && !has_obeyed_dsc_ && watches_ < 2;
    if (next_step_ == 1 && has_obeyed_dsc_) ++next_step_;
    if (next_step_ == steps_.size() && !wants_watch) return end_at(at(8));
    if (watch_s < kWatchMarginS + 1) {
      const bool calls = wants_watch && next_step_ > 0 && watch_s > 0;
      if (calls) call_by_dsc(true, watch_s);
      step_end_ = at(watch_s + (calls ? kDscS : ais::kDscWatchS + kWatchMarginS));
      return;
    }
    assign(0.1, 0);
    if (next_step_ == steps_.size() || steps_[next_step_].length_s + kWatchMarginS > watch_s) {
      step_end_ = at(std::min(30.0, watch_s - kWatchMarginS + 0.5));
      return;
    }
    step_end_ = at(steps_[next_step_].length_s);
    steps_[next_step_++].write();
  }

  std::optional<int> reporting_side() const override {
    return slot() < silent_until_ ? std::nullopt : ScriptedBase::reporting_side();
  }

  long at(double after_s) const { return slot() + slots_in(after_s); }

  /// A unit is deaf while it sends, so each command goes twice.
  void tell(double after_s, int type, const FieldValues& values, int size, int side = 0) {
    for (const double again_s : {0.0, 0.7}) command(at(after_s + again_s), type, values, size, side);
  }

  void assign(double after_s, int mode) {
    put(at(after_s), 0);
    tell(after_s + 0.25, 23, quick_reports({{"mode", mode}}), 160);
  }

  void ask_and_tell() {
    const int mmsi = *partner_mmsi();
    for (const int again : {0, 1})
      command(at(2 + again), 12,
              {{"mmsi_1", mmsi}, {"sequence", 1}, {"retransmitted", again}, {"text", ais::kTestText}}, 168);
    // Only an answer in a slot that was named can be told from a report that was due anyway.
    tell(4, 15, {{"mmsi_1", mmsi}, {"type_1_1", 18}, {"offset_1_1", 150}}, 88, 1);
    tell(10, 15, {{"mmsi_1", mmsi}, {"type_1_1", 19}, {"offset_1_1", 150}}, 88);
    silent_until_ = at(17);
    repeats_from_ = at(45);
    if (!reads_port_) return;
    int count = 0;
    for (int round = 0; round < 3; ++round) {
      for (const Bits& sample : samples_near(position())) put(at(18 + 0.6 * count++), round % 2, sample);
    }
  }

  /// An assignment's mode outranks a region's, but not one that is addressed to the unit. That in turn counts
  /// only within a region, and holds until the region is given anew (Annex 7, 4.3.3.3.2; Annex 2, 4.1.8).
  void set_modes(int type) {
    tell(1.3, 22, {}, 168);
    double after_s = 3;
    for (const int mode : {1, 2, 0}) {
      if (type == 23) assign(after_s, mode);
      if (type == 22) tell(after_s, 22, {{"addressed", 1}, {"mmsi_1", *partner_mmsi()}, {"mode", mode}}, 168);
      after_s += kModeS - 1;
    }
    if (type == 22) tell(after_s + 1, 22, {}, 168);
  }

  /// Only channel B is moved, so the unit can always be called back on AIS 1 (Annex 2, 4.1.9).
  void send_to(int channel) {
    tell(1.5, 22, {{"channel_b", channel}}, 168);
    visit(channel, 3.5, 27);
  }

  /// Takes the tester's receiver to the channel, and then gives the unit the usual ones back.
  void visit(int channel, double from_s, double until_s) {
    away_ = {time_s(at(from_s)), time_s(at(until_s))};
    away_hz_ = *ais::frequency_of_number(channel);
    tell(until_s + 2, 22, {}, 168);
  }

  /// To the unit's area, and then to the unit itself; each twice, half a second apart (Annex 3, 2).
  void call_by_dsc(bool is_in_watch, double after_s = 0) {
    constexpr double kHalfSideDeg = 1.0 / 6;
    if (is_in_watch) ++watches_;
    const auto corner = [&](double by_deg) {
      return Position{std::clamp(position().latitude_deg + by_deg, -90.0, 90.0),
                      std::remainder(position().longitude_deg + by_deg, 360)};
    };
    const dsc::ChannelCommand to_area = {
        .from_mmsi = ais::kTestBaseMmsi,
        .called_area = dsc::Area{corner(kHalfSideDeg), corner(-kHalfSideDeg)},
        .secondary = kDscChannel,
        .region = region()};
    const dsc::ChannelCommand to_unit = {
        .from_mmsi = ais::kTestBaseMmsi, .to_mmsi = partner_mmsi(), .secondary = kDscChannel};
    for (const auto& [call, start_s] : {std::pair{to_area, after_s + 6}, {to_unit, after_s + 10}}) {
      const Bits bits = dsc::frame_bits(dsc::encode(call));
      // A rare position or identity looks like a second phasing sequence, which the interlock refuses.
      if (dsc::phasings_in(bits).size() != 1) continue;
      const double length_s = bits.size() / dsc::kBitRateHz;
      for (const long first : {at(start_s), at(start_s + length_s + 0.55)})
        put(first, {{Slot::Kind::pulse, {time_s(first), time_s(first) + length_s}},
                    dsc::kChannel70Hz,
                    DscBurst{bits},
                    kUsualAmplitude});
      log_.dsc_calls.push_back({time_s(at(start_s)), *ais::frequency_of_number(kDscChannel), is_in_watch});
    }
    silent_until_ = at(after_s + 14);
    visit(kDscChannel, after_s + 6, after_s + 32);
  }

  static constexpr double kDscS = 37;

  bool reads_port_;
  DialogueLog& log_;
  std::vector<Step> steps_;
  size_t next_step_ = 0;
  long step_end_ = kLater;
  long silent_until_ = 0;
  long repeats_from_ = kLater;
  Interval away_;
  double away_hz_ = 0;
  bool says_dsc_ = false;
  bool has_obeyed_dsc_ = false;
  int watches_ = 0;
};

}  // namespace

std::unique_ptr<Transceiver> make_dialogue_base(const BaseStationSetup& setup, hw::UtcTime start,
                                                DialogueLog& log) {
  return std::make_unique<DialogueBase>(setup, start, log);
}

}  // namespace bb::emulator
