// A Class B carrier-sense station (M.1371 Annex 7, 4.3.3).
#include <fmt/core.h>

#include <algorithm>
#include <deque>
#include <set>

#include "app/emulator/navigator.h"
#include "app/emulator/sender.h"
#include "blocks/ais/commands.h"
#include "blocks/base/random.h"
#include "blocks/dsc/channel_command.h"

namespace bb::emulator {
namespace {

/// What is known of the slots of the channels.
class DataLink {
 public:
  double time_s(long slot) const { return phase_s_ + static_cast<double>(slot) * ais::kSlotS; }
  long slot_at(double t_s) const { return std::lround((t_s - phase_s_) / ais::kSlotS); }

  void hear(const Event& frame) {
    const ais::Message& message = *frame.ais();
    if (ais::is_sync_source(message)) {
      phase_s_ += (is_synchronised_ ? 0.5 : 1) * std::remainder(frame.t_s - phase_s_, ais::kSlotS);
      is_synchronised_ = true;
    }
    const long first = slot_at(frame.t_s);
    std::set<long>& used = used_[channel_hz(frame)];
    used.erase(used.begin(), used.lower_bound(first - 100));
    const auto state = message.report ? message.report->comm_state : std::nullopt;
    for (long slot = first; slot == first || time_s(slot) + 2e-3 < frame.end_s(); ++slot) {
      used.insert(slot);
      if (state && state->slot_timeout > 0) used.insert(slot + ais::kSlotsPerMinute);
    }
    latest_[channel_hz(frame)] = first;
  }

  void reserve(const Event& command) {
    std::erase_if(blocks_, [&](const Block& block) {
      return time_s(block.slot) + block.reservation.timeout_s < command.t_s;
    });
    for (const ais::Reservation& reservation : reservations_in(*command.ais()))
      blocks_.push_back({channel_hz(command), slot_at(command.t_s), reservation});
  }

  bool is_reserved(double frequency_hz, long slot) const {
    return std::ranges::any_of(blocks_, [&](const Block& block) {
      return block.frequency_hz == frequency_hz && block.reservation.holds(slot - block.slot);
    });
  }

  /// A computer cannot sense a carrier and key a radio within a millisecond. So a slot also counts as used if
  /// its station has announced it, or if the channel was full when it was last heard.
  bool is_used(double frequency_hz, long slot) {
    constexpr long kLagSlots = 75;
    const std::set<long>& used = used_[frequency_hz];
    const long latest = latest_[frequency_hz];
    return used.contains(slot) ||
           (slot > latest && slot < latest + kLagSlots &&
            std::distance(used.upper_bound(latest - 8), used.upper_bound(latest)) >= 6);
  }

 private:
  struct Block {
    double frequency_hz;
    long slot;
    ais::Reservation reservation;
  };

  double phase_s_ = 0;
  bool is_synchronised_ = false;
  std::map<double, std::set<long>> used_;
  std::map<double, long> latest_;
  std::vector<Block> blocks_;
};

class Station : public Transceiver {
 public:
  Station(const Scenario& scenario, double on_s)
      : scenario_(scenario),
        profile_(*scenario.profile.class_b),
        navigator_(make_navigator(scenario.profile.position, scenario.stop)),
        random_(scenario.seed),
        slot_(link_.slot_at(on_s)),
        watches_from_s_(on_s + profile_.listening_s),
        report_s_(on_s + profile_.listening_s + 5),
        static_s_(report_s_ + 15) {}

  void hear(const Event& frame) override {
    const ais::Message& message = *frame.ais();
    if (message.mmsi == profile_.mmsi) return;
    link_.hear(frame);
    if (!fix_) return;
    const ais::Vessel vessel = {profile_.mmsi, fix_->position, profile_.ship_type};
    if (const auto position = message.type == 4 ? ais::Fields(message.bits).position() : std::nullopt)
      is_near_[message.mmsi] = distance_m(*position, vessel.position) < ais::kBaseReachM;
    for (const ais::Request& request : requests_in(message, profile_.mmsi)) answer(frame, request);
    if (message.type == 12) acknowledge(frame);
    if (const auto channels = channels_in(message, vessel)) move_to(*channels, is_addressed(message));
    if (!is_near_.contains(message.mmsi) || !is_near_[message.mmsi]) return;
    link_.reserve(frame);
    if (const auto assignment = assignment_in(message, vessel, usual_s())) obey(*assignment, frame.t_s);
  }

