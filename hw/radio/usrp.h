// One USRP, which a receiver and a transmitter may share.
#pragma once

#include <uhd/usrp/multi_usrp.hpp>

#include <atomic>
#include <mutex>

#include "hw/radio/back_ends.h"

namespace bb::hw {

/// Its clocks are set once, by the first opening: setting them again would move the time of the other.
/// Calls throw RadioError.
class Usrp {
 public:
  using Driver = uhd::usrp::multi_usrp;

  /// The one that is already open, if it is. From one thread at a time.
  static std::shared_ptr<Usrp> open(const DeviceArgs& args, const FoundRadio& found);

  Usrp(const DeviceArgs& args, const FoundRadio& found);

  /// Without `args` and the two sides, which are each opening's own.
  const RadioInfo& info() const { return info_; }

  /// For a call on a stream.
  void stream(const std::function<void()>& call);
  /// For any other. These take turns, since a command's time would hold for another thread's commands too.
  void command(const std::function<void(Driver&)>& call);
  /// Destroys a stream, unless the device is lost.
  void let_go(std::shared_ptr<void> part) noexcept;

 private:
  /// Closes the device if it still answers, even when the constructor throws.
  struct Handle {
    ~Handle();

    std::string identity;
    Driver::sptr driver;
    bool is_usb = false;
    std::atomic<bool> is_lost = false;
  };

  void set_clocks(Driver& driver, const DeviceArgs& args);
  void follow_pps(Driver& driver, const std::string& source);

  RadioInfo info_;
  Handle handle_;
  std::mutex mutex_;
};

}  // namespace bb::hw
