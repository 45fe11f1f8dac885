// The emulator, as a sequence of emissions.
#pragma once

#include "app/emulator/sender.h"

namespace bb::emulator {

/// A whole beacon or station, as the messages that it sends and their times. It makes no samples.
class Emulator {
 public:
  /// Throws InputError.
  explicit Emulator(Scenario scenario);
  Emulator(const Emulator&) = delete;
  Emulator& operator=(const Emulator&) = delete;
  ~Emulator() = default;

  /// In time order; nothing at the end of the run.
  std::optional<Emission> next();
  /// When the run ends; until its last emission is out, it may be later.
  double end_s() const;

  bool is_ever_active() const;
  const std::vector<Episode>& episodes() const { return episodes_; }
  const Scenario& scenario() const { return scenario_; }
  std::string identity() const { return sender_->identity(); }
  /// What the user should know of the run so far.
  std::vector<std::string> warnings() const;

 private:
  Scenario scenario_;
  std::vector<Episode> episodes_;
  std::unique_ptr<Sender> sender_;
  std::optional<double> sent_until_s_;
};

}  // namespace bb::emulator
