#include "app/transmit/interlock.h"

#include <algorithm>

#include "app/emulator/modulation.h"
#include "app/transmit/by_products.h"
#include "app/transmit/coast_rules.h"
#include "app/transmit/transmitter.h"
#include "blocks/ais/commands.h"
#include "blocks/dsc/frame.h"
#include "hw/host_clock.h"
#include "hw/nmea_port.h"

namespace bb::live {
namespace {

using namespace emulator;

/// A radio that is tuned to a band sends this far from its centre.
constexpr double kReachHz = 80e3;

bool is_off_ais_band(const Emission& emission) {
  return emission.band() == Band::ais &&
         std::abs(emission.frequency_hz - info(Band::ais).center_hz) > kReachHz;
}

Phrase only_to_files(const Phrase& cause) {
  return phrase("{}; it can go to files alone, with {}", cause, setting::kOut);
}

Phrase objection_to(const RawMessage& message) {
  const Bits& bits = message.bits;
  if (message.generation == Generation::first) {
    // A receiver that needs no carrier first could start at a second sync pattern.
    for (int first = 2; first + fgb::kFirstFieldEnd - 1 <= bits.size(); ++first) {
      if (bits.get(first + 7, first + fgb::kSyncBits - 1) ==
          (fgb::kNormalSync & all_ones(fgb::kSyncBits - 7)))
        return phrase("the 406 MHz message holds a second, normal frame sync");
    }
  }
  if (message.generation == Generation::first ? bits.get(1, fgb::kSyncBits) == fgb::kSelfTestSync
                                              : message.self_test)
    return Phrase();
  const BeaconMessage read = decode(message);
  if (!read.valid)
    return phrase(
        "the 406 MHz message is beyond repair, so a receiver might read it as a real alert; send it as a "
        "self-test");
  return read.test_protocol ? Phrase()
                            : only_to_files(phrase("the 406 MHz message of {} is neither test-coded nor a "
                                                   "self-test, and would be a real alert",
                                                   read.hex_id));
}

Phrase objection_to(const ais::Message& message, std::optional<int> unit_mmsi = std::nullopt) {
  if (ais::is_test_beacon(message.mmsi)) return Phrase();
  if (!ais::is_test_station(message.mmsi))
    return only_to_files(
        phrase("the AIS identity {:09} is not a test one, 97400yyyy or 200xxxxxx", message.mmsi));
  return objection_to_content(message, unit_mmsi);
}

Phrase objection_to(const craft::Call& call) {
  const int type = craft::decode(call.packet).type;
  return type == craft::kTestCall
             ? Phrase()
             : only_to_files(phrase("the small-craft call {:04} is not the test call, 0399", type));
}

/// Gives the run's time limit.
double rehearse(Scenario scenario) {
  // Without a fix it would send nothing, and so show nothing.
  if (const auto& station = scenario.profile.class_b) {
    if (const Phrase cause = objection_to(ais::Message{.mmsi = station->mmsi}); !cause.empty())
      throw Refusal(cause);
  }
  // A serial port would keep it waiting, and a fix may come as late as a GNSS self-test looks for one.
  const bool has_port = hw::is_port(scenario.profile.position.nmea);
  if (has_port) scenario.profile.position = {.start = Position{}, .fix_at_s = 290};
  const auto run = [](const Scenario& each) {
    Emulator beacon(each);
    while (const auto emission = beacon.next()) {
      if (const Phrase cause = live::objection_to(*emission); !cause.empty()) throw Refusal(cause);
    }
    return beacon.end_s();
  };
  const double end_s = run(scenario);
  // A beacon is refused for what it is, even if the run would end before it shows.
  scenario.duration_s = end_s + (scenario.profile.class_b ? 700 : 200);
  run(scenario);
  return end_s;
}

void check_clearance(const Clearance& clearance) {
  if (!clearance.is_shielded) {
    throw Refusal(
        phrase("state with {} that the output is cabled or shielded. A chamber needs 80 dB at 406 MHz, and "
               "50 dB at 121.5 and 162 MHz",
               setting::kShielded));
  }
  if (!clearance.radios.center_hz) return;
  if (const Phrase cause = objection_to_training(*clearance.radios.center_hz); !cause.empty())
    throw Refusal(cause);
}

void check_lo(const Transmitter& transmitter, BandCenter home, std::optional<double> training_hz) {
  // A lawful channel is refused only to a radio that is known to make these products.
  if (!training_hz && !transmitter.radio().model.is_b2xx) return;
  const Phrase cause = objection_to_lo(training_hz.value_or(home.center_hz), transmitter.lo_hz(home.band),
                                       training_hz.has_value());
  if (!cause.empty()) throw Refusal(cause);
}

}  // namespace

Phrase objection_to(const Emission& emission, std::optional<int> unit_mmsi) {
  if (const auto* keyed = std::get_if<DscBurst>(&emission.message)) {
    return emission.band() == Band::ais && emission.frequency_hz == dsc::kChannel70Hz
               ? objection_to_dsc(keyed->bits, unit_mmsi)
               : phrase("{} MHz is outside the signal's band", emission.frequency_hz / 1e6);
  }
  if (is_off_ais_band(emission)) {
    if (std::holds_alternative<Interferer>(emission.message))
      return objection_to_interferer(emission.frequency_hz);
    // A station may be sent to another channel; a beacon stays on its own.
    const auto* frame = std::get_if<ais::Message>(&emission.message);
    if (frame != nullptr && ais::is_in_class_b_band(emission.frequency_hz)) {
      if (const ais::Message read = ais::decode(frame->bits); ais::is_test_station(read.mmsi))
        return objection_to(read, unit_mmsi);
    }
  }
  const auto* call = std::get_if<craft::Call>(&emission.message);
  const double home_hz =
      call != nullptr ? craft::channel_near(emission.frequency_hz) : info(emission.band()).center_hz;
  if (std::abs(emission.frequency_hz - home_hz) > kReachHz)
    return phrase("{} MHz is outside the signal's band", emission.frequency_hz / 1e6);
  if (const auto* burst = std::get_if<RawMessage>(&emission.message)) return objection_to(*burst);
  if (const auto* pulse = std::get_if<ais::Message>(&emission.message))
    return objection_to(ais::decode(pulse->bits), unit_mmsi);
  if (call != nullptr) return objection_to(*call);
  return emission.band() == Band::satellite ? phrase("only a message may go on 406 MHz") : Phrase();
}

Phrase describe(const Mishap& mishap) {
  if (mishap.kind == hw::Radio::Mishap::wrong_band)
    return about(mishap.radio,
                 phrase("a retune came late, so a transmission at about {:.1f} s began on the wrong band; "
                        "close other programs",
                        mishap.t_s));
  return about(
      mishap.radio,
      mishap.kind == hw::Radio::Mishap::late
          ? phrase("the transmission at {:.3f} s was late, or not sent; close other programs", mishap.t_s)
          : phrase("the transmission at {:.3f} s was split by a gap; close other programs", mishap.t_s));
}

Interlock::Interlock(const Clearance& clearance, const Scenario& scenario,
                     const std::function<void(const Mishap&)>& on_mishap)
    : profile_(scenario.profile) {
  check_clearance(clearance);
  limit_s_ = rehearse(scenario);
  open(clearance, profile_.centers(), on_mishap);
  if (profile_.is_epirb()) retuning_ = plan_retuning(scenario, transmitter_for_);
}

Interlock::Interlock(const Clearance& clearance, Profile profile, double limit_s,
                     const std::function<void(const Mishap&)>& on_mishap)
    : profile_(std::move(profile)), limit_s_(limit_s) {
  check_clearance(clearance);
  open(clearance, {{Band::ais}}, on_mishap);
}

void Interlock::open(const Clearance& clearance, const std::vector<BandCenter>& centers,
                     const std::function<void(const Mishap&)>& on_mishap) {
  const std::vector<std::string>& devices = clearance.radios.devices;
  training_hz_ = clearance.radios.center_hz;
  std::vector<Band> order;
  std::ranges::transform(centers, std::back_inserter(order), &BandCenter::band);
  // With two radios the homer has its own, as its gap around an AIS pulse is the hardest to keep.
  if (devices.size() == 2) std::ranges::rotate(order, order.end() - 1);
  const auto shares = share_bands(devices, order);
  for (auto& radio : open_radios(devices, hw::Direction::transmit)) {
    std::vector<BandCenter> own;
    for (const Band band : shares[transmitters_.size()])
      own.push_back(*std::ranges::find(centers, band, &BandCenter::band));
    const auto report = [this, on_mishap, name = radio->info().label()](hw::Radio::Mishap mishap,
                                                                        double t_s) {
      had_mishap_ = true;
      on_mishap({name, t_s - zero_s_, mishap});
    };
    transmitters_.push_back(std::make_unique<Transmitter>(std::move(radio), own, clearance.radios, report));
    for (const BandCenter home : own) {
      check_lo(*transmitters_.back(), home, clearance.radios.center_hz);
      transmitter_for_[home.band] = transmitters_.back().get();
    }
  }
}

const hw::RadioInfo& Interlock::radio() const { return transmitters_.at(0)->radio(); }

Interlock::~Interlock() { stop(); }

hw::UtcTime Interlock::start(double zero_s) {
  zero_s_ = zero_s;
  const hw::UtcTime utc =
      (transmitter_for_.contains(Band::ais) ? transmitter_for_[Band::ais] : transmitters_[0].get())
          ->utc_at(zero_s);
  watchdog_ = std::jthread([this](const std::stop_token& stop) { watch(stop); });
  for (const auto& transmitter : transmitters_) {
    senders_.emplace_back([this, &transmitter = *transmitter] {
      try {
        transmitter.run(zero_s_, [this] { stop(); });
      } catch (...) {
        trip(std::current_exception());
      }
    });
  }
  return utc;
}

std::optional<double> Interlock::harmless_shift_hz(double frequency_hz) const {
  const Transmitter& transmitter = *transmitter_for_.at(Band::ais);
  const double shift_hz = frequency_hz - info(Band::ais).center_hz;
  const double on_air_hz = training_hz_ ? *training_hz_ + shift_hz : frequency_hz;
  if (training_hz_ && !objection_to_training(on_air_hz).empty()) return std::nullopt;
  for (const double aside_hz : {0.0, -34e3, 34e3, -68e3, 68e3}) {
    const double lo_hz = transmitter.lo_hz(Band::ais, shift_hz + aside_hz);
    const bool makes_copies = training_hz_ || transmitter.radio().model.is_b2xx;
    if (is_harmless_product(lo_hz) && is_harmless_product(2 * lo_hz - on_air_hz) &&
        (!makes_copies || objection_to_lo(on_air_hz, lo_hz, training_hz_.has_value()).empty()))
      return shift_hz + aside_hz;
  }
  return std::nullopt;
}

Phrase Interlock::obstacle_to(double frequency_hz) const {
  if (!transmitter_for_.at(Band::ais)->radio().side(hw::Direction::transmit).reaches(frequency_hz))
    return phrase("the radio does not reach {} MHz", frequency_hz / 1e6);
  return harmless_shift_hz(frequency_hz)
             ? Phrase()
             : phrase("at {} MHz, a by-product of the radio would fall on a distress frequency",
                      frequency_hz / 1e6);
}

void Interlock::send(const Emission& emission) {
  const bool is_shifted = is_off_ais_band(emission) && transmitter_for_.contains(Band::ais);
  // Again, since a live position or a retune's guard may have made it differ from the rehearsal's.
  Phrase cause = objection_to(emission, unit_mmsi_);
  if (cause.empty() && is_shifted) cause = obstacle_to(emission.frequency_hz);
  if (!cause.empty()) {
    stop();
    throw Refusal(cause);
  }
  if (transmitter_for_.contains(emission.band()) &&
      (!emission.slot.is_twin || has_own_radio(Band::homer_243, transmitter_for_)))
    transmitter_for_[emission.band()]->push(emission.band(), modulate(emission, profile_),
                                            is_shifted ? *harmless_shift_hz(emission.frequency_hz) : 0);
}

void Interlock::cut_homer(double t_s) {
  for (const auto& transmitter : transmitters_) transmitter->cut_homer(t_s);
}

void Interlock::stop() {
  if (!is_stopped_.exchange(true)) {
    double keyed_s = 0;
    for (const auto& transmitter : transmitters_) keyed_s = std::max(keyed_s, transmitter->keyed_s());
    cut_s_ = std::max(0.0, hw::host_s() - keyed_s - zero_s_);
  }
  for (const auto& transmitter : transmitters_) transmitter->key_off();
}

void Interlock::trip(std::exception_ptr error) {
  {
    const std::scoped_lock lock(mutex_);
    if (!error_) error_ = std::move(error);
  }
  stop();
}

void Interlock::watch(const std::stop_token& stop) {
  for (; !stop.stop_requested() && !is_stopped_; hw::sleep_for(0.02)) {
    const bool is_stuck = std::ranges::any_of(
        transmitters_, [](const auto& transmitter) { return transmitter->on_406_s() > kLongest406S; });
    if (!is_stuck && hw::host_s() < zero_s_ + limit_s_ + 2) continue;
    trip(std::make_exception_ptr(InputError(phrase("the watchdog keyed the transmitter off"),
                                            is_stuck ? phrase("406 MHz had been on for {} s", kLongest406S)
                                                     : phrase("the run had passed its time limit"))));
  }
}

void Interlock::finish() {
  for (const auto& transmitter : transmitters_) transmitter->close();
  senders_.clear();
  watchdog_ = {};
  stop();
  if (error_) std::rethrow_exception(error_);
}

}  // namespace bb::live
