// Opens the recordings, the radios or the simulation that a test names.
#pragma once

#include "app/bench/test_description.h"
#include "app/receive/live_source.h"
#include "app/receive/self_test_schedule.h"
#include "hw/nmea_feed.h"

namespace bb {

struct TestSources {
  Sources sources;
  /// Null without radios.
  std::shared_ptr<live::ListeningPeriod> period;
  /// It feeds the beacon for as long as this lives.
  std::unique_ptr<hw::NmeaFeed> feed;
  /// Null unless the test keeps one. It is whole once the sources have ended.
  std::shared_ptr<DialogueLog> dialogue;

  bool has_lost_radio() const { return period && period->lost_radio; }
  bool has_repeated() const { return period && period->has_repeated; }
};

/// Radios are listening when it returns, and any base station is armed. A stop ends their sources, and keeps
/// what they have heard. Throws InputError.
TestSources open_sources(const TestDescription& test, const live::Say& say, const std::stop_token& stop,
                         const live::Repeats& repeats = {}, const live::Ask& ask = nullptr);

}  // namespace bb
