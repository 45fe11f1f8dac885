// Looks for USRPs, and reads in UHD's log why one that is plugged in was passed over.
#include <uhd/device.hpp>
#include <uhd/utils/log_add.hpp>

#include <condition_variable>
#include <mutex>

#include "hw/radio/back_ends.h"
#include "hw/radio/uhd_guard.h"

namespace bb::hw {
namespace {

class UhdLog {
 public:
  /// Never destroyed, as UHD's logging thread may outlive it.
  static UhdLog& get() {
    static auto* const log = new UhdLog;
    return *log;
  }

  /// The warnings and errors since the last call.
  std::string take() {
    std::unique_lock lock(mutex_);
    const long mark = marks_;
    lock.unlock();
    // Messages come through a queue, so one of our own shows when all have arrived.
    UHD_LOG_FATAL(kMark, "end of a search");
    lock.lock();
    changed_.wait_for(lock, std::chrono::seconds(2), [&] { return marks_ > mark; });
    return std::exchange(text_, "");
  }

  void clear() {
    const std::scoped_lock lock(mutex_);
    text_.clear();
  }

 private:
  static constexpr const char* kMark = "BeaconBench";

  UhdLog() {
    // UHD's first message comes before its level can be set by a call.
    setenv("UHD_LOG_CONSOLE_LEVEL", "off", 0);
    setenv("UHD_LOG_FASTPATH_DISABLE", "1", 0);
    uhd::log::set_console_level(uhd::log::off);
    uhd::log::add_logger(kMark, [this](const uhd::log::logging_info& entry) {
      const std::scoped_lock lock(mutex_);
      if (entry.component == kMark) {
        ++marks_;
        changed_.notify_all();
      } else if (entry.verbosity >= uhd::log::warning && text_.size() < 10000) {
        text_ += entry.message + '\n';
      }
    });
  }

  std::mutex mutex_;
  std::condition_variable changed_;
  std::string text_;
  long marks_ = 0;
};

FoundRadio found_at(const uhd::device_addr_t& address) {
  FoundRadio found;
  for (const std::string& key : address.keys()) found.keys[key] = address[key];
  // A network USRP's other keys change once it is open.
  found.identity = found.value("type") == "soapy" || found.value("serial").empty()
                       ? joined(found.keys)
                       : "USRP " + found.value("serial");
  return found;
}

}  // namespace

Phrase uhd_hindrance(std::string_view words) {
  if (words.find("Could not find path for image") != std::string_view::npos ||
      words.find("<no images directory located>") != std::string_view::npos)
    return phrase(
        "a USRP is plugged in, but UHD lacks its firmware or FPGA image. Run uhd_images_downloader as root; "
        "it is in the package uhd-host. If the images are elsewhere, set UHD_IMAGES_DIR to their folder");
  if (words.find("insufficient permissions") != std::string_view::npos)
    return phrase(
        "a USRP is plugged in, but you may not use it. Install the package uhd-host, which has its udev "
        "rule, and plug it in again");
  return {};
}

UhdSearch search_uhd(const KeyValues& keys) {
  UhdLog& log = UhdLog::get();
  log.clear();
  UhdSearch search;
  if (is_uhd_stuck()) return {{}, restart_advice()};
  for (const uhd::device_addr_t& address : uhd::device::find(joined(keys), uhd::device::USRP))
    search.found.push_back(found_at(address));
  if (search.found.empty()) search.hindrance = uhd_hindrance(log.take());
  return search;
}

FoundRadio find_uhd_radio(const DeviceArgs& args) {
  const UhdSearch search = search_uhd(args.keys);
  if (!search.found.empty()) return search.found.front();
  if (!search.hindrance.empty()) throw RadioError(given(setting::kDevice, args.text), search.hindrance);
  throw RadioError(
      given(setting::kDevice, args.text),
      sentences(
          {kNotFound, args.keys.at("type") == "soapy" ? phrase("Is uhd-soapysdr installed?") : Phrase()}));
}

}  // namespace bb::hw
