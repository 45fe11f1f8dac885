// Opens and starts the radios of one test.
#pragma once

#include "app/plans/plans.h"
#include "app/receive/listen.h"
#include "app/receive/live_source.h"
#include "app/receive/self_test_schedule.h"
#include "app/receive/steered_schedule.h"

namespace bb::live {

struct ReceptionOptions {
  RadioOptions radios;
  ListeningPlan plan = survey_listening();
  /// In place of the plan's.
  std::optional<double> duration_s;
  /// One radio hears each band in a self-test of its own.
  bool merges = false;
  /// Where to keep what is heard, as SigMF; empty for nowhere.
  std::filesystem::path folder;
  /// False ignores the stored calibrations.
  bool is_calibrated = true;
  /// Ends the sources early, and keeps what they have heard.
  std::stop_token stop;
  /// What the operator says that the beacon sends.
  std::optional<Fitted> fitted;
  Repeats repeats;
  /// Takes a radio that listens on AIS to other channels; null for none.
  std::shared_ptr<const Steering> steering;
  /// A centre and a rate that take in both 121.5 MHz and AIS give a source for each.
  bool may_split_vhf = false;
};

/// Radios that are listening, from a moment after it is made. Throws InputError.
class LiveReception {
 public:
  LiveReception(const ReceptionOptions& options, const Say& say);

  const Sources& sources() const { return sources_; }
  Sources take_sources() { return std::move(sources_); }

  const std::shared_ptr<ListeningPeriod>& period() const { return period_; }

 private:
  std::shared_ptr<ListeningPeriod> period_ = std::make_shared<ListeningPeriod>();
  Sources sources_;
};

}  // namespace bb::live
