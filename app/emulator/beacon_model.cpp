#include "app/emulator/beacon_model.h"

#include <stdexcept>

#include "hw/bad_value.h"

namespace bb::emulator {

void BeaconModel::begin(Activity activity, double t_s) {
  episodes_.back().end_s = t_s;
  episodes_.push_back({activity, t_s, kNever, switch_ != Action::on});
}

void BeaconModel::apply(Action action, double t_s) {
  switch (action) {
    case Action::off:
    case Action::ready:
    case Action::on:
      switch_ = action;
      break;
    case Action::wet:
    case Action::dry:
      wet_ = action == Action::wet;
      break;
    case Action::release:
    case Action::stow:
      released_ = action == Action::release;
      break;
    case Action::self_test:
    case Action::gnss_self_test:
      if (switch_ == Action::off) throw BadValue(phrase("the beacon is off"));
      // T.001 4.5.6
      if (is_triggered()) throw BadValue(phrase("an active beacon runs no self-test"));
      return begin(action == Action::self_test ? Activity::self_test : Activity::gnss_self_test, t_s);
    case Action::cancel:
      if (!can_cancel_)
        throw BadValue(
            phrase("only a second-generation beacon or an ELT(DT) can cancel, and not with a fixed message"));
      if (!is_triggered()) throw BadValue(phrase("the beacon is not active, so there is nothing to cancel"));
      // EPIRB 1.2.3 c
      if (wet_ && released_) throw BadValue(phrase("a floating beacon stays active; dry it first"));
      switch_ = Action::ready;
      return begin(Activity::cancelling, t_s);
  }
  if (is_triggered()) {
    if (activity() != Activity::active) begin(Activity::active, t_s);
  } else if (activity() == Activity::active || switch_ == Action::off) {
    begin(Activity::idle, t_s);
  }
}

}  // namespace bb::emulator