  void hear_dsc(const dsc::Symbols& call) override {
    const auto command = dsc::channel_command_in(call);
    if (!command || !fix_ || !ais::is_base_station(command->from_mmsi) ||
        !command->holds_for(profile_.mmsi, fix_->position))
      return;
    const auto frequency_hz = [](int number) { return ais::frequency_of_number(number).value_or(0); };
    move_to({{frequency_hz(command->primary), frequency_hz(command->secondary.value_or(command->primary))},
             command->secondary && command->sends_on_secondary ? 0 : 1},
            !command->region);
  }

  /// One radio cannot hear two channels that lie far apart, so it stays with channel A.
  double listening_hz(double t_s) const override {
    if (profile_.dsc && t_s > watches_from_s_ &&
        ais::until_dsc_watch_s(hw::time_of_day_s(hw::later(scenario_.start, t_s))) <= 0)
      return dsc::kChannel70Hz;
    return ais::is_in_class_b_band(channels_.frequencies_hz[0]) ? channels_.frequencies_hz[0]
                                                                : ais::kChannelAHz;
  }

  std::vector<Emission> take_until(double t_s) override {
    std::vector<Emission> emissions;
    for (; now_s() + ais::kCarrierSenseDelayS < t_s; ++slot_) {
      if (slot_ % 10 == 0 || !fix_) locate();
      plan();
      if (auto emission = try_slot()) emissions.push_back(std::move(*emission));
    }
    return emissions;
  }

 private:
  enum class Kind { report, extended_report, part_a, part_b, acknowledgement };
  struct Attempt {
    Kind kind;
    /// An answer's own; the others follow their side of the channels in force.
    std::optional<double> frequency_hz;
    int side = 0;
    std::set<long> candidates;
    /// A slot that a base station has named needs no sensing.
    bool is_granted = false;
    int retries = 0;
    /// Of an acknowledgement.
    Bits bits;
  };

  double now_s() const { return link_.time_s(slot_); }
  bool is_assigned() const { return now_s() < assigned_until_s_; }
  double usual_s() const { return ais::report_interval_s(fix_ ? fix_->speed_kn : std::nullopt); }

  void locate() {
    asked_s_ = std::max(asked_s_, now_s());
    const Navigation navigation = navigator_->at(asked_s_);
    fix_ = navigation.current ? navigation.fix : std::nullopt;
  }

  double frequency_of(const Attempt& attempt) const {
    const int mode = is_assigned() && !is_mode_addressed_ ? assignment_.mode : channels_.mode;
    return attempt.frequency_hz.value_or(channels_.frequencies_hz[mode == 0 ? attempt.side : mode - 1]);
  }

  void open(Attempt attempt, double nominal_s, double span_s) {
    std::vector<long> open_slots;
    for (long slot = std::max(slot_, link_.slot_at(nominal_s - span_s / 2) + 1);
         slot < link_.slot_at(nominal_s + span_s / 2); ++slot) {
      if (!link_.is_reserved(frequency_of(attempt), slot)) open_slots.push_back(slot);
    }
    random_.shuffle(open_slots);
    attempt.candidates = {open_slots.begin(), open_slots.begin() + std::min(10L, std::ssize(open_slots))};
    attempts_.push_back(std::move(attempt));
  }

  void plan() {
    const double interval_s = is_assigned() ? assignment_.interval_s.value_or(usual_s()) : usual_s();
    if (const double span_s = ais::selection_s(interval_s); now_s() >= report_s_ - span_s / 2) {
      open({Kind::report, {}, reports_++ % 2}, report_s_, span_s);
      report_s_ += interval_s;
    }
    if (!is_renamed_ && profile_.renamed_at_s && now_s() >= *profile_.renamed_at_s) {
      is_renamed_ = true;
      // Within a minute ("Class B" attachment 2), unless its first message 24 is still to come.
      if (statics_ > 0) static_s_ = std::min(static_s_, now_s() + random_.between(7, 25));
    }
    if (now_s() < static_s_ - 5) return;
    open({Kind::part_a, {}, statics_ % 2}, static_s_, 10);
    open({Kind::part_b, {}, statics_++ % 2}, static_s_ + 15, 10);
    static_s_ += ais::kStaticIntervalS;
  }

