// A beacon's controls, and the episodes of activity that they lead to.
#pragma once

#include <array>
#include <limits>
#include <string_view>
#include <vector>

namespace bb::emulator {

/// What is done to a beacon. The first three are the positions of its switch.
enum class Action { off, ready, on, wet, dry, release, stow, self_test, gnss_self_test, cancel };

inline constexpr std::array<std::string_view, 10> kActionNames = {
    "off", "ready", "on", "wet", "dry", "release", "stow", "self-test", "gnss-self-test", "cancel"};

enum class Activity { idle, active, self_test, gnss_self_test, cancelling };

inline constexpr double kNever = std::numeric_limits<double>::infinity();

/// A time in which the beacon does one thing.
struct Episode {
  Activity activity = Activity::idle;
  double begin_s = 0;
  /// When the controls ended it. A self-test or a cancellation may have run out by itself before.
  double end_s = kNever;
  /// The water switched it on, not the user.
  bool automatic = false;
};

struct Controls {
  /// Of the switch: off, ready or on.
  Action position = Action::ready;
  bool wet = false;
  bool released = false;
};

/// A float-free EPIRB's controls (EPIRB 1.1 Table 1, 1.2.3). It starts ready, dry and in its bracket. It
/// has no clock of its own: the caller says when each thing happens, in order.
class BeaconModel {
 public:
  /// Only a second-generation beacon or an ELT(DT) has a cancellation message.
  explicit BeaconModel(bool can_cancel) : can_cancel_(can_cancel) {}

  /// Throws std::invalid_argument, with the cause, for an action that the beacon would not obey.
  void apply(Action action, double t_s);

  Activity activity() const { return episodes_.back().activity; }
  const std::vector<Episode>& episodes() const { return episodes_; }

  Controls controls() const { return {switch_, wet_, released_}; }

 private:
  bool is_triggered() const {
    // Afloat, it is active whatever the switch says.
    return switch_ == Action::on || (wet_ && released_);
  }
  void begin(Activity activity, double t_s);

  bool can_cancel_;
  Action switch_ = Action::ready;
  bool wet_ = false;
  bool released_ = false;
  std::vector<Episode> episodes_ = {{}};
};

}  // namespace bb::emulator
