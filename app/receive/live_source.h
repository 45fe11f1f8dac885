// A radio as a source of samples.
#pragma once

#include <atomic>
#include <filesystem>
#include <stop_token>

#include "app/receive/tuning_schedule.h"
#include "hw/host_clock.h"
#include "hw/radio/radio_input.h"

namespace bb::live {

/// The host time that all the radios of a run cover, so that none is heard when another is not.
struct ListeningPeriod {
  /// Set before the first read.
  double start_s = 0;
  hw::UtcTime start;
  std::atomic<double> end_s = 0;
  /// It closes when this many more schedules have finished.
  std::atomic<int> awaited = 0;
  std::atomic<bool> lost_radio = false;
  /// The operator was asked for another self-test.
  std::atomic<bool> has_repeated = false;

  /// From any thread.
  void close() { end_s = std::min(end_s.load(), hw::host_s() + 0.05); }

  std::optional<std::stop_callback<std::function<void()>>> on_stop;
};

struct ReceiverSetup {
  std::unique_ptr<hw::RadioInput> input;
  /// Empty if the radio's own arguments open it.
  std::function<std::unique_ptr<hw::Radio>()> open_again;
  std::unique_ptr<TuningSchedule> schedule;
  bool is_awaited = false;
  /// Gives the radio's whole stream, tuned right at each dwell, in place of the 250 kS/s about it.
  bool is_wide = false;
  hw::Calibration calibration;
  /// What the level may differ by from that of the path that was calibrated.
  double level_doubt_db = 0;
  /// The stem of its SigMF recording; empty for none.
  std::filesystem::path recording;
};

/// A radio as a source. A thread of its own reads and retunes the radio, so that a busy receiver delays
/// neither. A radio that fails is opened again; if that fails too, the source ends with a warning.
std::unique_ptr<hw::Source> make_live_source(ReceiverSetup receiver, const RadioOptions& options,
                                             std::shared_ptr<ListeningPeriod> period, Say say);

}  // namespace bb::live
