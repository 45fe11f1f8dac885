// Sends an emulator's run through radios, in real time.
#pragma once

#include "app/transmit/interlock.h"

namespace bb::live {

struct BroadcastHandlers {
  /// Before anything is sent, with what the radios cannot do and the time at 0 s.
  std::function<void(const Phrases& shortcomings, hw::UtcTime start)> on_ready;
  /// A little before it goes on the air.
  std::function<void(const emulator::Emission&)> on_emission;
  /// From other threads.
  std::function<void(const Mishap&)> on_mishap;
  /// After a stop or an error, with the time from which nothing is sure to have left whole.
  std::function<void(double t_s)> on_cut;
  /// What a Class B station hears of other stations, from another thread.
  EventHandler on_heard;
};

/// Runs a beacon in real time through the interlock, until it has finished or `stop` is requested, and gives
/// it back. Throws Refusal, or another InputError.
std::unique_ptr<emulator::Emulator> broadcast(emulator::Scenario scenario, const Clearance& clearance,
                                              const BroadcastHandlers& handlers, const std::stop_token& stop);

}  // namespace bb::live
