// Runs a station that sends in answer to what it hears.
#pragma once

#include "app/transmit/interlock.h"

namespace bb::live {

/// Lets a transceiver send through an interlock in real time, while another thread tells it what is heard.
class DuplexLink {
 public:
  /// From any thread. The frame's time counts from the same 0 s.
  void hear(const Event& frame);
  void hear_dsc(dsc::Symbols call);
  /// The channel on which the transceiver wants its receiver now.
  std::shared_ptr<const std::atomic<double>> listening_hz() const { return listening_hz_; }

  /// Until the transceiver has finished, `end_s` has come or a stop is requested. The interlock must have
  /// been started at `zero_s`. Throws what Interlock::finish() does.
  void run(emulator::Transceiver& transceiver, Interlock& interlock, double zero_s, double end_s,
           const std::function<void(const emulator::Emission&)>& on_emission, const std::stop_token& stop);

 private:
  std::mutex mutex_;
  std::vector<Event> heard_;
  std::vector<dsc::Symbols> calls_;
  std::shared_ptr<std::atomic<double>> listening_hz_ =
      std::make_shared<std::atomic<double>>(info(Band::ais).center_hz);
};

}  // namespace bb::live
