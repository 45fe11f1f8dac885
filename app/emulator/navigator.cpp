#include "app/emulator/navigator.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "app/emulator/live_fixes.h"
#include "hw/nmea_port.h"

namespace bb::emulator {
namespace {

/// A position older than 5 minutes must be marked so (EPIRB 2.6 d).
constexpr double kStaleS = 295;

/// Takes a fix each second, along a steady course.
class SteadyCourse : public Navigator {
 public:
  explicit SteadyCourse(PositionProfile profile) : profile_(std::move(profile)) {}

 private:
  Navigation latest(double t_s) override {
    if (!profile_.start || t_s < profile_.fix_at_s) return {};
    const bool current = !profile_.lost_at_s || t_s < *profile_.lost_at_s;
    const double fix_s = std::max(profile_.fix_at_s, std::floor(current ? t_s : *profile_.lost_at_s));
    const Position position =
        sailed(*profile_.start, profile_.course_deg, profile_.speed_kn * kMetresPerKnotSecond * fix_s);
    // A beacon at rest has no course.
    const auto course_deg = profile_.speed_kn > 0 ? std::optional(profile_.course_deg) : std::nullopt;
    return {Fix{position, fix_s, profile_.speed_kn, course_deg, 0, 1}, current};
  }

  PositionProfile profile_;
};

class NmeaNavigator : public Navigator {
 public:
  NmeaNavigator(std::string name, std::unique_ptr<hw::NmeaInput> input)
      : name_(std::move(name)), input_(std::move(input)) {}

  std::vector<std::string> warnings() const override {
    std::vector<std::string> warnings;
    if (const std::string rejected = input_->tally().rejections(); !rejected.empty())
      warnings.push_back(fmt::format("{}: rejected {}", name_, rejected));
    if (!navigation_.fix)
      warnings.push_back(name_ + ": it gave no usable fix in time, so no position was sent");
    if (input_->has_failed()) warnings.push_back(name_ + ": the port closed during the run");
    return warnings;
  }

 private:
  Navigation latest(double t_s) override {
    while (const auto epoch = input_->next_until(t_s)) {
      navigation_.current = epoch->fix.has_value();
      if (const auto& fix = epoch->fix) {
        navigation_.fix = {{fix->latitude_deg, fix->longitude_deg},
                           epoch->t_s,
                           fix->speed_kn,
                           fix->course_deg,
                           fix->altitude_m,
                           fix->hdop};
      }
    }
    return {navigation_.fix, navigation_.current && t_s - navigation_.fix->t_s < kStaleS};
  }

  std::string name_;
  std::unique_ptr<hw::NmeaInput> input_;
  Navigation navigation_;
};

}  // namespace

Navigation Navigator::at(double t_s, double hold_s) {
  const Navigation navigation = latest(t_s);
  return navigation.fix && t_s - navigation.fix->t_s < hold_s ? navigation : Navigation{};
}

std::unique_ptr<Navigator> make_navigator(const PositionProfile& profile, const std::stop_token& stop) {
  if (profile.nmea.empty()) return std::make_unique<SteadyCourse>(profile);
  if (profile.live) return std::make_unique<NmeaNavigator>(profile.nmea, profile.live->replay());
  return std::make_unique<NmeaNavigator>(
      profile.nmea, hw::is_port(profile.nmea) ? hw::open_nmea_port(profile.nmea, profile.baud, stop)
                                              : hw::open_nmea_log(profile.nmea));
}

}  // namespace bb::emulator