  void answer(const Event& command, ais::Request request) {
    const bool from_base = ais::is_base_station(command.ais()->mmsi);
    if (request.type != 18 && request.type != 24 && (request.type != 19 || !from_base)) return;
    Attempt attempt{request.type == 18   ? Kind::report
                    : request.type == 19 ? Kind::extended_report
                                         : Kind::part_a,
                    channel_hz(command),
                    0,
                    {},
                    false,
                    1};
    const double nominal_s = command.t_s + random_.between(7, 15);
    if (const long slot = link_.slot_at(command.t_s) + request.offset;
        from_base && slot >= slot_ && request.offset > 0) {
      attempts_.push_back({attempt.kind, attempt.frequency_hz, 0, {slot}, true});
    } else {
      open(attempt, nominal_s, 10);
    }
    attempt.kind = Kind::part_b;
    if (request.type == 24) open(attempt, nominal_s + 10 + request.offset * ais::kSlotS, 10);
  }

  /// On the same channel, with up to three more tries (4.3.3.2).
  void acknowledge(const Event& text) {
    const ais::Fields fields(text.ais()->bits);
    if (fields.number("mmsi_1") != profile_.mmsi) return;
    const Bits bits = ais::encode({{"message_type", 13},
                                   {"mmsi", profile_.mmsi},
                                   {"mmsi_1", text.ais()->mmsi},
                                   {"sequence_1", *fields.number("sequence")}},
                                  72);
    open({Kind::acknowledgement, channel_hz(text), 0, {}, false, 3, bits}, text.t_s + random_.between(7, 15),
         10);
  }

  /// A command to the station itself counts only once it has been given a region (Annex 2, 4.1.8).
  void move_to(const ais::Channels& channels, bool is_addressed) {
    if (is_addressed && !has_region_) return;
    has_region_ = true;
    is_mode_addressed_ = is_addressed;
    channels_ = channels;
  }

  void obey(const ais::Assignment& assignment, double t_s) {
    if (assignment.quiet_s > 0 && t_s > quiet_until_s_) quiet_until_s_ = t_s + assignment.quiet_s;
    if (assignment.interval_s && (!is_assigned() || assignment.interval_s != assignment_.interval_s)) {
      std::erase_if(attempts_, [](const Attempt& attempt) {
        return attempt.kind == Kind::report && !attempt.frequency_hz;
      });
      report_s_ =
          now_s() + random_.between(ais::selection_s(*assignment.interval_s) / 2, *assignment.interval_s);
    }
    assignment_ = assignment;
    assigned_until_s_ = t_s + random_.between(240, 480);
  }

  std::optional<Emission> try_slot() {
    std::optional<Emission> sent;
    std::vector<Attempt> again;
    for (Attempt& attempt : attempts_) {
      if (attempt.candidates.erase(slot_) == 0) continue;
      const double frequency_hz = frequency_of(attempt);
      // Sent to a channel beyond its reach, it falls silent (4.4.2).
      const bool may_send =
          fix_ && ais::is_in_class_b_band(frequency_hz) && (attempt.frequency_hz || now_s() > quiet_until_s_);
      if (!sent && may_send &&
          (attempt.is_granted ||
           !(link_.is_used(frequency_hz, slot_) || link_.is_reserved(frequency_hz, slot_)))) {
        sent = frame_at(now_s() + ais::kCarrierSenseDelayS, frequency_hz + profile_.offset_hz,
                        attempt.kind == Kind::acknowledgement ? attempt.bits : bits_of(attempt.kind));
        attempt.candidates.clear();
      } else if (attempt.candidates.empty() && attempt.retries > 0) {
        again.push_back(
            {attempt.kind, attempt.frequency_hz, 0, {}, false, attempt.retries - 1, attempt.bits});
      }
    }
    std::erase_if(attempts_, [](const Attempt& attempt) { return attempt.candidates.empty(); });
    for (const Attempt& attempt : again) open(attempt, now_s() + 30, 10);
    return sent;
  }

