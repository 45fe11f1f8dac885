// What the terminal shows of a test while it runs, and Ctrl-C.
#pragma once

#include "app/bench/interrupt.h"
#include "app/bench/test_run.h"
#include "app/cli/cli.h"
#include "app/cli/confirm.h"
#include "app/cli/progress.h"

namespace bb::cli {

class Terminal {
 public:
  Terminal(const TestDescription& test, const Console& console)
      : console_(console),
        progress_(console.err),
        has_radio_(!test.devices.empty() || test.has_transmitter()) {
    // The reading of a recording may simply be killed.
    if (has_radio_) interrupt_.emplace();
  }

  std::stop_token stop() const { return interrupt_ ? interrupt_->token() : std::stop_token(); }

  TestObserver observer(const EventHandler& on_event) {
    const auto show_event = [this, on_event](const Event& event) {
      if (!on_event) return;
      progress_.clear();
      on_event(event);
    };
    const auto show_progress = [this](std::optional<double> fraction, double t_s) {
      if (!has_radio_) progress_.show(fraction, t_s);
    };
    return {.say = [this](const live::Notice& notice) { console_.say(english(notice.text)); },
            .listening = {show_event, show_progress},
            .ask = [this](const Phrase& step,
                          const std::stop_token& stop) { return confirm_step(console_, step, stop); }};
  }

  void finish(const Timeline& timeline) {
    progress_.clear();
    for (const Phrase& warning : timeline.warnings) console_.warn(warning);
  }

 private:
  const Console& console_;
  Progress progress_;
  bool has_radio_;
  std::optional<Interrupt> interrupt_;
};

}  // namespace bb::cli
