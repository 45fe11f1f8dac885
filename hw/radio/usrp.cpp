#include "hw/radio/usrp.h"

#include <algorithm>
#include <utility>

#include "hw/radio/uhd_guard.h"

namespace bb::hw {
namespace {

/// What may never be destroyed, not even as the program ends.
class Graveyard {
 public:
  static Graveyard& get() {
    static auto* const graveyard = new Graveyard;
    return *graveyard;
  }

  void keep(const std::string& identity, std::shared_ptr<void> part) {
    const std::scoped_lock lock(mutex_);
    parts_.emplace(identity, std::move(part));
  }

  bool holds(const std::string& identity) {
    const std::scoped_lock lock(mutex_);
    return parts_.contains(identity);
  }

 private:
  std::mutex mutex_;
  std::multimap<std::string, std::shared_ptr<void>> parts_;
};

/// A B2xx queues 16 frames unless told otherwise: 33 ms at 1 MS/s, which a busy host overruns.
std::string with_long_queues(KeyValues keys) {
  if (keys.at("type") == "b200") keys.insert({{"num_recv_frames", "256"}, {"num_send_frames", "256"}});
  return joined(keys);
}

bool shows_lock(Usrp::Driver& driver, const std::string& sensor) {
  return std::ranges::count(driver.get_mboard_sensor_names(), sensor) > 0 &&
         comes_true(2, [&] { return driver.get_mboard_sensor(sensor).to_bool(); });
}

bool answers(Usrp::Driver& driver) {
  try {
    return survives([&] { driver.get_time_now(); });
  } catch (const std::exception&) {
    return false;
  }
}

}  // namespace

std::shared_ptr<Usrp> Usrp::open(const DeviceArgs& args, const FoundRadio& found) {
  static std::map<std::string, std::weak_ptr<Usrp>> all;
  // UHD would hand out the dead device, even after it has been plugged in again.
  if (Graveyard::get().holds(found.identity))
    throw RadioError(given(setting::kDevice, args.text), restart_advice());
  std::shared_ptr<Usrp> usrp = all[found.identity].lock();
  if (!usrp) all[found.identity] = usrp = std::make_shared<Usrp>(args, found);
  return usrp;
}

Usrp::Usrp(const DeviceArgs& args, const FoundRadio& found) : info_{.name = "USRP"}, handle_{found.identity} {
  try {
    if (!survives([&] { handle_.driver = Driver::make(with_long_queues(args.keys)); })) {
      note_uhd_stuck();
      throw RadioError(given(setting::kDevice, args.text), restart_advice());
    }
  } catch (const uhd::exception& error) {
    // The FPGA's image is looked for only now.
    const Phrase hindrance = uhd_hindrance(error.what());
    if (hindrance.empty()) throw;
    throw RadioError(given(setting::kDevice, args.text), hindrance);
  }
  command([&](Driver& driver) {
    const std::string name = driver.get_mboard_name();
    info_ = {
        .name = "USRP " + name,
        .serial = driver.get_rx_num_channels() > 0 ? driver.get_usrp_rx_info(0).get("mboard_serial", "") : "",
        .model = model_of(name),
        .timed = true,
        .reference = args.clock,
        .is_duplex = true};
    handle_.is_usb = info_.model.is_b2xx;
    set_clocks(driver, args);
  });
}

Usrp::Handle::~Handle() {
  if (!driver) return;
  if (is_lost || (is_usb && !answers(*driver)) || !survives([&] { driver.reset(); }))
    Graveyard::get().keep(identity, std::move(driver));
}

void Usrp::stream(const std::function<void()>& call) {
  if (!handle_.is_lost && guarded(info_.label(), [&] { return survives(call); })) return;
  handle_.is_lost = true;
  throw RadioError(info_.label(), phrase("it no longer answers; has it been unplugged?"));
}

void Usrp::command(const std::function<void(Driver&)>& call) {
  const std::scoped_lock lock(mutex_);
  stream([&] { call(*handle_.driver); });
}

void Usrp::let_go(std::shared_ptr<void> part) noexcept {
  if (!part) return;
  if (handle_.is_lost) return Graveyard::get().keep(handle_.identity, std::move(part));
  if (!survives([&] { part.reset(); })) handle_.is_lost = true;
}

void Usrp::set_clocks(Driver& driver, const DeviceArgs& args) {
  // First, as a new master clock spoils the time.
  if (info_.model.is_b2xx && !args.keys.contains("master_clock_rate"))
    driver.set_master_clock_rate(args.channel == 0 ? kB2xxClockHz : 32e6);
  driver.set_clock_source(args.clock);
  if (args.clock != "internal" &&
      !(shows_lock(driver, "ref_locked") && (args.clock != "gpsdo" || shows_lock(driver, "gps_locked"))))
    throw RadioError(info_.label(), kNoLock);
  if (args.time != "internal") follow_pps(driver, args.time);
}

void Usrp::follow_pps(Driver& driver, const std::string& source) {
  driver.set_time_source(source);
  const auto await_pulse = [&] {
    const uhd::time_spec_t last = driver.get_time_last_pps();
    if (!comes_true(1.3, [&] { return !(driver.get_time_last_pps() == last); }))
      throw RadioError(info_.label(),
                       phrase("no pulse per second comes; check its cable, or leave out time="));
  };
  const bool knows_utc = source == "gpsdo";
  if (knows_utc && !shows_lock(driver, "gps_locked")) throw RadioError(info_.label(), kNoLock);
  await_pulse();
  // The GPSDO names the second that has just begun.
  if (knows_utc)
    info_.utc_at_zero =
        UtcTime(std::chrono::seconds(std::stoll(driver.get_mboard_sensor("gps_time").value) + 1));
  driver.set_time_next_pps(0.0);
  await_pulse();
  info_.follows_pps = true;
}

}  // namespace bb::hw