  Bits bits_of(Kind kind) const {
    FieldValues values = {{"mmsi", profile_.mmsi}};
    const std::string& name = is_renamed_ ? profile_.new_name : profile_.name;
    if (kind == Kind::part_a)
      return ais::encode({{"message_type", 24}, {"mmsi", profile_.mmsi}, {"name", name}}, 160);
    if (kind != Kind::report) values.insert({{"ship_type", profile_.ship_type}, {"fix_device", 15}});
    if (kind == Kind::part_b) {
      values.insert({{"message_type", 24}, {"part", 1}, {"call_sign", profile_.call_sign}});
      return ais::encode(values, 168);
    }
    const auto second = static_cast<int>(hw::time_of_day_s(hw::later(scenario_.start, fix_->t_s))) % 60;
    values.merge(ais::motion_values({0, fix_->position, fix_->speed_kn, fix_->course_deg, second}));
    values["assigned"] = is_assigned() ? 1 : 0;
    if (kind == Kind::extended_report) {
      values.insert({{"message_type", 19}, {"name", name}});
      return ais::encode(values, 312);
    }
    // The fixed state of 4.3.3.5.
    values.insert({{"message_type", 18},
                   {"carrier_sense", 1},
                   {"dsc", profile_.dsc ? 1 : 0},
                   {"message_22", 1},
                   {"access", 1},
                   {"sync_state", 3},
                   {"slot_count", 3}});
    return ais::encode(values, 168);
  }

  const Scenario& scenario_;
  const ClassBProfile& profile_;
  std::unique_ptr<Navigator> navigator_;
  Random random_;
  DataLink link_;
  long slot_;
  double asked_s_ = 0;
  std::optional<Fix> fix_;
  double watches_from_s_;
  bool is_renamed_ = false;
  /// The nominal times of the next ones, and how many there have been.
  double report_s_;
  double static_s_;
  int reports_ = 0;
  int statics_ = 0;
  std::vector<Attempt> attempts_;
  std::map<int, bool> is_near_;
  ais::Channels channels_;
  bool has_region_ = false;
  bool is_mode_addressed_ = false;
  ais::Assignment assignment_;
  double assigned_until_s_ = -1;
  double quiet_until_s_ = -1;
};

class LoneStation : public Sender {
 public:
  LoneStation(const Scenario& scenario, const std::vector<Episode>& episodes)
      : scenario_(scenario), episodes_(episodes) {}

  std::optional<Emission> next() override {
    while (ready_.empty() && current_ < episodes_.size()) {
      const Episode& episode = episodes_[current_];
      const double last_s = episode.end_s - 0.1;
      if (episode.activity != Activity::active || reached_s_ >= last_s) {
        station_.reset();
        ++current_;
        continue;
      }
      if (!station_) station_ = make_class_b_station(scenario_, reached_s_ = episode.begin_s);
      std::ranges::move(station_->take_until(reached_s_ = std::min(last_s, reached_s_ + 0.5)),
                        std::back_inserter(ready_));
    }
    if (ready_.empty()) return std::nullopt;
    Emission emission = std::move(ready_.front());
    ready_.pop_front();
    return emission;
  }

  std::string identity() const override { return fmt::format("{:09}", scenario_.profile.class_b->mmsi); }

 private:
  const Scenario& scenario_;
  const std::vector<Episode>& episodes_;
  size_t current_ = 0;
  std::unique_ptr<Transceiver> station_;
  double reached_s_ = 0;
  std::deque<Emission> ready_;
};

}  // namespace

std::unique_ptr<Transceiver> make_class_b_station(const Scenario& scenario, double on_s) {
  return std::make_unique<Station>(scenario, on_s);
}

std::unique_ptr<Sender> make_class_b(const Scenario& scenario, const std::vector<Episode>& episodes) {
  return std::make_unique<LoneStation>(scenario, episodes);
}

}  // namespace bb::emulator
